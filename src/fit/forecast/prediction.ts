// Prediction limits of a fleet's total. By chance a count has the binomial, Poisson or negative binomial law of its
// mean and variance. That is mixed over the mean itself, whose logarithm the fit leaves normally distributed.
import { incompleteBeta, incompleteGamma } from '../../math/gamma.js';
import { sum } from '../../math/lists.js';
import { normalCdf, normalQuantile } from '../../math/normal.js';

export interface Total {
  readonly mean: number;
  /** By chance, where the parameters are known. */
  readonly variance: number;
  /** The standard error, from the parameters, of `link(mean, most)`; of the mean itself where costs may be negative. */
  readonly spread: number;
  /** What the total cannot pass, or Infinity. */
  readonly most: number;
}

export type Limits = readonly [lower: number, upper: number];

type Cdf = (x: number) => number;

/** The mean is followed at normal scores this far apart, up to this many to either side. */
const [SCORE_STEP, SCORES] = [0.4, 13];
/** The three-point rule of Gauss and Hermite: normal scores, and their weights. */
const BLUR = [
  [-1.7320508075688772, 1 / 6],
  [0, 2 / 3],
  [1.7320508075688772, 1 / 6],
];
/** A wider spread says no more than this one does, and would overflow. */
const WIDEST = 10;
/** Above this a count is as good as normal. */
const MANY = 1e5;
/** While the upper limit of the claims is at most this, a cost is a sum of so few that its law is lumpy. */
export const FEW_CLAIMS = 50;

/** The logarithm of a mean; where it is bounded, that of the cumulative hazard at which so large a share has failed. */
export function link(mean: number, most: number): number {
  return Math.log(most < Infinity ? -most * Math.log1p(-mean / most) : mean);
}

function unlink(linked: number, most: number): number {
  return most < Infinity ? -most * Math.expm1(-Math.exp(linked) / most) : Math.exp(linked);
}

export function countLimits(claims: Total, level: number): Limits {
  const cdf = mixed(claims, countCdf);
  return limitsAt(level, (share) => Math.min(quantile(cdf, share, claims.mean, Math.floor), claims.most));
}

/** Of a cost whose claims are of different `sizes`, the least and the greatest of which are given. */
export function costLimits(cost: Total, claims: Total, sizes: Limits, level: number): Limits {
  if (sizes[0] < 0) {
    const deviation = Math.sqrt(cost.variance + cost.spread ** 2);
    return limitsAt(level, (share) => cost.mean + normalQuantile(share) * deviation);
  }
  if (claims.mean === 0) return [0, 0];
  const [, upper] = countLimits(claims, level);
  if (upper <= FEW_CLAIMS) return compoundLimits(cost, claims, sizes, level, upper);
  const cdf = mixed(cost, gammaCdf);
  return limitsAt(level, (share) => Math.min(quantile(cdf, share, cost.mean), cost.most));
}

function limitsAt(level: number, quantileAt: (share: number) => number): Limits {
  return [quantileAt((1 - level) / 2), quantileAt((1 + level) / 2)];
}

/** The distribution function `family`, averaged over what the mean may be. */
function mixed(total: Total, family: (mean: number, variance: number) => Cdf): Cdf {
  const { mean, variance, most } = total;
  if (total.spread === 0 || mean <= 0 || mean >= most) return family(mean, variance);
  // Each score stands for its neighbourhood too, by a blur that is taken out of the spread between them.
  const spread = Math.min(total.spread, WIDEST) / Math.hypot(1, SCORE_STEP);
  const binomial = (m: number): number => m * (1 - m / most);
  const scores = Array.from({ length: 2 * SCORES + 1 }, (_, n) => (n - SCORES) * SCORE_STEP);
  const weights = scores.map((z) => Math.exp((-z * z) / 2));
  const cdfs = scores.map((z) => {
    const near = BLUR.map(([step]) => unlink(link(mean, most) + (z + step * SCORE_STEP) * spread, most));
    const moved = Math.min(sum(near.map((m, k) => BLUR[k][1] * m)), most);
    const blur = sum(near.map((m, k) => BLUR[k][1] * (m - moved) ** 2));
    return family(moved, (variance * binomial(moved)) / binomial(mean) + blur);
  });
  return (x) => sum(cdfs.map((cdf, n) => weights[n] * cdf(x))) / sum(weights);
}

function countCdf(mean: number, variance: number): Cdf {
  const ratio = variance / mean;
  if (!(ratio > 1e-9)) return (k) => Number(k >= Math.round(mean));
  if (mean > MANY) return (k) => gammaCdf(mean, variance)(k + 0.5);
  if (Math.abs(ratio - 1) < 1e-6) return (k) => incompleteGamma(k + 1, mean, true);
  if (ratio > 1) return (k) => incompleteBeta(mean / (ratio - 1), k + 1, 1 / ratio, (ratio - 1) / ratio);
  const trials = mean / (1 - ratio);
  return (k) => (k >= trials ? 1 : incompleteBeta(trials - k, k + 1, ratio, 1 - ratio));
}

function gammaCdf(mean: number, variance: number): Cdf {
  const shape = mean * (mean / variance);
  if (shape < MANY) return (x) => incompleteGamma(shape, (x / mean) * shape);
  return (x) => (variance > 0 ? normalCdf((x - mean) / Math.sqrt(variance)) : Number(x >= mean));
}

/** The least x ≥ 0 with cdf(x) ≥ `share`, by bisection among the values that `round` gives. */
function quantile(cdf: Cdf, share: number, mean: number, round = (x: number): number => x): number {
  if (cdf(0) >= share) return 0;
  let [low, high] = [0, round(mean) || 1];
  while (cdf(high) < share && high < Number.MAX_VALUE / 4) [low, high] = [high, 2 * high];
  for (;;) {
    const middle = round((low + high) / 2);
    if (middle <= low || high - low <= 1e-9 * high) return high;
    if (cdf(middle) >= share) high = middle;
    else low = middle;
  }
}

/**
 * A sum of few claims. Each is taken to be either the dearest or else of one smaller size, which with its probability
 * gives the cost its mean and variance. With two sizes and claims that come independently, that is exact.
 */
function compoundLimits(
  cost: Total,
  claims: Total,
  [least, dearest]: Limits,
  level: number,
  upper: number,
): Limits {
  const size = Math.min(Math.max(cost.mean / claims.mean, least), dearest);
  const scatter = (cost.variance - size * size * claims.variance) / claims.mean;
  const cheap = scatter > 0 ? Math.max(size - scatter / (dearest - size), least) : size;
  const dear = size > cheap ? (size - cheap) / (dearest - cheap) : 0;

  const cdf = mixed(claims, countCdf);
  const last = Math.min(3 * upper + 3, claims.most);
  const outcomes: { cost: number; probability: number }[] = [];
  // `split[k]` is the probability that k of the n claims are dear.
  for (let n = 0, split = [1], below = 0; n <= last; n++) {
    const within = n === last ? 1 : cdf(n);
    split.forEach((share, k) =>
      outcomes.push({ cost: k * dearest + (n - k) * cheap, probability: (within - below) * share }),
    );
    split = [...split, 0].map((share, k, all) => share * (1 - dear) + (all[k - 1] ?? 0) * dear);
    below = within;
  }
  outcomes.sort((a, b) => a.cost - b.cost);
  return limitsAt(level, (share) => {
    let reached = 0;
    return (
      outcomes.find(({ probability }) => (reached += probability) >= share) ?? outcomes[outcomes.length - 1]
    ).cost;
  });
}
