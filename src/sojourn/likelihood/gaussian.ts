// The Gaussian copula at one observation. Its scores are √ρ Z + √(1 − ρ) εᵤ, independent given the common factor Z.
import type { Percentile } from '../copulas/copula.js';
import { normalCdf, normalLogCdf, normalLogDensity, normalQuantile } from '../../math/normal.js';
import { bisect } from '../../math/roots.js';
import { logSubtract } from './margin.js';
import type { Separated } from './ray.js';

/** An interval of the unit line, by its ends. */
export type NormalEnds = readonly [low: Percentile, high: Percentile];

/** The logarithm of the copula's density at the `points`, times the probability of the `intervals` given them. */
export function gaussianLogBox(
  rho: number,
  points: readonly Percentile[],
  intervals: readonly NormalEnds[],
): number {
  // Each exact score tells something of the common part √ρ Z, which stays normal.
  let [mean, variance, logDensity] = [0, rho, 0];
  for (const point of points) {
    const z = score(point);
    const spread = variance + 1 - rho;
    logDensity += (z * z - (z - mean) ** 2 / spread - Math.log(spread)) / 2;
    mean += ((z - mean) * variance) / spread;
    variance *= (1 - rho) / spread;
  }
  if (intervals.length === 0) return logDensity;
  const noise = Math.sqrt(1 - rho + (intervals.length === 1 ? variance : 0));
  const lows = intervals.map(([low]) => (score(low) - mean) / noise);
  const highs = intervals.map(([, high]) => (score(high) - mean) / noise);
  if (intervals.length > 1)
    return logDensity + Math.log(overFactor(lows, highs, Math.sqrt(variance) / noise));
  const [low, high] = lows[0] > 0 ? [-highs[0], -lows[0]] : [lows[0], highs[0]];
  return logDensity + logSubtract(normalLogCdf(high), normalLogCdf(low));
}

/** A margin's coordinate is its normal score. */
export function separatedGaussian(rho: number, axes: number): Separated {
  const common = 1 + (axes - 1) * rho;
  const logDeterminant = (axes - 1) * Math.log(1 - rho) + Math.log(common);
  return {
    coordinate: score,
    logJoint(scores, values) {
      for (let k = 0; k < values.length; k++) {
        let sum = 0;
        let squares = 0;
        for (let u = 0; u < axes; u++) {
          sum += scores[u][k];
          squares += scores[u][k] * scores[u][k];
        }
        values[k] = ((rho / (1 - rho)) * ((sum * sum) / common - squares) - logDeterminant) / 2;
      }
    },
  };
}

/**
 * P(low < loading × Z + ε ≤ high on every axis), by the trapezoidal rule in Z. The integrand is log-concave, so the
 * sum can start near its peak and stop on each side once the terms are negligible.
 */
function overFactor(lows: readonly number[], highs: readonly number[], loading: number): number {
  const step = 0.85 / Math.sqrt(1 + lows.length * loading * loading);
  const peak = nearPeak(lows, highs, loading);
  let sum = 0;
  for (let direction = -1; direction <= 1; direction += 2) {
    for (let n = direction > 0 ? 1 : 0, term = 1; term > 1e-12 * sum; n += direction) {
      const z = peak + n * step;
      term = Math.exp(normalLogDensity(z));
      for (let u = 0; u < lows.length; u++)
        term *= normalBetween(lows[u] - loading * z, highs[u] - loading * z);
      sum += term;
    }
  }
  return sum * step;
}

/** The z that minimises z² plus the squared distances from loading × z to the intervals. */
function nearPeak(lows: readonly number[], highs: readonly number[], loading: number): number {
  const isPast = (z: number): boolean => {
    let slope = z;
    for (let u = 0; u < lows.length; u++) {
      slope += loading * (Math.min(loading * z - lows[u], 0) + Math.max(loading * z - highs[u], 0));
    }
    return slope > 0;
  };
  return bisect(isPast, -40, 40, { width: 0.25 / (1 + loading) });
}

function normalBetween(low: number, high: number): number {
  return low > 0 || high === Infinity ? normalCdf(-low) - normalCdf(-high) : normalCdf(high) - normalCdf(low);
}

/**
 * The normal quantile, which takes most of the time of a fit. It is several times quicker than `normalQuantile`: a
 * guess within 4.5e-4 (Abramowitz and Stegun, 26.2.23), then the Taylor series of the quantile about that guess.
 */
function score({ lower, upper }: Percentile): number {
  const tail = Math.min(lower, upper);
  if (!(tail > 1e-290)) return normalQuantile(lower, upper);
  const t = Math.sqrt(-2 * Math.log(tail));
  const z =
    (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308))) - t;
  const r = (tail - normalCdf(z)) / Math.exp(normalLogDensity(z));
  const below = z + r * (1 + r * (z / 2 + r * ((2 * z * z + 1) / 6 + (r * z * (6 * z * z + 7)) / 24)));
  return lower < upper ? below : -below;
}
