import { createHash } from 'node:crypto';
import gammaln from '@stdlib/math-base-special-gammaln';
import { describe, expect, test, vi } from 'vitest';
import { marginalSojourn, parseSojourn } from '../../src/sojourn/parse.js';
import { createRandom } from '../../src/sojourn/random.js';
import { tableLaw } from '../../src/sojourn/table.js';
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
import { copula, mix, LOG_TIME_MODELS, MODELS, smallGrid } from './models.js';
import reference from './reference.json';

const poissonMass = (k, mean) =>
  k < 0 ? 0 : k === 0 ? Math.exp(-mean) : Math.exp(k * Math.log(mean) - mean - gammaln(k + 1));

describe.each(MODELS)('%s', (_, axes, model) => {
  test('its tables and moments agree with its draws', { tags: ['sweep'] }, () => {
    const law = lawOf(model, axes);
    expectSimulationAgrees(law, smallGrid(law), 10_000);
  });

  test('its draws use no function that differs between engines', () => {
    const spies = ['exp', 'expm1', 'log', 'log1p', 'pow', 'sin', 'cos'].map((name) =>
      vi.spyOn(Math, name as 'exp'),
    );
    const law = lawOf(model, axes);
    const random = createRandom(1);
    range(20).forEach(() => law.sample(random));
    const calls = spies.flatMap((spy) => spy.mock.calls.flat());
    vi.restoreAllMocks();
    expect(calls.filter((x) => x > 0 && x < Infinity)).toEqual([]);
  });

  test('its saved copy reopens to the same bits', () => {
    const { law, model: saved } = parseSojourn(model, 'sojourn', axes);
    expect(saved).toEqual(model);
    expect(saved).not.toBe(model);
    expect(lawOf(JSON.parse(JSON.stringify(saved)), axes).mass(smallGrid(law))).toEqual(
      law.mass(smallGrid(law)),
    );
  });

  test('its marginals, as laws and as models, are sums of its cells', () => {
    const law = lawOf(model, axes);
    const cuts = cutsOf(...range(axes).map((u) => [1.1 + u / 4]));
    const cells = law.cells(cuts);
    expectClose(sum(cells), 1, 1e-14);
    for (const kept of [...range(axes).map((u) => [u]), range(axes).reverse()]) {
      const expected = range(2 ** kept.length).fill(0);
      cells.forEach(
        (p, at) => (expected[kept.reduce((to, u) => 2 * to + ((at >> (axes - 1 - u)) & 1), 0)] += p),
      );
      for (const marginal of [
        law.marginal(kept),
        lawOf(marginalSojourn(model as never, kept), kept.length),
      ]) {
        expectClose(marginal.cells(kept.map((u) => cuts[u])), expected, 1e-12);
      }
    }
  });
});

test.each(
  reference.map((item) => [JSON.stringify(item.model).replace(/"|,"margins.*/g, ''), item.cuts.length, item]),
)(
  'narrow cells and far tails of %s on %d axes match high-precision values',
  (_, axes, { model, cuts, cells }) => {
    const found = lawOf(model, axes).cells(cutsOf(...cuts));
    expectClose(found, cells, 1e-10);
    expect(Math.max(...cells.map((p, at) => Math.abs(p - found[at])))).toBeLessThan(1e-13);
  },
);

describe('discrete families against their definitions', () => {
  test.each([
    [{ family: 'poisson', lambda: 3.5 }, (k) => poissonMass(k, 3.5)],
    [{ family: 'poisson', lambda: 0 }, (k) => +(k === 0)],
    [{ family: 'geometric', p: 0.6 }, (k) => (k ? 0.6 * 0.4 ** (k - 1) : 0)],
    [{ family: 'geometric', p: 1 }, (k) => +(k === 1)],
    [
      { family: 'negative-binomial', size: 2.5, p: 0.5 },
      (k) => Math.exp(gammaln(k + 2.5) - gammaln(2.5) - gammaln(k + 1)) * 0.5 ** (k + 2.5),
    ],
    [{ family: 'negative-binomial', size: 2, p: 1 }, (k) => +(k === 0)],
    [
      { family: 'discrete-weibull', q: 0.7, beta: 1.2 },
      (k) => (k ? 0.7 ** ((k - 1) ** 1.2) - 0.7 ** (k ** 1.2) : 0),
    ],
    [
      { family: 'discrete-weibull', q: 0.9, beta: 0.55 },
      (k) => (k ? 0.9 ** ((k - 1) ** 0.55) - 0.9 ** (k ** 0.55) : 0),
    ],
    [
      { family: 'discrete-weibull', scale: 20, beta: 14 },
      (k) =>
        k > 0 ? Math.exp(-(((k - 1) / 20) ** 14)) * -Math.expm1(((k - 1) / 20) ** 14 - (k / 20) ** 14) : 0,
    ],
    [{ family: 'discrete-weibull', q: 0, beta: 2 }, (k) => +(k === 1)],
    [{ family: 'discrete-uniform', n: 70, shift: 2 }, (k) => (k > 2 && k <= 72 ? 1 / 70 : 0)],
  ])('%j', (model, mass) => {
    const law = lawOf(model);
    const masses = range(200_000).map(mass);
    const tails = masses.map(() => 0);
    for (let k = masses.length - 2; k >= 0; k--) tails[k] = tails[k + 1] + masses[k + 1];
    expectClose(law.mass(gridOf([120])), masses.slice(0, 121), 1e-12);
    expectClose(law.survival(gridOf([120])), tails.slice(0, 121), 1e-12);
    expectClose(law.complement(gridOf([120])), tails.slice(0, 121), 1e-12);
    const moment = (power, centre = 0) => sum(masses.map((p, k) => p * (k - centre) ** power));
    for (const power of [1, 2, 5]) expectClose(law.moment([power]), moment(power), 1e-11);
    expectClose(law.covariance(), moment(2, moment(1)), 1e-11);
  });

  test.each([
    [2, 3, 1],
    [0, 2, 1],
    [2, 0, 1],
    [2, 1, 0],
    [0, 0, 2],
  ])('bivariate Poisson %d, %d, %d', (alpha, beta, gamma) => {
    const law = lawOf({ family: 'bivariate-poisson', alpha, beta, gamma }, 2);
    const [a, b, c] = [alpha, beta, gamma].map((mean) => range(80).map((k) => poissonMass(k, mean)));
    const joint = range(80).map((x) =>
      range(80).map((y) => sum(range(Math.min(x, y) + 1).map((n) => a[x - n] * b[y - n] * c[n]))),
    );
    const over = (term) =>
      joint.reduce((all, row, x) => row.reduce((part, p, y) => part + p * term(x, y), all), 0);
    const grid = gridOf([45, 40]);
    const [mass, complement, survival] = [law.mass(grid), law.complement(grid), law.survival(grid)];
    for (const [i, j] of [
      [0, 0],
      [3, 1],
      [45, 0],
      [0, 40],
      [45, 40],
      [20, 33],
    ]) {
      expectClose(mass[41 * i + j], joint[i][j], 1e-12);
      expectClose(
        complement[41 * i + j],
        over((x, y) => +(x > i || y > j)),
        1e-12,
      );
      expectClose(
        survival[41 * i + j],
        over((x, y) => +(x > i && y > j)),
        1e-12,
      );
    }
    expectClose(
      law.moment([3, 2]),
      over((x, y) => x ** 3 * y ** 2),
      1e-13,
    );
  });
});

describe('extreme parameters', () => {
  test('a Poisson mean of 10,000', () => {
    const law = lawOf({ family: 'poisson', lambda: 10_000 });
    const mass = law.mass(gridOf([14_000]));
    expectClose(sum(mass), 1, 1e-14);
    expectClose(mass[8500] / mass[8499], 10_000 / 8500, 1e-12);
    expectClose(law.survival(gridOf([11_200]))[11_200], sum(mass.subarray(11_201)), 1e-12);
    expectSimulationAgrees(law, gridOf([12], [830]));
    const joint = lawOf({ family: 'bivariate-poisson', alpha: 10_000, beta: 0, gamma: 30 }, 2);
    const expected = sum(range(120).map((n) => poissonMass(n, 30) * sum(mass.subarray(11_201 - n))));
    expectClose(joint.cells(cutsOf([11_200], []))[1], expected, 1e-12);
  });

  test('a geometric p of 1e-9, on a million points', () => {
    const law = lawOf({ family: 'geometric', p: 1e-9 });
    const tail = (k) => Math.exp(k * Math.log1p(-1e-9));
    expectClose(law.mass(gridOf([1e6]))[1e6], 1e-9 * tail(1e6 - 1), 1e-14);
    expectClose(law.complement(gridOf([1e6]))[5e5], tail(5e5), 1e-15);
    expectClose([law.moment([1]), law.moment([2])], [1e9, 2e18 - 1e9], 1e-15);
  });

  test('a discrete Weibull law with a mean of a billion is summed', () => {
    const q = 1 - 2 ** -30;
    const law = lawOf({ family: 'discrete-weibull', q, beta: 1 });
    expectClose([law.moment([1]), law.covariance()[0][0]], [2 ** 30, q * 2 ** 60], 1e-11);
  });

  test('a Weibull shape of 0.3', () => {
    const law = lawOf({ family: 'weibull', shape: 0.3, scale: 2 });
    const expected = range(1001).map((k) => Math.exp(-((((k + 0.5) * 5000) / 2) ** 0.3)));
    expectClose(law.survival(gridOf([1000], [5000])), expected, 1e-12);
    expectClose(law.mass(gridOf([0], [4e-100])), 1e-30, 1e-13);
    expectClose(law.moment([2]), 4 * Math.exp(gammaln(1 + 2 / 0.3)), 1e-13);
  });

  test("Downton's law without correlation is a product of exponentials", () => {
    const margins = [1, 2].map((mean) => ({ family: 'exponential', mean }));
    const grid = gridOf([20, 20], [4, 0.01]);
    const law = lawOf({ family: 'downton', means: [1, 2], correlation: 0 }, 2);
    expectClose(law.mass(grid), lawOf({ family: 'independent', margins }, 2).mass(grid), 1e-12);
    expectClose(law.moment([3, 2]), 6 * 8, 1e-15);
  });

  test('the geometric law of p = 1e-4 has mean 10,000', () => {
    expectClose(lawOf({ family: 'geometric', p: 1e-4 }).moment([1]), 10_000, 1e-15);
  });

  test('a huge Weibull shape keeps its tiny variance', () => {
    const variance = (shape) => lawOf({ family: 'weibull', shape, scale: 1 }).covariance();
    expectClose(variance(1e12), Math.PI ** 2 / 6e24, 1e-11);
    expectClose(variance(150), Math.exp(gammaln(1 + 2 / 150)) - Math.exp(2 * gammaln(1 + 1 / 150)), 1e-10);
  });

  test('a draw too large for a double is infinite', () => {
    expect(lawOf({ family: 'negative-binomial', size: 1e12, p: 1e-300 }).sample(createRandom(1))).toEqual([
      Infinity,
    ]);
  });

  test('a moment of order 100 is computed, and a higher one refused', () => {
    const law = lawOf({ family: 'discrete-uniform', n: 2, shift: 1 });
    expectClose(law.moment([100]), (2 ** 100 + 3 ** 100) / 2, 1e-13);
    expect(refusal(() => law.moment([1e9]))).toMatch(/^LIMIT_EXCEEDED.*the limit is 100/);
  });

  test('a moment too large for a double is refused', () => {
    expect(refusal(() => lawOf({ family: 'lognormal', meanLog: 0, sdLog: 30 }).moment([2]))).toMatch(
      /^OVERFLOW/,
    );
  });
});

describe('moments and fine grids against closed forms', () => {
  const lognormal = (sdLog) => ({ family: 'lognormal', meanLog: 0, sdLog });

  test.each([-0.5, 0.3, 0.99])('lognormal margins under a Gaussian copula of %d', (rho) => {
    const law = lawOf(copula('gaussian', rho, lognormal(0.5), lognormal(1)), 2);
    expectClose(law.covariance()[0][1], Math.exp(0.625) * Math.expm1(rho * 0.5), 1e-9);
    expectClose(law.moment([2, 1]), Math.exp(1 + rho), 1e-9);
  });

  test('a mixed moment on three axes', () => {
    const law = lawOf(
      copula('gaussian', 0.4, lognormal(0.2), lognormal(0.2), { family: 'discrete-uniform', n: 1 }),
      3,
    );
    expectClose(law.moment([1, 1, 1]), Math.exp(0.04 * 1.4), 1e-9);
  });

  test('margins whose scales differ by 1e12, or that are narrow and far apart', () => {
    const scaled = (meanLog, sdLog) => ({ family: 'lognormal', meanLog, sdLog });
    const law = lawOf(copula('gaussian', 0.5, scaled(-14, 0.001), scaled(14, 2)), 2);
    expectClose(law.covariance()[0][1], Math.exp(2 + 5e-7) * Math.expm1(0.001), 1e-9);
    const apart = mix(scaled(0, 0.01), scaled(10, 0.01));
    const loose = lawOf(copula('frank', 1e-13, apart, lognormal(1)), 2);
    expectClose(loose.moment([1, 1]), lawOf(apart).moment([1]) * Math.exp(0.5), 1e-9);
  });

  test("a discrete copula's mixed moment is the sum over its masses", () => {
    const law = lawOf(
      copula('clayton', 3, { family: 'geometric', p: 0.1 }, { family: 'poisson', lambda: 90 }),
      2,
    );
    const terms = law.mass(gridOf([400, 199])).map((p, at) => p * Math.floor(at / 200) ** 2 * (at % 200));
    expectClose(law.moment([2, 1]), sum(terms), 1e-9);
  });

  test('a usage rate and an age that are lognormal make a Gaussian copula', () => {
    const law = lawOf({ family: 'usage-rate', age: lognormal(0.8), rate: lognormal(0.6) }, 2);
    const grid = gridOf([60, 300], [0.1, 0.05]);
    expectClose(
      law.mass(grid),
      lawOf(copula('gaussian', 0.8, lognormal(0.8), lognormal(1)), 2).mass(grid),
      1e-10,
    );
    const long = gridOf([20_000], [0.01]);
    expectClose(law.marginal([1]).survival(long), lawOf(lognormal(1)).survival(long), 1e-11);
    expectClose(law.moment([2, 3]), Math.exp((25 * 0.64 + 9 * 0.36) / 2), 1e-14);
  });
});

describe('points on a continuous axis', () => {
  test('they are rounded to the nearest multiple of the step', () => {
    const law = lawOf({ family: 'table', at: [1, 2], probabilities: [0.25, 0.75] });
    expect([...law.mass(gridOf([6], [0.3]))]).toEqual([0, 0, 0, 0.25, 0, 0, 0]);
    expect(law.complement(gridOf([7], [0.3])).slice(6)).toEqual(Float64Array.of(0.75, 0));
    const masses = range(8).map((k) => poissonMass(k, 4));
    const expected = [masses.slice(0, 2), masses.slice(2, 5), masses.slice(5)].map(sum);
    expectClose(lawOf({ family: 'poisson', lambda: 4 }).mass(gridOf([2], [3])), expected, 1e-13);
  });

  test('a fractional point or shift makes an axis continuous', () => {
    expect(lawOf({ family: 'table', at: [[0.5, 1]], probabilities: [1] }, 2).continuous).toEqual([
      true,
      false,
    ]);
    expect(lawOf({ family: 'poisson', lambda: 1, shift: 0.5 }).continuous).toEqual([true]);
  });
});

test('a lattice ignores points of no probability, and a law at 0 is instant', () => {
  const points = (...at) => ({ family: 'table', at, probabilities: [0.5, 0.5, 0] });
  expect(lawOf(points(3, 9, 4)).lattice(0)).toEqual({ offset: 3, span: 6 });
  expect(lawOf({ ...mix(points(3, 9, 4), points(7, 7, 0)), shift: 1 }).lattice(0)).toEqual({
    offset: 4,
    span: 2,
  });
  expect(lawOf({ family: 'gamma', shape: 1, scale: 1 }).lattice(0)).toBeUndefined();
  expect(lawOf(points(0, 0, 1)).isInstant()).toBe(true);
  expect(lawOf({ family: 'geometric', p: 1, shift: -1 }).isInstant()).toBe(true);
  expect(lawOf({ family: 'poisson', lambda: 1e-300 }).isInstant()).toBe(false);
});

test('a table of a million points keeps its sums exact to rounding', () => {
  const law = tableLaw(
    range(1e6).map((i) => [i % 1000, Math.floor(i / 1000)]),
    range(1e6).fill(1e-6),
  );
  expectClose(law.survival(gridOf([0, 1])), [0.999 * 0.999, 0.999 * 0.998], 1e-15);
  expectClose(law.moment([1, 1]), 499.5 ** 2, 1e-15);
});

// Not an independent value: it pins the stream, so that another engine or a later release cannot change it unnoticed.
test('a seed gives the same draws, to the last bit, wherever this runs', () => {
  const random = createRandom(2024);
  const hashOf = (models) => {
    const laws = models.map(([, axes, model]) => lawOf(model, axes));
    const draws = laws.flatMap((law) => range(50).map(() => law.sample(random)));
    return createHash('sha256').update(JSON.stringify(draws)).digest('hex').slice(0, 16);
  };
  // A law that the first hash does not cover gets another, so that a pinned one is never rewritten.
  const isApart = ([name]) => name === 'discrete-weibull by its scale';
  expect(
    hashOf(MODELS.filter((row) => !isApart(row) && !LOG_TIME_MODELS.includes(row))),
  ).toMatchInlineSnapshot(`"e552493be1bc0886"`);
  expect(hashOf(MODELS.filter(isApart))).toMatchInlineSnapshot(`"161c6049c7de3588"`);
  expect(hashOf(LOG_TIME_MODELS)).toMatchInlineSnapshot(`"be49473a18bfceff"`);
});
