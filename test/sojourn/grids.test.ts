import gammainc from '@stdlib/math-base-special-gammainc';
import { describe, expect, test } from 'vitest';
import { cutsOf, expectClose, gridOf, lawOf, range, sum } from './helpers.js';
import { copula } from './models.js';

const weibull = (shape, scale) => ({ family: 'weibull', shape, scale });
const gamma = (shape, scale) => ({ family: 'gamma', shape, scale });
const lognormal = (sdLog) => ({ family: 'lognormal', meanLog: 0, sdLog });

/** The sum of a square table's entries up to (i, j). */
function sumTo(table, width, i, j) {
  return sum(range(i + 1).map((row) => sum(table.subarray(row * width, row * width + j + 1))));
}

describe('the masses of a fine grid add up to the distribution function', () => {
  const step = 1 / 128;
  const level = (x, shape) => -Math.expm1(-(x ** shape));
  const joined = (name, parameter, cdf) => [
    name,
    copula(name, parameter, weibull(0.7, 1), weibull(2, 1)),
    (x, y) => cdf(level(x, 0.7), level(y, 2)),
  ];
  const downton = (x, y) =>
    sum(range(80).map((n) => 0.5 ** (n + 1) * gammainc(2 * x, n + 1) * gammainc(y, n + 1)));

  test.each([
    joined('clayton', 2, (u, v) => (u ** -2 + v ** -2 - 1) ** -0.5),
    joined('gumbel', 3, (u, v) => Math.exp(-Math.cbrt(-(Math.log(u) ** 3) - Math.log(v) ** 3))),
    joined('frank', -4, (u, v) => Math.log1p((Math.expm1(4 * u) * Math.expm1(4 * v)) / Math.expm1(4)) / 4),
    ['downton', { family: 'downton', means: [1, 2], correlation: 0.5 }, downton],
  ])('%s', (_, model, cdf) => {
    const law = lawOf(model, 2);
    const grid = gridOf([511, 511], [step, step]);
    const [mass, complement] = [law.mass(grid), law.complement(grid)];
    expect([mass.length, complement.length]).toEqual([512 * 512, 512 * 512]);
    for (const [i, j] of [
      [0, 0],
      [3, 400],
      [400, 3],
      [100, 130],
      [511, 511],
    ]) {
      const expected = cdf((i + 0.5) * step, (j + 0.5) * step);
      expectClose(sumTo(mass, 512, i, j), expected, 1e-13);
      expectClose(complement[512 * i + j], 1 - expected, 1e-13);
    }
  });
});

// The rows are short integrals over age and the marginal is one long one, so they share no nodes.
test.each([
  [weibull(0.3, 1), weibull(50, 2)],
  [weibull(50, 2), weibull(50, 2)],
  [lognormal(5), gamma(3, 0.5)],
  [{ ...weibull(2, 1), shift: 0.5 }, weibull(50, 2)],
])('the rows of a usage-rate law of %j and %j add up to its law of usage', (age, rate) => {
  const law = lawOf({ family: 'usage-rate', age, rate }, 2);
  const edges = range(70).map((k) => (k + 0.5) * 0.06);
  const cells = law.cells(cutsOf(edges, edges));
  const columns = range(71).map((j) => sum(range(71).map((i) => cells[71 * i + j])));
  expectClose(columns, law.marginal([1]).cells(cutsOf(edges)), 1e-10);
});

test('the narrow rows of a usage-rate law match the Gaussian copula that it equals', () => {
  const grid = gridOf([400, 60], [0.01, 0.2]);
  const law = lawOf({ family: 'usage-rate', age: lognormal(0.8), rate: lognormal(0.6) }, 2);
  expectClose(
    law.mass(grid),
    lawOf(copula('gaussian', 0.8, lognormal(0.8), lognormal(1)), 2).mass(grid),
    1e-10,
  );
});
