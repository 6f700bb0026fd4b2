// Newton's method, for an objective whose derivatives are known exactly.
import { dot } from '../../math/lists.js';
import { LONGEST_MOVE } from './climb.js';
import type { Derivatives, Position } from './derivatives.js';
import { along, invertInformation, largest, type Matrix, SINGULAR, times, type Vector } from './matrices.js';

const MAX_STEPS = 60;
const MAX_CUTS = 12;

/** The strict maximum that is reached from `start`, if any, with the inverse of the information there. */
export function newton(
  derivativesAt: (point: Vector) => Derivatives | undefined,
  start: Vector,
  tolerance: number,
): (Position & { covariance: Matrix }) | undefined {
  let point = start;
  let here = derivativesAt(point);
  for (let steps = 0; here && steps < MAX_STEPS; steps++) {
    const { value, slope, information } = here;
    const { covariance, weakest } = invertInformation(information);
    const direction = times(covariance, slope);
    const rise = dot(slope, direction);
    // The last step is so short that the quadratic is as good as the objective.
    if (rise < tolerance + 1e-13 * Math.abs(value)) {
      if (weakest && weakest.value <= SINGULAR) return undefined;
      return { point: along(point, direction, 1), value: value + rise / 2, covariance };
    }
    let length = Math.min(1, LONGEST_MOVE / largest(direction));
    for (let cuts = 0; ; cuts++, length /= 3) {
      if (cuts === MAX_CUTS) return undefined;
      here = derivativesAt(along(point, direction, length));
      if (here && here.value > value + 0.05 * length * rise - 1e-13 * Math.abs(value)) break;
    }
    point = along(point, direction, length);
  }
  return undefined;
}
