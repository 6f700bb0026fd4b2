import { MarkovRenewalError } from '../base/errors.js';
import { withWorkspace } from '../kernels/backends.js';
import { checkCall, notRelative, type ResultOptions } from './call.js';
import { allocateBlock } from './engine/block.js';
import { multiply } from './engine/product.js';
import { load, type Operand, refuseOverflow, unload } from './engine/transfer.js';
import { checkConformable } from './operands.js';
import { checkSequence, type MatrixSequence } from './sequence.js';

export interface ConvolveOptions extends ResultOptions {
  /** `'auto'` (the default) takes the cheaper of the definition and the FFT. */
  readonly method?: 'auto' | 'direct' | 'fft';
}

export const PRODUCT_METHODS = ['auto', 'direct', 'fft'] as const;

/** A transform's sums pass the terms of the product by a factor up to the number of its points. */
const LARGEST_TRANSFORMED = 1e295;

/** The convolution product: (a * b)(k) = Σ_{l ≤ k} a(l) b(k − l). The matrices may be rectangular. */
export function convolve(
  a: MatrixSequence,
  b: MatrixSequence,
  options: ConvolveOptions = {},
): MatrixSequence {
  const left = checkSequence(a, 'a');
  const right = a === b ? left : checkSequence(b, 'b');
  checkConformable(left, right, ['a', 'b']);
  const { method, settings, shape, target } = checkCall(options, PRODUCT_METHODS, left, right);
  const isRelative = settings.accuracy === 'relative';
  if (isRelative && method === 'fft') throw notRelative(method, 'direct');

  return withWorkspace(settings, (workspace) => {
    const c = allocateBlock(workspace, shape, left.rows, right.cols);
    const first = load(workspace, left, shape, 'a');
    const second = left === right ? first : load(workspace, right, shape, 'b');
    const mayOverflow = !(totalOf(first) * totalOf(second) < LARGEST_TRANSFORMED);
    if (mayOverflow && method === 'fft') {
      throw new MarkovRenewalError(
        'OVERFLOW',
        'The transforms of a and b are too large for a double; use method "direct" or "auto".',
      );
    }
    multiply(workspace, c, first, second, { method: isRelative || mayOverflow ? 'direct' : method });
    if (mayOverflow) refuseOverflow(workspace, c);
    return unload(workspace, c, target());
  });
}

function totalOf({ magnitudes }: Operand): number {
  return magnitudes.reduce((total, sum) => total + sum);
}
