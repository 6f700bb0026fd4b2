// Runs one method on A * X = G, with no regard to accuracy: guard.ts answers for that.
import type { Workspace } from '../../kernels/workspace.js';
import { allocateBlock, type Block } from '../engine/block.js';
import { closure } from '../engine/pattern.js';
import { multiply } from '../engine/product.js';
import { solveFastest } from './fastest.js';
import { invertByGaussJordan } from './gauss-jordan.js';
import { invertByNewton, planNewton } from './newton.js';
import { solveByRecurrence, type RecurrenceSystem } from './recurrence.js';
import { invertBySeries } from './series.js';

export const INVERSE_METHODS = ['auto', 'series', 'recurrence', 'newton', 'gauss-jordan'] as const;
export type InverseMethod = (typeof INVERSE_METHODS)[number];

/** A public method, or the series with direct products. */
export type Method = InverseMethod | 'direct-series';

/** Without g, x becomes the inverse. Returns whether the recurrence did all the work. */
export function runMethod(
  workspace: Workspace,
  method: Method,
  system: RecurrenceSystem,
  x: Block,
  g?: Block,
): boolean {
  if (method === 'recurrence') {
    solveByRecurrence(workspace, system, x, g);
    return true;
  }
  if (method === 'auto') return solveFastest(workspace, system, x, g);
  if (g) {
    const { rows, pattern } = system.a;
    const top = workspace.top;
    const inverse = allocateBlock(workspace, x.shape, rows, rows, closure(pattern, rows));
    runMethod(workspace, method, system, inverse);
    multiply(workspace, x, inverse, g, { method: method === 'direct-series' ? 'direct' : 'auto' });
    workspace.top = top;
  } else if (method === 'gauss-jordan') invertByGaussJordan(workspace, system.a, x);
  else if (method === 'series') invertBySeries(workspace, system, x, 'auto');
  else if (method === 'direct-series') invertBySeries(workspace, system, x, 'direct');
  else {
    const plan = planNewton(workspace, system, x, true);
    invertByNewton(workspace, system, plan);
    return plan.steps.length === 0;
  }
  return false;
}
