// Derivatives by central differences, with a step for each coordinate that suits its own curvature.
import type { Matrix, Vector } from './matrices.js';

/** A log-likelihood of unconstrained coordinates; −∞ where they are out of range. */
export type Objective = (point: Vector) => number;

/** The value at a point, with the score and the observed information. */
export interface Derivatives {
  readonly value: number;
  readonly slope: Vector;
  readonly information: Matrix;
}

/** An objective, perhaps with its exact derivatives. Those are undefined at a point where they cannot be had. */
export interface ObjectiveSurface {
  readonly objective: Objective;
  readonly derivatives?: (point: Vector) => Derivatives | undefined;
}

export interface Position {
  readonly point: Vector;
  readonly value: number;
}

const LONGEST_STEP = 1e-3;
/** A step may bend the log-likelihood by this much: it is then a tenth of a standard error. */
const LARGEST_BEND = 0.01;
/** First differences lose less to rounding than second ones, so they can be shorter. */
const SLOPE_SHARE = 1 / 16;

export function moved(point: Vector, index: number, by: number): number[] {
  return point.map((value, i) => (i === index ? value + by : value));
}

export function gradient(objective: Objective, point: Vector, steps: Vector): number[] {
  return steps.map((step, i) => {
    const h = step * SLOPE_SHARE;
    return (objective(moved(point, i, h)) - objective(moved(point, i, -h))) / (2 * h);
  });
}

/** In one or two coordinates rough differences save next to nothing, and exact ones end a climb nearer its peak. */
export function isRoughWorthwhile(point: Vector): boolean {
  return point.length > 2;
}

/** With half the evaluations, and right to about 1/5,000 of a standard error: enough to steer by far from a peak. */
export function roughGradient(objective: Objective, { point, value }: Position, steps: Vector): number[] {
  return steps.map((step, i) => {
    const h = step * SLOPE_SHARE ** 2;
    return (objective(moved(point, i, h)) - value) / h;
  });
}

/**
 * The observed information, which is minus the Hessian, and the steps that were found to suit it. A rough one has
 * one-sided differences off its diagonal, which are right to about a thousandth.
 */
export function information(
  objective: Objective,
  { point, value }: Position,
  isRough = false,
): { matrix: Matrix; steps: Vector; roughSlope: Vector } {
  const steps = point.map(() => LONGEST_STEP);
  const rises = point.map(() => 0);
  const bends = point.map((_, i) => {
    for (;;) {
      rises[i] = objective(moved(point, i, steps[i])) - value;
      const bend = value - objective(moved(point, i, -steps[i])) - rises[i];
      if (Math.abs(bend) <= LARGEST_BEND || steps[i] < 1e-11) return bend;
      steps[i] /= 4;
    }
  });
  const matrix = point.map(() => point.map(() => 0));
  for (let i = 0; i < point.length; i++) {
    matrix[i][i] = bends[i] / steps[i] ** 2;
    for (let j = 0; j < i; j++) {
      const at = (sign: number): number =>
        objective(moved(moved(point, i, sign * steps[i]), j, sign * steps[j]));
      const twist = isRough
        ? value - at(1) + rises[i] + rises[j]
        : (2 * value - at(1) - at(-1) - bends[i] - bends[j]) / 2;
      matrix[i][j] = matrix[j][i] = twist / (steps[i] * steps[j]);
    }
  }
  return { matrix, steps, roughSlope: steps.map((step, i) => (rises[i] + bends[i] / 2) / step) };
}
