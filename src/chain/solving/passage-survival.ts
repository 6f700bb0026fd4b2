// Ḡ, the tails of a first passage time T, each from a renewal equation of its own rather than as 1 − (nearly 1).
// A passage that never happens is beyond every time.
import { MarkovRenewalError, show } from '../../base/errors.js';
import { sum } from '../../math/lists.js';
import type { Settings } from '../../algebra/options.js';
import { MatrixSequence } from '../../algebra/sequence.js';
import { add } from '../../algebra/termwise.js';
import { denseOf } from '../../algebra/sparse/index.js';
import type { Grid } from '../../sojourn/law.js';
import { clamp, column, fromColumns, rowOrAll } from './columns.js';
import { renewalEquation, solveColumns, taboo } from './equation.js';
import { leadingTo } from '../model/graph.js';
import {
  type ChainParts,
  type Jump,
  marginalGrid,
  marginalParts,
  oncePerLaw,
  outgoing,
} from '../model/parts.js';
import { equalStages, silent, stages } from './progress.js';
import type { Ends } from './solver.js';
import { type LawTables, lawTables, listed, scalar } from './law-tables.js';
import { sojournComplement } from './occupancy.js';
import { productOn } from './sides.js';
import { marginalSurvival } from './tables.js';
import { mixedTail, partialOrderTail, subsets, type Tail } from './tails.js';

/** The tails other than `'any'` take a product for each pair of nested sets of axes, 3^d in all. */
const MOST_JOINT_AXES = 8;

export function firstPassageSurvival(parts: ChainParts, grid: Grid, kind: Tail, ends: Ends): MatrixSequence {
  const targets = ends.to === undefined ? [...parts.states.keys()] : [ends.to];
  if (kind === 'any') return clamp(rowOrAll(beyondAnyAxis(parts, grid, targets), ends.from));
  if (parts.axes.length > MOST_JOINT_AXES) {
    throw new MarkovRenewalError(
      'LIMIT_EXCEEDED',
      `The chain has ${parts.axes.length} axes, but the limit for the tail ${show(kind)} of a passage time is ${MOST_JOINT_AXES}; the tail "any" has none.`,
    );
  }

  const marginals = beyondEveryAxis(parts, grid, targets);
  const on = (axes: readonly number[]): MatrixSequence => rowOrAll(marginals(axes), ends.from);
  const joint = on([...grid.horizon.keys()]);
  if (kind === 'every') return joint;
  const data = partialOrderTail(grid.horizon, joint.rows * joint.cols, (axes) => on(axes).data);
  return clamp(MatrixSequence.create(grid.horizon, joint.rows, joint.cols, {}, data));
}

/** P(not T ≤ k) solves Ḡ_ij = H̃_i + Σ_{r≠j} q_ir * Ḡ_rj. */
function beyondAnyAxis(parts: ChainParts, grid: Grid, targets: readonly number[]): MatrixSequence {
  const tables = lawTables(grid, parts.settings);
  const equation = renewalEquation(parts, tables);
  const complement = sojournComplement(parts, tables);
  const each = equalStages(parts.settings, targets.length);
  return fromColumns(grid.horizon, parts.states.length, targets.length, (n) => {
    const forbidden = parts.states.map((_, j) => j === targets[n]);
    return solveColumns(taboo(equation, forbidden), complement, each[n]);
  });
}

interface PassageTarget {
  readonly state: number;
  /** The states whose entry settles T: the target, and those that never lead to it. */
  readonly settling: readonly boolean[];
}

/** P(T_u > k_u for each u in a set of axes), for every such set. Larger sets rest on smaller ones. */
function beyondEveryAxis(
  parts: ChainParts,
  grid: Grid,
  states: readonly number[],
): (axes: readonly number[]) => MatrixSequence {
  const targets = states.map((state): PassageTarget => {
    const isTarget = parts.states.map((_, j) => j === state);
    return {
      state,
      settling: leadingTo(parts.transitions, isTarget).map((leads, j) => !leads || isTarget[j]),
    };
  });
  const known = new Map<string, MatrixSequence>();
  const on = (axes: readonly number[]): MatrixSequence => known.get(axes.join()) as MatrixSequence;

  const sets = subsets([...grid.horizon.keys()]);
  const weights = sets.map((axes) => axes.reduce((points, u) => points * (grid.horizon[u] + 1), 1));
  stages(parts.settings, weights).forEach((settings, n) => {
    const axes = sets[n];
    const smaller = (within: readonly number[]): MatrixSequence => on(within.map((u) => axes[u]));
    const survival = solveSurvival(
      marginalParts(parts, axes),
      marginalGrid(grid, axes),
      targets,
      smaller,
      settings,
    );
    known.set(axes.join(), survival);
  });
  return on;
}

/**
 * The first jump takes some clocks past k and leaves the rest to the remaining passage. If it takes all, T is beyond k;
 * if none, that is the term q * Ḡ of the equation; otherwise a marginal of Ḡ on the clocks left finishes the job.
 */
function solveSurvival(
  parts: ChainParts,
  grid: Grid,
  targets: readonly PassageTarget[],
  marginal: (axes: readonly number[]) => MatrixSequence,
  settings: Settings,
): MatrixSequence {
  const { horizon } = grid;
  const count = parts.states.length;
  const tables = lawTables(grid, parts.settings);
  const equation = renewalEquation(parts, tables);
  let forcing = beyondAtOnce(parts, tables, targets);
  for (const left of subsets([...horizon.keys()]).slice(0, -1)) {
    const first = listed(parts.transitions, count, count, (law) => {
      const short = tables.support(law);
      return scalar(short.horizon, mixedTail(short.horizon, left, marginalSurvival(law, short)));
    });
    const rest = whileUnsettled(marginal(left), horizon, left, targets);
    forcing = add(forcing, productOn('columns', first, rest, horizon, silent(settings)));
  }
  const each = equalStages(settings, targets.length);
  return clamp(
    fromColumns(horizon, count, targets.length, (n) =>
      solveColumns(taboo(equation, targets[n].settling), column(forcing, n), each[n]),
    ),
  );
}

/** The probability that the first step alone puts T beyond k: by its length, or by losing the target for good. */
function beyondAtOnce(
  parts: ChainParts,
  tables: LawTables,
  targets: readonly PassageTarget[],
): MatrixSequence {
  const count = parts.states.length;
  const { horizon } = tables.grid;
  const survival = oncePerLaw((law) =>
    scalar(tables.support(law).horizon, law.survival(tables.support(law))),
  );
  const jumps = outgoing(parts);
  return fromColumns(horizon, count, targets.length, (n) => {
    const { state, settling } = targets[n];
    const isLosing = ({ to }: Jump): boolean => settling[to] && to !== state;
    const lost = jumps.map((out) =>
      out.length === 0 ? 1 : sum(out.filter(isLosing).map((jump) => jump.probability)),
    );
    const others = parts.transitions.filter((jump) => !isLosing(jump)).map((jump) => ({ ...jump, to: 0 }));
    const beyond = denseOf(listed(others, count, 1, survival), horizon);
    for (let at = 0; at < beyond.data.length; at++) beyond.data[at] += lost[at % count];
    return beyond;
  });
}

/** A marginal on the axes `left`, as a sequence on all axes, with zeros in the rows of states that settle T. */
function whileUnsettled(
  marginal: MatrixSequence,
  horizon: readonly number[],
  left: readonly number[],
  targets: readonly PassageTarget[],
): MatrixSequence {
  const { rows, cols } = marginal;
  const data = marginal.data.map((value, at) =>
    targets[at % cols].settling[Math.floor(at / cols) % rows] ? 0 : value,
  );
  const flat = horizon.map((last, u) => (left.includes(u) ? last : 0));
  return MatrixSequence.create(flat, rows, cols, {}, data);
}
