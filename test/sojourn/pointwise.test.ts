import { describe, expect, test } from 'vitest';
import { createCopula } from '../../src/sojourn/copulas/parse.js';
import { copulaProbability } from '../../src/sojourn/copulas/pointwise.js';
import { discreteUniform } from '../../src/sojourn/families/discrete-uniform.js';
import { discreteWeibull } from '../../src/sojourn/families/discrete-weibull.js';
import { gamma } from '../../src/sojourn/families/gamma.js';
import { geometric } from '../../src/sojourn/families/geometric.js';
import { lognormal } from '../../src/sojourn/families/lognormal.js';
import { negativeBinomial } from '../../src/sojourn/families/negative-binomial.js';
import { poisson } from '../../src/sojourn/families/poisson.js';
import { weibull } from '../../src/sojourn/families/weibull.js';
import { expectClose } from './helpers.js';

describe('one-clock families at single points', () => {
  test.each([weibull(1, 2), weibull(0.3, 2), weibull(4, 1), gamma(0.5, 3), gamma(40, 1), lognormal(1, 2)])(
    'continuous family %#: the quantile inverts both tails, and the density is the slope',
    (family) => {
      for (const p of [1e-30, 0.01, 0.4]) {
        expectClose(family.logCdf(family.quantile(p)), Math.log(p), 1e-13);
        expectClose(family.logSurvival(family.quantile(1 - p, p)), Math.log(p), 1e-13);
        const x = family.quantile(p);
        const rise = (h) => family.cdf(x * (1 + h)) - family.cdf(x * (1 - h));
        const slope = (8 * rise(1e-4) - rise(2e-4)) / (12e-4 * x);
        expectClose(Math.exp(family.logDensity(x)), slope, 1e-8);
      }
      expect([family.logDensity(-1), family.cdf(0), family.logSurvival(0)]).toEqual([-Infinity, 0, -0]);
    },
  );

  test.each([
    poisson(30),
    geometric(0.01),
    negativeBinomial(3, 0.1),
    discreteWeibull(0.99, 1.5),
    discreteUniform(17),
  ])('discrete family %#: the quantile is the first point to reach its level', (family) => {
    for (const p of [1e-9, 0.123, 0.77]) {
      const k = family.quantile(p);
      expect(family.cdf(k + 0.5)).toBeGreaterThanOrEqual(p);
      expect(family.cdf(k - 0.5)).toBeLessThan(p);
      expectClose(Math.exp(family.logDensity(k)), family.cdf(k) - family.cdf(k - 1), 1e-12);
    }
    expect(family.logDensity(2.5)).toBe(-Infinity);
  });

  test('logarithms of tails go on where the tails underflow', () => {
    expectClose(gamma(2, 1).logSurvival(5000), Math.log(5001) - 5000, 1e-15);
    expectClose(poisson(5000).logCdf(1), Math.log(5001) - 5000, 1e-15);
    expectClose(weibull(2, 1).logSurvival(100), -10_000, 1e-15);
  });
});

describe('copulas at single points', () => {
  const frank = (t) => (u, v) => -Math.log1p((Math.expm1(-t * u) * Math.expm1(-t * v)) / Math.expm1(-t)) / t;
  test.each([
    ['clayton', 2, (u, v) => (u ** -2 + v ** -2 - 1) ** -0.5],
    ['gumbel', 3, (u, v) => Math.exp(-Math.cbrt(-(Math.log(u) ** 3) - Math.log(v) ** 3))],
    ['gumbel', 1, (u, v) => u * v],
    ['frank', 4, frank(4)],
    ['frank', -4, frank(-4)],
  ] as const)('%s %d has its textbook distribution function', (name, parameter, cdf) => {
    const copula = createCopula(name, parameter);
    const [below, above] = [(u) => [0, u, 1 - u] as const, (u) => [u, 1 - u, 0] as const];
    expectClose(copulaProbability(copula, [0.3, 0.8].map(below)), cdf(0.3, 0.8), 1e-14);
    expectClose(copulaProbability(copula, [0.3, 0.8].map(above)), cdf(0.3, 0.8) - 0.1, 1e-14);
  });

  test("the Gaussian copula has Sheppard's orthant probabilities", () => {
    const orthant = (axes) =>
      copulaProbability(createCopula('gaussian', 0.6), new Array(axes).fill([0, 0.5, 0.5]));
    expectClose(
      [orthant(2), orthant(3)],
      [1 / 4 + Math.asin(0.6) / (2 * Math.PI), 1 / 8 + (3 * Math.asin(0.6)) / (4 * Math.PI)],
      1e-14,
    );
  });
});
