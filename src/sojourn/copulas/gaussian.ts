import { sumOfProducts } from '../products.js';
import { drawNormal } from '../random.js';
import { exp } from '../../math/elementary.js';
import { normalCdf, normalLogDensity, normalQuantile } from '../../math/normal.js';
import { fillCells } from '../univariate.js';
import type { Copula } from './copula.js';

/** Beyond this many standard deviations the normal density underflows. */
const FARTHEST = 38;

/**
 * The same correlation ρ > 0 between every two axes. The scores are then √ρ Z + √(1 − ρ) εᵤ, independent given the
 * common factor Z, so the cells are an integral over Z of products. It has no negative term, and the trapezoidal
 * rule takes it to rounding error.
 */
export function gaussian(correlation: number): Copula {
  const loading = Math.sqrt(correlation);
  const noise = Math.sqrt(1 - correlation);
  return {
    form: { correlation },
    cells(axes) {
      const cuts = axes.map(({ below, above }) =>
        below.subarray(0, -1).map((u, i) => normalQuantile(u, above[i])),
      );
      const step = 0.75 / Math.sqrt(1 + (axes.length * correlation) / (1 - correlation));
      let widest = 0;
      for (const axis of cuts)
        for (const z of axis) if (Number.isFinite(z)) widest = Math.max(widest, Math.abs(z));
      const nodes = Math.ceil(Math.min(FARTHEST, widest * Math.sqrt(axes.length) + 9) / step);
      const common = Array.from({ length: 2 * nodes + 1 }, (_, n) => (n - nodes) * step);
      const weights = common.map((z) => step * exp(normalLogDensity(z)));
      return sumOfProducts(cuts, weights, (factor, u, n) => {
        const mean = loading * common[n];
        const cdf = (z: number): number => normalCdf((z - mean) / noise);
        const survival = (z: number): number => normalCdf((mean - z) / noise);
        fillCells(factor, { continuous: true, cdf, survival }, cuts[u]);
      });
    },
    sample(axes, random) {
      const common = loading * drawNormal(random);
      return Array.from({ length: axes }, () => {
        const z = common + noise * drawNormal(random);
        return { lower: normalCdf(z), upper: normalCdf(-z) };
      });
    },
  };
}
