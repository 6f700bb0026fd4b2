import { describe, expect, it } from 'vitest';
import { fit, forecast } from '../../../src/fit/index.js';
import { MarkovRenewalChain } from '../../../src/index.js';
import { expectRelative, weibull } from '../helpers.js';
import { alternating, carHistory, carLife, CLOCKS, dice, fixed, renewing, unitByUnit } from './helpers.js';

const costs = [
  { from: 'up', to: 'down', cost: 900 },
  { from: 'down', to: 'up', cost: 200 },
];

describe("Minitab's worked example of a warranty prediction", () => {
  // Its figures: the failures in each month of life, and the survivors of each age.
  const failures = [7, 5, 7, 10, 12, 4, 8, 6, 5, 5, 0, 0];
  const survivors = [998, 999, 998, 999, 994, 994, 988, 989, 993, 979, 1000, 1000];
  const row = (to) => (count, n) => Array(count).fill({ from: 'working', to, duration: [n + 1] });
  const spells = [...failures.flatMap(row('working')), ...survivors.flatMap(row(null))];

  it('is matched to the digits printed', () => {
    const fitted = fit(
      { states: ['working'], axes: ['months'], spells },
      { family: 'weibull', roundingMode: 'up' },
    );
    const fleet = [
      ...survivors.map((count, n) => ({ count, elapsed: n + 1 })),
      ...[0, 1, 2, 3, 4].map((startsIn) => ({ count: 1000, startsIn })),
    ];
    const { total } = forecast(fitted, { fleet, period: 1, periods: 5, repair: 'none' });
    expect(total.map((claims) => +claims.toFixed(4))).toEqual([13.1073, 27.493, 43.1798, 60.1892, 78.5416]);
  });
});

describe('a forecast is the sum of the warranty costs of its units', () => {
  const mixedAges = [
    { count: 30, elapsed: [7], used: [27.5] },
    { count: 5, elapsed: [3] },
    { count: 20, startsIn: 4.5 },
    { count: 9, elapsed: [40] },
  ];
  const cars = [
    { count: 30, elapsed: [10, 20_000], used: [15, 52_000] },
    { count: 20, startsIn: 2 },
    { count: 5, elapsed: [30, 9000] },
    { count: 9, elapsed: [20, 61_000] },
  ];
  const firstLives = cars.slice(1).concat({ count: 30, elapsed: [15, 52_000] });
  const twoStates = [
    { count: 7, initial: 'up', elapsed: [3] },
    { count: 3, initial: 'down', elapsed: [0.5], used: [30] },
    { count: 4, initial: { up: 0.25, down: 0.75 }, startsIn: 3 },
  ];
  const race = (...transitions) =>
    new MarkovRenewalChain({
      states: [...new Set(['up', ...transitions.map(([to]) => to)])],
      axes: ['months'],
      transitions: transitions.map(([to, after]) => ({ from: 'up', to, after })),
    });
  const both = [36, 60_000];
  const margins = [weibull(2, 20), weibull(1.5, 30_000)];
  const check = (_, chain, fleet, options) => {
    const { total, error, lower, upper } = forecast(chain, { fleet, period: 3, periods: 4, ...options });
    const many = fleet.map((units) => ({ ...units, count: 1e7 * units.count }));
    const large = forecast(chain, { fleet: many, period: 3, periods: 4, ...options });
    for (const p of [0, 3]) {
      const { value, variance } = unitByUnit(chain, fleet, 3 * (p + 1), options);
      expectRelative(total[p], value, 1e-4);
      expect(Math.abs(total[p] - value)).toBeLessThanOrEqual(error[p] + 1e-5 * Math.abs(value));
      expect(lower[p]).toBeLessThanOrEqual(upper[p]);
      // So many units have a normal total, whose interval shows the variance.
      const deviation = (large.upper[p] - large.lower[p]) / (2 * 1.959964);
      expectRelative(deviation, Math.sqrt(1e7 * variance), 2e-3);
    }
  };

  it.each([
    ['wear-out', renewing(weibull(2, 20)), mixedAges, { limits: [36] }],
    ['first failures', renewing(weibull(2, 20)), mixedAges, { limits: [36], repair: 'none' }],
    ['minimal repair', renewing(weibull(2, 20)), mixedAges.slice(1), { limits: [36], repair: 'minimal' }],
    [
      'a discrete clock',
      renewing({ family: 'discrete-weibull', scale: 6, beta: 2 }),
      mixedAges.slice(1),
      { limits: [36] },
    ],
    [
      'failure modes',
      race(['worn', weibull(3, 20)], ['broken', weibull(0.7, 90)]),
      mixedAges,
      { limits: [null] },
    ],
    ['cars, first failures', renewing(carLife(0.7), CLOCKS), cars, { limits: both, repair: 'none' }],
    ['cars, minimal repair', renewing(carLife(0.7), CLOCKS), firstLives, { limits: both, repair: 'minimal' }],
    [
      'two discrete clocks',
      renewing({ family: 'bivariate-poisson', alpha: 1, beta: 2, gamma: 1 }, CLOCKS),
      [{ count: 3, elapsed: [2, 3], used: [4, 20] }, { count: 2 }],
      { limits: [36, 30] },
    ],
  ])('%s', check);

  it.each([
    ['infant mortality', renewing(weibull(0.5, 20)), mixedAges, { limits: [36] }],
    [
      'lives far shorter than a period',
      renewing(weibull(2, 0.05)),
      [{ count: 2, elapsed: [0.02] }],
      { limits: [36] },
    ],
    [
      'a fixed repair and two costs',
      alternating(weibull(2, 10), fixed(1)),
      twoStates,
      { limits: [36], costs },
    ],
    [
      'a refund',
      alternating(weibull(2, 10), weibull(2, 1)),
      twoStates,
      { limits: [36], costs: [costs[0], { ...costs[1], cost: -100 }] },
    ],
    [
      'age replacement',
      race(['up', weibull(2.5, 10)], ['up', fixed(6)]),
      [{ count: 5, elapsed: [3] }, { count: 5 }],
      { limits: [36] },
    ],
    ['cars', renewing(carLife(), CLOCKS), cars, { limits: both }],
    ['cars with no mileage limit', renewing(carLife(0.7), CLOCKS), cars, { limits: [36, null] }],
    [
      'a copula',
      renewing({ family: 'copula', copula: 'clayton', parameter: 2, margins }, CLOCKS),
      cars,
      { limits: both },
    ],
  ])('%s', { tags: ['sweep'] }, check);

  it(
    'follows a discrete clock of many steps, and says how far off nearly fixed lives may be',
    { tags: ['sweep'] },
    () => {
      const fleet = [{ count: 1, elapsed: [1] }];
      for (const [life, period, tolerance] of [
        [{ family: 'discrete-weibull', scale: 4000, beta: 1.5 }, 730, 1e-4],
        [weibull(60, 3), 2.7, 1e-3],
      ]) {
        const { total, error } = forecast(renewing(life), { fleet, period, periods: 36 });
        const { value } = unitByUnit(renewing(life), fleet, 36 * period, { limits: [null] });
        expectRelative(total[35], value, tolerance);
        expect(Math.abs(total[35] - value)).toBeLessThan(error[35] + 1e-5 * value);
      }
    },
  );

  it('has no claim of a unit that is just at its limit, and reports its progress once through', () => {
    const seen = [];
    const chain = new MarkovRenewalChain(renewing(weibull(2, 20)).toJSON(), {
      onProgress: (x) => seen.push(x),
    });
    const fleet = [{ count: 5, elapsed: 36 }];
    expect(forecast(chain, { fleet, period: 1, periods: 2, limits: 36 }).total).toEqual([0, 0]);
    expect(seen).toEqual([1]);
  });

  it('counts a jump at the very end of a period within it', () => {
    const fleet = [{ count: 10, initial: 'up', elapsed: 0.1 }];
    const result = forecast(alternating(fixed(0.3), fixed(0.1)), { fleet, period: 0.1, periods: 7, costs });
    expect(result.value.map(Math.round)).toEqual([0, 9000, 2000, 0, 0, 9000, 2000]);
    expect(result.claims.upper).toEqual([0, 10, 20, 20, 20, 30, 40]);
    expect(result.claims.lower).toEqual(result.claims.upper);
  });
});

describe('unknown mileage', () => {
  const limits = [36, 30_000];
  /** The mean claims in the year after `age` of the cars that `keeps` accepts, and its standard error. */
  const simulated = (age, keeps, options) => {
    const draws = dice(5);
    const counts = [];
    while (counts.length < 150_000) {
      const failures = carHistory(draws, age + 12, options);
      const claims = failures.filter(
        ([months, miles]) => months > age && months <= age + 12 && miles <= limits[1],
      );
      if (keeps(failures))
        counts.push(options.repair === 'none' ? Number(claims[0] === failures[0]) : claims.length);
    }
    const mean = counts.reduce((a, b) => a + b) / counts.length;
    return { mean, error: Math.sqrt(mean / counts.length) };
  };
  const check = (repair) => {
    const fleet = [{ count: 1, elapsed: [18, null] }];
    const result = forecast(renewing(carLife(0.7), CLOCKS), {
      fleet,
      period: 12,
      periods: 1,
      limits,
      repair,
    });
    const { mean, error } = simulated(18, ([[months]]) => months > 18, { exponent: 0.7, repair });
    expect(Math.abs(result.total[0] - mean)).toBeLessThan(3.5 * error);
    expect(result.warnings.join()).toMatch(/For 1 unit, "miles" is not known.*may have passed its limit/);
  };
  it.each(['none', 'minimal'])('may have passed its limit already, under repair %s', check);
  it.each(['replace'])('may have passed its limit already, under repair %s', { tags: ['sweep'] }, check);

  it('before a claim is taken as in a first life of that length', { tags: ['sweep'] }, () => {
    const fleet = [{ count: 1, elapsed: [6, null], used: [18, null] }];
    const result = forecast(renewing(carLife(0.7), CLOCKS), { fleet, period: 12, periods: 1, limits });
    const draws = dice(6);
    // The first life ended at 12 months: its rate is weighed by the density of that, and the second life lasts 6.
    let [claims, weights] = [0, 0];
    for (let n = 0; n < 400_000; n++) {
      const rate = draws.rate();
      const hazard = (12 / (50 * (rate / 1300) ** -0.7)) ** 1.8;
      const failures = carHistory(draws, 18, { exponent: 0.7 });
      if (failures[0][0] <= 6) continue;
      const weight = hazard * Math.exp(-hazard);
      weights += weight;
      claims +=
        weight * failures.filter(([months, miles]) => months <= 18 && miles + 12 * rate <= limits[1]).length;
    }
    expectRelative(result.total[0], claims / weights, 0.05);
    expect(result.warnings.join()).toMatch(/usage before the last claim is not known/);
  });
});
