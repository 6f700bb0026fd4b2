import { type Call, checkCall, notRelative, type ResultOptions } from './call.js';
import { compute, load } from './engine/transfer.js';
import { solveGuarded } from './inversion/guard.js';
import { INVERSE_METHODS, type InverseMethod, type Method } from './inversion/methods.js';
import { checkConformable } from './operands.js';
import type { Settings } from './options.js';
import { byEntries, isLongAxis, type PlainSolver, solveByLines, writtenTo } from './relative/long-axis.js';
import { checkSequence, checkSquare, MatrixSequence } from './sequence.js';
import { denseOf, reachOf } from './sparse/kernel.js';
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
  const identity = (): MatrixSequence => MatrixSequence.identity({ horizon: [0], rows: square.rows });
  const quick = isByLines(call) && divideByLines(square, identity(), 'a', call);
  if (quick) return quick;
  return compute(call.settings, { ...call, rows: square.rows, cols: square.rows }, (workspace, x) => {
    solveGuarded(workspace, method, 'a', load(workspace, square, call.shape, 'a'), x);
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
  const quick = isByLines(call) && divideByLines(identityLess(kernel), forcing, 'I − q', call);
  if (quick) return quick;
  return compute(call.settings, { ...call, rows: forcing.rows, cols: forcing.cols }, (workspace, x) => {
    const [a, given] = loadEquation(workspace, kernel, forcing, call.shape);
    solveGuarded(workspace, method, 'I − q', a, x, given);
  });
}

function isByLines({ method, horizon, settings }: Call<InverseMethod>): boolean {
  return method === 'auto' && settings.accuracy === 'relative' && isLongAxis(horizon, settings);
}

function identityLess(q: MatrixSequence): MatrixSequence {
  const data = q.data.map((value) => -value);
  for (let i = 0; i < q.rows; i++) data[i * (q.rows + 1)] += 1;
  return MatrixSequence.create(q.horizon, q.rows, q.cols, {}, data);
}

/** The X with a * X = g to relative accuracy, where a's terms after the origin are those of I − q. */
function divideByLines(
  a: MatrixSequence,
  g: MatrixSequence,
  name: string,
  { horizon, settings, target }: Call<InverseMethod>,
): MatrixSequence | undefined {
  const later = identityLess(a);
  later.data.fill(0, 0, a.rows * a.cols);
  const origin = a.data.subarray(0, a.rows * a.cols);
  if (!origin.every(Number.isFinite)) return undefined;
  const solve: PlainSolver = (q, forcing, within, how) => {
    const whole = identityLess(denseOf(q, reachOf(q, within)));
    whole.data.set(origin);
    return divide(whole, forcing, within, how, how.accuracy === 'relative' ? 'recurrence' : 'auto', name);
  };
  const solution = solveByLines(byEntries(later), { sequence: g, areRows: false }, horizon, settings, solve);
  return writtenTo(target, solution);
}

/** The X with a * X = g, guarded, for operands that are known to fit together. `name` is a's, for messages. */
export function divide(
  a: MatrixSequence,
  g: MatrixSequence,
  horizon: readonly number[],
  settings: Settings,
  method: Method,
  name = 'a',
): MatrixSequence {
  return compute(settings, { horizon, rows: g.rows, cols: g.cols }, (workspace, x) => {
    solveGuarded(
      workspace,
      method,
      name,
      load(workspace, a, x.shape, name),
      x,
      load(workspace, g, x.shape, 'g'),
    );
  });
}

function methodOf({ method, settings }: Call<InverseMethod>): Method {
  if (settings.accuracy === 'absolute') return method;
  if (method === 'auto' || method === 'recurrence') return 'recurrence';
  if (method === 'series') return 'direct-series';
  throw notRelative(method, 'recurrence');
}
