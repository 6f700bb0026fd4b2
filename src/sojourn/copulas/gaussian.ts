import type { BackendChoice } from '../../kernels/laws/kernels.js';
import { normalCells } from '../../kernels/laws/products.js';
import { sumOfProducts } from '../products.js';
import { drawNormal } from '../random.js';
import { exp } from '../../math/elementary.js';
import { normalCdf, normalLogDensity, normalQuantile } from '../../math/normal.js';
import type { Copula, Partition } from './copula.js';

/** Beyond this many standard deviations the normal density underflows. */
const FARTHEST = 38;

/**
 * The same correlation ρ > 0 between every two axes. The scores are then √ρ Z + √(1 − ρ) εᵤ, independent given the
 * common factor Z, so the cells are an integral over Z of products. It has no negative term, and the trapezoidal
 * rule takes it to rounding error.
 */
export function gaussian(correlation: number, backend: BackendChoice): Copula {
  const loading = Math.sqrt(correlation);
  const noise = Math.sqrt(1 - correlation);
  /** Tails past `farthest` standard deviations are dropped, of the common factor and of each εᵤ. */
  const integral = (axes: readonly Partition[], farthest: number): Float64Array => {
    const cuts = axes.map(({ below, above }) =>
      below.subarray(0, -1).map((u, i) => normalQuantile(u, above[i])),
    );
    const step = 0.75 / Math.sqrt(1 + (axes.length * correlation) / (1 - correlation));
    let widest = 0;
    for (const axis of cuts)
      for (const z of axis) if (Number.isFinite(z)) widest = Math.max(widest, Math.abs(z));
    const reach = Math.min(FARTHEST, farthest);
    const nodes = Math.ceil(Math.min(reach, widest * Math.sqrt(axes.length) + 9) / step);
    const common = Array.from({ length: 2 * nodes + 1 }, (_, n) => (n - nodes) * step);
    const weights = common.map((z) => step * exp(normalLogDensity(z)));
    return sumOfProducts(
      cuts,
      weights,
      (factor, u, n, on) =>
        on.columns.run(normalCells, on.cuts[u], cuts[u].length, loading * common[n], noise, reach, factor),
      backend,
    );
  };
  return {
    form: { correlation },
    cells: (axes) => integral(axes, Infinity),
    quickCells(axes) {
      // A steep law has nearly all of the box's probability in its last cells, so the box up to the middle cuts sets
      // the scale. It holds at least as much as it would with no correlation.
      const least = axes.reduce(
        (product, { below }) => product * (below[(below.length - 2) >> 1] ?? 1),
        1e-15,
      );
      return integral(axes, -normalQuantile(least));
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
