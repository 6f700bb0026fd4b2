// Prediction limits of a fleet's total. Its distribution by chance is mixed over the mean itself, whose logarithm the fit
// leaves normally distributed: at each mean it is moved there, and spread to the variance that goes with it.
import { normalCdf } from '../../math/normal.js';
import { bisect } from '../../math/roots.js';
import { momentsOf } from '../../reliability/distribution/index.js';
import type { TotalByChance } from './chance.js';

export interface Total {
  readonly mean: number;
  /** By chance, where the parameters are known. */
  readonly variance: number;
  /** The standard error, from the parameters, of `link(mean, range)`. */
  readonly spread: number;
  readonly range: TotalRange;
}

export interface TotalRange {
  /** Whether costs may be negative. */
  readonly isSigned: boolean;
  /** What the total cannot pass, or Infinity. */
  readonly most: number;
  /** The amount of which it is a multiple, or 0. */
  readonly grain: number;
}

/** The mean is followed at normal scores this far apart, up to this many to either side. */
const [SCORE_STEP, SCORES] = [0.0125, 440];
/** A wider spread of a logarithm says no more than this one does, and would overflow. */
const WIDEST = 10;
const LITTLE_CHANCE = 0.15;

/** The logarithm of a mean; where it is bounded, that of the cumulative hazard at which so large a share has failed. */
export function link(mean: number, { isSigned, most }: TotalRange): number {
  return isSigned ? mean : Math.log(most < Infinity ? -most * Math.log1p(-mean / most) : mean);
}

function unlink(linked: number, { isSigned, most }: TotalRange): number {
  if (isSigned) return linked;
  return most < Infinity ? -most * Math.expm1(-Math.exp(linked) / most) : Math.exp(linked);
}

/** For a total whose own distribution is out of reach. */
export function normalTotal(): TotalByChance {
  const [step, half] = [1 / 2000, 14_000];
  const below = (k: number): number => normalCdf((k - half - 0.5) * step);
  const mass = Float64Array.from({ length: 2 * half + 1 }, (_, k) => below(k + 1) - below(k));
  return { masses: { first: 0, mass }, step, variance: 1 };
}

export function predictionLimits(
  total: Total,
  byChance: TotalByChance,
  level: number,
): [lower: number, upper: number] {
  const { isSigned, most, grain } = total.range;
  const { mass } = byChance.masses;
  const centre = momentsOf({ first: 0, mass }).mean;
  const below = new Float64Array(mass.length);
  for (let k = 0, sum = 0; k < mass.length; k++) below[k] = sum += mass[k];

  const { means, variances, weights } = scoresOf(total);
  // The steps of `byChance` for one unit of the total, at each mean.
  const scales = variances.map(
    (variance) => Math.min(Math.sqrt(byChance.variance / variance) || 1, 1e9) / byChance.step,
  );
  // Where no total has much chance, each is spread over its step, so that a move by a part of one counts. Elsewhere that
  // would take chance from a total of exactly 0.
  const isSpread = mass.every((chance) => chance < LITTLE_CHANCE);
  const upTo = (place: number): number => {
    const k = Math.floor(isSpread ? place + 0.5 : place);
    if (k < 0 || k >= mass.length) return Number(k > 0);
    return isSpread ? below[k] - mass[k] * (k + 0.5 - place) : below[k];
  };
  const cdf = (x: number): number => {
    let sum = 0;
    for (let n = 0; n < means.length; n++) sum += weights[n] * upTo(centre + (x - means[n]) * scales[n]);
    return sum;
  };
  const [least, greatest] = [0, means.length - 1].map((n) => means[n]);
  const reach = (mass.length + 1) / scales.reduce((a, b) => Math.min(a, b));
  const quantile = (share: number): number => {
    // A tie that rounding may have broken counts as reached.
    const isReached = (x: number): boolean => cdf(x) >= share * (1 - 1e-12);
    if (grain > 0)
      return (
        grain *
        bisect((k) => isReached((k + 0.5) * grain), -1, Math.ceil((greatest + reach) / grain), {
          whole: true,
        })
      );
    if (!isSigned && isReached(0)) return 0;
    return bisect(isReached, isSigned ? least - reach : 0, greatest + reach, {
      width: 1e-10 * Math.abs(total.mean),
    });
  };
  return [Math.min(quantile((1 - level) / 2), most), Math.min(quantile((1 + level) / 2), most)];
}

/** What the mean may be, ascending. The variance moves with it as a binomial one does. */
function scoresOf({
  mean,
  variance,
  spread,
  range,
}: Total): Record<'means' | 'variances' | 'weights', number[]> {
  if (spread === 0 || (!range.isSigned && (mean <= 0 || mean >= range.most)))
    return { means: [mean], variances: [variance], weights: [1] };
  const binomial = (m: number): number => (range.isSigned ? 1 : m * (1 - m / range.most));
  const deviation = range.isSigned ? spread : Math.min(spread, WIDEST);
  const scores = Array.from({ length: 2 * SCORES + 1 }, (_, n) => (n - SCORES) * SCORE_STEP);
  const means = scores.map((z) => unlink(link(mean, range) + z * deviation, range));
  const density = SCORE_STEP / Math.sqrt(2 * Math.PI);
  return {
    means,
    variances: means.map((m) => (variance * binomial(m)) / binomial(mean)),
    weights: scores.map((z) => density * Math.exp((-z * z) / 2)),
  };
}
