// The prediction limits of each period, from the exact distributions wherever those are within reach.
import { sum } from '../../math/lists.js';
import { type ClaimKinds, claimKinds } from '../../reliability/distribution/index.js';
import { totalCount } from '../tally.js';
import { fleetByChance, type TotalByChance, unitChances, type UnitChances } from './chance.js';
import type { FleetModel } from './model.js';
import type { Request } from './options.js';
import { hasOneCost, rewardsOf } from './outlook.js';
import { normalTotal, predictionLimits, type Total } from './prediction.js';
import type { Unit } from './unit.js';

type Limits = readonly [lower: number, upper: number];

/** The most claims of a unit, on average, that are followed one by one: of one cost, and of several. */
const MOST_CLAIMS = { alike: 60, mixed: 20 };
/** Of more periods than this, one takes the shape of an earlier one's distribution while their claims are within this ratio. */
const [MOST_PERIODS, NEAR] = [60, 1.05];
/** So does one whose claims, all of one fixed cost, have more variance than this, within the second ratio. */
const [WIDE, FAR] = [1000, 2];

export function limitsOf(
  model: FleetModel,
  sample: readonly Unit[],
  request: Request,
  counts: readonly Total[],
  costs: readonly Total[],
): { claims: Limits[]; cost: Limits[]; warnings: string[] } {
  const { level, discount, partsOfPeriod } = request;
  const isOneAmount = hasOneCost(request) && !request.costs[0]?.law;
  const solved: number[] = [];
  const standsFor = counts.map(({ mean, variance }, p) => {
    const earlier = counts[solved[solved.length - 1]] as Total | undefined;
    const isNear =
      earlier !== undefined &&
      (isOneAmount && Math.min(variance, earlier.variance) > WIDE
        ? mean <= FAR * earlier.mean
        : counts.length > MOST_PERIODS && mean <= NEAR * earlier.mean && NEAR * variance >= earlier.variance);
    return (isNear ? solved.length : solved.push(p)) - 1;
  });
  const perUnit = (p: number): number => counts[p].mean / totalCount(sample) || 0;
  const chancesOf = (costOf: Request['costOf'], kinds: ClaimKinds, most: number): UnitChances | undefined => {
    const ends = solved
      .filter((p) => perUnit(p) <= most)
      .map((p) => request.terms.ends[(p + 1) * partsOfPeriod - 1]);
    return ends.length > 0
      ? unitChances(model, sample, { ...request.terms, ends }, kinds, costOf)
      : undefined;
  };

  let [isNormal, normal]: [boolean, TotalByChance | undefined] = [false, undefined];
  const limitsFrom = (
    totals: readonly Total[],
    chances: UnitChances | undefined,
    kinds: ClaimKinds,
  ): Limits[] => {
    const byChance = chances && fleetByChance(chances, kinds, request.parts.settings);
    const distributionAt = (k: number): TotalByChance | undefined => {
      if (!byChance || !(k < chances[0]?.rows.length)) return undefined;
      // A sample stands for as many units as give it the fleet's claims.
      const claims = sum(chances.map(({ count, rows }) => count * sum(rows[k])));
      return claims > 0
        ? byChance(k, sample === request.units ? 1 : counts[solved[k]].mean / claims)
        : undefined;
    };
    let last: { k: number; distribution?: TotalByChance } | undefined;
    return totals.map((total, p) => {
      if (total.mean === 0 && total.variance === 0) return [0, 0];
      if (last?.k !== standsFor[p]) last = { k: standsFor[p], distribution: distributionAt(standsFor[p]) };
      isNormal ||= !last.distribution;
      return predictionLimits(total, last.distribution ?? (normal ??= normalTotal()), level);
    });
  };

  const counting = claimKinds([{ mean: 1, variance: 0 }]);
  const ofCounts = chancesOf(rewardsOf(request)[0], counting, MOST_CLAIMS.alike);
  const claims = limitsFrom(counts, ofCounts, counting);
  const isSigned = costs[0].range.isSigned;
  const costLimits = (): Limits[] => {
    const mean = request.costs[0]?.mean ?? 0;
    if (isSigned) return limitsFrom(costs, undefined, counting);
    if (isOneAmount && discount === 0) return claims.map(([lower, upper]) => [mean * lower, mean * upper]);
    const kinds = claimKinds(request.costs);
    // Claims of one cost are listed as they are in counting them.
    const limits = hasOneCost(request)
      ? limitsFrom(costs, ofCounts, { ...kinds, claims: counting.claims })
      : limitsFrom(costs, chancesOf(request.costOf, kinds, MOST_CLAIMS.mixed), kinds);
    // No claim costs exactly 0, however the distribution has been moved.
    return limits.map(([lower, upper], p) => [
      claims[p][0] === 0 ? 0 : lower,
      claims[p][1] === 0 ? 0 : upper,
    ]);
  };
  const cost = costLimits();

  const warnings: string[] = [];
  if (isNormal) {
    warnings.push(
      `Some limits are those of a normal total, as ${isSigned ? 'a cost is negative' : 'a unit has too many claims, or too few units have any'}; they hold only where every kind of claim is frequent.`,
    );
  }
  if (discount > 0) {
    warnings.push(
      'The limits of the discounted cost are approximate: they are those of the plain cost, moved to its mean and about its variance.',
    );
  }
  if (!hasOneCost(request) && !isSigned && costs.some(({ spread }) => spread > 0)) {
    warnings.push(
      "The limits of the cost are approximate: the parameters' uncertainty is taken to move the total as a whole, which is rough for a dear kind of claim that the records have few of.",
    );
  }
  return { claims, cost, warnings };
}
