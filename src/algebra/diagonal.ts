// Division by a diagonal sequence. Each column is a product of its own, so the diagonal is never stored as a matrix.
import { allocateBlock, submatrix } from './engine/block.js';
import { copy } from './engine/moves.js';
import { multiply, productCost } from './engine/product.js';
import { columnOf, compute, load } from './engine/transfer.js';
import { invertScalar } from './inversion/newton.js';
import type { Settings } from './options.js';
import type { MatrixSequence } from './sequence.js';

/**
 * (u − I) * dg(u)⁽⁻¹⁾, for a renewal density u. There the inverse of u_jj is 1 less a distribution, so it cannot grow
 * and needs no check.
 */
export function overOwnDiagonal(u: MatrixSequence, settings: Settings): MatrixSequence {
  const { horizon, rows } = u;
  return compute(settings, { horizon, rows, cols: rows }, (workspace, c) => {
    const { shape } = c;
    const reciprocal = allocateBlock(workspace, shape, 1, 1);
    const whole = load(workspace, u, shape, 'u');
    workspace.progress.expect(
      2 * rows * productCost(workspace, submatrix(c, 0, 0, rows, 1), columnOf(whole, 0), reciprocal),
    );
    for (let j = 0; j < rows; j++) {
      invertScalar(workspace, submatrix(whole, j, j, 1, 1), reciprocal);
      multiply(workspace, submatrix(c, 0, j, rows, 1), columnOf(whole, j, j), reciprocal);
      // On the diagonal the quotient is 1 − 1/u_jj, with no product.
      const own = submatrix(c, j, j, 1, 1);
      copy(workspace, own, reciprocal, -1);
      workspace.doubles[own.at] += 1;
    }
  });
}
