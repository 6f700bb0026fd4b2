// The tails of a random time vector X that can be had from the survival functions of X and its marginals.
// Every number subtracted here is the probability of a part of the event sought, so small tails keep their digits.
import { copyOverlap, nextPoint, pointCount, pointIndex, shapeOf } from '../../base/box.js';
import { checkChoice } from '../../base/checks.js';
import { allocate } from '../../base/limits.js';
import { pick } from '../../math/lists.js';

/**
 * What "X beyond k" means. `'every'`: X_u > k_u on every axis. `'any'`: on at least one, which is 1 − P(X ≤ k).
 * `'partial-order'`: X ≥ k and X ≠ k, as in the paper. On one axis the three agree.
 */
export type Tail = 'every' | 'any' | 'partial-order';

export function checkTail(tail: unknown = 'every'): Tail {
  return checkChoice(tail, 'tail', ['every', 'any', 'partial-order']);
}

/** P(X_u > k_u for each u in `axes`) on the box of those axes, `width` numbers a point. */
export type MarginalSurvival = (axes: readonly number[]) => Float64Array;

/** The non-empty subsets of `axes`, each after all of its own subsets. */
export function subsets(axes: readonly number[]): number[][] {
  return Array.from({ length: 2 ** axes.length - 1 }, (_, n) => axes.filter((_, u) => ((n + 1) >> u) & 1));
}

/** P(X ≥ k and X ≠ k): the union over u of the events X ≥ k + e_u, taken one axis at a time. */
export function partialOrderTail(
  horizon: readonly number[],
  width: number,
  survival: MarginalSurvival,
): Float64Array {
  const above = atLeast(horizon, width, survival);
  const union = allocate(above.length, 'The tail');
  horizon.forEach((_, u) => {
    forEachStep(horizon, width, u, (at, next) => (union[at] += above[next] - union[next]));
  });
  return crop(union, horizon, width);
}

/** P(X_u = k_u for u in `exact`, and X_u > k_u on the other axes). */
export function mixedTail(
  horizon: readonly number[],
  exact: readonly number[],
  survival: MarginalSurvival,
): Float64Array {
  const table = atLeast(horizon, 1, survival);
  horizon.forEach((_, u) => {
    if (exact.includes(u)) forEachStep(horizon, 1, u, (at, next) => (table[at] -= table[next]));
    else forEachStep(horizon, 1, u, (at, next) => (table[at] = table[next]));
  });
  return crop(table, horizon, 1).map((value) => Math.max(value, 0));
}

/** P(X ≥ k), on a box one longer on each axis. An axis with k_u = 0 asks nothing, and leaves a marginal. */
function atLeast(horizon: readonly number[], width: number, survival: MarginalSurvival): Float64Array {
  const box = shapeOf(horizon);
  const table = allocate(pointCount(box) * width, 'The tail').fill(1, 0, width);
  for (const axes of subsets([...horizon.keys()])) {
    const values = survival(axes);
    const own = pick(horizon, axes);
    const l = axes.map(() => 0);
    const k = box.map(() => 0);
    let read = 0;
    do {
      axes.forEach((u, n) => (k[u] = l[n] + 1));
      const start = pointIndex(k, box) * width;
      for (let e = 0; e < width; e++) table[start + e] = values[read++];
    } while (nextPoint(l, own));
  }
  return table;
}

/** Visits, in increasing order, each place of the longer box with the place one step further on `axis`. */
function forEachStep(
  horizon: readonly number[],
  width: number,
  axis: number,
  visit: (at: number, next: number) => void,
): void {
  const box = shapeOf(horizon);
  const stride = width * pointCount(box.slice(axis + 1));
  const span = stride * (box[axis] + 1);
  for (let start = 0, end = width * pointCount(box); start < end; start += span) {
    for (let at = start; at < start + span - stride; at++) visit(at, at + stride);
  }
}

function crop(table: Float64Array, horizon: readonly number[], width: number): Float64Array {
  const cropped = allocate(pointCount(horizon) * width, 'The tail');
  copyOverlap(cropped, horizon, table, shapeOf(horizon), width);
  return cropped;
}
