// A * X = G without A's inverse: solve the first half of the box, take its effect off the second half, and solve that.
// It costs a logarithm more than Newton's method, but on products that have only G's columns and A's own zeros.
import type { Workspace } from '../../kernels/workspace.js';
import { allocateBlock, type Block, crop, sizeOf, slice } from '../engine/block.js';
import { linesMemory } from '../engine/direct/lines.js';
import { memoize } from '../engine/memo.js';
import { addTo } from '../engine/moves.js';
import { multiply, productCost, productMemory } from '../engine/product.js';
import { leastStepCost, operandsOf } from './newton.js';
import {
  keyOf,
  normalised,
  prepareRecurrence,
  recurrenceCost,
  type SparseSystem,
  type RecurrenceSystem,
} from './recurrence.js';

export interface HalvingPlan {
  /** The axis to halve at each depth. */
  readonly axes: readonly number[];
  /** The first and largest of the boxes that are left, which the recurrence solves. */
  readonly base: Block;
  readonly cost: number;
}

/** Only the shape of x is read. With `isDirect` nothing is halved, and no transform taken. */
export function planHalving(
  workspace: Workspace,
  system: RecurrenceSystem | SparseSystem,
  x: Block,
  isDirect = false,
): HalvingPlan {
  const plan = (box: Block): HalvingPlan => {
    const whole = { axes: [], base: box, cost: recurrenceCost(workspace, system, box, box !== x) };
    const axis = box.shape.indexOf(Math.max(...box.shape));
    if (isDirect || box.shape[axis] === 1 || whole.cost < leastStepCost(workspace)) return whole;
    const { known, later, start, error } = halves(system, box, axis);
    const link = productCost(workspace, error, later, known, { start });
    if (link >= whole.cost) return whole;
    const half = plan(known);
    const cost = link + 2 * half.cost;
    return cost < whole.cost ? { axes: [axis, ...half.axes], base: half.base, cost } : whole;
  };
  const { axes, shape, cost } = memoize(
    isDirect ? 'no halving' : 'halving',
    keyOf(workspace, system, x),
    0,
    () => {
      const { axes, base, cost } = plan(x);
      return { axes, shape: base.shape, cost };
    },
  );
  return { axes, base: crop(x, shape), cost };
}

/** The doubles that `solveByHalving` works in, beside x. */
export function halvingMemory(
  workspace: Workspace,
  system: RecurrenceSystem | SparseSystem,
  x: Block,
  plan: HalvingPlan,
): number {
  let largestLink = 0;
  for (const axis of plan.axes) {
    const { known, later, start, error } = halves(system, x, axis);
    largestLink = Math.max(
      largestLink,
      sizeOf(error) + productMemory(workspace, error, later, known, { start }),
    );
    x = known;
  }
  const steps = 'steps' in system ? 2 * system.steps.values.length : 0;
  return linesMemory(workspace, system.a, plan.base.shape, x.cols) + steps + largestLink;
}

/** x holds G, and is replaced by the solution. */
export function solveByHalving(
  workspace: Workspace,
  system: RecurrenceSystem | SparseSystem,
  x: Block,
  plan: HalvingPlan,
): void {
  const first = workspace.top;
  const recurrence = prepareRecurrence(workspace, system, plan.base);
  const top = workspace.top;
  const solve = (box: Block, depth: number): void => {
    if (depth === plan.axes.length) {
      recurrence(box, normalised(workspace, system, box));
      workspace.top = top;
      return;
    }
    const { known, unknown, later, start, error } = halves(system, box, plan.axes[depth]);
    solve(known, depth + 1);
    if (sizeOf(unknown) === 0) return;
    const effect = allocateBlock(workspace, error.shape, x.rows, x.cols);
    multiply(workspace, effect, later, known, { start });
    addTo(workspace, unknown, effect, -1);
    workspace.top = top;
    solve(unknown, depth + 1);
  };
  solve(x, 0);
  workspace.top = first;
}

/** The halves of a box along an axis, and the product that links them. */
function halves(
  system: RecurrenceSystem | SparseSystem,
  x: Block,
  axis: number,
): { known: Block; unknown: Block } & ReturnType<typeof operandsOf> {
  const half = Math.ceil(x.shape[axis] / 2);
  const [known, unknown] = [slice(x, axis, 0, half), slice(x, axis, half)];
  return { known, unknown, ...operandsOf(system, { axis, known, unknown }) };
}
