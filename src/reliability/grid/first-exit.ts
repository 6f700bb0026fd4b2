// The time vector T at which a chain first leaves a set of states. With the up states it is the time of failure, with
// the down states that of repair. Its law takes one row of u, and everything else is sums of it, with nothing subtracted.
import { accumulate, copyOverlap, pointCount, shapeOf } from '../../base/box.js';
import { allocate } from '../../base/limits.js';
import { productOf } from '../../algebra/convolve.js';
import type { Settings } from '../../algebra/options.js';
import type { MatrixSequence } from '../../algebra/sequence.js';
import { atOrigin } from '../../chain/solving/columns.js';
import { type Equation, renewalEquation, solveRows } from '../../chain/solving/equation.js';
import { reachedFrom } from '../../chain/model/graph.js';
import { sum } from '../../math/lists.js';
import { type ChainParts, restrict } from '../../chain/model/parts.js';
import { stages } from '../../chain/solving/progress.js';
import { byState, chainSupport, mass, sojournComplement } from '../../chain/solving/tables.js';
import type { Grid } from '../../sojourn/law.js';
import { complementOf } from '../../sojourn/tables.js';
import { sumOver } from '../../math/sums.js';

/** A chain until it leaves a set of states. */
export interface Stay {
  /** On the states of the set that it can visit meanwhile. */
  readonly parts: ChainParts;
  /** The probabilities of starting inside the set, and outside it, where T = 0. Each is exactly 1 if it is sure. */
  readonly inside: number;
  readonly outside: number;
}

export function stayWithin(whole: ChainParts, members: readonly boolean[]): Stay {
  const visited = reachedFrom(
    whole.transitions.filter(({ to }) => members[to]),
    whole.initial.map((probability, i) => members[i] && probability > 0),
  );
  const share = (isMember: boolean): number =>
    sum(whole.initial.filter((_, i) => members[i] === isMember)) / sum(whole.initial);
  return { parts: restrict(whole, visited), inside: share(true), outside: share(false) };
}

/** The law of T over a box, counting only the units that start inside the set. */
export interface FirstExit {
  /** P(T = k). Rounding errors are left in, as clamping them would make their sums drift. */
  readonly mass: Float64Array;
  /** P(not T ≤ horizon). */
  later(): number;
}

export function firstExit(parts: ChainParts, grid: Grid): FirstExit {
  if (parts.exits.length === 0) {
    return { mass: allocate(pointCount(grid.horizon), 'The result'), later: () => sum(parts.initial) };
  }
  const { entries, exits } = solveExit(exitProblem(parts, grid), parts.settings);
  return { mass: exits.data, later: () => lastTerm(entries, sojournComplement(parts, grid)) };
}

/** The tables from which the law of T follows. */
export interface ExitProblem {
  readonly initial: readonly number[];
  readonly equation: Equation;
  /** A column: from each state, the law of a jump that leaves the set. */
  readonly leaving: MatrixSequence;
}

export function exitProblem(parts: ChainParts, grid: Grid): ExitProblem {
  const short = chainSupport({ ...parts, transitions: parts.exits }, grid);
  return {
    initial: parts.initial,
    equation: renewalEquation(parts, grid),
    leaving: byState({ ...parts, transitions: [] }, short, mass),
  };
}

/** The row of entries into each state before T, and its product with the jumps that leave. */
export function solveExit(
  { initial, equation, leaving }: ExitProblem,
  settings: Settings,
): { entries: MatrixSequence; exits: MatrixSequence } {
  const { horizon } = equation.grid;
  const [solving, multiplying] = stages(settings, [3, 1]);
  const entries = solveRows(equation, atOrigin(horizon.length, 1, initial.length, initial), solving);
  return { entries, exits: productOf(entries, leaving, horizon, multiplying) };
}

/** P(T ≤ k), from the mass of T and the probability of starting outside. */
export function exitCdf(exits: Float64Array, horizon: readonly number[], outside: number): Float64Array {
  const cdf = exits.slice();
  accumulate(cdf, horizon);
  for (let at = 0; at < cdf.length; at++) cdf[at] = bounded(outside + cdf[at], outside, 1);
  return cdf;
}

/** P(not T ≤ k): what lies beyond the box, and the mass within it that is not at or below k. */
export function exitTail(exits: Float64Array, horizon: readonly number[], later: number): Float64Array {
  const wider = shapeOf(horizon);
  const cells = allocate(pointCount(wider), 'The tail of the time to failure');
  copyOverlap(cells, wider, exits, horizon, 1);
  cells[cells.length - 1] = later;
  return complementOf(cells, horizon);
}

export function bounded(value: number, least: number, most: number): number {
  return value > least ? Math.min(value, most) : least;
}

/** The term at the horizon of the product of a row and a column on the same box. */
function lastTerm({ data: row, cols }: MatrixSequence, { data: column }: MatrixSequence): number {
  return sumOver(row.length / cols, (point) => {
    const [start, opposite] = [point * cols, column.length - (point + 1) * cols];
    let term = 0;
    for (let j = 0; j < cols; j++) term += row[start + j] * column[opposite + j];
    return term;
  });
}
