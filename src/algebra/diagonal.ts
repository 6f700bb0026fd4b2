// Division by a diagonal sequence. Each column is a product of its own, so the diagonal is never stored as a matrix.
import { allocateBlock, type Block, submatrix } from './engine/block.js';
import { copy } from './engine/moves.js';
import { multiply, productCost } from './engine/product.js';
import { columnOf, compute, load } from './engine/transfer.js';
import { invertScalar } from './inversion/newton.js';
import type { Settings } from './options.js';
import type { MatrixSequence } from './sequence.js';

/**
 * a * dg(d)⁽⁻¹⁾ to `horizon`, where the inverse of each d_jj is known not to grow and so needs no check. Left out, a is
 * d − I.
 */
export function overDiagonal(
  d: MatrixSequence,
  horizon: readonly number[],
  settings: Settings,
  a?: MatrixSequence,
): MatrixSequence {
  const { rows } = d;
  return compute(settings, { horizon, rows, cols: rows }, (workspace, c) => {
    const reciprocal = allocateBlock(workspace, c.shape, 1, 1);
    const below = load(workspace, d, c.shape, 'd');
    const above = a && load(workspace, a, c.shape, 'a');
    const column = (j: number): Block => (above ? columnOf(above, j) : columnOf(below, j, j));
    workspace.progress.expect(
      2 * rows * productCost(workspace, submatrix(c, 0, 0, rows, 1), column(0), reciprocal),
    );
    for (let j = 0; j < rows; j++) {
      invertScalar(workspace, submatrix(below, j, j, 1, 1), reciprocal);
      multiply(workspace, submatrix(c, 0, j, rows, 1), column(j), reciprocal);
      if (above) continue;
      // On the diagonal the quotient is 1 − 1/d_jj, with no product.
      const own = submatrix(c, j, j, 1, 1);
      copy(workspace, own, reciprocal, -1);
      workspace.doubles[own.at] += 1;
    }
  });
}
