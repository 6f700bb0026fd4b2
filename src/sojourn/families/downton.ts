import type { Law } from '../law.js';
import { sumOfProducts } from '../products.js';
import { drawGamma } from '../random.js';
import type { BackendChoice } from '../../kernels/laws/kernels.js';
import { exp, log, pow } from '../../math/elementary.js';
import { sumOver } from '../../math/sums.js';
import { defineLaw, NEGLIGIBLE } from '../tables.js';
import { fillCells, univariateLaw } from '../univariate.js';
import { logPoissonMass } from '../../math/gamma.js';
import { gamma } from './gamma.js';
import { geometric } from './geometric.js';
import { weibull } from './weibull.js';
import { type Fitting, type JointFamily, times } from '../family.js';
import { MOST_DEPENDENT, POSITIVE, type Range } from '../fields.js';
import { pick } from '../../math/lists.js';
import type { PointLaw } from '../likelihood/point-law.js';

const CORRELATION: Range = { words: 'a number from 0 to 0.9999', least: 0, most: MOST_DEPENDENT };

export const downtonFamily: JointFamily<{ means: number[]; correlation: number }, 'downton'> = {
  name: 'downton',
  description: "Downton's bivariate exponential.",
  clocks: 2,
  continuous: true,
  fields: [
    { kind: 'number', key: 'means', range: POSITIVE, link: 'log', example: 100, count: 2, stretched: times },
    { kind: 'number', key: 'correlation', range: CORRELATION, link: 'logit', example: 0.5 },
  ],
  law: ({ means, correlation }, backend) => downtonLaw(means, correlation, backend),
  marginal(model, axes) {
    const means = pick(model.means, axes);
    return axes.length === 1 ? { family: 'exponential', mean: means[0] } : { ...model, means };
  },
};

export const downtonFitting: Fitting<{ means: number[]; correlation: number }> = {
  family: downtonFamily,
  start: (clocks, correlation) => ({
    means: clocks.map(({ scale }) => scale),
    correlation: Math.max(correlation, 0.1),
  }),
  pointLaw: ({ means, correlation }) => downtonPointLaw(means, correlation),
};

/** Independent gamma laws that share a geometric shape. */
function downtonLaw(means: readonly number[], correlation: number, backend: BackendChoice): Law {
  const scales = means.map((mean) => mean * (1 - correlation));
  const shape = geometric(1 - correlation);
  const covariance = correlation * means[0] * means[1];
  return defineLaw({
    continuous: [true, true],
    cells(cuts) {
      // Larger shapes put all but a relative 1e-17 of their mass beyond the last cut on both axes.
      const reach = Math.max(0, ...cuts.map((axis, u) => (axis.at(-1) ?? 0) / scales[u]));
      const lastShape = reach + 10 * Math.sqrt(reach) + 20;
      const weights: number[] = [];
      let left = 1;
      while (weights.length < lastShape && left > NEGLIGIBLE) {
        weights.push(left * (1 - correlation));
        left = exp(weights.length * log(correlation));
      }
      const cells = sumOfProducts(
        cuts,
        weights,
        (factor, u, i) => fillCells(factor, gamma(i + 1, scales[u]), cuts[u]),
        backend,
      );
      cells[cells.length - 1] += left;
      return cells;
    },
    marginal: (axes) =>
      axes.length === 1
        ? univariateLaw(weibull(1, means[axes[0]]))
        : downtonLaw([means[1], means[0]], correlation, backend),
    moment([p, q]) {
      // Given the shape n, the moment is a polynomial in n with no negative coefficient.
      let polynomial = [1];
      for (let i = 0; i < p + q; i++) {
        const before = [0, ...polynomial];
        polynomial = before.map((lower, k) => lower + (i < p ? i : i - p) * (before[k + 1] ?? 0));
      }
      return (
        pow(scales[0], p) * pow(scales[1], q) * sumOver(p + q + 1, (k) => polynomial[k] * shape.moment(k))
      );
    },
    covariance: () => [
      [means[0] * means[0], covariance],
      [covariance, means[1] * means[1]],
    ],
    lattice: () => undefined,
    knots: () => [0],
    sample(random) {
      const n = shape.sample(random);
      return scales.map((scale) => scale * drawGamma(n, random));
    },
  });
}

/** A sum of more terms is not attempted: the correlation is then all but 1, or the observation far out in the tail. */
const MAX_TERMS = 100_000;
/** So many means out, the tail of an exponential margin underflows. */
const UNDERFLOW = 745;

/**
 * Downton's law is a geometric mixture over n of two independent gamma laws of shape n + 1. Such a gamma variable
 * passes x when a Poisson count of mean x is n or less, so one run of Poisson masses serves every n.
 */
function downtonPointLaw(means: readonly number[], correlation: number): PointLaw {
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
