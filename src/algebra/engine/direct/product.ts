// The product by its definition. Every term has a small relative error, and zeros cost nothing.
import type { Workspace } from '../../../kernels/workspace.js';
import { type Block, box } from '../block.js';
import { copy } from '../moves.js';
import type { KernelCosts } from '../costs.js';
import type { Product } from '../window.js';
import { layOutLines, linesCost, linesMemory } from './lines.js';

export function multiplyDirect(workspace: Workspace, product: Product, cost: number): void {
  const { c, a, b, start, sign } = product;
  const { job, x, y, segments } = layOutLines(workspace, a, boxOf(product), b.cols, sign, 0);
  copy(workspace, x, b);
  workspace.run('convolveDirect', job, segments * b.cols, cost);
  const first = start.reduce((at, index, u) => at + index * y.strides[u], y.at);
  copy(workspace, c, box(y, first, c.shape));
}

/** The first matrices alone, with no kernel: for small ones, laying out lines would take far longer than the sums. */
export function multiplyMatrices({ doubles }: Workspace, { c, a, b, sign }: Product): void {
  for (let i = 0; i < c.rows; i++) {
    for (let j = 0; j < c.cols; j++) {
      let sum = 0;
      for (let r = 0; r < a.cols; r++) {
        sum +=
          sign *
          doubles[a.at + i * a.rowStride + r * a.colStride] *
          doubles[b.at + r * b.rowStride + j * b.colStride];
      }
      doubles[c.at + i * c.rowStride + j * c.colStride] = sum;
    }
  }
}

/** The cost with the terms of `listed` taken one by one. That is a, or with `isRight` b. */
export function directCost(
  costs: KernelCosts,
  product: Product,
  listed: Block,
  others: number,
  isRight = false,
): number {
  const { rows, cols } = listed;
  return linesCost(costs, listed, boxOf(product), isRight ? cols : rows, isRight ? rows : cols, others);
}

export function directMemory(workspace: Workspace, product: Product): number {
  return linesMemory(workspace, product.a, boxOf(product), product.b.cols);
}

/** The sums run from the origin, wherever the window starts. */
function boxOf({ c, start }: Product): number[] {
  return start.map((index, u) => index + c.shape[u]);
}
