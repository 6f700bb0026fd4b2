// The time vector T at which a chain first leaves a set of states. With the up states it is the time of failure, with
// the down states that of repair. Its law takes one row of u, and everything else is sums of it, with nothing subtracted.
import { accumulate, copyOverlap, pointCount, shapeOf } from '../../base/box.js';
import { allocate } from '../../base/limits.js';
import type { MatrixSequence } from '../../algebra/sequence.js';
import type { SparseKernel } from '../../algebra/sparse/index.js';
import { atOrigin } from '../../chain/solving/columns.js';
import { renewalEquation, solveRows } from '../../chain/solving/equation.js';
import { reachedFrom } from '../../chain/model/graph.js';
import { sum } from '../../math/lists.js';
import { type ChainParts, restrict } from '../../chain/model/parts.js';
import { stages } from '../../chain/solving/progress.js';
import { type LawTables, lawTables, listed } from '../../chain/solving/law-tables.js';
import { sojournComplement } from '../../chain/solving/occupancy.js';
import { productOn } from '../../chain/solving/sides.js';
import type { Grid } from '../../sojourn/law.js';
import { complementOf } from '../../sojourn/tables.js';
import { sumOver } from '../../math/sums.js';

/** From here up, a probability that comes from transforms has more than six right digits. */
export const LEAST_TRUSTED = 1e-6;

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

export function firstExit(
  parts: ChainParts,
  grid: Grid,
  tables = lawTables(grid, parts.settings),
): FirstExit {
  if (parts.exits.length === 0) {
    return { mass: allocate(pointCount(grid.horizon), 'The result'), later: () => sum(parts.initial) };
  }
  const [solving, multiplying] = stages(parts.settings, [3, 1]);
  const start = atOrigin(grid.horizon.length, 1, parts.states.length, parts.initial);
  const entries = solveRows(renewalEquation(parts, tables), start, solving);
  const exits = productOn('rows', leavingKernel(parts, tables), entries, grid.horizon, multiplying);
  return { mass: exits.data, later: () => lastTerm(entries, sojournComplement(parts, tables)) };
}

/** A column: from each state, the law of a jump that leaves the set. */
function leavingKernel({ exits, states }: ChainParts, tables: LawTables): SparseKernel {
  return listed(
    exits.map((jump) => ({ ...jump, to: 0 })),
    states.length,
    1,
    tables.mass,
  );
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
