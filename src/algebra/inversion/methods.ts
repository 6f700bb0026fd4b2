// Runs one method on A * X = G, with no regard to accuracy: guard.ts answers for that.
import type { Workspace } from '../../kernels/workspace.js';
import { allocateBlock, type Block, sizeOf, volume } from '../engine/block.js';
import { assign } from '../engine/moves.js';
import { closure } from '../engine/pattern.js';
import { multiply, productCost } from '../engine/product.js';
import { invertByGaussJordan } from './gauss-jordan.js';
import { type HalvingPlan, planHalving, solveByHalving } from './halving.js';
import { invertByNewton, planNewton } from './newton.js';
import { solveByRecurrence, type System } from './recurrence.js';
import { invertBySeries } from './series.js';

export const INVERSE_METHODS = ['auto', 'series', 'recurrence', 'newton', 'gauss-jordan'] as const;
export type InverseMethod = (typeof INVERSE_METHODS)[number];

/** A public method, or the series with direct products. */
export type Method = InverseMethod | 'direct-series';

/** Without g, x becomes the inverse. Returns whether the recurrence did all the work. */
export function runMethod(
  workspace: Workspace,
  method: Method,
  system: System,
  x: Block,
  g?: Block,
): boolean {
  if (method === 'recurrence') {
    solveByRecurrence(workspace, system, x, g);
    return true;
  }
  if (g) return solveForced(workspace, method, system, x, g);
  if (method === 'gauss-jordan') invertByGaussJordan(workspace, system.a, x);
  else if (method === 'series') invertBySeries(workspace, system, x, 'auto');
  else if (method === 'direct-series') invertBySeries(workspace, system, x, 'direct');
  else {
    const plan = planNewton(workspace, system, x, method === 'newton');
    invertByNewton(workspace, system, plan);
    return plan.steps.length === 0;
  }
  return false;
}

/** An inverse of more numbers than this is avoided where G has few columns, whatever the time. */
const LARGEST_INVERSE = 2 ** 26;
/** No inverse takes fewer nanoseconds a number. */
const LEAST_INVERSE_COST = 10;

function solveForced(workspace: Workspace, method: Method, system: System, x: Block, g: Block): boolean {
  const { rows, pattern } = system.a;
  const halving = method === 'auto' ? planHalving(workspace, system, x) : undefined;
  const inverseSize = volume(x.shape) * rows * rows;
  const byHalving = ({ cost, axes }: HalvingPlan): boolean => {
    workspace.progress.expect(cost);
    // The largest step takes a half of x to the other, by transforms.
    workspace.reserve(2 * sizeOf(x));
    assign(workspace, x, g);
    solveByHalving(workspace, system, x, axes);
    return axes.length === 0;
  };
  // With many states, even planning the inverse takes long.
  const isThin = 2 * x.cols < rows;
  if (
    halving &&
    isThin &&
    (inverseSize > LARGEST_INVERSE || halving.cost < LEAST_INVERSE_COST * inverseSize)
  ) {
    return byHalving(halving);
  }
  const like = { ...x, cols: rows, pattern: closure(pattern, rows) };
  if (halving) {
    const byInverse = planNewton(workspace, system, like, false).cost + productCost(workspace, x, like, g);
    if (halving.cost <= byInverse) return byHalving(halving);
    workspace.progress.expect(byInverse);
  }
  const top = workspace.top;
  const inverse = allocateBlock(workspace, x.shape, rows, rows, like.pattern);
  runMethod(workspace, method, system, inverse);
  multiply(workspace, x, inverse, g, { method: method === 'direct-series' ? 'direct' : 'auto' });
  workspace.top = top;
  return false;
}
