// The measure in which an inverse's accuracy is promised: the error at k, as a share of the largest entry up to k.
import { allocate } from '../../base/limits.js';

/** The promise. */
export const PROMISE = 1e-9;
/** What two runs with different rounding must agree to: far within the promise, as they can agree by chance. */
export const AGREEMENT = PROMISE / 50;
/** A second run takes its input times this, which changes the rounding of every step. */
export const OTHER_ROUNDING = 1.2357022603955159;

/**
 * Whether `others` are within `tolerance` of `values`, up to where those overflow. Both fill a box of `shape`, and
 * entries smaller than `least` count as that large.
 */
export function agreeSoFar(
  values: Float64Array,
  others: Float64Array,
  shape: readonly number[],
  tolerance: number,
  least = 0,
): boolean {
  const largest = allocate(
    shape.reduce((count, size) => count * size),
    'The check of accuracy',
  );
  const width = values.length / largest.length;
  largest[0] = least;
  for (let at = 0; at < values.length; at++) {
    const point = Math.floor(at / width);
    largest[point] = Math.max(largest[point], Math.abs(values[at]));
  }
  if (!(largest[0] < Infinity)) return false;
  for (let u = shape.length - 1, step = 1; u >= 0; step *= shape[u--]) {
    for (let point = step; point < largest.length; point++) {
      if (Math.floor(point / step) % shape[u] > 0)
        largest[point] = Math.max(largest[point], largest[point - step]);
    }
  }
  return values.every((value, at) => {
    const scale = largest[Math.floor(at / width)];
    return !(scale < Infinity) || Math.abs(value - others[at]) <= tolerance * scale;
  });
}
