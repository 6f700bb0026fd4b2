// The mean and variance of the cost against seeded paths, for dependent clocks where there is no closed form.
import { describe, expect, it } from 'vitest';
import { samplePaths } from '../../../src/chain/simulation/simulate.js';
import { MarkovRenewalChain, warrantyCost } from '../../../src/index.js';
import { exponential, fixed, gamma, independent, renewalModel, weibull } from './truths.js';

const PATHS = 40_000;
const COSTS = { 'new worn': 0, 'new repair': 5, 'worn repair': 2, 'repair new': -0.5 };
const costs = Object.entries(COSTS).map(([pair, cost]) => ({
  from: pair.split(' ')[0],
  to: pair.split(' ')[1],
  cost,
}));

function machine(axes, [early, wearing, late, repair]) {
  return new MarkovRenewalChain({
    states: ['new', 'worn', 'repair'],
    axes,
    transitions: [
      { from: 'new', to: 'repair', probability: 0.3, sojourn: early },
      { from: 'new', to: 'worn', probability: 0.7, sojourn: wearing },
      { from: 'worn', to: 'repair', probability: 1, sojourn: late },
      { from: 'repair', to: 'new', probability: 1, sojourn: repair },
    ],
  });
}

const usage = (age) => ({
  family: 'usage-rate',
  age,
  rate: { family: 'lognormal', meanLog: 10, sdLog: 0.5 },
});
const joined = (copula, parameter, ...margins) => ({ family: 'copula', copula, parameter, margins });
const poisson = (lambda) => ({ family: 'poisson', lambda });
const box = (limits) => (time) => limits.every((limit, u) => limit === null || time[u] <= limit);
const rectangle = (limits) => [{ limits }, box(limits)];
const union = (...rectangles) => [
  { region: { rectangles } },
  (time) => rectangles.some((limits) => box(limits)(time)),
];
const triangle = (intercepts) => [
  { region: { triangle: intercepts } },
  (time) => time.reduce((sum, t, u) => sum + t / (intercepts[u] ?? Infinity), 0) <= 1,
];

const SETTINGS = {
  'two clocks, usage rates and a Weibull shape of 0.6': {
    chain: machine(
      ['years', 'km'],
      [
        usage(weibull(0.6, 1)),
        usage(weibull(2, 1)),
        { family: 'downton', means: [0.7, 15_000], correlation: 0.6 },
        independent(exponential(0.02), fixed(0)),
      ],
    ),
    horizon: [5, 100_000],
    elapsed: [0.3, 5000],
    byRate: true,
    regions: {
      'a rectangle': rectangle([3, 60_000]),
      'an L': union([2, 90_000], [4, 40_000]),
      'a triangle': triangle([5, 100_000]),
      'a boundary': [
        {
          region: {
            boundary: [
              [1, 80_000],
              [4, 20_000],
            ],
          },
        },
        ([years, km]) => years <= 4 && km <= Math.min(80_000, 100_000 - 20_000 * years),
      ],
    },
  },
  'three clocks, one of them discrete': {
    chain: machine(
      ['years', 'km', 'starts'],
      [
        joined('clayton', 2, weibull(0.7, 1), weibull(0.7, 2e4), poisson(2)),
        joined('gaussian', 0.6, weibull(2, 1), gamma(3, 7000), poisson(3)),
        independent(exponential(0.7), exponential(15_000), poisson(2)),
        fixed(0.05, 0, 1),
      ],
    ),
    horizon: [5, 100_000, 16],
    elapsed: [0.3, 5000, 1],
    regions: {
      'a box': rectangle([3, 60_000, 9]),
      'a union of boxes': union([2, 90_000, 12], [4, 40_000, 8]),
      'a triangle with a discrete side': triangle([5, null, 15.5]),
    },
  },
  'three continuous clocks': {
    chain: machine(
      ['years', 'km', 'hours'],
      [
        joined('gaussian', 0.5, weibull(0.7, 1), weibull(0.8, 2e4), exponential(500)),
        independent(weibull(2, 1), gamma(3, 7000), weibull(1.5, 500)),
        independent(exponential(0.7), exponential(15_000), exponential(300)),
        independent(exponential(0.05), fixed(0), fixed(0)),
      ],
    ),
    horizon: [8, 160_000, 4000],
    regions: { 'a simplex': triangle([8, 160_000, 4000]) },
  },
};

function expectAgreement(found, totals) {
  const average = (values) => values.reduce((a, b) => a + b) / values.length;
  const mean = average(totals);
  const squares = totals.map((total) => (total - mean) ** 2);
  const variance = average(squares);
  const spread = average(squares.map((square) => (square - variance) ** 2));
  expect(found.error).toBeLessThan(0.02 * mean);
  expect(Math.abs(found.value - mean)).toBeLessThan(4 * Math.sqrt(variance / totals.length));
  expect(Math.abs(found.variance - variance)).toBeLessThan(4 * Math.sqrt(spread / totals.length));
}

function costOf({ states, times }, covers, rate = 0) {
  let total = 0;
  for (let n = 1; n < states.length; n++) {
    if (covers(times[n])) total += COSTS[`${states[n - 1]} ${states[n]}`] * Math.exp(-rate * times[n][0]);
  }
  return total;
}

describe.each(Object.entries(SETTINGS))('on %s', (_, { chain, horizon, elapsed, byRate, regions }) => {
  const common = { costs, variance: true, tolerance: 1e-2 };
  let drawn;
  // Every clock is followed to its horizon, as a region may leave some of them unlimited.
  const paths = () => (drawn ??= [...samplePaths(chain, { seed: 5, horizon, paths: PATHS })]);

  it.each(Object.entries(regions))(
    'the cost over %s agrees with simulation',
    { tags: ['sweep'] },
    (_, [cover, covers]) => {
      expectAgreement(
        warrantyCost(chain, { ...common, ...cover }),
        paths().map((path) => costOf(path, covers)),
      );
    },
  );

  if (!elapsed) return;
  const [cover, covers] = Object.values(regions)[0];

  it('a discounted cost does, whether or not that clock has a limit', { tags: ['sweep'] }, () => {
    for (const [{ limits }, within] of [[cover, covers], rectangle([null, ...cover.limits.slice(1)])]) {
      const found = warrantyCost(chain, { ...common, limits, discount: { axis: 'years', rate: 0.3 } });
      expectAgreement(
        found,
        paths().map((path) => costOf(path, within, 0.3)),
      );
    }
  });

  it('that of a unit in service does', { tags: ['sweep'] }, () => {
    // Under usage-rate the age at failure does not depend on the rate, so a path can be given the one that is read.
    const atRate = ({ states, times }) => {
      const extra = (times[1][0] * elapsed[1]) / elapsed[0] - times[1][1];
      return { states, times: times.map(([years, km]) => [years, km + extra]) };
    };
    const lasting = paths()
      .map((path) => (byRate ? atRate(path) : path))
      .filter(({ times }) => times[1].every((time, u) => time >= elapsed[u]));
    const fromNow = (time) => covers(time.map((t, u) => t - elapsed[u]));
    expectAgreement(
      warrantyCost(chain, { ...common, ...cover, elapsed }),
      lasting.map((path) => costOf(path, fromNow)),
    );
  });
});

describe('on two clocks, the number of renewals agrees with simulation', () => {
  const lognormal = (median, sdLog) => ({ family: 'lognormal', meanLog: Math.log(median), sdLog });
  const margins = [weibull(0.7, 1), gamma(2, 1e4)];
  const [cover, covers] = rectangle([3, 60_000]);

  it.each(
    Object.entries({
      exponential: independent(exponential(1), exponential(2e4)),
      weibull: independent(weibull(0.3, 1), weibull(3, 2e4)),
      gamma: independent(gamma(0.4, 2), gamma(5, 4000)),
      lognormal: independent(lognormal(1, 1.5), lognormal(2e4, 0.3)),
      downton: { family: 'downton', means: [1, 2e4], correlation: 0.9 },
      'usage-rate': usage(lognormal(0.8, 1)),
      'a Clayton copula': joined('clayton', 4, ...margins),
      'a Gumbel copula': joined('gumbel', 3, ...margins),
      'a Frank copula': joined('frank', -6, ...margins),
      'a Gaussian copula': joined('gaussian', -0.7, ...margins),
      'a shifted mixture': {
        family: 'mixture',
        components: [independent(...margins), fixed(0.4, 0)],
        weights: [0.8, 0.2],
        shift: [0.07, 900],
      },
    }),
  )('for %s', { tags: ['sweep'] }, (_, sojourn) => {
    const chain = new MarkovRenewalChain(renewalModel(sojourn, 2));
    const paths = [...samplePaths(chain, { seed: 11, horizon: cover.limits, paths: PATHS })];
    expectAgreement(
      warrantyCost(chain, { ...cover, variance: true, tolerance: 1e-2 }),
      paths.map(({ times }) => times.slice(1).filter(covers).length),
    );
  });
});
