import { logPoissonMass } from '../../math/gamma.js';
import type { PointLaw } from './point-law.js';

/** A sum of more terms is not attempted: the correlation is then all but 1, or the observation far out in the tail. */
const MAX_TERMS = 100_000;
/** So many means out, the tail of an exponential margin underflows. */
const UNDERFLOW = 745;

/**
 * Downton's law is a geometric mixture over n of two independent gamma laws of shape n + 1. Such a gamma variable
 * passes x when a Poisson count of mean x is n or less, so one run of Poisson masses serves every n.
 */
export function downton(means: readonly number[], correlation: number): PointLaw {
  const scales = means.map((mean) => mean * (1 - correlation));
  const logScales = Math.log(scales[0] * scales[1]);
  return {
    landmarks: () => [1, 7, 23].map((multiple) => multiple * means[0]),
    logBox(low, high) {
      if (high.some((x, u) => x < 0 || low[u] > UNDERFLOW * means[u])) return -Infinity;
      if (low[0] === high[0] && low[1] === high[1]) {
        return logDensity(low[0] / scales[0], low[1] / scales[1], correlation) - logScales;
      }
      const reach = Math.max(...scales.map((scale, u) => (high[u] < Infinity ? high[u] : low[u]) / scale), 0);
      const count = Math.ceil(reach + 8 * Math.sqrt(reach) + 16);
      if (!(count < MAX_TERMS)) return -Infinity;
      const [first, second] = scales.map((scale, u) => gammaFactors(low[u], high[u], scale, count));
      let [sum, left] = [0, 1];
      for (let n = 0; n < count; n++, left *= correlation) sum += left * first[n] * second[n];
      // All the later shapes lie beyond every finite end.
      return Math.log((1 - correlation) * sum + (high.every((x) => x === Infinity) ? left : 0));
    },
  };
}

/** At unit scales. The terms are those of a Bessel function's series, summed both ways from the largest. */
function logDensity(x: number, y: number, correlation: number): number {
  const product = correlation * x * y;
  const peak = Math.floor(Math.sqrt(product));
  let sum = 1;
  for (let n = peak + 1, term = 1; term > 1e-16; n++) sum += term *= product / (n * n);
  for (let n = peak, term = 1; n > 0 && term > 1e-16; n--) sum += term *= (n * n) / product;
  const logPeak = logPoissonMass(peak, correlation * x) + logPoissonMass(peak, y) - (1 - correlation) * x;
  return logPeak + Math.log((1 - correlation) * sum);
}

/** For each shape from 1 to `count`, the gamma probability of (low, high], or the density where they are equal. */
function gammaFactors(low: number, high: number, scale: number, count: number): number[] {
  const factors = poissonMasses(Math.max(low, 0) / scale, count);
  if (low === high) return factors.map((mass) => mass / scale);
  const later = poissonMasses(high / scale, count);
  // Each difference is summed from the side on which both of its tails are small.
  const turn = Math.min(Math.ceil((Math.max(low, 0) + high) / 2 / scale), count);
  for (let n = 0, sum = 0; n < turn; n++) factors[n] = sum += factors[n] - later[n];
  for (let n = count - 1, sum = 0; n >= turn; n--) {
    const term = later[n] - factors[n];
    factors[n] = sum;
    sum += term;
  }
  return factors;
}

/** The Poisson masses of 0 … `count` − 1, by recurrence from the mode. */
function poissonMasses(mean: number, count: number): number[] {
  const masses = new Array<number>(count).fill(0);
  if (mean === Infinity) return masses;
  const mode = mean < 500 ? 0 : Math.floor(mean);
  masses[mode] = Math.exp(logPoissonMass(mode, mean));
  for (let n = mode; n > 0; n--) masses[n - 1] = (masses[n] * n) / mean;
  for (let n = mode + 1; n < count; n++) masses[n] = (masses[n - 1] * mean) / n;
  return masses;
}
