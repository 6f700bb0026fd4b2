// Prentice's generalized gamma (Biometrika, 1974): log X = mu + sigma W, where k exp(qW) is gamma with shape k = 1 / q².
// It is lognormal at q = 0, Weibull at q = 1 and gamma at q = sigma. Everything is written to be smooth through q = 0.
import { exp, expm1, log, log1p } from '../../math/elementary.js';
import { fromLogTail, incompleteGamma, stirlingError } from '../../math/gamma.js';
import { millsRatio, normalLogDensity, normalQuantile } from '../../math/normal.js';
import { findRoot } from '../../math/roots.js';
import { type Fitting, type OneClockFamily, plusLog } from '../family.js';
import { ANY, POSITIVE, type Range } from '../fields.js';
import type { LogTime, Univariate } from '../law.js';
import { defineUnivariate } from '../univariate.js';

/** Beyond it, k is below the least shape of a gamma distribution. */
const SKEW: Range = { words: 'a number from -100 to 100', least: -100, most: 100 };

export const generalizedGammaFamily: OneClockFamily<{ mu: number; sigma: number; q: number }> = {
  name: 'generalized-gamma',
  description: "Prentice's form: lognormal at q = 0, Weibull at q = 1, and gamma at q = sigma.",
  clocks: 1,
  continuous: true,
  fields: [
    { kind: 'number', key: 'mu', range: ANY, link: 'identity', example: 4.5, stretched: plusLog },
    { kind: 'number', key: 'sigma', range: POSITIVE, link: 'log', example: 0.5 },
    { kind: 'number', key: 'q', range: SKEW, link: 'identity', example: 0.5 },
  ],
  univariate: ({ mu, sigma, q }) => generalizedGamma(mu, sigma, q),
};

export const generalizedGammaFitting: Fitting = {
  family: generalizedGammaFamily,
  start: ([{ shape, scale }]) => ({ mu: log(scale) - 0.2 / shape, sigma: 1.15 / shape, q: 0.5 }),
};

/** Below this |q|, the gamma series would take hundreds of terms, and Temme's expansion is exact to about 1e-13. */
const NEAR_NORMAL = 0.01;

export function generalizedGamma(mu: number, sigma: number, q: number): Univariate {
  const k = 1 / (q * q);
  const logPeak = -stirlingError(k);
  /** The z at which the normal density has fallen as far from its peak as that of W has at w. */
  const score = (w: number): number => w * Math.sqrt(2 * expRemainder(q * w));
  const logDensityOf = (w: number): number => logPeak + normalLogDensity(score(w));

  const tailOf = (w: number, upper: boolean, asLog: boolean): number => {
    const z = score(w);
    if (Math.abs(q) < NEAR_NORMAL && Math.abs(q * z) < 1) {
      const ratio = millsRatio(Math.abs(z)) + (z < 0 ? -q : q) * temmeSum(q * z, expm1(q * w), q * q);
      return fromLogTail(normalLogDensity(z) + log(ratio), upper === z < 0, asLog);
    }
    const isGammaUpper = upper === q > 0;
    // Where the gamma variable underflows, its lower tail need not: it is the first term of the series.
    if (q * w < -600) return fromLogTail(logDensityOf(w) + log(Math.abs(q)), isGammaUpper, asLog);
    return incompleteGamma(k, k * exp(q * w), isGammaUpper, asLog);
  };

  /** log E exp(sW). */
  const logMoment = (s: number): number => {
    const t = s * q;
    if (t <= -1) return Infinity;
    return s * s * logRemainder(t) - log1p(t) / 2 + stirlingError(k * (1 + t)) + logPeak;
  };
  const moment = (power: number): number => exp(power * mu + logMoment(power * sigma));
  const standardised = (x: number): number => (log(x) - mu) / sigma;

  return defineUnivariate({
    continuous: true,
    least: 0,
    heavyFrom: q < 0 ? -1 / (sigma * q) : Infinity,
    logTime: logTimeOf(mu, sigma, q),
    // At 0, the density just above it stands in for its limit.
    logDensity: (x) => logDensityOf(standardised(x || 1e-300)) - log(sigma) - log(x || 1e-300),
    tail: (x, upper, asLog) => tailOf(standardised(x), upper, asLog),
    quantile(lower, upper) {
      const logTail = log(Math.min(lower, upper));
      const excess = (w: number): number =>
        lower <= upper ? tailOf(w, false, true) - logTail : logTail - tailOf(w, true, true);
      return exp(mu + sigma * findRoot(excess, normalQuantile(lower, upper)));
    },
    moment,
    variance: () => moment(2) * -expm1(2 * logMoment(sigma) - logMoment(2 * sigma)),
  });
}

function logTimeOf(mu: number, sigma: number, q: number): LogTime | undefined {
  if (Math.abs(q) < NEAR_NORMAL) return undefined;
  const [shape, spread] = [1 / (q * q), sigma / q];
  return { standard: 'gamma', shape, location: mu - spread * log(shape), spread };
}

/** (eˣ − 1 − x) / x². */
function expRemainder(x: number): number {
  if (Math.abs(x) > 0.5) return (expm1(x) - x) / (x * x);
  let sum = 1;
  for (let n = 17; n > 2; n--) sum = 1 + (sum * x) / n;
  return sum / 2;
}

/** ((1 + t) log(1 + t) − t) / t². */
function logRemainder(t: number): number {
  if (Math.abs(t) > 0.1) return ((1 + t) * log1p(t) - t) / (t * t);
  let sum = 0;
  for (let n = 17; n > 1; n--) sum = 1 / (n * (n - 1)) - sum * t;
  return sum;
}

/** c₀ + c₁ / k + c₂ / k² of DLMF 8.12.7, where `excess` is λ − 1. Near η = 0 the closed forms cancel. */
function temmeSum(eta: number, excess: number, perShape: number): number {
  const series = (...terms: number[]): number => terms.reduceRight((sum, term) => sum * eta + term);
  const isSmall = Math.abs(eta) < 0.03;
  const [a, b] = [1 / excess, 1 / eta];
  const c0 = isSmall ? series(-1 / 3, 1 / 12, -2 / 135, 1 / 864, 1 / 2835, -139 / 777600) : a - b;
  const c1 = isSmall
    ? series(-1 / 540, -1 / 288, 1 / 378, -77 / 77760)
    : b * b * b - a * (a * (a + 1) + 1 / 12);
  return c0 + perShape * (c1 + perShape * series(25 / 6048, -139 / 51840, 1 / 1296));
}
