import type { Cuts } from '../law.js';
import { sumOfProducts } from '../products.js';
import { drawNormal } from '../random.js';
import { exp } from '../../math/elementary.js';
import { normalCdf, normalLogDensity, normalQuantile } from '../../math/normal.js';
import { fillCells } from '../univariate.js';
import type { Copula, Partition } from './copula.js';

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
  const stepFor = (axes: number): number => 0.75 / Math.sqrt(1 + (axes * correlation) / (1 - correlation));
  /** By the nodes `first` to `last` of the rule. A factor's tails are dropped past `farthest` standard deviations. */
  const integral = (cuts: Cuts, first: number, last: number, farthest: number): Float64Array => {
    const step = stepFor(cuts.length);
    const common = Array.from({ length: last - first + 1 }, (_, n) => (first + n) * step);
    const weights = common.map((z) => step * exp(normalLogDensity(z)));
    const tail = (z: number): number => (z < -farthest ? 0 : normalCdf(z));
    return sumOfProducts(cuts, weights, (factor, u, n) => {
      const mean = loading * common[n];
      const cdf = (z: number): number => tail((z - mean) / noise);
      const survival = (z: number): number => tail((mean - z) / noise);
      fillCells(factor, { continuous: true, cdf, survival }, cuts[u]);
    });
  };
  return {
    form: { correlation },
    cells(axes) {
      const cuts = scoresOf(axes);
      let widest = 0;
      for (const axis of cuts)
        for (const z of axis) if (Number.isFinite(z)) widest = Math.max(widest, Math.abs(z));
      const nodes = Math.ceil(Math.min(FARTHEST, widest * Math.sqrt(axes.length) + 9) / stepFor(axes.length));
      return integral(cuts, -nodes, nodes, Infinity);
    },
    quickCells(axes) {
      // The box holds at least as much as it would with no correlation. Tails of 1e-16 of that are dropped.
      const least = axes.reduce((product, { below }) => product * (below.at(-2) ?? 1), 1e-16);
      const farthest = Math.min(-normalQuantile(least), FARTHEST);
      const nodes = Math.ceil(farthest / stepFor(axes.length));
      return integral(scoresOf(axes), -nodes, nodes, farthest);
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

function scoresOf(axes: readonly Partition[]): Cuts {
  return axes.map(({ below, above }) => below.subarray(0, -1).map((u, i) => normalQuantile(u, above[i])));
}
