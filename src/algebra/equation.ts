// The renewal equation L = g + q * L, in the working memory.
import type { Workspace } from '../kernels/workspace.js';
import { copy } from './engine/moves.js';
import { compute, load, type Operand, refuseOverflow, survey, totalOf, valuesOf } from './engine/transfer.js';
import { solveFastest } from './inversion/fastest.js';
import { firstMatrix, kernelOrigin } from './inversion/origin.js';
import { solveByRecurrence } from './inversion/recurrence.js';
import type { Settings } from './options.js';
import type { MatrixSequence } from './sequence.js';

/** Up to this total, no solution of a kernel's equation comes near overflow, nor does its transform. */
export const LARGEST_FORCING = 1e80;

/**
 * L = g + q * L, for a q ≥ 0 whose rows, or columns, sum to at most 1, and at the origin to well below 1. Then the
 * inverse of I − q cannot grow, and needs no guard.
 */
export function solveKernel(
  q: MatrixSequence,
  g: MatrixSequence,
  horizon: readonly number[],
  settings: Settings,
): MatrixSequence {
  return compute(settings, { horizon, rows: g.rows, cols: g.cols }, (workspace, x) => {
    const [a, given] = loadEquation(workspace, q, g, x.shape);
    const system = { a, origin: kernelOrigin(firstMatrix(workspace, a), a.rows) };
    const mayOverflow = given !== undefined && totalOf(given) > LARGEST_FORCING;
    if (settings.accuracy === 'relative' || mayOverflow) solveByRecurrence(workspace, system, x, given);
    else solveFastest(workspace, system, x, given);
    if (mayOverflow) refuseOverflow(workspace, x);
  });
}

/** I − q, and g unless it is the identity. */
export function loadEquation(
  workspace: Workspace,
  q: MatrixSequence,
  g: MatrixSequence,
  shape: readonly number[],
): [a: Operand, g: Operand | undefined] {
  const { rows } = q;
  const block = load(workspace, q, shape, 'q');
  copy(workspace, block, block, -1);
  for (let i = 0; i < rows; i++) workspace.doubles[block.at + i * (rows + 1)] += 1;
  const a = survey(workspace, block, shape);
  const given = load(workspace, g, shape, 'g');
  const values = valuesOf(workspace, given);
  const isIdentity =
    g.cols === rows &&
    values.length === rows * rows &&
    values.every((value, at) => value === (at % (rows + 1) === 0 ? 1 : 0));
  return [a, isIdentity ? undefined : given];
}
