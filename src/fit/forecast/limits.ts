// The prediction limits of each period, from the exact distributions wherever those are within reach.
import { sum } from '../../math/lists.js';
import { countBelow } from '../../math/sums.js';
import { type ClaimKinds, claimKinds } from '../../reliability/distribution/index.js';
import { totalCount } from '../tally.js';
import { fleetByChance, type TotalByChance, unitChances, type UnitChances } from './chance.js';
import type { FleetModel } from './model.js';
import type { ForecastRequest } from './options.js';
import { hasOneCost, rewardsOf } from './outlook.js';
import { normalTotal, predictionLimits, type Total } from './prediction.js';
import type { Unit } from './unit.js';

export type PredictionLimits = readonly [lower: number, upper: number];

/** The most claims of a unit, on average, that are followed one by one: of one cost, and of several. */
const MOST_CLAIMS = { alike: 60, mixed: 20 };
/** Of more periods than this, one takes the shape of an earlier one's distribution while their claims are within this ratio. */
const [MOST_PERIODS, NEAR] = [60, 1.05];
/** So does one whose claims, all of one fixed cost, have more variance than this, within the second ratio. */
const [WIDE, FAR] = [1000, 2];

/** The claims of a fleet at the ends of some of the periods, which stand for the others too. */
interface Followed {
  readonly model: FleetModel;
  readonly sample: readonly Unit[];
  readonly request: ForecastRequest;
  readonly counts: readonly Total[];
  /** Ascending. */
  readonly periods: readonly number[];
}

export function limitsOf(
  model: FleetModel,
  sample: readonly Unit[],
  request: ForecastRequest,
  [counts, costs]: readonly (readonly Total[])[],
): { limits: [claims: PredictionLimits[], cost: PredictionLimits[]]; warnings: string[] } {
  const { level, discount } = request;
  const { isSigned } = costs[0].range;
  const isOneAmount = hasOneCost(request) && !request.costs[0]?.law;
  const followed = { model, sample, request, counts, periods: periodsToFollow(counts, isOneAmount) };

  let normal: TotalByChance | undefined;
  const limitsFrom = (
    totals: readonly Total[],
    byChance?: (p: number) => TotalByChance | undefined,
  ): PredictionLimits[] =>
    totals.map((total, p) =>
      total.mean === 0 && total.variance === 0
        ? [0, 0]
        : predictionLimits(total, byChance?.(p) ?? (normal ??= normalTotal()), level),
    );

  const counting = claimKinds([{ mean: 1, variance: 0 }]);
  const ofCounts = chancesOf(followed, rewardsOf(request)[0], counting, MOST_CLAIMS.alike);
  const claims = limitsFrom(counts, distributionsOf(followed, ofCounts, counting));
  const costLimits = (): PredictionLimits[] => {
    const amount = request.costs[0]?.mean ?? 0;
    if (isSigned) return limitsFrom(costs);
    if (isOneAmount && discount === 0)
      return claims.map(([lower, upper]) => [amount * lower, amount * upper]);
    const kinds = claimKinds(request.costs);
    // Claims of one cost are listed as they are in counting them.
    const byChance = hasOneCost(request)
      ? distributionsOf(followed, ofCounts, { ...kinds, claims: counting.claims })
      : distributionsOf(followed, chancesOf(followed, request.costOf, kinds, MOST_CLAIMS.mixed), kinds);
    // With no claim the cost is exactly 0, however the distribution has been moved.
    return limitsFrom(costs, byChance).map(([lower, upper], p) => [
      claims[p][0] === 0 ? 0 : lower,
      claims[p][1] === 0 ? 0 : upper,
    ]);
  };
  const cost = costLimits();

  const warnings: string[] = [];
  if (normal) {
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
  return { limits: [claims, cost], warnings };
}

function periodsToFollow(counts: readonly Total[], isOneAmount: boolean): number[] {
  const periods = [0];
  counts.forEach(({ mean, variance }, p) => {
    const earlier = counts[periods[periods.length - 1]];
    const isNear =
      isOneAmount && Math.min(variance, earlier.variance) > WIDE
        ? mean <= FAR * earlier.mean
        : counts.length > MOST_PERIODS && mean <= NEAR * earlier.mean && NEAR * variance >= earlier.variance;
    if (p > 0 && !isNear) periods.push(p);
  });
  return periods;
}

/** For those of the periods by which a unit has at most so many claims, on average. */
function chancesOf(
  { model, sample, request, counts, periods }: Followed,
  costOf: ForecastRequest['costOf'],
  kinds: ClaimKinds,
  most: number,
): UnitChances {
  const { terms, partsOfPeriod } = request;
  const ends = periods
    .filter((p) => counts[p].mean <= most * totalCount(sample))
    .map((p) => terms.ends[(p + 1) * partsOfPeriod - 1]);
  return ends.length > 0 ? unitChances(model, sample, { ...terms, ends }, kinds, costOf) : [];
}

/** Gives the distribution of each period in turn, or none where the chances do not reach. */
function distributionsOf(
  { sample, request, counts, periods }: Followed,
  chances: UnitChances,
  kinds: ClaimKinds,
): (p: number) => TotalByChance | undefined {
  const byChance = fleetByChance(chances, kinds, request.parts.settings);
  let last: { k: number; distribution?: TotalByChance } | undefined;
  return (p) => {
    const k = countBelow(periods, p + 1) - 1;
    if (last?.k === k) return last.distribution;
    const claims = sum(chances.map(({ count, rows }) => count * sum(rows[k] ?? [])));
    // A sample stands for as many units as give it the fleet's claims.
    const times = sample === request.units ? 1 : counts[periods[k]].mean / claims;
    last = { k, distribution: claims > 0 ? byChance(k, times) : undefined };
    return last.distribution;
  };
}
