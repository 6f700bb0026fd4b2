// Units in service under the usage families, whose readings reveal their rate.
import { describe, expect, it } from 'vitest';
import {
  failureProbability,
  MarkovRenewalChain,
  simulate,
  stateProbabilities,
  timeToFailure,
  warrantyCost,
} from '../../../src/index.js';
import { weibullAverage, weibullCdf } from './chain-cases.js';
import { exponential, gamma, gammaSum, independent, integral, renewalModel, weibull } from './truths.js';

const lognormal = (median, sdLog) => ({ family: 'lognormal', meanLog: Math.log(median), sdLog });
const usage = (age, rate) => ({ family: 'usage-rate', age, rate });
const accelerated = (exponent, age = weibull(2, 5)) => ({
  ...usage(age, lognormal(20_000, 0.4)),
  family: 'accelerated-usage',
  reference: 20_000,
  exponent,
});
const README = usage(weibull(2, 5), lognormal(20_000, 0.4));

/** A unit that ends in one of these ways, each `[probability, sojourn]`. */
const ending = (...ways) =>
  new MarkovRenewalChain({
    states: ['up', ...ways.map((_, n) => `way ${n}`)],
    axes: [
      { name: 'years', step: 0.1 },
      { name: 'km', step: 2500 },
    ],
    transitions: ways.map(([probability, sojourn], n) => ({
      from: 'up',
      to: `way ${n}`,
      probability,
      sojourn,
    })),
  });
const firstFailure = (life, limits, elapsed) => warrantyCost(ending([1, life]), { limits, elapsed }).value;
const between = (from, to, scale = 5) => -Math.expm1((from / scale) ** 2 - (to / scale) ** 2);
const refused = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) });

describe('a unit keeps the rate that its readings show', () => {
  it('in a warranty', () => {
    expect(firstFailure(README, [1, 20_000], [2, 40_000])).toBeCloseTo(between(2, 3), 11);
    expect(firstFailure(README, [1, 20_000], [2, 80_000])).toBeCloseTo(between(2, 2.5), 11);
    expect(firstFailure(accelerated(1.5), [1, 20_000], [2, 80_000])).toBeCloseTo(
      between(2, 2.5, 5 / 2 ** 1.5),
      11,
    );
  });

  it('with a discount on either clock, under a sloping edge', () => {
    const region = { triangle: [3, 90_000] };
    for (const [axis, rate] of [
      [0, 0.3],
      [1, 1e-5],
    ]) {
      const found = warrantyCost(ending([1, README]), {
        region,
        elapsed: [2, 60_000],
        discount: { axis, rate },
        variance: true,
      });
      const [once, twice] = [0.3, 0.6].map((r) =>
        weibullAverage(weibull(2, 5), (t) => Math.exp(-r * (t - 2)), 2, 3.5),
      );
      expect(Math.abs(found.value - once)).toBeLessThanOrEqual(found.error);
      expect(Math.abs(found.variance - (twice - once * once))).toBeLessThanOrEqual(found.varianceError);
      expect(found.converged).toBe(true);
    }
  });

  const [chain, start] = [ending([1, README]), { up: ['up'], elapsed: [2, 60_000] }];

  it('on a grid, and at a time', () => {
    const grid = failureProbability(chain, { ...start, horizon: [12, 12] });
    for (const k of [
      [0, 0],
      [3, 12],
      [12, 3],
      [12, 12],
    ]) {
      const years = Math.min((k[0] + 0.5) * 0.1, ((k[1] + 0.5) * 2500) / 30_000);
      expect(grid.get(k)).toBeCloseTo(between(2, 2 + years), 12);
    }
    expect(failureProbability(chain, { ...start, at: [2, 45_000] }).value).toBeCloseTo(between(2, 3.5), 11);
  });

  it('in moments and draws', () => {
    const left = weibullAverage(weibull(2, 5), (t) => t - 2, 2, Infinity);
    const { mean, correlation } = timeToFailure(chain, start);
    expect([mean[0] / left, mean[1] / left / 30_000, correlation[0][1]]).toEqual(
      [1, 1, 1].map((x) => expect.closeTo(x, 9)),
    );
    const paths = simulate(chain, { seed: 1, paths: 400, horizon: [99, 1e7], elapsed: start.elapsed });
    const draws = paths.map(({ times }) => times[1]);
    expect(draws.filter(([years, km]) => Math.abs(km / years - 30_000) > 1e-8)).toEqual([]);
    expect(Math.abs(draws.reduce((all, [years]) => all + years, 0) / 400 - left)).toBeLessThan(
      (4 * 2.2) / 20,
    );
  });

  it('through a shift, and with the clocks in the other order', () => {
    const shifted = { ...README, shift: [0.5, 1000] };
    expect(firstFailure(shifted, [1, 20_000], [2.5, 81_000])).toBeCloseTo(between(2, 2.5), 11);
    expect(firstFailure(shifted, [3.3, 60_600], [0.2, 400])).toBeCloseTo(
      firstFailure(README, [3, 60_000]),
      11,
    );
    const turned = { family: 'marginal', sojourn: shifted, axes: [1, 0] };
    expect(firstFailure(turned, [20_000, 1], [81_000, 2.5])).toBeCloseTo(between(2, 2.5), 11);
  });
});

it.each([
  [README, 0.1033],
  [accelerated(1.3), undefined],
])(
  'the costs of a fleet from the age of 2 add up to those of its third year',
  { tags: ['sweep'] },
  (life, printed) => {
    const { exponent = 0 } = life;
    const chain = new MarkovRenewalChain(renewalModel(life, 2));
    const cost = (limits, elapsed) =>
      warrantyCost(chain, { limits, elapsed, repair: 'none', tolerance: 1e-2 }).value;
    // Over the normal score of the rate, of the units that are working and still covered.
    const share = (z) => {
      const rate = 20_000 * Math.exp(0.4 * z);
      const working = 1 - weibullCdf(weibull(2, 5 * Math.exp(-0.4 * z * exponent)), 2);
      return (
        (Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI)) *
        working *
        cost([1, 60_000 - 2 * rate], [2, 2 * rate])
      );
    };
    const simpson = (from, to, n) =>
      Array.from(
        { length: n + 1 },
        (_, k) => (k % n === 0 ? 1 : 2 + 2 * (k % 2)) * share(from + ((to - from) * k) / n),
      ).reduce((a, b) => a + b) *
      ((to - from) / n / 3);
    const fleet = simpson(-6, 0, 60) + simpson(0, Math.log(1.5) / 0.4 - 1e-12, 20);
    expect(fleet).toBeCloseTo(cost([3, 60_000]) - cost([2, 60_000]), 6);
    if (printed) expect(fleet).toBeCloseTo(printed, 4);
  },
);

describe('the rate changes the probabilities of the next states', () => {
  const [slow, fast] = [usage(exponential(2), gamma(2, 1e4)), usage(weibull(2, 5), gamma(4, 1e4))];
  const elapsed = [2, 60_000];
  // The density of the rate of 30,000, and the chance of lasting two years.
  const [densities, lasting] = [
    [3, 4.5],
    [Math.exp(-1), Math.exp(-0.16)],
  ];
  const [slowly, quickly] = [0.4, 0.6].map((prior, k) => prior * densities[k] * lasting[k]);
  const endings = (chain) => stateProbabilities(chain, { at: [1e3, null], elapsed }).value.slice(1);

  it('among transitions, and within a mixture', () => {
    expect(endings(ending([0.4, slow], [0.6, fast]))[0]).toBeCloseTo(slowly / (slowly + quickly), 11);
    const mixed = { family: 'mixture', components: [slow, fast], weights: [0.4, 0.6] };
    const expected = (slowly * -Math.expm1(-0.5) + quickly * between(2, 3)) / (slowly + quickly);
    expect(firstFailure(mixed, [1, 50_000], elapsed)).toBeCloseTo(expected, 11);
  });

  it('but says nothing for or against a law of another family', () => {
    const other = independent(exponential(4), exponential(1e5));
    const weights = [slowly / 3.9, quickly / 3.9, Math.exp(-0.5 - 0.6)];
    const expected = weights.map((weight) =>
      expect.closeTo(weight / (weights[0] + weights[1] + weights[2]), 11),
    );
    expect(endings(ending([0.2, slow], [0.3, fast], [0.5, other]))).toEqual(expected);
  });

  it('and leaves them alone where the rate has one law, however narrow', () => {
    const [a, b] = [exponential(2), weibull(2, 5)].map((age) => usage(age, lognormal(20_000, 1e-12)));
    const expected = (0.4 * lasting[0]) / (0.4 * lasting[0] + 0.6 * lasting[1]);
    expect(endings(ending([0.4, a], [0.6, b]))[0]).toBeCloseTo(expected, 11);
  });
});

describe('readings of 0', () => {
  it('on both clocks are a new unit', () => {
    expect(firstFailure(README, [3, 60_000], [0, 0])).toBe(firstFailure(README, [3, 60_000]));
  });

  it('of usage are a unit that stands still', () => {
    expect(firstFailure(README, [1, 0], [2, 0])).toBeCloseTo(between(2, 3), 11);
    expect(timeToFailure(ending([1, README]), { up: ['up'], elapsed: [2, 0] }).mean[1]).toBe(0);
    expect(firstFailure(accelerated(0.5), [100, 1], [2, 0])).toBe(0);
    expect(() =>
      warrantyCost(ending([0.5, README], [0.5, accelerated(1)]), { limits: [1, 1], elapsed: [2, 0] }),
    ).toThrow(refused('UNSUPPORTED', /never end and others do/));
  });

  it('of age, or any that the rate cannot give, are refused', () => {
    const noRate = refused('UNDEFINED_QUANTITY', /must be a rate that a unit in "up" can have/);
    expect(() => firstFailure(README, [1, 1], [0, 500])).toThrow(noRate);
    expect(() => firstFailure(usage(weibull(2, 5), gamma(2, 1, 10)), [1, 1], [2, 19])).toThrow(noRate);
    expect(() => firstFailure(README, [1, 1], [200, 4e6])).toThrow(
      refused('UNDEFINED_QUANTITY', /can outlast/),
    );
  });
});

it('later lives follow one on a line to the default tolerance, with the corner on that line', () => {
  // With an exponential first life and gamma ones after it, each count is one integral.
  const next = [gamma(2, 0.5), gamma(3, 7000)];
  const model = renewalModel(independent(...next), 2);
  const chain = new MarkovRenewalChain({
    ...model,
    states: ['first', 'up'],
    transitions: [
      { from: 'first', to: 'up', probability: 1, sojourn: usage(exponential(1), gamma(4, 5000)) },
      ...model.transitions,
    ],
  });
  const later = (t) =>
    Array.from(
      { length: 15 },
      (_, n) => gammaSum(next[0], n, 3 - t) * gammaSum(next[1], n, 20_000 * (3 - t)),
    ).reduce((a, b) => a + b);
  const found = warrantyCost(chain, { limits: [3, 60_000], elapsed: [1, 20_000], maxPoints: 20_000 });
  expect(found.converged).toBe(true);
  expect(Math.abs(found.value - integral((t) => Math.exp(-t) * later(t), 0, 3))).toBeLessThanOrEqual(
    found.error,
  );
});
