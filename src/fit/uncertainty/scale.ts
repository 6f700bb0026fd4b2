/** The least and the greatest value of a number. */
export type QuantityRange = readonly [least: number, most: number];

/** A map of a range onto the whole line, where a normal approximation cannot leave it. */
export interface IntervalScale {
  to(x: number): number;
  from(z: number): number;
  /** The derivative of `to`. */
  slope(x: number): number;
}

export const PLAIN: IntervalScale = { to: (x) => x, from: (z) => z, slope: () => 1 };

/** The log-odds between two finite ends, the logarithm of the distance from one, or else the number itself. */
export function scaleOf([least, most]: QuantityRange): IntervalScale {
  const [hasLeast, hasMost] = [least, most].map(Number.isFinite);
  if (!hasLeast && !hasMost) return PLAIN;
  return {
    to: (x) => (hasLeast ? Math.log(x - least) : 0) - (hasMost ? Math.log(most - x) : 0),
    from(z) {
      if (!hasMost) return least + Math.exp(z);
      if (!hasLeast) return most - Math.exp(-z);
      const nearer = (most - least) / (1 + Math.exp(Math.abs(z)));
      return z < 0 ? least + nearer : most - nearer;
    },
    slope: (x) => 1 / (x - least) + 1 / (most - x),
  };
}

/** The log-odds beyond which a probability is below 5% or above 95%. */
const TAIL = 3;

/**
 * The log-odds themselves, and in the tails their logarithm. There they may be a cumulative hazard, whose error is
 * relative; taken as absolute, it would stretch the limits of 0.999 to nearly 0.
 */
export const TAILS: IntervalScale = {
  to: (x) => (Math.abs(x) <= TAIL ? x : Math.sign(x) * TAIL * (1 + Math.log(Math.abs(x) / TAIL))),
  from: (z) => (Math.abs(z) <= TAIL ? z : Math.sign(z) * TAIL * Math.exp(Math.abs(z) / TAIL - 1)),
  slope: (x) => Math.min(TAIL / Math.abs(x), 1),
};
