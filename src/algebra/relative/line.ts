// A line is a stretch of one entry of a sequence on one axis.

export interface Line {
  /** The index of the first of `values`. The line is zero outside them. */
  readonly first: number;
  readonly values: Float64Array;
}

/** The indices from `start` up to, but without, `end`. */
export interface IndexRange {
  readonly start: number;
  readonly end: number;
}

export function endOf({ first, values }: Line): number {
  return first + values.length;
}

/** The part of a line within a range, less the zeros at its ends. It shares the line's memory. */
export function cut({ first, values }: Line, start: number, end: number): Line {
  let [low, high] = [Math.max(0, start - first), Math.min(values.length, end - first)];
  while (low < high && values[low] === 0) low++;
  while (low < high && values[high - 1] === 0) high--;
  return { first: first + low, values: values.subarray(low, Math.max(low, high)) };
}

/** The terms of a * b within a range. */
export interface Window extends IndexRange {
  readonly a: Line;
  readonly b: Line;
}

/** Cuts the operands to the terms that reach the range, and the range to what they reach; undefined if nothing. */
export function windowOf(wholeA: Line, wholeB: Line, { start, end }: IndexRange): Window | undefined {
  const a = cut(wholeA, start + 1 - endOf(wholeB), end - wholeB.first);
  const b = cut(wholeB, start + 1 - endOf(a), end - a.first);
  const window = {
    a,
    b,
    start: Math.max(start, a.first + b.first),
    end: Math.min(end, endOf(a) + endOf(b) - 1),
  };
  return a.values.length > 0 && b.values.length > 0 && window.start < window.end ? window : undefined;
}

/** (a * b)(k), by its definition. */
export function termAt({ a, b }: Window, k: number): number {
  const [left, right, lag] = [a.values, b.values, k - a.first - b.first];
  const last = Math.min(left.length - 1, lag);
  // Two sums, so that one addition need not wait for the other.
  let [even, odd] = [0, 0];
  let l = Math.max(0, lag + 1 - right.length);
  for (; l < last; l += 2) {
    even += left[l] * right[lag - l];
    odd += left[l + 1] * right[lag - l - 1];
  }
  return even + odd + (l === last ? left[l] * right[lag - l] : 0);
}

/** Whether more than `count` of the values are other than zero. */
export function hasMoreThan(values: Float64Array, count: number): boolean {
  for (let at = 0; at < values.length; at++) if (values[at] !== 0 && --count < 0) return true;
  return false;
}
