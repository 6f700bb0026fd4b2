import { dot } from '../../math/lists.js';
import {
  gradient,
  isRoughWorthwhile,
  type Objective,
  type Position,
  roughGradient,
  type ObjectiveSurface,
} from './derivatives.js';
import { along, largest, type Matrix, times, type Vector } from './matrices.js';

/** What is known of the surface near a point. */
export interface Metric {
  /** An approximation of the inverse of the information. */
  readonly covariance: Matrix;
  /** For differences. */
  readonly steps: Vector;
}

/** Coordinates are logarithms or the like, so this is already a large factor. */
export const LONGEST_MOVE = 2;
const MAX_ITERATIONS = 25;
/** After a move that promised a greater rise than this, the peak is still some way off. */
const FAR = 1e-4;

/** The BFGS method. It has `settled` if the rise that it still expects is below `tolerance`. */
export function climb(
  { objective, derivatives }: ObjectiveSurface,
  start: Position,
  metric: Metric,
  tolerance: number,
  firstSlope?: Vector,
): Position & { settled: boolean } {
  const slopeAt = (position: Position, mayBeRough: boolean): Vector =>
    derivatives?.(position.point)?.slope ??
    (mayBeRough
      ? roughGradient(objective, position, metric.steps)
      : gradient(objective, position.point, metric.steps));
  let { covariance } = metric;
  let here = start;
  let slope = firstSlope ?? slopeAt(start, false);
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const direction = times(covariance, slope);
    const rise = dot(slope, direction);
    if (rise <= tolerance) return { ...here, settled: true };
    const next = Number.isFinite(rise) ? searchLine(objective, here, direction, rise) : undefined;
    if (!next) break;
    const nextSlope = slopeAt(next, rise > FAR && isRoughWorthwhile(next.point));
    covariance = update(covariance, along(next.point, here.point, -1), along(slope, nextSlope, -1));
    [here, slope] = [next, nextSlope];
  }
  return { ...here, settled: false };
}

/** A higher point along `direction`, in which the objective rises at the rate `rise`. */
export function searchLine(
  objective: Objective,
  from: Position,
  direction: Vector,
  rise: number,
): Position | undefined {
  const at = (length: number): Position => {
    const point = along(from.point, direction, length);
    return { point, value: objective(point) };
  };
  const longest = LONGEST_MOVE / largest(direction);
  let length = Math.min(1, longest);
  let best = at(length);
  for (let tries = 0; !(best.value > from.value + 0.05 * length * rise); tries++) {
    if (tries === 15) return undefined;
    length /= 3;
    best = at(length);
  }
  // Where the surface has hardly begun to bend, the step was too short.
  while (best.value - from.value > 0.8 * length * rise && 2 * length <= longest) {
    length *= 2;
    const farther = at(length);
    if (!(farther.value > best.value)) break;
    best = farther;
  }
  return best;
}

function update(covariance: Matrix, move: Vector, fall: Vector): Matrix {
  const bend = dot(move, fall);
  if (!(bend > 0 && bend < Infinity)) return covariance;
  const image = times(covariance, fall);
  const factor = 1 + dot(fall, image) / bend;
  return covariance.map((row, i) =>
    row.map(
      (value, j) => value + (factor * move[i] * move[j] - move[i] * image[j] - image[i] * move[j]) / bend,
    ),
  );
}
