import { drawNormal } from '../random.js';
import { exp } from '../special/elementary.js';
import { normalCdf, normalLogDensity, normalQuantile } from '../special/normal.js';
import { addProduct, emptyCells } from '../tables.js';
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
      const cells = emptyCells(cuts);
      const factors = axes.map(({ masses }) => new Float64Array(masses.length));
      const step = 0.75 / Math.sqrt(1 + (axes.length * correlation) / (1 - correlation));
      let widest = 0;
      for (const axis of cuts)
        for (const z of axis) if (Number.isFinite(z)) widest = Math.max(widest, Math.abs(z));
      const nodes = Math.ceil(Math.min(FARTHEST, widest * Math.sqrt(axes.length) + 9) / step);
      for (let n = -nodes; n <= nodes; n++) {
        const mean = loading * n * step;
        const given = {
          continuous: true,
          cdf: (z: number): number => normalCdf((z - mean) / noise),
          survival: (z: number): number => normalCdf((mean - z) / noise),
        };
        factors.forEach((factor, u) => fillCells(factor, given, cuts[u]));
        addProduct(cells, step * exp(normalLogDensity(n * step)), factors);
      }
      return cells;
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
