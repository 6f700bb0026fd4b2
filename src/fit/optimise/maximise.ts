// Newton's method where the derivatives are known. Otherwise, or where that fails, quasi-Newton climbs on differences,
// each from a fresh Hessian, until that Hessian shows a strict maximum or the lack of one.
import { dot } from '../../math/lists.js';
import { climb, type Metric, searchLine } from './climb.js';
import {
  gradient,
  information,
  isRoughWorthwhile,
  type Objective,
  type Position,
  type ObjectiveSurface,
} from './derivatives.js';
import { along, invertInformation, largest, SINGULAR, times, type Vector } from './matrices.js';
import { newton } from './newton.js';

export interface SearchOutcome extends Position {
  /** At a strict maximum, and only there. Its covariance is the inverse of the observed information. */
  readonly metric?: Metric;
}

const MAX_ROUNDS = 12;
/** A coordinate that has moved this far from a start taken from the data is on its way to infinity. */
const RUNAWAY = 30;
/** A coordinate with a larger variance is not determined by the data at all. */
const LARGEST_VARIANCE = 1e3;

/** Newton's method may stop once it expects a rise below `tolerance`, which it then adds unseen. */
export function maximise(surface: ObjectiveSurface, start: Vector, tolerance = 1e-12): SearchOutcome {
  return byNewton(surface, start, tolerance) ?? byDifferences(surface.objective, start);
}

function byNewton(
  { derivatives }: ObjectiveSurface,
  start: Vector,
  tolerance: number,
): SearchOutcome | undefined {
  const found = derivatives && newton(derivatives, start, tolerance);
  if (!found || found.covariance.some((row, i) => row[i] >= LARGEST_VARIANCE)) return undefined;
  const { point, value, covariance } = found;
  const steps = covariance.map((row, i) => Math.min(0.1 * Math.sqrt(row[i]), 1e-3));
  return { point, value, metric: { covariance, steps } };
}

function byDifferences(objective: Objective, start: Vector): SearchOutcome {
  let here = approach(objective, { point: start, value: objective(start) });
  for (let round = 0; round < MAX_ROUNDS && Number.isFinite(here.value); round++) {
    if (largest(along(here.point, start, -1)) > RUNAWAY) break;
    const tolerance = toleranceAt(here);
    const local = survey(objective, here);
    if (!local) break;
    const { metric, weakest } = local;
    const slope = gradient(objective, here.point, metric.steps);
    const step = times(metric.covariance, slope);
    if (dot(slope, step) < tolerance && (!weakest || weakest.value > SINGULAR)) {
      if (!fallsAway(objective, here, metric, tolerance)) break;
      const point = along(here.point, step, 1);
      const value = objective(point);
      return value > here.value - tolerance ? { point, value, metric } : { ...here, metric };
    }
    let next: Position = climb({ objective }, here, metric, tolerance / 100, slope);
    if (next.value - here.value < tolerance / 100) {
      // A saddle has no slope, but rises both ways along its direction of negative curvature.
      next = searchLine(objective, next, weakest.vector, 0) ?? next;
      if (next.value - here.value < tolerance) break;
    }
    here = { point: next.point, value: next.value };
  }
  return here;
}

function toleranceAt({ value }: Position): number {
  return 1e-7 + 1e-12 * Math.abs(value);
}

/** A start is seldom the maximum, so the first climb makes do with a rough Hessian. */
function approach(objective: Objective, start: Position): Position {
  const local =
    Number.isFinite(start.value) && isRoughWorthwhile(start.point)
      ? survey(objective, start, true)
      : undefined;
  if (!local) return start;
  const { point, value } = climb(
    { objective },
    start,
    local.metric,
    toleranceAt(start) / 100,
    local.roughSlope,
  );
  return { point, value };
}

/** The maximum of a slightly changed objective, from the old one. Only a long way from it are the checks repeated. */
export function maximiseNear(surface: ObjectiveSurface, start: Vector, metric: Metric): SearchOutcome {
  const first = { point: start, value: surface.objective(start) };
  if (!Number.isFinite(first.value)) return first;
  // This leaves the estimates within about a thousandth of a standard error.
  const { point, value, settled } = climb(surface, first, metric, 1e-6);
  return settled && largest(along(point, start, -1)) < 1
    ? { point, value, metric }
    : maximise(surface, point);
}

/** What differences show of the surface at a point. */
function survey(
  objective: Objective,
  here: Position,
  isRough = false,
): { metric: Metric; weakest: { value: number; vector: Vector }; roughSlope: Vector } | undefined {
  const { matrix, steps, roughSlope } = information(objective, here, isRough);
  if (!matrix.flat().every(Number.isFinite)) return undefined;
  const { covariance, weakest } = invertInformation(matrix);
  return { metric: { covariance, steps }, weakest, roughSlope };
}

/**
 * On a plateau, or against the limit of a parameter, rounding errors can pass for curvature. So the objective must be
 * seen to fall on both sides of each coordinate, by a fair share of what the curvature predicts.
 */
function fallsAway(objective: Objective, here: Position, { covariance }: Metric, tolerance: number): boolean {
  return covariance.every((row, i) => {
    const move = Math.min(Math.sqrt(row[i]), 1);
    const level = here.value - Math.max((0.01 * move * move) / row[i], tolerance);
    // A second distance, in case the first lands on the mirror image of a folded coordinate's peak.
    const falls = (sign: number): boolean =>
      [1, 1.7].some((share) => objective(along(here.point, row, (sign * share * move) / row[i])) < level);
    return row[i] < LARGEST_VARIANCE && falls(1) && falls(-1);
  });
}
