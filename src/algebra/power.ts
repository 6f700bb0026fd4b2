import { checkInteger } from '../base/checks.js';
import { MarkovRenewalError, show } from '../base/errors.js';
import { kernelsOf } from '../kernels/backends.js';
import { type Call, checkCall, notRelative } from './call.js';
import { convolve, type ConvolveOptions, PRODUCT_METHODS } from './convolve.js';
import type { ProductMethod } from './engine/product.js';
import { divide, inverse } from './inverse.js';
import { AGREEMENT, agreeSoFar, OTHER_ROUNDING } from './inversion/agreement.js';
import { checkFinite, largestOf } from './operands.js';
import { type Settings, stage } from './options.js';
import { checkSequence, checkSquare, MatrixSequence } from './sequence.js';
import { resized, scale } from './termwise.js';

/** The share of the largest entry that the estimated error of a power may reach. */
const TOLERANCE = 1e-10;
/** A negative power beyond this is always found by squaring. */
const MOST_DIVISIONS = 64;

/** The n-fold convolution a⁽ⁿ⁾. n = 0 gives the identity, and a negative n a power of the inverse, as accurate as `inverse`. */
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
    result = (n > 0 ? positivePower : inversePower)(resized(square, horizon), Math.abs(n), call);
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
  { method, settings }: Call<ProductMethod>,
): MatrixSequence {
  if (method === 'direct' || settings.accuracy === 'relative' || largestRowSum(base) <= 1 + 1 / n) {
    return bySquaring(base, n, { ...stage(settings, 0, 1), method });
  }
  const quick = byCheckedSquaring(base, n, { ...stage(settings, 0, 0.8), method }, ({ data }) =>
    largestOf(data),
  );
  if (quick) return quick;
  if (method === 'fft') throw lostToTransforms(n);
  return bySquaring(base, n, { ...stage(settings, 0.8, 1), method: 'direct' });
}

/**
 * (a⁽⁻¹⁾)⁽ⁿ⁾, with the inverse's promise: the error at k is small beside the largest entry up to k. Even a tame inverse
 * has powers that grow, so transforms serve only while their errors are small beside the term at the origin.
 */
function inversePower(
  a: MatrixSequence,
  n: number,
  { method, settings, shape }: Call<ProductMethod>,
): MatrixSequence {
  if (n === 1) return inverse(a, stage(settings, 0, 1));
  if (method !== 'direct' && settings.accuracy === 'absolute') {
    const first = ({ data, rows }: MatrixSequence): number => largestOf(data.subarray(0, rows * rows));
    const base = inverse(a, stage(settings, 0, 0.1));
    const quick = byCheckedSquaring(base, n, { ...stage(settings, 0.1, 0.3), method }, first);
    if (quick) return quick;
    if (method === 'fft') throw lostToTransforms(-n);
  }

  // A short a is cheaper to divide by n times than its inverse is to square.
  const isShort =
    n <= MOST_DIVISIONS &&
    n * a.data.reduce((count, value) => count + Number(value !== 0), 0) <= a.data.length;
  const ways = isShort ? [byDividing, byPlainSums] : [byPlainSums];
  for (const [place, way] of ways.entries()) {
    const share = stage(stage(settings, 0.3, 1), place / ways.length, (place + 1) / ways.length);
    const { result, addsOnly } = way(a, n, 1, stage(share, 0, 0.5));
    if (addsOnly) return result;
    const other = way(a, n, 1 / OTHER_ROUNDING, stage(share, 0.5, 1)).result.data;
    if (
      agreeSoFar(
        result.data,
        other.map((value) => value * OTHER_ROUNDING),
        shape,
        AGREEMENT,
      )
    )
      return result;
  }
  throw new MarkovRenewalError(
    'INACCURATE',
    `Power ${-n} of a cancels too much to be held to horizon ${show(a.horizon)}; use a smaller horizon.`,
  );
}

/** `factor` × a⁽⁻ⁿ⁾, and whether nothing can have cancelled on the way. */
interface Attempt {
  readonly result: MatrixSequence;
  readonly addsOnly: boolean;
}

function byDividing(a: MatrixSequence, n: number, factor: number, settings: Settings): Attempt {
  let result = scale(MatrixSequence.identity({ horizon: a.horizon, rows: a.rows }), factor);
  for (let done = 0; done < n; done++)
    result = divide(a, result, a.horizon, stage(settings, done / n, (done + 1) / n), 'recurrence');
  return { result, addsOnly: false };
}

/** With relative accuracy, sums are direct unless something faster is as good. */
function byPlainSums(a: MatrixSequence, n: number, factor: number, settings: Settings): Attempt {
  // The second run finds the inverse in another way too, so that the inverse's own errors show.
  const inverting = { ...stage(settings, 0, 0.3), accuracy: factor === 1 ? 'relative' : 'absolute' } as const;
  const base = scale(inverse(a, inverting), factor ** (1 / n));
  const result = bySquaring(base, n, { ...stage(settings, 0.3, 1), accuracy: 'relative' });
  return { result, addsOnly: base.data.every((value) => value >= 0) };
}

function lostToTransforms(n: number): MarkovRenewalError {
  return new MarkovRenewalError(
    'INACCURATE',
    `method "fft" loses power ${n} of a to rounding, as its terms grow; use "direct" or "auto".`,
  );
}

/** The products that take the first power to the n-th: each squares it, or else multiplies it by the base. */
function productsFor(n: number): ('square' | 'base')[] {
  return [...n.toString(2).slice(1)].flatMap((bit) =>
    bit === '1' ? (['square', 'base'] as const) : (['square'] as const),
  );
}

function bySquaring(base: MatrixSequence, n: number, options: ConvolveOptions): MatrixSequence {
  return productsFor(n).reduce(
    (result, by, done, { length }) =>
      convolve(result, by === 'square' ? result : base, stage(options, done / length, (done + 1) / length)),
    base,
  );
}

/** Undefined as soon as the errors of FFTs would be too large beside `scaleOf` a power on the way. */
function byCheckedSquaring(
  base: MatrixSequence,
  n: number,
  options: ConvolveOptions,
  scaleOf: (power: MatrixSequence) => number,
): MatrixSequence | undefined {
  const products = productsFor(n);
  const baseNorm = norm(base);
  let result = base;
  let error = 0;
  for (const [done, by] of products.entries()) {
    const size = norm(result);
    error =
      by === 'square'
        ? (2 * error + Number.EPSILON * size) * size
        : (error + Number.EPSILON * size) * baseNorm;
    const share = stage(options, done / products.length, (done + 1) / products.length);
    result = convolve(result, by === 'square' ? result : base, share);
    if (!(error <= TOLERANCE * scaleOf(result))) return undefined;
  }
  return result;
}

function norm(sequence: MatrixSequence): number {
  const unit = largestOf(sequence.data) || 1;
  return unit * Math.sqrt(sequence.data.reduce((sum, value) => sum + (value / unit) ** 2, 0));
}

function largestRowSum({ data, rows, cols }: MatrixSequence): number {
  const sums = new Float64Array(rows);
  for (let at = 0; at < data.length; at++) sums[Math.floor(at / cols) % rows] += Math.abs(data[at]);
  return Math.max(...sums);
}
