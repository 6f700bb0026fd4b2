// The renewal equation x = g + q * x on one lattice, for a q that is a list of terms which share a few tables.
import { nextPoint, pointCount, pointIndex } from '../base/box.js';
import { MarkovRenewalError } from '../base/errors.js';
import { convolve, solveRenewal } from '../algebra/index.js';
import type { Settings } from '../algebra/options.js';
import { MatrixSequence } from '../algebra/sequence.js';
import { silent } from '../chain/solving/progress.js';
import { sum } from '../math/lists.js';
import type { Table } from './tabulate.js';

/** A part of the entry at (`row`, `col`) of a matrix sequence. */
export interface Term {
  readonly row: number;
  readonly col: number;
  readonly weight: number;
  /** Undefined for zeros. */
  readonly table: Table | undefined;
}

export interface Arithmetic {
  readonly horizon: readonly number[];
  readonly settings: Settings;
  /** Whether to use direct sums, which keep the digits of tiny terms, rather than whatever is fastest. */
  readonly direct: boolean;
}

/** The column x with x = `forcing` + `kernel` * x. */
export function solve(
  kernel: readonly Term[],
  forcing: MatrixSequence,
  { horizon, settings, direct }: Arithmetic,
): MatrixSequence {
  const options = {
    ...settings,
    accuracy: 'absolute',
    method: direct ? 'recurrence' : 'auto',
    horizon,
  } as const;
  return solveRenewal(assemble(kernel, forcing.rows, forcing.rows, horizon.length), forcing, options);
}

export function multiply(
  a: MatrixSequence,
  b: MatrixSequence,
  { horizon, settings, direct }: Arithmetic,
): MatrixSequence {
  return convolve(a, b, { ...settings, accuracy: 'absolute', method: direct ? 'direct' : 'auto', horizon });
}

/** The sequence of these terms, cut to their support. */
export function assemble(terms: readonly Term[], rows: number, cols: number, axes: number): MatrixSequence {
  const support = Array.from({ length: axes }, (_, u) =>
    terms.reduce((most, { table }) => Math.max(most, table?.horizon[u] ?? 0), 0),
  );
  const result = MatrixSequence.create(support, rows, cols);
  for (const term of terms) addTerm(result, term);
  return result;
}

function addTerm(result: MatrixSequence, { row, col, weight, table }: Term): void {
  if (!table) return;
  const { data, rows, cols } = result;
  const { horizon, values } = table;
  const width = rows * cols;
  const run = horizon[horizon.length - 1] + 1;
  const starts = [...horizon.slice(0, -1), 0];
  const k = horizon.map(() => 0);
  let from = 0;
  do {
    const to = pointIndex(k, result.horizon) * width + row * cols + col;
    for (let n = 0; n < run; n++) data[to + n * width] += weight * values[from++];
  } while (nextPoint(k, starts));
}

/**
 * The relative error that rounding may leave in a solution. The kernel's rows are off by a rounding error, which every
 * jump of a path repeats. A path leaves a node at most k₁ + … + k_d times, each time after some jumps that stay at it.
 */
export function drift(kernel: readonly Term[], states: number, { horizon, settings }: Arithmetic): number {
  const origin = horizon.map(() => 0);
  const atOrigin = kernel.map((term) => ({
    ...term,
    table: term.table && { horizon: origin, values: term.table.values.subarray(0, 1) },
  }));
  const ones = MatrixSequence.ones({ horizon: origin, rows: states, cols: 1 });
  let data: Float64Array;
  try {
    ({ data } = solve(atOrigin, ones, { horizon: origin, settings: silent(settings), direct: false }));
  } catch (error) {
    if (!(error instanceof MarkovRenewalError && error.code === 'SINGULAR')) throw error;
    throw new MarkovRenewalError(
      'INACCURATE',
      'About 1e15 jumps or more happen within the times asked for, which is too many to count in doubles; use shorter ones.',
    );
  }
  const visits = data.reduce((most, count) => Math.max(most, Math.abs(count)), 0);
  return 1e-13 + 4e-16 * visits * horizon.reduce((a, b) => a + b, 1);
}

/** About how many products direct sums take for these terms. */
export function directWork(terms: readonly Pick<Term, 'table'>[], horizon: readonly number[]): number {
  return pointCount(horizon) * sum(terms.map(({ table }) => table?.values.length ?? 0));
}
