import { MarkovRenewalError } from '../base/errors.js';
import { checkCall, notRelative, type ResultOptions } from './call.js';
import { multiply, type ProductMethod } from './engine/product.js';
import { compute, load, refuseOverflow, totalOf } from './engine/transfer.js';
import { checkConformable } from './operands.js';
import type { Settings } from './options.js';
import { convolveByLines } from './relative/long-axis.js';
import { checkSequence, type MatrixSequence } from './sequence.js';

export interface ConvolveOptions extends ResultOptions {
  /** `'auto'` (the default) takes the cheaper of the definition and the FFT. */
  readonly method?: 'auto' | 'direct' | 'fft';
}

export const PRODUCT_METHODS = ['auto', 'direct', 'fft'] as const;

/** The convolution product: (a * b)(k) = Σ_{l ≤ k} a(l) b(k − l). The matrices may be rectangular. */
export function convolve(
  a: MatrixSequence,
  b: MatrixSequence,
  options: ConvolveOptions = {},
): MatrixSequence {
  const left = checkSequence(a, 'a');
  const right = a === b ? left : checkSequence(b, 'b');
  checkConformable(left, right, ['a', 'b']);
  const { method, settings, horizon, target } = checkCall(options, PRODUCT_METHODS, left, right);
  if (settings.accuracy === 'relative' && method === 'fft') throw notRelative(method, 'direct');
  const isCareful = method === 'auto' && settings.accuracy === 'relative';
  const byLines = isCareful && convolveByLines(left, right, horizon, settings, target);
  return byLines || productOf(left, right, horizon, settings, method, target);
}

/** A transform's sums pass the terms of the product by a factor up to the number of its points. */
const LARGEST_TRANSFORMED = 1e295;

/** a * b for operands that are known to fit together, written to `target()`. */
export function productOf(
  a: MatrixSequence,
  b: MatrixSequence,
  horizon: readonly number[],
  settings: Settings,
  method: ProductMethod = 'auto',
  target?: () => MatrixSequence,
): MatrixSequence {
  return compute(settings, { horizon, rows: a.rows, cols: b.cols, target }, (workspace, c) => {
    const { shape } = c;
    const first = load(workspace, a, shape, 'a');
    const second = a === b ? first : load(workspace, b, shape, 'b');
    const mayOverflow = !(totalOf(first) * totalOf(second) < LARGEST_TRANSFORMED);
    if (mayOverflow && method === 'fft') {
      throw new MarkovRenewalError(
        'OVERFLOW',
        'The transforms of a and b are too large for a double; use method "direct" or "auto".',
      );
    }
    const isDirect = settings.accuracy === 'relative' || mayOverflow;
    multiply(workspace, c, first, second, { method: isDirect ? 'direct' : method });
    if (mayOverflow) refuseOverflow(workspace, c);
  });
}
