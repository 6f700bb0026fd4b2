import gammaln from '@stdlib/math-base-special-gammaln';
import { describe, expect, test, vi } from 'vitest';
import { marginalSojourn } from '../../src/sojourn/parse.js';
import { createRandom } from '../../src/sojourn/random.js';
import {
  cutsOf,
  expectClose,
  expectSimulationAgrees,
  gridOf,
  lawOf,
  range,
  refusal,
  sum,
} from './helpers.js';
import { copula, mix, smallGrid } from './models.js';

const weibull = (shape, scale, shift = 0) => ({ family: 'weibull', shape, scale, shift });
const gamma = (shape, scale, shift = 0) => ({ family: 'gamma', shape, scale, shift });
const lognormal = (sdLog) => ({ family: 'lognormal', meanLog: 0, sdLog });
const accelerated = (age, rate, exponent, reference = 1) => ({
  family: 'accelerated-usage',
  age,
  rate,
  reference,
  exponent,
});

describe.each([-0.5, 0.4, 1, 1.3])('with lognormal parts and an exponent of %d', (exponent) => {
  // The logarithms of age and usage are then jointly normal.
  const [a, r] = [0.5, 0.6];
  const sds = [0, 1].map((u) => Math.hypot(a, (u - exponent) * r));
  const correlation = (a * a - exponent * (1 - exponent) * r * r) / sds[0] / sds[1];
  const law = lawOf(accelerated(lognormal(a), lognormal(r), exponent), 2);
  const same = lawOf(copula('gaussian', correlation, ...sds.map(lognormal)), 2);

  test('narrow cells and far tails are those of a Gaussian copula', () => {
    const cuts = cutsOf([-1, 0, 1e-5, 0.5, 1, 1, 1.001, 1e5], [0, 0.001, 1, 1.002, 300, Infinity]);
    expectClose(law.cells(cuts), same.cells(cuts), 1e-10);
  });

  test('so is a fine grid', { tags: ['sweep'] }, () => {
    const grid = gridOf([1000, 60], [0.01, 0.2]);
    expectClose(law.mass(grid), same.mass(grid), 1e-10);
  });

  test('its moments are lognormal ones', () => {
    const moment = (p, q) => Math.exp((((p + q) * a) ** 2 + ((q - exponent * (p + q)) * r) ** 2) / 2);
    expectClose([law.moment([1, 0]), law.moment([2, 3])], [moment(1, 0), moment(2, 3)], 1e-13);
    expectClose(law.covariance()[0][1], moment(1, 1) - moment(1, 0) * moment(0, 1), 1e-13);
  });
});

const HARD = [
  [weibull(0.3, 1), weibull(50, 2)],
  [weibull(50, 2), gamma(3, 0.5)],
  [lognormal(5), gamma(0.2, 0.5)],
  [weibull(0.5, 1, 0.5), gamma(0.7, 1, 0.3)],
  [gamma(2, 1), lognormal(1e-12)],
  [weibull(2, 1), lognormal(0.01)],
];

test.each(HARD)(
  'with %j and %j, a tiny exponent gives the cells of usage-rate',
  { tags: ['sweep'] },
  (age, rate) => {
    const cuts = cutsOf([0.01, 0.6, 1, 1.1, 2.5], [0.02, 0.7, 1.3, 1.5, 4]);
    const expected = lawOf({ family: 'usage-rate', age, rate }, 2).cells(cuts);
    expectClose(lawOf(accelerated(age, rate, 1e-300), 2).cells(cuts), expected, 1e-10);
  },
);

test.each(HARD)('with %j and %j, the quick cells add up as the careful ones do', (age, rate) => {
  for (const [exponent, end] of [
    [0, 3],
    [0, 1e-3],
    [1.3, 3],
  ]) {
    const law = lawOf(accelerated(age, rate, exponent), 2);
    const cuts = cutsOf(...[1, 1.07].map((unit) => range(6).map((k) => unit * end * 0.6 ** (5 - k))));
    const [quick, careful] = [law.quickCells(cuts), law.cells(cuts)];
    const upTo = (cells, i, j) =>
      sum(range(i + 1).map((row) => sum(cells.subarray(7 * row, 7 * row + j + 1))));
    const gaps = range(36).map((at) =>
      [quick, careful].map((cells) => upTo(cells, Math.floor(at / 6), at % 6)),
    );
    expect(Math.max(...gaps.map(([x, y]) => Math.abs(x - y)))).toBeLessThanOrEqual(
      1e-13 * upTo(careful, 5, 5) + 1e-290,
    );
  }
});

test('at an exponent of 1, usage is the life times the reference rate', () => {
  const law = lawOf(accelerated(weibull(2, 5), gamma(4, 5000), 1, 20_000), 2);
  const grid = gridOf([30], [40_000]);
  expectClose(law.marginal([1]).survival(grid), lawOf(weibull(2, 100_000)).survival(grid), 1e-12);
  expectClose(law.covariance()[1][1], 1e10 * (1 - Math.PI / 4), 1e-13);
});

test.each([
  accelerated(weibull(3.9, 2), weibull(8, 1.2), 1.3),
  { ...accelerated(mix(weibull(2, 1), gamma(3, 0.5, 0.4)), gamma(2, 0.5, 0.4), 0.7, 1.5), shift: [0.2, 0.1] },
  accelerated(weibull(1.5, 2, 0.5), mix(gamma(3, 0.3, 0.2), lognormal(0.3)), -0.6),
])('the tables, moments and marginals of %j agree with its draws', { tags: ['sweep'] }, (model) => {
  const law = lawOf(model, 2);
  expectSimulationAgrees(law, smallGrid(law), 5000);
  const random = createRandom(1);
  const spies = ['exp', 'log', 'pow'].map((name) => vi.spyOn(Math, name as 'exp'));
  const draws = range(200).map(() => law.sample(random));
  expect(spies.flatMap((spy) => spy.mock.calls)).toEqual([]);
  vi.restoreAllMocks();
  for (const u of [0, 1]) {
    expect(Math.min(...draws.map((x) => x[u]))).toBeGreaterThanOrEqual(law.knots(u)[0]);
    expectClose(lawOf(marginalSojourn(model as never, [u])).moment([1]), law.moment([1 - u, u]), 1e-15);
  }
});

test('moments are closed forms, and one that is infinite is refused', () => {
  const gammaOf = (x) => Math.exp(gammaln(x));
  const withRate = (rate) => lawOf(accelerated(weibull(1, 3), rate, 1.25, 2), 2);
  expectClose(withRate(weibull(2, 2)).moment([1, 0]), 3 * gammaOf(1 - 1.25 / 2), 1e-13);
  expectClose(withRate(gamma(2, 2)).moment([1, 0]), 3 * gammaOf(0.75), 1e-13);
  expectClose(withRate(gamma(1e10, 2e-10)).moment([1, 0]), 3 * (1 + (1.25 * 2.25) / 2e10), 1e-13);
  for (const rate of [weibull(2, 2), gamma(2.5, 2)])
    expect(refusal(() => withRate(rate).covariance())).toMatch(/^UNDEFINED_QUANTITY.*infinite.*above 2.5/);
});

test.each([
  [{ reference: 0 }, /reference is 0/],
  [{ exponent: undefined }, /exponent is missing/],
  [{ rate: { family: 'poisson', lambda: 1 } }, /rate.family/],
])('%j is refused', (change, message) => {
  expect(refusal(() => lawOf({ ...accelerated(lognormal(1), lognormal(1), 1), ...change }, 2))).toMatch(
    message,
  );
});
