import { describe, expect, it } from 'vitest';
import { warrantyCost, warrantyDistribution, warrantyLimit, warrantySurface } from '../../../src/index.js';
import { logPoissonMass } from '../../../src/math/gamma.js';
import { gaussRule } from '../../../src/math/quadrature.js';
import reference from '../../reference/contracts.json';
import { downton, expectAverage, expectCovers, perUnit, simulated, unit, varianceOf } from './contracts.js';
import { exponential, fixed, gamma, gammaCdf, independent, weibull } from './truths.js';

const limits = [3, 60_000];

describe.each([
  ['a rate for each unit', perUnit, reference.ratePerUnit],
  ['Downton’s distribution', downton, reference.downton],
])('under %s', (_, model, truth) => {
  it('prices pro rata', () => expectCovers(warrantyCost(model, { limits, proRata: true }), truth.proRata));

  it('prices an extension', () => {
    const cost = warrantyCost(model, { limits: truth.extension.limits, excluding: { km: 60_000, years: 3 } });
    expectCovers(cost, truth.extension.value);
  });

  it('finds the limit for a budget', () => {
    const { budget, km } = truth.limitForBudget;
    const found = warrantyLimit(model, { limits: [3, null], axis: 'km', budget });
    expectCovers(found, km);
    expect([found.converged, found.warnings]).toEqual([true, []]);
  });
});

describe.each(['replace', 'minimal'])('a Poisson process, under the repair %s', (repair) => {
  const model = unit(exponential(2));
  const cost = gamma(4, 25);
  // A claim's mean square is 12,500, and half a claim falls due in each hour.
  it.each([
    ['pro rata', { proRata: true }, 5 / 2, 5 / 3],
    ['an extension', { excluding: 2.2 }, 2.8, 2.8],
    [
      'a discounted one',
      { excluding: 2, discount: { rate: 0.5 } },
      2 * (Math.exp(-1) - Math.exp(-2.5)),
      Math.exp(-2) - Math.exp(-5),
    ],
  ])('has the mean and the variance of %s', (_, terms, hours, squared) => {
    const found = warrantyCost(model, { limits: 5, cost, repair, variance: true, ...terms });
    expectCovers(found, 50 * hours);
    expectCovers(varianceOf(found), 6250 * squared);
  });
});

describe('two independent Poisson clocks', { tags: ['sweep'] }, () => {
  const model = unit(independent(exponential(1), exponential(2)), ['x', 'y']);
  const poisson = (mean) => Array.from({ length: 30 }, (_, k) => Math.exp(logPoissonMass(k, mean)));
  /** Each clock's count at the two limits, with its chance. With no limit, it is more than the other's ever is. */
  const counts = (first, second) => {
    const more = second === Infinity ? [[99, 1]] : [...poisson(Math.max(second - first, 0)).entries()];
    return poisson(Math.min(first, second)).flatMap((p, k) =>
      more.map(([extra, q]) => [k, k + extra, p * q]),
    );
  };

  // prettier-ignore
  it.each([
    [[2, 3], [4, 7]],
    [[2, 3], [4, Infinity]],
    [[1.3, 9], [4, 5]],
    [[0.2, 0.3], [3, 6]],
    [[2.9, 5.9], [3, 6]],
  ])('have errors that cover the truth for an extension from %j to %j', (excluding, limits) => {
    // The count is the lesser of the two clocks' own.
    const truth = new Array(60).fill(0);
    for (const [x0, x1, p] of counts(excluding[0], limits[0]))
      for (const [y0, y1, q] of counts(excluding[1] / 2, limits[1] / 2)) truth[Math.min(x1, y1) - Math.min(x0, y0)] += p * q;
    const [mean, square] = [1, 2].map((power) => truth.reduce((total, p, k) => total + p * k ** power, 0));
    for (const tolerance of [1e-1, 1e-2, 1e-3, 1e-5]) {
      const options = { limits, excluding, tolerance, maxPoints: 1e5 };
      const whole = warrantyDistribution(model, options);
      for (const found of [warrantyCost(model, { ...options, variance: true }), whole]) {
        expectCovers(found, mean, 0.1);
        expectCovers(varianceOf(found), square - mean ** 2, 0.5);
      }
      truth.forEach((p, k) => expect(Math.abs((whole.mass[k] ?? 0) - p)).toBeLessThanOrEqual(whole.error));
    }
  });

  it('have errors that cover the truth pro rata', () => {
    // The n-th claim is paid the lesser of two independent shares, whose distributions are gamma.
    const passes = (n, share) => gammaCdf(n, 1, 3 * (1 - share)) * gammaCdf(n, 2, 5 * (1 - share));
    const { nodes, weights } = gaussRule(20);
    let mean = 0;
    for (let n = 1; n < 25; n++) nodes.forEach((share, k) => (mean += weights[k] * passes(n, share)));
    const variances = [1e-1, 1e-2, 1e-4, 1e-6].map((tolerance) => {
      const found = warrantyCost(model, { limits: [3, 5], proRata: true, variance: true, tolerance });
      expectCovers(found, mean, tolerance);
      return varianceOf(found);
    });
    for (const { value, error } of variances)
      expect(Math.abs(value - variances[3].value)).toBeLessThanOrEqual(error);
  });
});

describe('a fixed time before a Poisson process', () => {
  const transitions = [
    { from: 'a', to: 'b', probability: 1, sojourn: fixed(1) },
    { from: 'b', to: 'b', probability: 1, sojourn: exponential(1) },
  ];
  const cost = (terms) =>
    warrantyCost({ states: ['a', 'b'], axes: ['t'], transitions }, { limits: 3, variance: true, ...terms });

  it('is paid its own share', () => {
    expectCovers(cost({ proRata: true }), 4 / 3);
    expectCovers(varianceOf(cost({ proRata: true })), 8 / 27);
    expectCovers(varianceOf(cost({ excluding: 0.5 })), 2);
  });

  it('widens the error where an extension starts at that very time', () => {
    const found = cost({ excluding: 1, maxPoints: 300 });
    expectCovers(found, 2, 0.1);
    expectCovers(varianceOf(found), 2, Infinity);
    expect(found.converged).toBe(false);
  });
});

describe('a discrete clock', () => {
  const model = unit({ family: 'geometric', p: 0.25 });

  it.each([
    ['replace', 0.25, 0.25 * 0.75],
    ['minimal', -Math.log(0.75), -Math.log(0.75)],
  ])('is exact under the repair %s', (repair, mean, variance) => {
    const shared = warrantyCost(model, { limits: 4, proRata: true, variance: true, repair });
    expectCovers(shared, mean * 1.5, 1e-8);
    expectCovers(varianceOf(shared), (variance * 14) / 16, 1e-8);
    const extended = warrantyCost(model, { limits: 7, excluding: 4, variance: true, repair });
    expectCovers(extended, 3 * mean, 1e-8);
    expectCovers(varianceOf(extended), 3 * variance, 1e-8);
  });

  it('gives the longest whole limit within a budget', () => {
    const { value, error, warnings } = warrantyLimit(model, { budget: 2.6 });
    expect([value, error]).toEqual([10, 0]);
    expect(warnings).toEqual([expect.stringMatching(/steps from 2\.5 at this one to 2\.75/)]);
    expect(warrantyLimit(model, { budget: 2.5 })).toMatchObject({ value: 10, warnings: [] });
  });
});

describe('a renewing warranty', () => {
  it('makes F / (1 − F) claims, a geometric number', () => {
    const found = warrantyCost(downton, { limits, renewing: true, variance: true });
    const mean = reference.downton.renewing;
    expectCovers(found, mean);
    expectCovers(varianceOf(found), mean * (1 + mean));
    const { mass } = warrantyDistribution(downton, { limits, renewing: true });
    const chance = mean / (1 + mean);
    [0, 1, 5].forEach((n) => expect(mass[n]).toBeCloseTo((1 - chance) * chance ** n, 8));
  });

  it('warns where the heaviest users may make the mean infinite', () => {
    const warningsFor = (model, limits, more) =>
      warrantyCost(model, { limits, renewing: true, tolerance: 1e-3, ...more }).warnings;
    const endless = [expect.stringMatching(/true mean and variance may be infinite/)];
    const { age, rate } = reference.ratePerUnit.sojourn;
    const byAge = unit({ family: 'usage-rate', age, rate }, perUnit.axes, { usageRate: 'per-unit' });
    expect(warningsFor(perUnit, [0.02, null])).toEqual(endless);
    expect(warningsFor(byAge, [null, 400])).toEqual(endless);
    expect(
      warrantyDistribution(perUnit, { limits: [0.02, null], renewing: true, tolerance: 1e-2 }).warnings,
    ).toEqual(endless);
    expect(warningsFor(perUnit, [1, 20_000])).toEqual([]);
    expect(warningsFor(byAge, [1, null])).toEqual([]);
  });

  it('keeps its digits where a claim is nearly sure, and refuses where it is sure', () => {
    expectCovers(warrantyCost(unit(exponential(1)), { limits: 7, renewing: true }), Math.expm1(7), 1e-5);
    expect(() => warrantyCost(unit(fixed(1)), { limits: 2, renewing: true })).toThrow(/never ends/);
    expectCovers(warrantyLimit(unit(exponential(1)), { budget: 20, renewing: true }), Math.log(21));
  });
});

describe('warrantyLimit', () => {
  it('inverts the cumulative hazard under minimal repair', () => {
    const found = warrantyLimit(unit(weibull(2.5, 1000)), { budget: 3, cost: 900, repair: 'minimal' });
    expectCovers(found, 1000 * (3 / 900) ** 0.4);
  });

  it('finds the end of an extension, and of a pro-rata cover', () => {
    expectCovers(warrantyLimit(unit(exponential(2)), { budget: 0.25, excluding: 30 }), 30.5);
    expectCovers(warrantyLimit(unit(exponential(2)), { budget: 0.25, proRata: true }), 1);
  });

  it('stops short of a step that passes the budget', () => {
    const { value, error, warnings } = warrantyLimit(unit(fixed(1.5)), { budget: 2.4 });
    expect(value).toBeLessThan(4.5);
    expect(value + error).toBeGreaterThanOrEqual(4.5);
    expect(warnings).toEqual([expect.stringMatching(/steps from 2 at this one to 3/)]);
  });

  it('refuses a budget that no limit meets', () => {
    expect(() => warrantyLimit(downton, { limits: { years: 3 }, budget: 1 })).toThrow(
      /no limit on "km" the cost is only 0\.75\b/,
    );
    expect(() => warrantyLimit(unit(weibull(2, 1)), { budget: 1.5, repair: 'none' })).toThrow(/only 1\./);
    const early = unit({ family: 'table', at: [0, 1], probabilities: [0.5, 0.5] });
    expect(() => warrantyLimit(early, { budget: 0.5 })).toThrow(/limit of 0 .* already 1\./);
    expect(() => warrantyLimit(downton, { limits, axis: 'km', budget: 0.1 })).toThrow(/the one sought/);
    expect(() => warrantyLimit(downton, { budget: 0.1 })).toThrow(/axis is missing/);
    expect(() => warrantyLimit(early, { budget: 2, cost: -1 })).toThrow(/A cost is -1/);
    expect(() => warrantyLimit(early, { budget: 0 })).toThrow(/budget is 0/);
  });
});

it('counts no claim for a life that never ends, even with no limit', () => {
  const cured = unit({ ...weibull(2, 1), cure: 0.3 });
  const both = unit({ ...reference.ratePerUnit.sojourn, cure: 0.3 }, ['years', 'km']);
  for (const [model, none] of [
    [cured, [null]],
    [both, [null, null]],
    [{ ...both, usageRate: 'per-unit' }, [null, null]],
  ]) {
    expectCovers(warrantyCost(model, { limits: none, repair: 'none' }), 0.7);
    expectCovers(warrantyCost(model, { limits: none }), 0.7 / 0.3);
    expect(warrantyDistribution(model, { limits: none }).mass[2]).toBeCloseTo(0.7 * 0.7 * 0.3, 7);
  }
  expect(() => warrantyLimit(cured, { budget: 3 })).toThrow(/only 2\.33333/);
});

// prettier-ignore
it.each([
  [warrantyCost, { limits: [5, 1e5], excluding: [6e4, 3] }, 'excluding'],
  [warrantySurface, { limits: [[5], [1e5]], excluding: [6e4, 3] }, 'excluding'],
  [warrantyDistribution, { region: { triangle: [1e5, 5] } }, 'region'],
  [warrantyCost, { region: { rectangles: [[9e4, 2], [4e4, 4]] } }, 'region'],
  [warrantyCost, { region: { boundary: [[0, 4], [8e4, 0]] } }, 'region'],
  [warrantyLimit, { limits: [6e4, null], budget: 0.3 }, 'limits'],
  [warrantyCost, { limits: [5, 1e5], excluding: { years: 6e4, km: 3 } }],
  [warrantyCost, { region: { rectangles: [[2, null], [null, 4e4]] } }],
  [warrantyCost, { region: { boundary: [[0.001, 8e4], [4, 1]] } }],
  [warrantyLimit, { limits: [3, null], budget: 0.3 }],
])('warns of clocks in the wrong order, and only then: %#', (ask, options, key) => {
  const expected = key ? [expect.stringMatching(`^options.${key} is read as .* wrong way round`)] : [];
  expect(ask(downton, { ...options, tolerance: 0.01 }).warnings).toEqual(expected);
});

it('gives a surface under each of the terms', () => {
  const { value } = warrantySurface(unit(exponential(2)), { limits: [[1, 3, 5]], excluding: 2 });
  [0, 0.5, 1.5].forEach((mean, n) => expect(value.get(n)).toBeCloseTo(mean, 6));
  const shared = warrantySurface(unit(exponential(2)), {
    limits: [[0, 3, 5]],
    proRata: true,
    variance: true,
  });
  [0, 0.5, 5 / 6].forEach((variance, n) => expect(shared.variance.get(n)).toBeCloseTo(variance, 5));
});

it.each([
  [{ proRata: true, excluding: [1, 1] }, /proRata cannot go with options.excluding, as/],
  [{ proRata: true, elapsed: [1, 1] }, /proRata cannot go with options.elapsed, as/],
  [
    { proRata: true, limits: undefined, region: { triangle: limits } },
    /proRata cannot go with options.region, as/,
  ],
  [{ proRata: true, limits: [null, null] }, /a number on one clock or more/],
  [{ renewing: true, excluding: [1, 1] }, /renewing cannot go with options.excluding, as/],
  [{ renewing: true, elapsed: [1, 1] }, /renewing cannot go with options.elapsed, as/],
  [{ renewing: true, repair: 'none' }, /renewing cannot go with the repair "none", as/],
  [{ excluding: [5, 100_000] }, /excluding is \[5, 100000\], but must be the limits of the earlier cover/],
  [{ renewing: 1 }, /renewing is 1, but must be true or false/],
])('refuses the terms %j', (terms, message) => {
  expect(() => warrantyCost(downton, { limits, ...terms })).toThrow(message);
});

describe('against simulation', { tags: ['sweep'] }, () => {
  const rate = { family: 'lognormal', meanLog: Math.log(20_000), sdLog: 0.4 };
  const life = {
    family: 'accelerated-usage',
    age: weibull(1.7, 2.5),
    rate,
    reference: 20_000,
    exponent: 0.5,
  };
  const car = (usageRate) => unit(life, ['years', 'km'], { usageRate });
  const step = (from, to, probability, sojourn) => ({ from, to, probability, sojourn });
  const machine = {
    states: ['new', 'worn', 'shop'],
    axes: ['years', 'km'],
    transitions: [
      step('new', 'worn', 0.7, { family: 'downton', means: [1, 20_000], correlation: 0.5 }),
      step('new', 'shop', 0.3, life),
      step('worn', 'shop', 1, life),
      step('shop', 'new', 1, { family: 'table', at: [[0.125, 0]], probabilities: [1] }),
    ],
  };
  const costs = [
    { from: 'new', to: 'shop', cost: gamma(2, 100) },
    { from: 'worn', to: 'shop', cost: 500 },
  ];
  const discount = { axis: 0, rate: 0.2 };
  const contracts = [
    { limits },
    { limits, proRata: true },
    { limits: [3, null], proRata: true, discount },
    { limits: [5, 100_000], excluding: limits },
    { limits: [5, null], excluding: limits },
    { limits: [5, 50_000], excluding: limits, discount },
    { limits, renewing: true },
    { limits, renewing: true, proRata: true, discount },
  ];
  const cases = [
    ['a new rate for each life', car('per-life'), {}],
    ['a rate for each unit', car('per-unit'), { cost: gamma(2, 100) }],
    ['minimal repair', car(), { repair: 'minimal', cost: gamma(2, 100) }],
    ['first failures', car('per-unit'), { repair: 'none' }],
    ['three states', machine, { costs }],
  ].flatMap(([name, model, more]) =>
    contracts
      .filter(({ renewing }) => !(renewing && more.repair))
      .map((terms) => [name, terms, model, { ...terms, ...more }]),
  );

  it.each(cases)('%s: %j', (_, terms, model, options) => {
    const draws = simulated(model, options, 40_000);
    const found = warrantyCost(model, { ...options, variance: true, tolerance: 1e-4 });
    expect(found.converged).toBe(true);
    expectAverage(draws, found.value);
    expectAverage(
      draws.map((x) => (x - found.value) ** 2),
      found.variance,
    );
    const rough = warrantyCost(model, { ...options, variance: true, tolerance: 1e-2 });
    expect(Math.abs(rough.value - found.value)).toBeLessThanOrEqual(rough.error + found.error);
    expect(Math.abs(rough.variance - found.variance)).toBeLessThanOrEqual(
      rough.varianceError + found.varianceError,
    );
    if (terms.proRata || terms.discount) return;

    const whole = warrantyDistribution(model, { ...options, tolerance: 1e-4 });
    expect(whole.converged).toBe(true);
    expect(Math.abs(whole.value - found.value)).toBeLessThanOrEqual(whole.error + found.error);
    expect(Math.abs(whole.variance - found.variance)).toBeLessThanOrEqual(
      whole.varianceError + found.varianceError,
    );
    for (const total of whole.quantiles) {
      const last = Math.round(total / whole.step);
      const below = whole.mass.slice(0, last + 1).reduce((a, b) => a + b);
      expectAverage(
        draws.map((x) => Math.min(Math.max(last + 1 - x / whole.step, 0), 1)),
        below,
      );
    }
  });
});
