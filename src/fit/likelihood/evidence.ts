// What one spell says about its sojourn X, and the chance of that under a law: a term of the log-likelihood.
import { logAdd } from '../../math/elementary.js';
import { orImpossible, type PointLaw } from '../../sojourn/likelihood/point-law.js';
import { logRay } from '../../sojourn/likelihood/ray.js';

export type Readings = readonly number[];

/** low < X ≤ high, or X = low on a clock where they are equal. `logWidth` is of the narrow intervals taken as points. */
export interface Box {
  readonly kind: 'box';
  readonly low: Readings;
  readonly high: Readings;
  readonly logWidth: number;
}

export type Evidence =
  | Box
  /** Not X ≤ corner. */
  | { readonly kind: 'outside'; readonly corner: Readings }
  /** X = λ × point for some λ > 1, where the point is one of the `nodes`. */
  | {
      readonly kind: 'ray';
      readonly nodes: readonly { readonly point: Readings; readonly logWeight: number }[];
    }
  /** One of the `parts`, each with its chance. */
  | {
      readonly kind: 'average';
      readonly parts: readonly { readonly evidence: Evidence; readonly logWeight: number }[];
    }
  /**
   * Under minimal repair, a failure somewhere between `from` and `to` times the point, where there may be others too.
   * Its chance is the intensity summed over that stretch, times the survival to the point, where the next spell enters.
   */
  | {
      readonly kind: 'intensity';
      readonly point: Readings;
      readonly from: number;
      readonly to: number;
      readonly logWidth: number;
    }
  /** The unit has this rate of use. */
  | { readonly kind: 'rate'; readonly rate: number; readonly logWidth: number }
  /** What is known of the age alone, given the unit's rate of use. */
  | { readonly kind: 'given-rate'; readonly rate: number; readonly age: Evidence };

export const IMPOSSIBLE: Evidence = { kind: 'ray', nodes: [] };

/** X > reading on every clock that was read. */
export function outlasting(reading: Readings): Box {
  const low = reading.map((x) => (Number.isNaN(x) ? -Infinity : x));
  return { kind: 'box', low, high: reading.map(() => Infinity), logWidth: 0 };
}

export function logChance(evidence: Evidence, law: PointLaw): number {
  switch (evidence.kind) {
    case 'box':
      return law.logBox(evidence.low, evidence.high) + evidence.logWidth;
    case 'outside':
      return logOutside(evidence.corner, law);
    case 'ray':
      return logAverage(evidence.nodes, ({ point }) => logRay(law, point));
    case 'average':
      return logAverage(evidence.parts, (part) => logChance(part.evidence, law));
    case 'intensity': {
      const { point, from, to, logWidth } = evidence;
      const intensity = logRay(law, point, from) - logRay(law, point, to);
      return logRay(law, point) + Math.log(intensity) + logWidth;
    }
    case 'rate':
      return usageOf(law).rate.logBox([evidence.rate], [evidence.rate]) + evidence.logWidth;
    case 'given-rate':
      return logChance(evidence.age, usageOf(law).ageAt(evidence.rate));
  }
}

/** The options see to it that only a usage family meets evidence of a rate. */
function usageOf({ usage }: PointLaw): NonNullable<PointLaw['usage']> {
  return usage as NonNullable<PointLaw['usage']>;
}

function logAverage<Part extends { readonly logWeight: number }>(
  parts: readonly Part[],
  logOf: (part: Part) => number,
): number {
  let sum = -Infinity;
  for (const part of parts) sum = logAdd(sum, part.logWeight + orImpossible(logOf(part)));
  return sum;
}

/** It is split by the first clock to pass the corner, so that nothing is subtracted. */
function logOutside(corner: Readings, law: PointLaw): number {
  let sum = -Infinity;
  for (let first = 0; first < corner.length; first++) {
    if (corner[first] === Infinity) continue;
    const low = corner.map((x, u) => (u === first ? x : -Infinity));
    const high = corner.map((x, u) => (u < first ? x : Infinity));
    sum = logAdd(sum, law.logBox(low, high));
  }
  return sum;
}
