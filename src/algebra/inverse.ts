import { shapeOf } from '../base/box.js';
import { withWorkspace } from '../kernels/backends.js';
import { type Call, checkCall, notRelative, type ResultOptions } from './call.js';
import { allocateBlock } from './engine/block.js';
import { load, unload } from './engine/transfer.js';
import { solveGuarded } from './inversion/guard.js';
import { INVERSE_METHODS, type InverseMethod, type Method } from './inversion/methods.js';
import { checkConformable } from './operands.js';
import type { Settings } from './options.js';
import { checkSequence, checkSquare, MatrixSequence } from './sequence.js';
import { loadEquation } from './equation.js';

export interface InverseOptions extends ResultOptions {
  /**
   * `'auto'` (the default) takes the fastest way that is accurate. A method that is named gives an accurate result
   * or an error.
   */
  readonly method?: 'auto' | 'series' | 'recurrence' | 'newton' | 'gauss-jordan';
}

/** The convolutional inverse a⁽⁻¹⁾. It exists exactly when the matrix a(0) is invertible. */
export function inverse(a: MatrixSequence, options: InverseOptions = {}): MatrixSequence {
  const square = checkSequence(a, 'a');
  checkSquare(square, 'a');
  const call = checkCall(options, INVERSE_METHODS, square, square, {
    rowNames: square.colNames,
    colNames: square.rowNames,
  });
  const method = methodOf(call);
  return withWorkspace(call.settings, (workspace) => {
    const x = allocateBlock(workspace, call.shape, square.rows, square.rows);
    solveGuarded(workspace, method, 'a', load(workspace, square, call.shape, 'a'), x);
    return unload(workspace, x, call.target);
  });
}

/** The solution L = (I − q)⁽⁻¹⁾ * g of the renewal equation L = g + q * L. g may have any number of columns. */
export function solveRenewal(
  q: MatrixSequence,
  g: MatrixSequence,
  options: InverseOptions = {},
): MatrixSequence {
  const kernel = checkSequence(q, 'q');
  const forcing = checkSequence(g, 'g');
  checkSquare(kernel, 'q');
  checkConformable(kernel, forcing, ['q', 'g']);
  const call = checkCall(options, INVERSE_METHODS, kernel, forcing);
  const method = methodOf(call);
  return withWorkspace(call.settings, (workspace) => {
    const x = allocateBlock(workspace, call.shape, forcing.rows, forcing.cols);
    const [a, given] = loadEquation(workspace, kernel, forcing, call.shape);
    solveGuarded(workspace, method, 'I − q', a, x, given);
    return unload(workspace, x, call.target);
  });
}

/** The X with a * X = g, by the guarded recurrence, for operands that are known to fit together. */
export function divideByRecurrence(a: MatrixSequence, g: MatrixSequence, settings: Settings): MatrixSequence {
  const shape = shapeOf(g.horizon);
  return withWorkspace(settings, (workspace) => {
    const x = allocateBlock(workspace, shape, g.rows, g.cols);
    solveGuarded(
      workspace,
      'recurrence',
      'a',
      load(workspace, a, shape, 'a'),
      x,
      load(workspace, g, shape, 'g'),
    );
    return unload(workspace, x, MatrixSequence.create(g.horizon, g.rows, g.cols));
  });
}

function methodOf({ method, settings }: Call<InverseMethod>): Method {
  if (settings.accuracy === 'absolute') return method;
  if (method === 'auto' || method === 'recurrence') return 'recurrence';
  if (method === 'series') return 'direct-series';
  throw notRelative(method, 'recurrence');
}
