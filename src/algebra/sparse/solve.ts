// The renewal equation of a sparse kernel, by halving. The kernel is only ever multiplied by, so nothing fills in
// except within one instant, and time and memory follow the transitions.
import { pointCount } from '../../base/box.js';
import { holding } from '../../base/limits.js';
import { withWorkspace } from '../../kernels/backends.js';
import type { Workspace } from '../../kernels/workspace.js';
import { sizeOf } from '../engine/block.js';
import { assign } from '../engine/moves.js';
import { LARGEST_FORCING, solveKernel } from '../equation.js';
import { halvingMemory, planHalving, solveByHalving } from '../inversion/halving.js';
import { checkOverflow, largestOf } from '../operands.js';
import type { Settings } from '../options.js';
import type { MatrixSequence } from '../sequence.js';
import { transpose } from '../termwise.js';
import { countOf, firstBatch, mapBatches, sizeOutside, type Vectors } from './batches.js';
import { instantSteps, reversed } from './instant.js';
import { denseOf, loadKernel, reachOf, sizeOfTables, type SparseKernel, transposedKernel } from './kernel.js';

/** L = g + q * L, for a q whose magnitudes sum to at most 1 over each row. */
export function solveSparse(
  q: SparseKernel,
  g: MatrixSequence,
  horizon: readonly number[],
  settings: Settings,
): MatrixSequence {
  const solve = isBetterDense(q, g.cols, horizon, settings) ? solveDense : solveListed;
  return solve(q, { sequence: g, areRows: false }, horizon, settings);
}

/** L = g + L * q, for the same kind of q. */
export function solveSparseRows(
  q: SparseKernel,
  g: MatrixSequence,
  horizon: readonly number[],
  settings: Settings,
): MatrixSequence {
  const solve = isBetterDense(q, g.rows, horizon, settings) ? solveDense : solveListed;
  return solve(q, { sequence: g, areRows: true }, horizon, settings);
}

/** Below this chance of taking time, a plain inverse of I − q(0) could lose digits. */
const LEAST_MOVING = 0.25;
/** The dense way works in several times an inverse, so it is not taken for one of more numbers than this. */
const LARGEST_DENSE = 2 ** 26;

/** Whether the whole inverse, by Newton's method, comes cheaper than halving for each of `count` vectors. */
function isBetterDense(
  q: SparseKernel,
  count: number,
  horizon: readonly number[],
  { accuracy }: Settings,
): boolean {
  const states = q.rows;
  if (accuracy === 'relative' || pointCount(horizon) * states ** 2 > LARGEST_DENSE) return false;
  if (q.instant && Array.from(q.instant.moving).some((chance) => chance < LEAST_MOVING)) return false;
  // In transforms of one entry over the whole box.
  const dense = 5.4 * states ** 2 + 0.15 * states ** 3 + (count < states ? states * (states + 2 * count) : 0);
  return dense < count * (10 * states + q.terms.length) + 5 * q.tables.length;
}

function solveDense(
  q: SparseKernel,
  { sequence, areRows }: Vectors,
  horizon: readonly number[],
  settings: Settings,
): MatrixSequence {
  const dense = denseOf(areRows ? transposedKernel(q) : q, reachOf(q, horizon));
  return holding(sizeOfTables(q) + dense.data.length + sequence.data.length, 'This computation', () =>
    areRows
      ? transpose(solveKernel(dense, transpose(sequence), horizon, settings))
      : solveKernel(dense, sequence, horizon, settings),
  );
}

/** The solve that never forms a matrix. */
export function solveListed(
  q: SparseKernel,
  g: Vectors,
  horizon: readonly number[],
  settings: Settings,
): MatrixSequence {
  const like = firstBatch(g, horizon, q.rows);
  const givenSize = pointCount(g.sequence.horizon) * q.rows * like.cols;
  const work = (workspace: Workspace): MatrixSequence => {
    const a = loadKernel(workspace, g.areRows ? transposedKernel(q) : q, horizon, -1);
    const steps = instantSteps(q);
    const system = { a, steps: g.areRows ? reversed(steps) : steps };
    const mayOverflow = largestOf(g.sequence.data) > LARGEST_FORCING;
    const isDirect = settings.accuracy === 'relative' || mayOverflow;
    const plan = planHalving(workspace, system, like, isDirect);
    workspace.reserve(givenSize + sizeOf(like) + halvingMemory(workspace, system, like, plan));
    workspace.progress.expect((plan.cost * countOf(g)) / like.cols);
    const solution = mapBatches(workspace, g, like, (x, given) => {
      assign(workspace, x, given);
      solveByHalving(workspace, system, x, { ...plan, base: { ...plan.base, cols: x.cols } });
    });
    if (mayOverflow) checkOverflow(solution);
    return solution;
  };
  return withWorkspace(settings, work, sizeOfTables(q) + sizeOutside(g, horizon, q.rows));
}
