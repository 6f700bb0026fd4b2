// From the chances of one unit's claims to the distribution of its cost. An outcome counts the claims of each random
// cost, and adds up the fixed ones.
import { unexpected } from '../../base/errors.js';
import type { Settings } from '../../algebra/options.js';
import { Claims, type Estimate } from '../../lattice/index.js';
import { dot, sum } from '../../math/lists.js';
import type { ClaimCost } from '../costs.js';
import { convolved, type Masses, merged, shared, sumOf } from './masses.js';
import { commonAmount } from './sizes.js';

export interface ClaimKinds {
  /** The different costs above 0. */
  readonly costs: readonly ClaimCost[];
  /** What each place of an outcome counts. */
  readonly counted: readonly ClaimCost[];
  readonly claims: Claims;
  /** The place of a cost among `costs`. */
  kindOf(cost: ClaimCost): number;
}

export interface ClaimOutcome {
  /** How many of each of `ClaimKinds.counted`. */
  readonly counts: readonly number[];
  readonly chance: number;
}

/** One unit's cost within one region. */
export interface UnitCost {
  readonly outcomes: readonly ClaimOutcome[];
  /** The expected number of claims. */
  readonly claims: number;
  readonly mean: number;
  readonly variance: number;
  /** The area between the distribution function and the true one, which is at least the error of the mean. */
  readonly error: number;
  readonly varianceError: number;
  /** How far any probability may be out. */
  readonly chanceError: number;
}

export function claimKinds(all: readonly ClaimCost[]): ClaimKinds {
  const negative = all.find(({ mean }) => mean < 0);
  if (negative)
    throw unexpected(
      'A cost',
      negative.mean,
      '0 or more for a distribution, which starts at 0',
      'UNSUPPORTED',
    );
  // A distribution that is written out for two transitions is one kind.
  const keyOf = ({ mean, variance, law }: ClaimCost): string =>
    [mean, variance, law?.cells([Float64Array.of(mean / 2, mean, 2 * mean)])].join();
  const byKey = new Map(all.filter(({ mean }) => mean > 0).map((cost) => [keyOf(cost), cost]));
  const [keys, costs] = [
    [...byKey.keys()],
    byKey.size > 0 ? [...byKey.values()] : [{ mean: 1, variance: 0 }],
  ];

  // Fixed costs that are multiples of one amount share a place, so that equal sums are one outcome.
  const fixed = costs.filter(({ law }) => !law);
  const amount = fixed.length > 1 ? commonAmount(fixed) : undefined;
  const isPooled = (cost: ClaimCost): boolean => amount !== undefined && !cost.law;
  const counted = [
    ...(amount ? [{ mean: amount, variance: 0 }] : []),
    ...costs.filter((cost) => !isPooled(cost)),
  ];
  const adds = costs.map((cost) =>
    counted.map((own, n) =>
      n === 0 && isPooled(cost) ? Math.round(cost.mean / own.mean) : Number(own === cost),
    ),
  );
  return { costs, counted, claims: new Claims(adds), kindOf: (cost) => keys.indexOf(keyOf(cost)) };
}

/** From the chance of each of the claims listed, at one place. */
export function unitCost(
  { costs, counted, claims }: ClaimKinds,
  chances: readonly Estimate[],
  place: number,
): UnitCost {
  const start = counted.map(() => 0);
  const found = new Map([[start.join(), { counts: start as readonly number[], chance: 1 }]]);
  const add = (counts: readonly number[], chance: number): void => {
    const key = counts.join();
    found.set(key, { counts, chance: chance + (found.get(key)?.chance ?? 0) });
  };
  const made = chances.map(({ values, errors }, n) => {
    const { before, kind } = claims.listed[n];
    add(before, -values[place]);
    add(claims.after(before, kind), values[place]);
    return { before, cost: costs[kind], chance: values[place], error: errors[place] };
  });

  const means = counted.map(({ mean }) => mean);
  const mean = Math.max(sum(made.map(({ cost, chance }) => chance * cost.mean)), 0);
  const error = sum(made.map(({ cost, error }) => error * cost.mean));
  /** How much a claim adds to the expected square of the distance from the mean. */
  const rises = made.map(
    ({ before, cost }) => cost.variance + cost.mean * (cost.mean + 2 * (dot(before, means) - mean)),
  );
  const variance = sum(made.map(({ chance }, n) => (chance > 0 ? chance * rises[n] : 0))) + mean * mean;
  return {
    // A chance is below 0 only by its error.
    outcomes: [...found.values()].filter(({ chance }) => chance > 0),
    claims: sum(made.map(({ chance }) => chance)),
    mean,
    variance: Math.max(variance, 0),
    error,
    varianceError:
      sum(made.map(({ error }, n) => (error > 0 ? error * Math.abs(rises[n]) : 0))) + error * error,
    chanceError: sum(made.map(({ error }) => error)),
  };
}

/**
 * The distribution of the cost in steps. `sizes` has the masses of each of `counted` that is random. Horner's rule adds
 * up the convolution powers of one after another.
 */
export function costMasses(
  outcomes: readonly ClaimOutcome[],
  counted: readonly ClaimCost[],
  sizes: readonly (Masses | undefined)[],
  step: number,
  settings: Settings,
): Masses {
  const fixed = counted.map(({ mean }, n) => (sizes[n] ? 0 : mean / step));
  const over = (some: readonly ClaimOutcome[], n: number): Masses => {
    if (n === counted.length)
      return shared(
        some.map(({ chance }) => chance),
        Float64Array.from(some, ({ counts }) => dot(counts, fixed)),
      );
    const size = sizes[n];
    if (!size) return over(some, n + 1);
    const counts = [...new Set(some.map((outcome) => outcome.counts[n]))].sort((a, b) => b - a);
    let total: Masses | undefined;
    for (const [k, count] of counts.entries()) {
      const term = over(
        some.filter((outcome) => outcome.counts[n] === count),
        n + 1,
      );
      total = total ? merged(total, term) : term;
      const fall = count - (counts[k + 1] ?? 0);
      if (fall > 0)
        total = convolved(
          total,
          fall === 1 ? size : sumOf([{ count: fall, masses: size }], settings),
          settings,
        );
    }
    return total as Masses;
  };
  return over(outcomes, 0);
}
