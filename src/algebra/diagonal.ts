// Products with a diagonal sequence, for the layers above. Each column is a product of its own, so the diagonal is
// never stored as a matrix. The operands are taken to be sound.
import { shapeOf } from '../base/box.js';
import { withWorkspace } from '../kernels/backends.js';
import { allocateBlock, submatrix } from './engine/block.js';
import { copy } from './engine/moves.js';
import { multiply, productCost } from './engine/product.js';
import { columnOf, load, unload } from './engine/transfer.js';
import { invertScalar } from './inversion/newton.js';
import type { Settings } from './options.js';
import { MatrixSequence } from './sequence.js';

/** a * dg(d), to the horizon of a. The diagonal d is given as a column. */
export function timesDiagonal(a: MatrixSequence, d: MatrixSequence, settings: Settings): MatrixSequence {
  const { horizon, rows, cols } = a;
  const shape = shapeOf(horizon);
  const options = { method: settings.accuracy === 'relative' ? 'direct' : 'auto' } as const;
  return withWorkspace(settings, (workspace) => {
    const c = allocateBlock(workspace, shape, rows, cols);
    const left = load(workspace, a, shape, 'a');
    const right = load(workspace, d, shape, 'd');
    const factor = (j: number): Parameters<typeof multiply> => [
      workspace,
      submatrix(c, 0, j, rows, 1),
      columnOf(left, j),
      submatrix(right, j, 0, 1, 1),
      options,
    ];
    workspace.progress.expect(cols * productCost(...factor(0)));
    for (let j = 0; j < cols; j++) multiply(...factor(j));
    return unload(workspace, c, MatrixSequence.create(horizon, rows, cols));
  });
}

/**
 * (u − I) * dg(u)⁽⁻¹⁾, for a renewal density u. There the inverse of u_jj is 1 less a distribution, so it cannot grow
 * and needs no check.
 */
export function overOwnDiagonal(u: MatrixSequence, settings: Settings): MatrixSequence {
  const { horizon, rows } = u;
  const shape = shapeOf(horizon);
  return withWorkspace(settings, (workspace) => {
    const c = allocateBlock(workspace, shape, rows, rows);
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
    return unload(workspace, c, MatrixSequence.create(horizon, rows, rows));
  });
}
