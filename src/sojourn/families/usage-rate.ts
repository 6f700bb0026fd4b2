import type { Law } from '../law.js';
import { projectedLaw } from '../project.js';
import { exp, log } from '../../math/elementary.js';
import { tabulateIncreasing } from '../../math/interpolate.js';
import { defineLaw, emptyCells, NEGLIGIBLE } from '../tables.js';
import { mixtureLaw, partsOf } from './mixture.js';
import { type Scalar, usageOdds } from './usage-odds.js';

/** (T, R·T) for an independent age T and rate R, each a continuous one-clock family or a mixture of those. */
export function usageRateLaw(ages: Law, rates: Law): Law {
  return mixtureLaw(
    partsOf(ages).flatMap((age) =>
      partsOf(rates).map((rate) => ({ weight: age.weight * rate.weight, law: plainLaw(age.law, rate.law) })),
    ),
  );
}

function plainLaw(age: Law, rate: Law): Law {
  let oddsGivenAge: ReturnType<typeof usageOdds> | undefined;
  const law: Law = defineLaw({
    continuous: [true, true],
    cells(cuts) {
      oddsGivenAge ??= usageOdds(age.scalar as Scalar, rate.scalar as Scalar);
      const [ages, usages] = cuts;
      const cells = emptyCells(cuts);
      const logUsages = usages.map((usage) => log(Math.max(usage, 0)));
      const width = usages.length + 1;
      for (const [i, mass] of age.cells([ages]).entries()) {
        if (mass < NEGLIGIBLE) continue;
        // Within a row the log-odds of usage is smooth in log usage, and gives both tails accurately.
        const odds = tabulateIncreasing(oddsGivenAge(ages[i - 1] ?? 0, ages[i] ?? Infinity, mass), logUsages);
        fillRow(cells.subarray(i * width, (i + 1) * width), odds, mass);
      }
      return cells;
    },
    marginal: (axes) => (axes.length === 1 && axes[0] === 0 ? age : projectedLaw(law, axes)),
    moment: ([p, q]) => age.moment([p + q]) * rate.moment([q]),
    covariance() {
      const [[ageVariance]] = age.covariance();
      const [[rateVariance]] = rate.covariance();
      const meanRate = rate.moment([1]);
      return [
        [ageVariance, meanRate * ageVariance],
        [meanRate * ageVariance, rateVariance * age.moment([2]) + meanRate * meanRate * ageVariance],
      ];
    },
    lattice: () => undefined,
    knots: (axis) => [age.knots(0)[0] * (axis === 0 ? 1 : rate.knots(0)[0])],
    sample(random) {
      const [time] = age.sample(random);
      return [time, time * rate.sample(random)[0]];
    },
  });
  return law;
}

/** Shares `mass` among the cells, from the log-odds of being at or below each cut. */
function fillRow(cells: Float64Array, odds: Float64Array, mass: number): void {
  let below = 0;
  let above = 1;
  for (let j = 0; j < odds.length; j++) {
    const smaller = 1 / (1 + exp(Math.abs(odds[j])));
    const nextBelow = odds[j] < 0 ? smaller : 1 - smaller;
    const nextAbove = odds[j] < 0 ? 1 - smaller : smaller;
    cells[j] = mass * Math.max(odds[j] < 0 ? nextBelow - below : above - nextAbove, 0);
    below = nextBelow;
    above = nextAbove;
  }
  cells[odds.length] = mass * above;
}
