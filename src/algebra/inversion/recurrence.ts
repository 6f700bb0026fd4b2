// A * X = G by the recurrence of the paper's section 2.3: X(k) = A(0)⁻¹ [G(k) − Σ_{l<k} A(k − l) X(l)].
import { TILE } from '../../kernels/kernels.js';
import type { Workspace } from '../../kernels/workspace.js';
import { allocateBlock, type Block, crop, matrixBlock, volume } from '../engine/block.js';
import { copy } from '../engine/moves.js';
import { COSTS } from '../engine/costs.js';
import { layOutLines, lineAxis, linesCost } from '../engine/direct/lines.js';
import { countPresent } from '../engine/pattern.js';
import { multiply } from '../engine/product.js';
import type { Origin } from './origin.js';

/** A square sequence with the inverse of its first term. */
export interface System {
  readonly a: Block;
  readonly origin: Origin;
}

/** Solves for x, which may be g itself. Without g, x is the inverse. */
export function solveByRecurrence(workspace: Workspace, system: System, x: Block, g?: Block): void {
  const top = workspace.top;
  const cost = recurrenceCost(workspace, system, x);
  workspace.progress.expect(cost);
  const t = normalised(workspace, system, crop(system.a, x.shape));
  const lines = layOutLines(workspace, t, x.shape, x.cols, -1, 1);
  copy(workspace, lines.y, g ? normalised(workspace, system, g) : originInverse(workspace, system));

  const { job, segments } = lines;
  const step = Math.ceil(segments / workspace.slices(cost));
  for (let firstSegment = 0; firstSegment < segments; firstSegment += step) {
    const endSegment = Math.min(segments, firstSegment + step);
    const share = (endSegment - firstSegment) / segments;
    workspace.run('solveRecurrence', { ...job, firstSegment, endSegment }, x.cols, cost * share);
  }
  copy(workspace, x, lines.x);
  workspace.top = top;
}

export function recurrenceCost(workspace: Workspace, { a, origin }: System, x: Block): number {
  const costs = COSTS[workspace.kernels.backend];
  const t = crop(origin.isDiagonal ? a : { ...a, pattern: undefined }, x.shape);
  // Within a tile, each point waits for those before it.
  const nearTerms = (Math.min(t.shape[lineAxis(x.shape)], TILE) - 1) * 0.5 * countPresent(t) * t.density;
  const scalar = volume(x.shape) * x.cols * (nearTerms + 2 * a.rows) * costs.scalar;
  const normalising = origin.isIdentity
    ? 0
    : costs.directCall + 3 * volume(t.shape) * a.rows ** 2 * costs.layout;
  return linesCost(costs, t, x.shape, a.rows, a.rows, x.cols) + scalar + normalising;
}

export function originInverse(workspace: Workspace, { a, origin }: System): Block {
  return matrixBlock(workspace, a.shape.length, a.rows, origin.inverse);
}

/** A(0)⁻¹ times every term of `block`, which is left as it is. */
export function normalised(workspace: Workspace, system: System, block: Block): Block {
  if (system.origin.isIdentity) return block;
  const result = allocateBlock(workspace, block.shape, block.rows, block.cols);
  multiply(workspace, result, originInverse(workspace, system), block, { method: 'direct' });
  return result;
}
