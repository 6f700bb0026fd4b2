import type { Law } from '../law.js';
import { sumOfProducts } from '../products.js';
import { drawGamma } from '../random.js';
import { exp, log, pow } from '../../math/elementary.js';
import { sumOver } from '../../math/sums.js';
import { defineLaw, NEGLIGIBLE } from '../tables.js';
import { fillCells, univariateLaw } from '../univariate.js';
import { gamma } from './gamma.js';
import { geometric } from './geometric.js';
import { weibull } from './weibull.js';
import { type Fitting, type JointFamily, times } from '../family.js';
import { MOST_DEPENDENT, POSITIVE, type Range } from '../fields.js';
import { pick } from '../../math/lists.js';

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
  law: ({ means, correlation }) => downtonLaw(means, correlation),
  marginal(model, axes) {
    const means = pick(model.means, axes);
    return axes.length === 1 ? { family: 'exponential', mean: means[0] } : { ...model, means };
  },
};

export const downtonFitting: Fitting = {
  family: downtonFamily,
  start: (clocks, correlation) => ({ means: clocks.map(({ scale }) => scale), correlation }),
};

/** Independent gamma laws that share a geometric shape. */
function downtonLaw(means: readonly number[], correlation: number): Law {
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
      const cells = sumOfProducts(cuts, weights, (factor, u, i) =>
        fillCells(factor, gamma(i + 1, scales[u]), cuts[u]),
      );
      cells[cells.length - 1] += left;
      return cells;
    },
    marginal: (axes) =>
      axes.length === 1
        ? univariateLaw(weibull(1, means[axes[0]]))
        : downtonLaw([means[1], means[0]], correlation),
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
