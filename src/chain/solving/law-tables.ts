// The tables from which a chain's equations are built: one for each law, however many transitions share it.
import { nextPoint, pointCount, pointIndex } from '../../base/box.js';
import { allocate } from '../../base/limits.js';
import type { Settings } from '../../algebra/options.js';
import { MatrixSequence } from '../../algebra/sequence.js';
import type { SparseKernel } from '../../algebra/sparse/index.js';
import type { Grid, Law } from '../../sojourn/law.js';
import { type Jump, oncePerLaw } from '../model/parts.js';
import { negligible, originOf, support } from './tables.js';

/** Each is worked out when first asked for, and once. A table is zero beyond its own horizon. */
export interface LawTables {
  readonly grid: Grid;
  /** The part of the grid that holds all but a negligible share of the law. */
  support(law: Law): Grid;
  /** P(X = k), on the support. */
  mass(law: Law): MatrixSequence;
  /** P(not X ≤ k). */
  complement(law: Law): MatrixSequence;
  /** P(X ≠ 0). */
  moving(law: Law): number;
  /** The probability that X lies outside the support. */
  beyond(law: Law): number;
}

/** Tables that `known` has on the same support are taken from there. */
export function lawTables(grid: Grid, settings: Settings, known?: LawTables): LawTables {
  const within = oncePerLaw((law) => support(law, grid, negligible(settings)));
  const isKnown = (law: Law): boolean => String(known?.support(law).horizon) === String(within(law).horizon);
  const mass = (law: Law): MatrixSequence => scalar(within(law).horizon, law.mass(within(law)));
  const complement = (law: Law): MatrixSequence => {
    const short = within(law);
    const table = law.complement(short);
    // On one clock nothing is left past the support.
    if (grid.horizon.length === 1) return scalar(short.horizon, table);
    return scalar(grid.horizon, extendComplement(table, short.horizon, grid.horizon));
  };
  const outside = (law: Law, box: Grid): number => law.complement(box)[pointCount(box.horizon) - 1];
  return {
    grid,
    support: within,
    mass: oncePerLaw((law) => (known && isKnown(law) ? known.mass(law) : mass(law))),
    complement: oncePerLaw((law) =>
      known?.grid === grid && isKnown(law) ? known.complement(law) : complement(law),
    ),
    moving: oncePerLaw((law) => outside(law, originOf(grid))),
    beyond: oncePerLaw((law) => outside(law, within(law))),
  };
}

export function scalar(horizon: readonly number[], data?: Float64Array): MatrixSequence {
  return MatrixSequence.create(horizon, 1, 1, {}, data);
}

/** The matrix whose entry (from, to) is the jump's probability times the table of its law. */
export function listed(
  jumps: readonly Jump[],
  rows: number,
  cols: number,
  tableOf: (law: Law) => MatrixSequence,
): SparseKernel {
  const tables: MatrixSequence[] = [];
  const place = oncePerLaw((law) => tables.push(tableOf(law)) - 1);
  const terms = jumps.map(({ from, to, probability, law }) => ({
    from,
    to,
    weight: probability,
    table: place(law),
  }));
  return { rows, cols, tables, terms };
}

/** Past its support, a clock no longer matters to P(not X ≤ k). */
function extendComplement(
  table: Float64Array,
  short: readonly number[],
  horizon: readonly number[],
): Float64Array {
  if (table.length === pointCount(horizon)) return table;
  const extended = allocate(pointCount(horizon), 'The sojourn tail');
  const outer = horizon.slice(0, -1);
  const [run, shortRun] = [horizon[outer.length] + 1, short[outer.length] + 1];
  const k = outer.map(() => 0);
  let at = 0;
  do {
    const start = pointIndex([...k.map((index, u) => Math.min(index, short[u])), 0], short);
    extended.set(table.subarray(start, start + shortRun), at);
    extended.fill(table[start + shortRun - 1], at + shortRun, at + run);
    at += run;
  } while (nextPoint(k, outer));
  return extended;
}
