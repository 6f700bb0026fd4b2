import { describe, expect, it } from 'vitest';
import { bestReplacement } from '../../src/reliability/replacement/index.js';

const unit = (sojourn, axes = ['hours'], more = {}) => ({
  states: ['up'],
  axes,
  transitions: [{ from: 'up', to: 'up', probability: 1, sojourn }],
  ...more,
});
const weibull = (shape, scale) => ({ family: 'weibull', shape, scale });
const driven = (exponent, more) =>
  unit(
    {
      family: 'accelerated-usage',
      age: weibull(3, 5),
      rate: { family: 'lognormal', meanLog: Math.log(20_000), sdLog: 0.5 },
      reference: 20_000,
      exponent,
    },
    ['years', 'km'],
    more,
  );
const prices = { planned: 1, failure: 6 };

describe('bestReplacement', () => {
  it('finds the best age', () => {
    const best = bestReplacement(unit(weibull(2.5, 1000)), { planned: 1, failure: 5 });
    expect(best.limits[0]).toBeCloseTo(493.047, 3);
    // At the best age the cost is the hazard times the extra cost of a failure.
    expect(best.value / ((4 * 2.5 * best.limits[0] ** 1.5) / 1000 ** 2.5)).toBeCloseTo(1, 6);
    expect(best.runToFailure).toBeCloseTo(5 / 887.2638175030753, 14);
    expect(best.warnings).toEqual([]);
  });

  it.each([1.2, 3, 40])('has the closed form under minimal repair, for the shape %s', (shape) => {
    const age = 1000 * (50 / (shape - 1)) ** (1 / shape);
    const best = bestReplacement(unit(weibull(shape, 1000), ['hours'], { repair: 'minimal' }), {
      planned: 50,
      failure: 1,
    });
    expect(best.limits[0] / age).toBeCloseTo(1, 5);
    expect(Math.abs(best.value - (50 * shape) / (shape - 1) / age)).toBeLessThanOrEqual(best.error);
    expect(best.runToFailure).toBe(Infinity);
  });

  it.each([
    ['a falling hazard', weibull(0.7, 100), prices, 6 / 126.582350605728, /hazard does not rise/],
    ['a constant one', { family: 'exponential', mean: 100 }, prices, 0.06, /hazard does not rise/],
    [
      'the same, patched',
      { family: 'exponential', mean: 100 },
      { ...prices, repair: 'minimal' },
      0.06,
      /hazard/,
    ],
    [
      'a dear plan',
      weibull(2, 100),
      { planned: 6, failure: 6 },
      12 / 100 / Math.sqrt(Math.PI),
      /no less than/,
    ],
  ])('says that no limit pays for %s', (_, life, options, cost, cause) => {
    const { limits, value, runToFailure, warnings } = bestReplacement(unit(life), options);
    expect([limits, value]).toEqual([[Infinity], runToFailure]);
    expect(value).toBeCloseTo(cost, 10);
    expect(warnings).toEqual([expect.stringMatching(cause)]);
  });

  it('finds no cost in the long run where the mean life is infinite', () => {
    const [{ sojourn }] = driven(1).transitions;
    const idle = unit({ ...sojourn, rate: { family: 'gamma', shape: 0.8, scale: 20_000 } }, ['years', 'km'], {
      usageRate: 'per-life',
    });
    for (const model of [idle, unit({ ...weibull(3, 1), cure: 0.1 })]) {
      const { limits, value, warnings } = bestReplacement(model, prices);
      expect([limits.some(Number.isFinite), value]).toEqual([false, 0]);
      expect(warnings).toEqual([expect.stringMatching(/hazard falls to 0/)]);
    }
  });

  it('takes whole periods on a discrete clock', () => {
    const life = { family: 'table', at: [2, 7, 9], probabilities: [0.05, 0.6, 0.35] };
    const { limits, value } = bestReplacement(unit(life), prices);
    expect(limits).toEqual([6]);
    expect(value).toBeCloseTo((0.05 * 6 + 0.95) / (0.05 * 2 + 0.95 * 6), 13);
  });

  it('takes failure modes that race as one life', { tags: ['sweep'] }, () => {
    const mode = (to, scale) => ({ from: 'up', to, after: weibull(2.5, scale * 2 ** 0.4) });
    const race = {
      states: ['up', 'a', 'b'],
      axes: ['hours'],
      transitions: [mode('a', 1000), mode('b', 1000)],
    };
    expect(bestReplacement(race, { planned: 1, failure: 5 }).limits[0]).toBeCloseTo(493.047, 2);
  });

  it('finds an age and a mileage', { tags: ['sweep'] }, () => {
    // By quadrature over the rate, to 1e-12.
    const best = bestReplacement(driven(0.6), prices);
    expect(best.warnings).toEqual([expect.stringMatching(/keeps its rate.* higher.*usageRate/)]);
    expect(Math.abs(best.value - 0.6116200966012166)).toBeLessThanOrEqual(best.error);
    expect(best.error).toBeLessThan(1e-8);
    expect(best.limits[0] / 9.649154197817147).toBeCloseTo(1, 3);
    expect(best.limits[1] / 44137.28032080004).toBeCloseTo(1, 5);
  });

  it('averages the cost of each unit where it keeps its rate', { tags: ['sweep'] }, () => {
    const costAt = ([years, km]) => {
      let total = 0;
      for (let z = -7; z < 7; z += 0.005) {
        const rate = 20_000 * Math.exp(0.5 * z);
        const survival = (t) => Math.exp(-(((t / 5) * (rate / 20_000) ** 0.6) ** 3));
        const age = Math.min(years, km / rate);
        let length = 0;
        for (let k = 0.5; k < 400; k++) length += (survival((k * age) / 400) * age) / 400;
        total += (0.005 * Math.exp((-z * z) / 2) * (6 - 5 * survival(age))) / length;
      }
      return total / Math.sqrt(2 * Math.PI);
    };
    const { limits, value } = bestReplacement(driven(0.6, { usageRate: 'per-unit' }), prices);
    expect(value).toBeCloseTo(costAt(limits), 6);
    for (const by of [
      [1.1, 1],
      [0.9, 1],
      [1, 1.01],
      [1, 0.99],
    ])
      expect(costAt(limits.map((limit, u) => limit * by[u]))).toBeGreaterThan(costAt(limits));
  });

  it.each([
    ['replace', 'per-unit'],
    ['minimal', 'per-unit'],
  ])('limits only the clock by which a part wears: %s, %s', { tags: ['sweep'] }, (repair, usageRate) => {
    const alone = bestReplacement(unit(weibull(3, 5)), { ...prices, repair });
    const byAge = bestReplacement(driven(0, { usageRate }), { ...prices, repair });
    expect(byAge.limits).toEqual([expect.closeTo(alone.limits[0], 5), Infinity]);
    expect(byAge.value).toBeCloseTo(alone.value, 9);
    const byUse = bestReplacement(driven(1, { usageRate }), { ...prices, repair });
    expect(byUse.limits).toEqual([Infinity, expect.closeTo(20_000 * alone.limits[0], 1)]);
    expect(byUse.value).toBeCloseTo(alone.value * Math.exp(0.125), 9);
  });

  it('refuses what has no such policy', () => {
    const downton = unit({ family: 'downton', means: [4, 80_000], correlation: 0.6 }, ['years', 'km']);
    expect(() => bestReplacement(downton, prices)).toThrow(/needs a life of the family "usage-rate"/);
    const life = unit(weibull(2, 1));
    expect(() => bestReplacement(life, { planned: 0, failure: 1 })).toThrow(/planned is 0/);
    expect(() => bestReplacement(life, { planned: 1 })).toThrow(/failure is missing/);
    expect(() => bestReplacement(life, { ...prices, repair: 'none' })).toThrow(/repair is "none"/);
    const step = (from, to) => ({ from, to, probability: 1, sojourn: weibull(2, 1) });
    const stages = {
      states: ['new', 'worn'],
      axes: ['t'],
      transitions: [step('new', 'worn'), step('worn', 'new')],
    };
    expect(() => bestReplacement(stages, prices)).toThrow(/needs one life/);
  });
});
