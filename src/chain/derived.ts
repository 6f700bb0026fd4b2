// Models made from something else: from some axes of a chain, from a function of its sojourns, or from a kernel.
import { checkTimeVector, nextPoint, pointAt, pointCount } from '../base/box.js';
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import { checkFinite } from '../algebra/operands.js';
import { checkSquare, type MatrixSequence, showPlace } from '../algebra/sequence.js';
import type { Grid, Law } from '../sojourn/law.js';
import type { SojournModel } from '../sojourn/model.js';
import { marginalSojourn } from '../sojourn/parse.js';
import { type CheckedModel, checkTotal, OwnLaw, parseAxes, parseStates, type Transition } from './model.js';
import { type ChainParts, oncePerLaw, pick, sum } from './parts.js';
import { negligible, support } from './tables.js';

export function marginalModel(model: CheckedModel, axes: readonly number[]): CheckedModel {
  const known = new Map<SojournModel | OwnLaw, SojournModel | OwnLaw>();
  const transitions = model.transitions.map((transition) => {
    const joint = transition.sojourn;
    const sojourn =
      known.get(joint) ??
      (joint instanceof OwnLaw ? new OwnLaw(joint.law.marginal(axes)) : marginalSojourn(joint, axes));
    known.set(joint, sojourn);
    return { ...transition, sojourn };
  });
  return { ...model, axes: pick(model.axes, axes), transitions };
}

/** The most points of one law that a function is applied to. */
const MOST_MAPPED = 2 ** 24;

/** The model whose sojourns are φ(X): q^[φ](k) = Σ q(v) over the v with φ(v) = k. */
export function mappedModel(
  model: CheckedModel,
  parts: ChainParts,
  phi: (sojourn: number[]) => unknown,
  names: unknown,
): CheckedModel {
  if (typeof phi !== 'function') throw unexpected('phi', phi, 'a function');
  const axes = parseAxes(names);
  const image = oncePerLaw((law): SojournModel => {
    const grid = wholeSupport(parts, law);
    const masses = new Map<string, { at: number[]; probability: number }>();
    const k = grid.horizon.map(() => 0);
    for (const probability of law.mass(grid)) {
      if (probability > 0) {
        const at = checkTimeVector(phi([...k]), `phi([${k.join(', ')}])`, axes.length);
        const point = masses.get(at.join()) ?? { at, probability: 0 };
        point.probability += probability;
        masses.set(at.join(), point);
      }
      nextPoint(k, grid.horizon);
    }
    const points = [...masses.values()];
    return table(
      points.map(({ at }) => at),
      points.map(({ probability }) => probability),
    );
  });
  const transitions = parts.transitions.map(({ from, to, probability, law }) => ({
    from: parts.states[from],
    to: parts.states[to],
    probability,
    sojourn: image(law),
  }));
  return { states: model.states, axes, initial: model.initial, transitions };
}

/** A box that holds all but a negligible share of a discrete law. */
function wholeSupport(parts: ChainParts, law: Law): Grid {
  const continuous = law.continuous.indexOf(true);
  if (continuous >= 0) {
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `A sojourn is continuous on axis ${show(parts.axes[continuous].name)}, but a function of the sojourn needs whole numbers.`,
    );
  }
  const limit = { horizon: parts.axes.map(() => MOST_MAPPED), steps: parts.axes.map(() => 1) };
  const grid = support(law, limit, negligible(parts.settings) || 1e-300);
  if (pointCount(grid.horizon) <= MOST_MAPPED) return grid;
  throw new MarkovRenewalError(
    'LIMIT_EXCEEDED',
    `A sojourn reaches to ${show(grid.horizon)} or further, ${pointCount(grid.horizon)} points, but a function can be applied to at most ${MOST_MAPPED}.`,
  );
}

/** The model with a table for each entry of `kernel` that is not zero throughout. */
export function kernelModel(kernel: MatrixSequence, given: Record<string, unknown>): CheckedModel {
  checkSquare(kernel, 'kernel');
  checkFinite(kernel, 'kernel');
  const { data, horizon, rows } = kernel;
  const negative = data.findIndex((value) => value < 0);
  if (negative >= 0) {
    throw unexpected(`kernel ${showPlace(kernel, negative)}`, data[negative], '0 or more', 'INVALID_MODEL');
  }
  const numbered = (count: number, prefix: string): string[] =>
    Array.from({ length: count }, (_, n) => `${prefix}${n + 1}`);
  const states = parseStates(given.states ?? kernel.rowNames ?? numbered(rows, ''));
  const axes = parseAxes(given.axes ?? kernel.axes ?? numbered(horizon.length, 't'));
  checkCount(states, rows, 'states', 'row of the kernel');
  checkCount(axes, horizon.length, 'axes', 'axis of the kernel');

  const transitions = states.flatMap((from, i) => {
    const row = states.flatMap((to, j): (Transition<SojournModel> & { probability: number })[] => {
      const points: number[][] = [];
      const masses: number[] = [];
      for (let point = 0, at = i * rows + j; at < data.length; point++, at += rows * rows) {
        if (data[at] === 0) continue;
        points.push(pointAt(point, horizon).map((k, u) => k * (axes[u].step ?? 1)));
        masses.push(data[at]);
      }
      return points.length === 0
        ? []
        : [{ from, to, probability: sum(masses), sojourn: table(points, masses) }];
    });
    if (row.length === 0) return row;
    const subject = `Up to its horizon ${show(horizon)}, the kernel's terms from state ${show(from)}`;
    const total = checkTotal(
      row.map(({ probability }) => probability),
      subject,
    );
    return row.map((transition) => ({ ...transition, probability: transition.probability / total }));
  });
  return { states, axes, initial: given.initial as CheckedModel['initial'], transitions };
}

function checkCount(names: readonly unknown[], count: number, place: string, each: string): void {
  if (names.length === count) return;
  throw unexpected(
    `The length of ${place}`,
    names.length,
    `${count}, one for each ${each}`,
    'SHAPE_MISMATCH',
  );
}

function table(at: number[][], masses: readonly number[]): SojournModel {
  const total = sum(masses);
  return { family: 'table', at, probabilities: masses.map((mass) => mass / total) };
}
