// A * X = G by the recurrence of the paper's section 2.3: X(k) = A(0)⁻¹ [G(k) − Σ_{l<k} A(k − l) X(l)].
import { TILE } from '../../kernels/kernels.js';
import type { PackedRecords, Workspace } from '../../kernels/workspace.js';
import { addBlockKey, allocateBlock, type Block, crop, matrixBlock, volume } from '../engine/block.js';
import { copy } from '../engine/moves.js';
import { COSTS } from '../engine/costs.js';
import {
  clearLines,
  extentOf,
  layOutLines,
  lineAxis,
  linesCost,
  listingCost,
  termsAtPoint,
} from '../engine/direct/lines.js';
import { multiply } from '../engine/product.js';
import type { Origin } from './origin.js';

/** A square sequence with the inverse of its first term. */
export interface RecurrenceSystem {
  readonly a: Block;
  readonly origin: Origin;
}

/** A system whose A is a list of transitions, less its identity. Steps, as in a `DirectJob`, undo its first term. */
export interface SparseSystem {
  readonly a: Block;
  readonly steps: PackedRecords;
}

/** A key for `memoize`, with all that a plan for this system and the shape of x depends on. */
export function keyOf({ kernels }: Workspace, system: RecurrenceSystem | SparseSystem, x: Block): number[] {
  const first =
    'steps' in system
      ? system.steps.values.length
      : -1 - Number(system.origin.isDiagonal) - Number(system.origin.isIdentity);
  const key = [Number(kernels.backend === 'wasm'), first];
  addBlockKey(key, system.a);
  addBlockKey(key, x);
  return key;
}

/** Solves for x, which may be g itself. Without g, x is the inverse. */
export function solveByRecurrence(workspace: Workspace, system: RecurrenceSystem, x: Block, g?: Block): void {
  const top = workspace.top;
  workspace.progress.expect(recurrenceCost(workspace, system, x));
  const given = g ? normalised(workspace, system, g) : originInverse(workspace, system);
  prepareRecurrence(workspace, system, x)(x, given);
  workspace.top = top;
}

/** Solves for x, given the right side as `normalised` leaves it. The two may be the same block. */
export type Recurrence = (x: Block, given: Block) => void;

/** Lists A's terms once, on top of the workspace, for any number of boxes that fit within `like`. */
export function prepareRecurrence(
  workspace: Workspace,
  system: RecurrenceSystem | SparseSystem,
  like: Block,
): Recurrence {
  const cost = recurrenceCost(workspace, system, like);
  const t = normalised(workspace, system, crop(system.a, like.shape));
  const lines = layOutLines(workspace, t, like.shape, like.cols, -1, 1);
  const job =
    'steps' in system
      ? { ...lines.job, steps: workspace.storeRecords(system.steps), stepCount: system.steps.values.length }
      : lines.job;
  let isUsed = false;
  return (x, given) => {
    if (isUsed) clearLines(workspace, lines);
    isUsed = true;
    copy(workspace, lines.y, given);
    const { lineLength, segments } = extentOf(lines, x.shape);
    const step = Math.ceil(segments / workspace.slices(cost));
    for (let firstSegment = 0; firstSegment < segments; firstSegment += step) {
      const endSegment = Math.min(segments, firstSegment + step);
      const share = (endSegment - firstSegment) / segments;
      workspace.run(
        'solveRecurrence',
        { ...job, lineLength, firstSegment, endSegment },
        x.cols,
        cost * share,
      );
    }
    copy(workspace, x, lines.x);
  };
}

/** With `isPrepared`, the cost of one more box. */
export function recurrenceCost(
  workspace: Workspace,
  system: RecurrenceSystem | SparseSystem,
  x: Block,
  isPrepared = false,
): number {
  const costs = COSTS[workspace.kernels.backend];
  const { a } = system;
  const origin = 'origin' in system ? system.origin : undefined;
  const t = crop(origin?.isDiagonal === false ? { ...a, pattern: undefined } : a, x.shape);
  // Within a tile, each point waits for those before it.
  const nearTerms = (Math.min(t.shape[lineAxis(x.shape)], TILE) - 1) * 0.5 * termsAtPoint(t) * t.density;
  const steps = 'steps' in system ? system.steps.values.length : 0;
  const scalar = volume(x.shape) * x.cols * (nearTerms + steps + 2 * a.rows) * costs.scalar;
  const normalising =
    origin?.isIdentity === false ? costs.directCall + 3 * volume(t.shape) * a.rows ** 2 * costs.layout : 0;
  const listing = isPrepared ? listingCost(costs, t, x.shape) : 0;
  return linesCost(costs, t, x.shape, a.rows, a.rows, x.cols) - listing + scalar + normalising;
}

export function originInverse(workspace: Workspace, { a, origin }: RecurrenceSystem): Block {
  return matrixBlock(workspace, a.shape.length, a.rows, origin.inverse);
}

/** A(0)⁻¹ times every term of `block`, which is left as it is. A sparse system leaves that to its steps. */
export function normalised(
  workspace: Workspace,
  system: RecurrenceSystem | SparseSystem,
  block: Block,
): Block {
  if ('steps' in system || system.origin.isIdentity) return block;
  const result = allocateBlock(workspace, block.shape, block.rows, block.cols);
  multiply(workspace, result, originInverse(workspace, system), block, { method: 'direct' });
  return result;
}
