// Products with a sparse kernel. Each table is transformed once, however many transitions share it.
import { shapeOf } from '../../base/box.js';
import { withWorkspace } from '../../kernels/backends.js';
import type { Workspace } from '../../kernels/workspace.js';
import { blockAt, sizeOf } from '../engine/block.js';
import { multiply, productCost, productMemory } from '../engine/product.js';
import type { Settings } from '../options.js';
import type { MatrixSequence } from '../sequence.js';
import { countOf, firstBatch, mapBatches, sizeOutside, type Vectors } from './batches.js';
import { loadKernel, sizeOfTables, type SparseKernel, transposedKernel } from './kernel.js';

/** q * x. */
export function sparseProduct(
  q: SparseKernel,
  x: MatrixSequence,
  horizon: readonly number[],
  settings: Settings,
): MatrixSequence {
  return multiplyVectors(q, { sequence: x, areRows: false }, horizon, settings);
}

/** x * q. */
export function sparseProductRows(
  x: MatrixSequence,
  q: SparseKernel,
  horizon: readonly number[],
  settings: Settings,
): MatrixSequence {
  return multiplyVectors(transposedKernel(q), { sequence: x, areRows: true }, horizon, settings);
}

function multiplyVectors(
  q: SparseKernel,
  x: Vectors,
  horizon: readonly number[],
  settings: Settings,
): MatrixSequence {
  const options = { method: settings.accuracy === 'relative' ? 'direct' : 'auto' } as const;
  const like = firstBatch(x, horizon, q.rows);
  const operand = blockAt(0, shapeOf(x.sequence.horizon), q.cols, like.cols);
  const work = (workspace: Workspace): MatrixSequence => {
    const a = loadKernel(workspace, q, horizon, 1);
    workspace.reserve(sizeOf(operand) + sizeOf(like) + productMemory(workspace, like, a, operand, options));
    workspace.progress.expect((productCost(workspace, like, a, operand, options) * countOf(x)) / like.cols);
    return mapBatches(workspace, x, like, (c, given) => multiply(workspace, c, a, given, options));
  };
  return withWorkspace(settings, work, sizeOfTables(q) + sizeOutside(x, horizon, q.rows));
}
