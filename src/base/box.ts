// A box is the set of time vectors from the origin to a horizon, listed in C order: the last axis runs fastest.
import { checkInteger } from './checks.js';
import { MarkovRenewalError, show, unexpected } from './errors.js';
import { MAX_AXES } from './limits.js';

/** A point in time, or the last one of a box: an index for each axis. On one axis a bare number will do. */
export type TimeVector = number | readonly number[];

/** A time vector as a new array of whole numbers, with `axes` of them where that is given. */
export function checkTimeVector(value: unknown, place: string, axes?: number): number[] {
  const vector: unknown = typeof value === 'number' ? [value] : value;
  if (!Array.isArray(vector) || vector.length === 0) {
    throw unexpected(place, value, 'an array with a whole number for each axis');
  }
  if (axes !== undefined && vector.length !== axes) {
    throw unexpected(
      place,
      value,
      `${axes} number${axes === 1 ? '' : 's'}, one for each axis`,
      'SHAPE_MISMATCH',
    );
  }
  if (vector.length > MAX_AXES) {
    throw new MarkovRenewalError(
      'LIMIT_EXCEEDED',
      `${place} ${show(value)} has ${vector.length} axes, but the limit is ${MAX_AXES}.`,
    );
  }
  const checked: number[] = [];
  for (let u = 0; u < vector.length; u++) checked.push(checkInteger(vector[u], `${place}[${u}]`));
  return checked;
}

/** The number of points on each axis. It is also the horizon of the box with one more point on each. */
export function shapeOf(horizon: readonly number[]): number[] {
  return horizon.map((last) => last + 1);
}

export function pointCount(horizon: readonly number[]): number {
  let count = 1;
  for (const last of horizon) count *= last + 1;
  return count;
}

/** The place of time vector `k` in the box. */
export function pointIndex(k: readonly number[], horizon: readonly number[]): number {
  let index = 0;
  for (let u = 0; u < horizon.length; u++) index = index * (horizon[u] + 1) + k[u];
  return index;
}

/** The time vector at place `index` of the box. */
export function pointAt(index: number, horizon: readonly number[]): number[] {
  const k = horizon.map(() => 0);
  for (let u = horizon.length - 1; u >= 0; u--) {
    k[u] = index % (horizon[u] + 1);
    index = (index - k[u]) / (horizon[u] + 1);
  }
  return k;
}

/** Moves `k` to the next point of the box; false, with `k` back at the origin, after the last. */
export function nextPoint(k: number[], horizon: readonly number[]): boolean {
  for (let u = horizon.length - 1; u >= 0; u--) {
    if (++k[u] <= horizon[u]) return true;
    k[u] = 0;
  }
  return false;
}

/** Copies the points that two boxes share, `width` numbers a point. */
export function copyOverlap(
  target: Float64Array,
  targetHorizon: readonly number[],
  source: Float64Array,
  sourceHorizon: readonly number[],
  width: number,
): void {
  // Trailing axes on which the boxes agree are contiguous in both, and go as one run.
  let axis = targetHorizon.length - 1;
  while (axis > 0 && targetHorizon[axis] === sourceHorizon[axis]) axis--;
  const shared = targetHorizon.map((last, u) => Math.min(last, sourceHorizon[u]));
  const run = width * pointCount(shared.slice(axis));
  const starts = shared.map((last, u) => (u < axis ? last : 0));
  const k = shared.map(() => 0);
  do {
    const from = width * pointIndex(k, sourceHorizon);
    target.set(source.subarray(from, from + run), width * pointIndex(k, targetHorizon));
  } while (nextPoint(k, starts));
}

/** Replaces each value by the sum over all points at or below its own, `width` numbers a point. */
export function accumulate(data: Float64Array, horizon: readonly number[], width = 1): void {
  // A slab is summed within itself and then added to the one before, while it is in cache.
  const sumAlong = (u: number, start: number, span: number): void => {
    const stride = span / (horizon[u] + 1);
    const isPlain = horizon[u] <= LONGEST_PLAIN_SUM;
    if (u + 1 < horizon.length) {
      for (let slab = start; slab < start + span; slab += stride) {
        sumAlong(u + 1, slab, stride);
        if (isPlain && slab > start) sumPlain(data, slab, slab + stride, stride);
      }
    } else if (isPlain) sumPlain(data, start + stride, start + span, stride);
    if (!isPlain) sumCompensated(data, start, start + span, stride);
  };
  const size = width * pointCount(horizon);
  for (let start = 0; start < data.length; start += size) sumAlong(0, start, size);
}

function sumPlain(data: Float64Array, start: number, end: number, stride: number): void {
  for (let at = start | 0; at < end; at++) data[at] += data[(at - stride) | 0];
}

/** Beyond this many terms, the rounding errors of a plain running sum could add up to 1e-13. */
const LONGEST_PLAIN_SUM = 1024;

/** Kahan's summation, of `stride` interleaved series at once. */
function sumCompensated(data: Float64Array, start: number, end: number, stride: number): void {
  const lost = new Float64Array(stride);
  for (let row = start + stride; row < end; row += stride) {
    for (let e = 0; e < stride; e++) {
      const before = data[row + e - stride];
      const term = data[row + e] - lost[e];
      const sum = before + term;
      lost[e] = sum - before - term;
      data[row + e] = sum;
    }
  }
}
