import { checkCall, notRelative, type ResultOptions } from './call.js';
import { checkConformable } from './operands.js';
import { checkSequence, type MatrixSequence } from './sequence.js';
import { productOf } from './unchecked.js';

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
  return productOf(left, right, horizon, settings, method, target);
}
