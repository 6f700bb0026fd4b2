import { describe, expect, it } from 'vitest';
import { logIntegral } from '../../src/sojourn/likelihood/integral.js';
import { pointLaw } from '../../src/sojourn/likelihood/of-model.js';
import { logRay } from '../../src/sojourn/likelihood/ray.js';
import { logChance } from '../../src/fit/likelihood/evidence.js';
import { ended, running } from '../../src/fit/likelihood/readings.js';
import { parseSojourn } from '../../src/sojourn/parse.js';
import { expectRelative, gamma, lognormal, sum, weibull } from './helpers.js';

const margins = [weibull(1.7, 5), lognormal(1.5, 0.6)];
const copula = (name, parameter, inner = margins) => ({
  family: 'copula',
  copula: name,
  parameter,
  margins: inner,
});
const usage = { family: 'usage-rate', age: weibull(2, 5), rate: lognormal(0.1, 0.3) };
const accelerated = (exponent) => ({ ...usage, family: 'accelerated-usage', reference: 1.2, exponent });
const downton = { family: 'downton', means: [4, 6], correlation: 0.7 };
const CONTINUOUS = {
  independent: { family: 'independent', margins },
  gaussian: copula('gaussian', 0.8),
  'negative gaussian': copula('gaussian', -0.6),
  clayton: copula('clayton', 3),
  gumbel: copula('gumbel', 2.5),
  frank: copula('frank', 6),
  'negative frank': copula('frank', -4),
  downton,
  'usage-rate': usage,
  ...Object.fromEntries(
    [-0.4, 0, 0.6, 1, 1.4].map((power) => [`accelerated by ${power}`, accelerated(power)]),
  ),
  'shifted mixture': {
    family: 'mixture',
    components: [usage, downton],
    weights: [0.4, 0.6],
    shift: [0.25, 0.5],
  },
};
const counts = [
  { family: 'poisson', lambda: 4, shift: 1 },
  { family: 'negative-binomial', size: 3, p: 0.4 },
];
const DISCRETE = {
  'bivariate Poisson': { family: 'bivariate-poisson', alpha: 2, beta: 3, gamma: 1.5 },
  'bivariate Poisson without alpha': { family: 'bivariate-poisson', alpha: 0, beta: 3, gamma: 1.5 },
  'bivariate Poisson without gamma': { family: 'bivariate-poisson', alpha: 2, beta: 3, gamma: 0 },
  'gaussian counts': copula('gaussian', 0.5, counts),
  'gumbel counts': copula('gumbel', 2, counts),
};

/** The probability of a box from the tables that chains use, which share no formula with the likelihood's. */
function tabulated(model, low, high) {
  const cuts = low.map((x, u) => Float64Array.from([x, high[u]].filter(Number.isFinite)));
  const cells = parseSojourn(model, 'sojourn', low.length).law.cells(cuts);
  return cells[low.reduce((at, x, u) => at * (cuts[u].length + 1) + (x > -Infinity ? 1 : 0), 0)];
}

const INTERVALS = [
  [-Infinity, 1],
  [-0.5, 2],
  [3, 4],
  [2, 9],
  [4, Infinity],
  [14, Infinity],
  [-Infinity, Infinity],
];

describe('the chance of one observation', () => {
  it.each(Object.entries({ ...CONTINUOUS, ...DISCRETE }))(
    'is the tabulated one for any box: %s',
    (_, model) => {
      const law = pointLaw(model);
      for (const [a, b] of INTERVALS) {
        for (const [c, d] of INTERVALS) {
          expectRelative(Math.exp(law.logBox([a, c], [b, d])), tabulated(model, [a, c], [b, d]), 1e-7);
        }
      }
    },
  );

  it.each(Object.entries(CONTINUOUS))('is the limit of small boxes on exact clocks: %s', (_, model) => {
    const law = pointLaw(model);
    const h = 1e-4;
    for (const [x, y] of [
      [3, 4],
      [1, 2],
      [9, 6],
    ]) {
      const small = (wide) =>
        tabulated(model, [x - (wide === 0 ? 0.5 : h), y - (wide === 1 ? 0.5 : h)], [x + h, y + h]);
      expectRelative(Math.exp(law.logBox([x, y], [x, y])), small() / (4 * h * h), 1e-5);
      expectRelative(Math.exp(law.logBox([x - 0.5, y], [x + h, y])), small(0) / (2 * h), 1e-5);
      expectRelative(Math.exp(law.logBox([x, y - 0.5], [x, y + h])), small(1) / (2 * h), 1e-5);
    }
  });

  it.each(Object.entries(DISCRETE))('is the mass at whole numbers and 0 between them: %s', (_, model) => {
    const law = pointLaw(model);
    for (const k of [
      [0, 0],
      [1, 5],
      [6, 2],
      [9, 12],
    ]) {
      expectRelative(Math.exp(law.logBox(k, k)), tabulated(model, [k[0] - 1, k[1] - 1], k), 1e-8);
    }
    expect(law.logBox([2.5, 3], [2.5, 3])).toBe(-Infinity);
  });

  it.each([
    ['gaussian', 0.6],
    ['clayton', 2],
    ['gumbel', 1.8],
    ['frank', 5],
  ])('mixes exact, rounded and censored on three clocks: %s', (name, parameter) => {
    const model = copula(name, parameter, [...margins, gamma(2, 2)]);
    const found = pointLaw(model).logBox([3, 4, 2], [3, 5, Infinity]);
    expectRelative(Math.exp(found), tabulated(model, [3 - 1e-4, 4, 2], [3 + 1e-4, 5, Infinity]) / 2e-4, 1e-6);
  });

  it.each(Object.entries({ ...CONTINUOUS, ...DISCRETE }))(
    'is 1 − P(X ≤ k) when watching ends at a horizon: %s',
    (_, model) => {
      const term = running([4, 6], undefined, {
        censoring: 'horizon',
        rounding: [0, 0],
        roundingMode: 'nearest',
      });
      expectRelative(
        Math.exp(logChance(term, pointLaw(model))),
        1 - tabulated(model, [-Infinity, -Infinity], [4, 6]),
        1e-8,
      );
    },
  );

  it('is the same for a finely rounded duration as for its interval', () => {
    const how = { censoring: 'outlasted', rounding: [0.002], roundingMode: 'down' };
    const survival = (x) => Math.exp(-((x / 5) ** 1.7));
    const found = logChance(ended({ duration: [4] }, { ...how, spreads: [3] }), pointLaw(margins[0]));
    expectRelative(Math.exp(found), survival(4) - survival(4.002), 1e-7);
  });
});

describe('a censored spell whose clocks run in proportion', () => {
  it.each(Object.entries(CONTINUOUS).filter(([, model]) => pointLaw(model).logRay))(
    'has the shortcut of %s when integrated like any other',
    (_, model) => {
      const law = pointLaw(model);
      for (const reading of [
        [0.1, 0.15],
        [4, 3],
        [15, 30],
      ]) {
        expect(logRay({ ...law, logRay: undefined }, reading)).toBeCloseTo(law.logRay(reading, 1), 8);
      }
    },
  );

  it.each(Object.entries(CONTINUOUS))(
    'adds up over the second reading to the survival on the first: %s',
    (_, model) => {
      const law = pointLaw(model);
      const step = 0.04;
      const usages = Array.from({ length: 500 }, (_, n) => Math.exp(-14 + n * step));
      const total = sum(usages.map((y) => y * step * Math.exp(logRay(law, [3, y]))));
      expectRelative(total, tabulated(model, [3, -Infinity], [Infinity, Infinity]), 1e-5);
    },
  );
});

describe('the quadrature', () => {
  it('takes singular ends, narrow peaks and values far below the least double', () => {
    expect(logIntegral((x) => -0.7 * Math.log(x), 0, 1, [])).toBeCloseTo(-Math.log(0.3), 9);
    expect(logIntegral((x) => -x, 2000, Infinity, [])).toBeCloseTo(-2000, 8);
    const peak = logIntegral((x) => -(((x - 50) / 0.001) ** 2) / 2, 0, Infinity, [49.994, 50, 50.006]);
    expect(peak).toBeCloseTo(Math.log(0.001 * Math.sqrt(2 * Math.PI)), 7);
  });
});
