// A kernel acts on columns from the left, as in L = G + q * L, or on rows from the right, as in L = G + L * q.
import type { Settings } from '../../algebra/options.js';
import { multiplyByLines, solveByLines } from '../../algebra/relative/long-axis.js';
import type { MatrixSequence } from '../../algebra/sequence.js';
import {
  solveSparse,
  solveSparseRows,
  type SparseKernel,
  sparseProduct,
  sparseProductRows,
} from '../../algebra/sparse/index.js';

export type Side = 'columns' | 'rows';

export function solveOn(
  side: Side,
  q: SparseKernel,
  g: MatrixSequence,
  horizon: readonly number[],
  settings: Settings,
): MatrixSequence {
  const areRows = side === 'rows';
  const solve = areRows ? solveSparseRows : solveSparse;
  return (
    solveByLines(q, { sequence: g, areRows }, horizon, settings, solve) ?? solve(q, g, horizon, settings)
  );
}

export function productOn(
  side: Side,
  q: SparseKernel,
  x: MatrixSequence,
  horizon: readonly number[],
  settings: Settings,
): MatrixSequence {
  const areRows = side === 'rows';
  return (
    multiplyByLines(q, { sequence: x, areRows }, horizon, settings) ??
    (areRows ? sparseProductRows(x, q, horizon, settings) : sparseProduct(q, x, horizon, settings))
  );
}
