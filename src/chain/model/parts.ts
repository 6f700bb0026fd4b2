// A chain as plain data, with states as indices. Everything that computes takes this, and never the class.
import { checkTimeVector, pointCount } from '../../base/box.js';
import { checkInteger, unknownName } from '../../base/checks.js';
import { inClockOrder } from '../../base/clocks.js';
import { show, unexpected } from '../../base/errors.js';
import { refusal } from '../../base/notice.js';
import { checkSize } from '../../base/limits.js';
import { pick } from '../../math/lists.js';
import type { Settings } from '../../algebra/options.js';
import { type Axis, MatrixSequence } from '../../algebra/sequence.js';
import { partsOf } from '../../sojourn/families/mixture.js';
import type { Grid, Law } from '../../sojourn/law.js';

/** What follows a failure in a model of one state: a new unit, or the same one as old as it was. */
export type ModelRepair = 'replace' | 'minimal';

/** Whether a unit keeps its rate of use for good, or each life draws a new one. */
export type UsageRate = 'per-unit' | 'per-life';

/** A transition of positive probability. Transitions with the same sojourn share one `law` object. */
export interface Jump {
  readonly from: number;
  readonly to: number;
  readonly probability: number;
  readonly law: Law;
  /** Where that is a usage family on some of its clocks, the family on both, and which they are. */
  readonly joint?: { readonly law: Law; readonly axes: readonly number[] };
}

export interface ChainParts {
  readonly states: readonly string[];
  readonly axes: readonly Axis[];
  /** For each axis, whether it has a step or any law is continuous on it. */
  readonly continuous: readonly boolean[];
  readonly initial: readonly number[];
  readonly transitions: readonly Jump[];
  /** The jumps that leave a restricted chain, their `to` still an index of the whole one. None in a whole chain. */
  readonly exits: readonly Jump[];
  readonly settings: Settings;
  /** The model's own, which is the default of whatever is computed from it. */
  readonly repair?: ModelRepair;
  readonly usageRate?: UsageRate;
  /** For a unit that keeps its rate, and whose readings show it: how fast each clock runs. */
  readonly line?: readonly number[];
  /** What every result of this chain must say, such as that a covariate lies outside those seen. */
  readonly warnings: readonly string[];
}

/** The chain for as long as it stays in the states marked in `keep`. Its `initial` sums to the chance of starting there. */
export function restrict(parts: ChainParts, keep: readonly boolean[]): ChainParts {
  let count = 0;
  const index = keep.map((kept) => (kept ? count++ : -1));
  const starting = (jumps: readonly Jump[]): Jump[] =>
    jumps.filter(({ from }) => keep[from]).map((jump) => ({ ...jump, from: index[jump.from] }));
  const jumps = starting(parts.transitions);
  return {
    ...parts,
    states: parts.states.filter((_, i) => keep[i]),
    initial: parts.initial.filter((_, i) => keep[i]),
    transitions: jumps.filter(({ to }) => keep[to]).map((jump) => ({ ...jump, to: index[jump.to] })),
    exits: [...starting(parts.exits), ...jumps.filter(({ to }) => !keep[to])],
  };
}

/** The chain on the listed axes alone. It may be able to jump for ever in zero time. */
export function marginalParts(parts: ChainParts, axes: readonly number[]): ChainParts {
  if (axes.length === parts.axes.length && axes.every((axis, u) => axis === u)) return parts;
  const marginal = oncePerLaw((law) => law.marginal(axes));
  const project = (jump: Jump): Jump => {
    const { law, axes: seen } = jump.joint ?? { law: jump.law, axes: [...parts.axes.keys()] };
    const joint = partsOf(law)[0].law.usage && { law, axes: pick(seen, axes) };
    return { ...jump, law: marginal(jump.law), joint };
  };
  return {
    ...parts,
    axes: pick(parts.axes, axes),
    continuous: pick(parts.continuous, axes),
    line: parts.line && pick(parts.line, axes),
    transitions: parts.transitions.map(project),
    exits: parts.exits.map(project),
  };
}

export function marginalGrid(grid: Grid, axes: readonly number[]): Grid {
  return { horizon: pick(grid.horizon, axes), steps: pick(grid.steps, axes) };
}

/** The chain's own grid up to a caller's horizon. A result of `width` numbers a point must fit in memory. */
export function gridOf(parts: ChainParts, horizon: unknown, width = 1): Grid {
  const checked = checkTimeVector(inClockOrder(horizon, 'horizon', parts.axes), 'horizon', parts.axes.length);
  const steps = parts.axes.map(({ name, step }, u) => {
    if (step !== undefined || !parts.continuous[u]) return step ?? 1;
    throw refusal('UNSUPPORTED', {
      code: 'no-step',
      text: `The axis ${show(name)} is continuous and has no step, but a sequence needs one:`,
      advice: `write the axis as { name: ${show(name)}, step: … }.`,
    });
  });
  checkSize(pointCount(checked) * width, `The result to horizon ${show(checked)}`);
  return { horizon: checked, steps };
}

/** The same numbers with the chain's axes, and with these names for rows and columns. */
export function labelled(
  { axes }: ChainParts,
  { horizon, rows, cols, data }: MatrixSequence,
  rowNames?: readonly string[],
  colNames?: readonly string[],
): MatrixSequence {
  return MatrixSequence.create(horizon, rows, cols, { rowNames, colNames, axes }, data);
}

/** For each state, the jumps out of it, exits included. None for an absorbing state. */
export function outgoing(parts: ChainParts): Jump[][] {
  const jumps = parts.states.map((): Jump[] => []);
  for (const jump of [...parts.transitions, ...parts.exits]) jumps[jump.from].push(jump);
  return jumps;
}

/** The index of a state given by name or by index. */
export function stateIndex(states: readonly string[], state: unknown, place: string): number {
  return findName(states, state, place, 'state');
}

/** The index of an axis given by name or by index. It may be left out where there is only one. */
export function axisIndex(axes: readonly Axis[], axis: unknown, place: string): number {
  if (axis === undefined && axes.length === 1) return 0;
  const names = axes.map(({ name }) => name);
  return findName(names, axis, place, 'axis');
}

/** The indices of one axis or of a list of different ones. */
export function axisIndices(axes: readonly Axis[], chosen: unknown): number[] {
  const list: unknown[] = Array.isArray(chosen) ? chosen : [chosen ?? null];
  const indices = Array.from(list, (axis, n) => axisIndex(axes, axis ?? null, `axes[${n}]`));
  if (indices.length > 0 && new Set(indices).size === indices.length) return indices;
  throw unexpected('axes', chosen, 'one axis or more, each named once');
}

function findName(names: readonly string[], key: unknown, place: string, kind: string): number {
  if (typeof key === 'number') return checkInteger(key, place, 0, names.length - 1);
  if (typeof key !== 'string') throw unexpected(place, key, `the name of one ${kind}`);
  const index = names.indexOf(key);
  if (index < 0) throw unknownName(place, kind, key, names);
  return index;
}

/** `compute`, remembering its answer for each law. */
export function oncePerLaw<T>(compute: (law: Law) => T): (law: Law) => T {
  const known = new Map<Law, T>();
  return (law) => {
    if (!known.has(law)) known.set(law, compute(law));
    return known.get(law) as T;
  };
}

/** The distribution that is sure of state `index`. */
export function pointMass(parts: Pick<ChainParts, 'states'>, index: number): number[] {
  return parts.states.map((_, i) => (i === index ? 1 : 0));
}
