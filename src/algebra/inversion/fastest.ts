// Solves A * X = G by whichever of the recurrence, Newton's method and halving the cost model favours.
import type { Workspace } from '../../kernels/workspace.js';
import { allocateBlock, type Block, volume } from '../engine/block.js';
import { assign } from '../engine/moves.js';
import { closure } from '../engine/pattern.js';
import { multiply, productCost } from '../engine/product.js';
import { halvingMemory, planHalving, solveByHalving } from './halving.js';
import { invertByNewton, planNewton } from './newton.js';
import type { RecurrenceSystem } from './recurrence.js';

/** An inverse of more numbers than this is avoided where G has few columns, whatever the time. */
const LARGEST_INVERSE = 2 ** 26;
/** No inverse takes fewer nanoseconds a number. */
const LEAST_INVERSE_COST = 10;

/** Without g, x becomes the inverse. Returns whether the recurrence did all the work. */
export function solveFastest(workspace: Workspace, system: RecurrenceSystem, x: Block, g?: Block): boolean {
  if (!g) {
    const plan = planNewton(workspace, system, x, false);
    invertByNewton(workspace, system, plan);
    return plan.steps.length === 0;
  }
  const halving = planHalving(workspace, system, x);
  const byInverse = costByInverse(workspace, system, x, g, halving.cost);
  workspace.progress.expect(Math.min(byInverse, halving.cost));
  if (byInverse < halving.cost) {
    const { rows, pattern } = system.a;
    const top = workspace.top;
    const inverse = allocateBlock(workspace, x.shape, rows, rows, closure(pattern, rows));
    solveFastest(workspace, system, inverse);
    multiply(workspace, x, inverse, g);
    workspace.top = top;
    return false;
  }
  if (halving.axes.length > 0) workspace.reserve(halvingMemory(workspace, system, x, halving));
  assign(workspace, x, g);
  solveByHalving(workspace, system, x, halving);
  return halving.axes.length === 0;
}

/** The cost of Newton's inverse and its product with g; or Infinity, where that cannot be less than `rival`. */
function costByInverse(
  workspace: Workspace,
  system: RecurrenceSystem,
  x: Block,
  g: Block,
  rival: number,
): number {
  const { rows, pattern } = system.a;
  const inverseSize = volume(x.shape) * rows * rows;
  // With many states, even planning the inverse takes long.
  const isThin = 2 * x.cols < rows;
  if (isThin && (inverseSize > LARGEST_INVERSE || rival < LEAST_INVERSE_COST * inverseSize)) return Infinity;
  const like = { ...x, cols: rows, pattern: closure(pattern, rows) };
  return planNewton(workspace, system, like, false).cost + productCost(workspace, x, like, g);
}
