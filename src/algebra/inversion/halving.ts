// A * X = G without A's inverse: solve the first half of the box, take its effect off the second half, and solve that.
// It costs a logarithm more than Newton's method, but on products that have only G's columns and A's own zeros.
import type { Workspace } from '../../kernels/workspace.js';
import { allocateBlock, type Block, slice } from '../engine/block.js';
import { addTo } from '../engine/moves.js';
import { multiply, productCost } from '../engine/product.js';
import { leastStepCost, operandsOf } from './newton.js';
import { recurrenceCost, solveByRecurrence, type System } from './recurrence.js';

/** The axis to halve at each depth. The recurrence solves the boxes that are left. */
export interface HalvingPlan {
  readonly axes: readonly number[];
  readonly cost: number;
}

export function planHalving(workspace: Workspace, system: System, x: Block): HalvingPlan {
  const whole = { axes: [], cost: recurrenceCost(workspace, system, x) };
  const axis = x.shape.indexOf(Math.max(...x.shape));
  if (x.shape[axis] === 1 || whole.cost < leastStepCost(workspace)) return whole;
  const { known, unknown } = halves(x, axis);
  const { later, start, error } = operandsOf(system, { axis, known, unknown });
  const link = productCost(workspace, error, later, known, { start });
  if (link >= whole.cost) return whole;
  const half = planHalving(workspace, system, known);
  const cost = link + 2 * half.cost;
  return cost < whole.cost ? { axes: [axis, ...half.axes], cost } : whole;
}

/** x holds G, and is replaced by the solution. */
export function solveByHalving(
  workspace: Workspace,
  system: System,
  x: Block,
  axes: readonly number[],
): void {
  if (axes.length === 0) return solveByRecurrence(workspace, system, x, x);
  const [axis, ...rest] = axes;
  const { known, unknown } = halves(x, axis);
  solveByHalving(workspace, system, known, rest);
  if (unknown.shape[axis] === 0) return;
  const top = workspace.top;
  const { later, start, error } = operandsOf(system, { axis, known, unknown });
  const effect = allocateBlock(workspace, error.shape, x.rows, x.cols);
  multiply(workspace, effect, later, known, { start });
  addTo(workspace, unknown, effect, -1);
  workspace.top = top;
  solveByHalving(workspace, system, unknown, rest);
}

function halves(x: Block, axis: number): { known: Block; unknown: Block } {
  const half = Math.ceil(x.shape[axis] / 2);
  return { known: slice(x, axis, 0, half), unknown: slice(x, axis, half) };
}
