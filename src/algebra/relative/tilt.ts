// To tilt a sequence is to multiply its term k by 2^(slope × k). A convolution carries a tilt through, so one that makes
// the wanted terms the largest lets a transform find them to nearly full precision (Wilson and Keich, 2016).

/** Weights are made in runs of this length, each from one power. */
export const RUN = 32;

/** The steepest tilt: over a run, its weights stay well within a double. */
export const STEEPEST = 24;

/** The nearest slope whose multiples are exact, so that the weights of two terms multiply to that of their sum. */
export function exactSlope(slope: number): number {
  return Math.round(Math.max(-STEEPEST, Math.min(STEEPEST, slope)) * 2 ** 24) / 2 ** 24;
}

/** Of a tilted sequence of size 1, smaller terms are lost in rounding and would only slow the work. */
export const FLUSHED = 1e-26;

export class Tilt {
  readonly #slope: number;
  readonly #run: Float64Array;

  constructor(slope: number) {
    this.#slope = slope;
    this.#run = new Float64Array(RUN).map((_, k) => 2 ** ((slope * k) / 2));
  }

  /** target(k) = source(k) × 2^(shift + slope × k), or 0 where that is smaller than `least`. They may be one array. */
  weigh(target: Float64Array, source: Float64Array, shift: number, least = 0): void {
    const run = this.#run;
    for (let start = 0; start < source.length; start += RUN) {
      // A term is multiplied twice by the root of its weight, as the whole weight can overflow where the product does
      // not. A root above the cap is too large for any term but 0.
      const first = 2 ** Math.min((shift + this.#slope * start) / 2, 620);
      for (let k = 0, end = Math.min(RUN, source.length - start); k < end; k++) {
        const root = first * run[k];
        const term = source[start + k] * root * root;
        target[start + k] = Math.abs(term) < least ? 0 : term;
      }
    }
  }
}
