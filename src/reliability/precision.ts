// How accurate a result in the model's own units is asked to be.
import { checkInteger, checkNumber } from '../base/checks.js';
import type { Precision } from '../lattice/index.js';

export interface PrecisionOptions {
  /** The relative error to aim for: 1e-6 by default. */
  readonly tolerance?: number;
  /** Refinement stops before the grid has more points than this: about a million by default. */
  readonly maxPoints?: number;
}

export const PRECISION_KEYS = ['tolerance', 'maxPoints'] as const;

/** Checks the `PrecisionOptions` among `options`; the caller answers for any other keys. */
export function parsePrecision({
  tolerance = 1e-6,
  maxPoints,
}: Readonly<Record<string, unknown>>): Precision {
  return {
    tolerance: checkNumber(tolerance, 'tolerance', 'a number above 0 and below 1', (t) => t > 0 && t < 1),
    maxPoints: maxPoints === undefined ? undefined : checkInteger(maxPoints, 'maxPoints', 1),
  };
}
