import { checkInteger } from '../base/checks.js';
import { MarkovRenewalError } from '../base/errors.js';
import { kernelsOf } from '../kernels/backends.js';
import { type Call, checkCall, notRelative } from './call.js';
import { convolve, type ConvolveOptions, PRODUCT_METHODS } from './convolve.js';
import type { ProductMethod } from './engine/product.js';
import { inverse } from './inverse.js';
import { checkFinite, largestOf } from './operands.js';
import { stage } from './options.js';
import { checkSequence, checkSquare, MatrixSequence } from './sequence.js';
import { resized } from './termwise.js';

/** The share of the largest entry that the estimated error of a power may reach. */
const TOLERANCE = 1e-10;

/** The n-fold convolution a⁽ⁿ⁾. n = 0 gives the identity, and a negative n a power of the inverse. */
export function power(a: MatrixSequence, n: number, options: ConvolveOptions = {}): MatrixSequence {
  const square = checkSequence(a, 'a');
  checkSquare(square, 'a');
  checkInteger(n, 'n', -Infinity);
  checkFinite(square, 'a');
  const call = checkCall(options, PRODUCT_METHODS, square, square);
  const { method, settings, horizon } = call;
  if (settings.accuracy === 'relative' && method === 'fft') throw notRelative(method, 'direct');
  kernelsOf(settings.backend);

  let result: MatrixSequence;
  if (n === 0) {
    result = MatrixSequence.identity({ horizon, rows: square.rows });
  } else {
    const base = n < 0 ? inverse(square, { ...stage(settings, 0, 0.3), horizon }) : resized(square, horizon);
    result = positivePower(base, Math.abs(n), call, n < 0 ? 0.3 : 0);
  }
  settings.onProgress?.(1);
  const target = call.target();
  target.data.set(result.data);
  return target;
}

/** Errors of the size of the largest term compound from product to product, unless no power can pass 1. */
function positivePower(
  base: MatrixSequence,
  n: number,
  call: Call<ProductMethod>,
  done: number,
): MatrixSequence {
  const { method, settings } = call;
  const isSafe = method === 'direct' || settings.accuracy === 'relative' || largestRowSum(base) <= 1 + 1 / n;
  const first = bySquaring(base, n, { ...stage(settings, done, isSafe ? 1 : 0.8), method }, !isSafe);
  if (first) return first;
  const second =
    method === 'auto' && bySquaring(base, n, { ...stage(settings, 0.8, 1), method: 'direct' }, false);
  if (second) return second;
  throw new MarkovRenewalError(
    'INACCURATE',
    `method "fft" loses power ${n} of a to rounding, as its terms grow; use "direct" or "auto".`,
  );
}

/** With `isChecked`, undefined where the errors of FFTs would be too large. */
function bySquaring(
  base: MatrixSequence,
  n: number,
  options: ConvolveOptions,
  isChecked: boolean,
): MatrixSequence | undefined {
  const bits = n.toString(2).slice(1);
  const baseNorm = isChecked ? norm(base) : 0;
  let result = base;
  let error = 0;
  for (let place = 0; place < bits.length; place++) {
    for (const isSquare of bits[place] === '1' ? [true, false] : [true]) {
      const size = isChecked ? norm(result) : 0;
      error = isSquare
        ? (2 * error + Number.EPSILON * size) * size
        : (error + Number.EPSILON * size) * baseNorm;
      const from = (place + (isSquare ? 0 : 0.5)) / bits.length;
      result = convolve(result, isSquare ? result : base, stage(options, from, from + 0.5 / bits.length));
      if (isChecked && !(error <= TOLERANCE * largestOf(result.data))) return undefined;
    }
  }
  return result;
}

function norm(sequence: MatrixSequence): number {
  const scale = largestOf(sequence.data) || 1;
  return scale * Math.sqrt(sequence.data.reduce((sum, value) => sum + (value / scale) ** 2, 0));
}

function largestRowSum({ data, rows, cols }: MatrixSequence): number {
  const sums = new Float64Array(rows);
  for (let at = 0; at < data.length; at++) sums[Math.floor(at / cols) % rows] += Math.abs(data[at]);
  return Math.max(...sums);
}
