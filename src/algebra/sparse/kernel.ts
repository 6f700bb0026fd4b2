// A matrix sequence kept as a list of transitions that share a few tables, and its way into the working memory.
import { copyOverlap, pointCount, shapeOf } from '../../base/box.js';
import type { Workspace } from '../../kernels/workspace.js';
import { allocateBlock, type Block, submatrix } from '../engine/block.js';
import { assign, clear } from '../engine/moves.js';
import { load, survey } from '../engine/transfer.js';
import { MatrixSequence } from '../sequence.js';

/** Entry (from, to) is the sum of weight × table over its terms. */
export interface SparseKernel {
  readonly rows: number;
  readonly cols: number;
  /** Each is 1×1, and zero beyond its own horizon. */
  readonly tables: readonly MatrixSequence[];
  readonly terms: readonly SparseTerm[];
  /** For a solve in which jumps of zero time may be nearly certain. */
  readonly instant?: {
    /** For each state, 1 − Σ_j q_ij(0), formed without that subtraction. */
    readonly moving: ArrayLike<number>;
    /** The refusal of a state from which the chain jumps for ever in zero time. */
    trapped(state: number): Error;
  };
}

export interface SparseTerm {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
  readonly table: number;
}

/** The kernel with all its entries, to `horizon`: by default as far as its tables reach. */
export function denseOf(kernel: SparseKernel, horizon: readonly number[] = reachOf(kernel)): MatrixSequence {
  const { rows, cols } = kernel;
  const dense = MatrixSequence.create(horizon, rows, cols);
  const { data } = dense;
  const values = new Float64Array(pointCount(horizon));
  for (const { from, to, weight, table } of kernel.terms) {
    copyOverlap(values.fill(0), horizon, kernel.tables[table].data, kernel.tables[table].horizon, 1);
    for (let k = 0, at = from * cols + to; k < values.length; k++, at += rows * cols)
      data[at] += weight * values[k];
  }
  return dense;
}

/** The least horizon that holds what every term's table has within `limit`. */
export function reachOf({ tables, terms }: SparseKernel, limit?: readonly number[]): number[] {
  return (limit ?? tables[0].horizon).map((_, u) => {
    const last = terms.reduce((most, { table }) => Math.max(most, tables[table].horizon[u]), 0);
    return limit ? Math.min(last, limit[u]) : last;
  });
}

export function transposedKernel({ rows, cols, tables, terms }: SparseKernel): SparseKernel {
  const swapped = terms.map(({ from, to, weight, table }) => ({ from: to, to: from, weight, table }));
  return { rows: cols, cols: rows, tables, terms: swapped };
}

/** The doubles that the tables take. */
export function sizeOfTables({ tables }: SparseKernel): number {
  return tables.reduce((size, { data }) => size + data.length, 0);
}

/** sign × the kernel as a sparse block, with the tables that are in use. It is to serve for a result to `horizon`. */
export function loadKernel(
  workspace: Workspace,
  kernel: SparseKernel,
  horizon: readonly number[],
  sign: number,
): Block {
  const terms = kernel.terms.filter(({ weight }) => weight !== 0).sort((a, b) => a.from - b.from);
  const used = [...new Set(terms.map(({ table }) => table))];
  const all = allocateBlock(workspace, shapeOf(reachOf(kernel, horizon)), 1, Math.max(1, used.length));
  if (used.length === 0) clear(workspace, all);
  const top = workspace.top;
  const support = horizon.map(() => 1);
  used.forEach((table, slot) => {
    const values = load(workspace, kernel.tables[table], all.shape, 'q');
    assign(workspace, submatrix(all, 0, slot, 1, 1), values);
    values.shape.forEach((size, u) => (support[u] = Math.max(support[u], size)));
    workspace.top = top;
  });

  const slots = new Map(used.map((table, slot) => [table, slot]));
  const rowStarts = new Array<number>(kernel.rows + 1).fill(0);
  for (const { from } of terms) rowStarts[from + 1]++;
  for (let i = 0; i < kernel.rows; i++) rowStarts[i + 1] += rowStarts[i];
  const transitions = {
    tableCount: all.cols,
    rowStarts,
    columns: terms.map(({ to }) => to),
    tables: terms.map(({ table }) => slots.get(table) as number),
    weights: terms.map(({ weight }) => sign * weight),
  };
  // The share of terms that are not zero, counted within the support alone.
  const spread = all.shape.reduce((ratio, size, u) => (ratio * size) / support[u], 1);
  const density = Math.min(1, spread * survey(workspace, all, shapeOf(horizon)).density);
  return { ...all, shape: support, rows: kernel.rows, cols: kernel.cols, rowStride: 0, density, transitions };
}
