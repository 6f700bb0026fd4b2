// Every family gives the probabilities of cells. Its three tables are sums of those, with no subtraction.
import { accumulate, nextPoint, pointCount, pointIndex, shapeOf } from '../base/box.js';
import { MarkovRenewalError, show } from '../base/errors.js';
import { allocate } from '../base/limits.js';
import { refusal } from '../base/notice.js';
import type { Cuts, Grid, Law } from './law.js';
import { sumOver, total } from '../math/sums.js';

const WHAT = 'The table of a distribution';
/** The highest total order of a moment. The work grows with a power of it, and few laws get this far in a double. */
const MAX_ORDER = 100;

/** What a family must supply. Its `marginal` and `moment` are not asked the trivial questions. */
export type LawCore = Omit<Law, 'mass' | 'complement' | 'survival' | 'isInstant'> &
  Partial<Pick<Law, 'isInstant'>>;

export function defineLaw(core: LawCore): Law {
  const law: Law = {
    ...core,
    mass: (grid) => crop(core.cells(gridCuts(grid)), grid.horizon),
    complement: (grid) => capped(complementOf(core.cells(gridCuts(grid)), grid.horizon)),
    survival: (grid) => capped(survivalOf(core.cells(gridCuts(grid)), grid.horizon)),
    marginal: (axes) =>
      axes.length === core.continuous.length && axes.every((axis, u) => axis === u)
        ? law
        : core.marginal(axes),
    moment(powers) {
      const order = total(powers);
      if (order === 0) return 1;
      if (order <= MAX_ORDER) return finite(core.moment(powers), `moment of order ${show(powers)}`);
      throw new MarkovRenewalError(
        'LIMIT_EXCEEDED',
        `The moment with powers ${show(powers)} is of order ${order}, but the limit is ${MAX_ORDER}.`,
      );
    },
    covariance: () => core.covariance().map((row) => row.map((value) => finite(value, 'covariance'))),
    isInstant:
      core.isInstant ??
      (() => core.continuous.every((_, u) => core.lattice(u)?.span === 0 && core.knots(u)[0] === 0)),
  };
  return law;
}

/** What a law throws for a moment that does not exist. A caller that can report Infinity knows it by its notice's code. */
export function infiniteMoment(powers: readonly number[], law: string, reason: string): MarkovRenewalError {
  const text = `The moment of order ${show(powers)} of ${law} is infinite, as ${reason}.`;
  return refusal('UNDEFINED_QUANTITY', { code: 'infinite-moment', text });
}

function finite(value: number, what: string): number {
  if (Number.isFinite(value)) return value;
  throw new MarkovRenewalError('OVERFLOW', `The ${what} of a distribution is too large for a double.`);
}

/** The powers that select the product of the listed axes. */
export function powersOf(count: number, ...axes: number[]): number[] {
  const powers = new Array<number>(count).fill(0);
  for (const axis of axes) powers[axis]++;
  return powers;
}

export function meanOf(law: Pick<Law, 'continuous' | 'moment'>): number[] {
  return law.continuous.map((_, u) => law.moment(powersOf(law.continuous.length, u)));
}

/** A symmetric matrix from its entries at u ≤ v. */
export function symmetric(size: number, entry: (u: number, v: number) => number): number[][] {
  const matrix: number[][] = [];
  for (let u = 0; u < size; u++) {
    matrix.push(Array.from({ length: size }, (_, v) => (v < u ? matrix[v][u] : entry(u, v))));
  }
  return matrix;
}

/** The last cell on each axis: the horizon of a table of cells. */
export function lastCell(cuts: Cuts): number[] {
  return cuts.map((axis) => axis.length);
}

export function emptyCells(cuts: Cuts): Float64Array {
  return allocate(pointCount(lastCell(cuts)), WHAT);
}

function gridCuts({ horizon, steps }: Grid): Cuts {
  return horizon.map((last, u) => {
    const cuts = allocate(last + 1, WHAT);
    for (let k = 0; k <= last; k++) cuts[k] = (k + 0.5) * steps[u];
    return cuts;
  });
}

/** Drops the cells beyond the horizon, in place: touching fresh memory costs more than most families' arithmetic. */
function crop(cells: Float64Array, horizon: readonly number[]): Float64Array {
  const others = horizon.slice(0, -1);
  const wider = shapeOf(others);
  const width = horizon[others.length] + 1;
  const k = others.map(() => 0);
  let end = 0;
  do {
    const start = pointIndex(k, wider) * (width + 1);
    if (start > end) cells.copyWithin(end, start, start + width);
    end += width;
  } while (nextPoint(k, others));
  return cells.subarray(0, end);
}

function capped(table: Float64Array): Float64Array {
  for (let at = 0; at < table.length; at++) if (table[at] > 1) table[at] = 1;
  return table;
}

/** Reversing the array reverses every axis, so running sums become sums over the cells beyond. */
function survivalOf(cells: Float64Array, horizon: readonly number[]): Float64Array {
  accumulate(cells.reverse(), shapeOf(horizon));
  return crop(cells, horizon).reverse();
}

/**
 * P(not X ≤ k), from cells that go one past the horizon on each axis, which it overwrites. Either the last clock is the
 * only one past k, or one of the others is, whatever the last.
 */
export function complementOf(cells: Float64Array, horizon: readonly number[]): Float64Array {
  const others = horizon.slice(0, -1);
  const width = horizon[others.length] + 1;
  const rows = cells.length / (width + 1);
  const rowTotals = allocate(rows, WHAT);
  for (let row = 0; row < rows; row++) {
    let beyond = 0;
    let lost = 0;
    for (let at = (row + 1) * (width + 1) - 1; at >= row * (width + 1); at--) {
      const term = cells[at] - lost;
      cells[at] = beyond;
      beyond += term;
      lost = beyond - cells[at] - term;
    }
    rowTotals[row] = beyond;
  }
  const table = crop(cells, horizon);
  if (others.length === 0) return table;
  accumulate(table, others, width);
  complementOf(rowTotals, others).forEach((earlier, row) => {
    for (let at = row * width; at < (row + 1) * width; at++) table[at] += earlier;
  });
  return table;
}

/** Σ cell × Π values[u][its index on axis u]. */
export function contract(cells: Float64Array, values: readonly ArrayLike<number>[]): number {
  const sum = (u: number, row: number): number =>
    u === values.length ? cells[row] : sumOver(values[u].length, (i) => scaled(u, i, row));
  const scaled = (u: number, i: number, row: number): number =>
    values[u][i] === 0 ? 0 : values[u][i] * sum(u + 1, row * values[u].length + i);
  return sum(0, 0);
}

/** Smaller probabilities count as 0: arithmetic on subnormal numbers is slow and imprecise. */
export const NEGLIGIBLE = 1e-304;

/** For each cell of one axis, the probability up to its end and the probability after it. */
export function runningTails(cells: Float64Array): { below: Float64Array; above: Float64Array } {
  const below = cells.slice();
  const above = new Float64Array(cells.length);
  above.set(cells.subarray(1));
  accumulate(below, [cells.length - 1]);
  accumulate(above.reverse(), [cells.length - 1]);
  return { below, above: above.reverse() };
}
