// Kernels on one lattice, as lists of terms that share a few tables. Time and memory follow the terms.
import { pointCount } from '../base/box.js';
import { MarkovRenewalError } from '../base/errors.js';
import { largestOf } from '../algebra/operands.js';
import type { Settings } from '../algebra/options.js';
import { MatrixSequence } from '../algebra/sequence.js';
import { denseOf, solveSparse, type SparseKernel, type SparseTerm } from '../algebra/sparse/index.js';
import { sum } from '../math/lists.js';
import type { NodeTable } from './tabulate.js';

/** A part of the entry (`from`, `to`). */
export interface KernelTerm extends Omit<SparseTerm, 'table'> {
  /** Undefined for zeros. */
  readonly table: NodeTable | undefined;
}

/** Beyond this many jumps, doubles cannot tell a chain from one that jumps for ever. */
const MOST_JUMPS = 1e15;

export function kernelOf(listed: readonly KernelTerm[], rows: number, cols: number): SparseKernel {
  const places = new Map<NodeTable, number>();
  const terms = listed.flatMap(({ from, to, weight, table }) => {
    if (!table || weight === 0) return [];
    const place = places.get(table) ?? places.size;
    places.set(table, place);
    return { from, to, weight, table: place };
  });
  const tables = [...places.keys()].map(({ horizon, values }) =>
    MatrixSequence.create(horizon, 1, 1, {}, values),
  );
  return { rows, cols, tables, terms };
}

/** All the entries of a kernel with few of them, as far as it reaches within `horizon`. */
export function written(kernel: SparseKernel, horizon: readonly number[]): MatrixSequence {
  return denseOf(
    kernel,
    horizon.map((last, u) =>
      kernel.tables.reduce((most, table) => Math.max(most, Math.min(table.horizon[u], last)), 0),
    ),
  );
}

/** Settings for direct sums, which keep the digits of tiny terms, or else for whatever is fastest. */
export function summing(settings: Settings, direct: boolean): Settings {
  return { ...settings, accuracy: direct ? 'relative' : 'absolute' };
}

/** About how many products direct sums take for this kernel. */
export function directWork({ tables, terms }: SparseKernel, horizon: readonly number[]): number {
  return pointCount(horizon) * sum(terms.map(({ table }) => tables[table].data.length));
}

/**
 * The relative error that rounding may leave in a solution. The kernel's rows are off by a rounding error, which every
 * jump of a path repeats. A path leaves a node at most k₁ + … + k_d times, each time after some jumps that stay at it.
 */
export function drift(kernel: SparseKernel, horizon: readonly number[], settings: Settings): number {
  const visits = visitsToNode(kernel, horizon.length, settings);
  if (visits < MOST_JUMPS) return 1e-13 + 4e-16 * visits * (1 + sum(horizon));
  throw new MarkovRenewalError(
    'INACCURATE',
    'About 1e15 jumps or more happen within the times asked for, which is too many to count in doubles; use shorter ones.',
  );
}

/** A bound on the expected number of sojourns that start at one node. */
function visitsToNode(kernel: SparseKernel, axes: number, { backend }: Settings): number {
  const staying = new Float64Array(kernel.rows);
  for (const { from, weight, table } of kernel.terms)
    staying[from] += Math.abs(weight * kernel.tables[table].data[0]);
  // A geometric series does unless some state is nearly always left at once, and saves an elimination.
  if (largestOf(staying) < 0.9) return 1 / (1 - largestOf(staying));
  const origin = new Array<number>(axes).fill(0);
  const ones = MatrixSequence.ones({ horizon: origin, rows: kernel.rows, cols: 1 });
  try {
    return largestOf(solveSparse(kernel, ones, origin, { backend, accuracy: 'relative', threads: 1 }).data);
  } catch (error) {
    if (error instanceof MarkovRenewalError && error.code === 'SINGULAR') return Infinity;
    throw error;
  }
}
