import { describe, expect, it } from 'vitest';
import { checkFit, fit, forecast, interval, readSpells } from '../../../src/fit/index.js';
import {
  failureProbability,
  MarkovRenewalChain,
  warrantyCost,
  warrantyDistribution,
} from '../../../src/index.js';
import { expectRefusal, expectRelative, sum, weibull } from '../helpers.js';
import { carLife, CLOCKS, dice, renewing } from './helpers.js';

const modelOf = (sojourn, axes, rest) => ({ ...renewing(sojourn, axes).toJSON(), ...rest });
const lastOf = (model, options) => forecast(model, { periods: 1, ...options }).total.at(-1);
/** So many units have a normal total, whose interval shows the variance of one. */
const varianceOf = (model, unit, options) => {
  const { lower, upper } = forecast(model, { fleet: [{ count: 1e7, ...unit }], periods: 1, ...options });
  return ((upper[0] - lower[0]) / (2 * 1.959964)) ** 2 / 1e7;
};
const gamma = { family: 'gamma', shape: 2, scale: 450 };

describe('the terms of a forecast', () => {
  const exponential = modelOf({ family: 'exponential', mean: 10 });

  it('take clocks by name, and one cost for every claim', () => {
    const cars = modelOf(carLife(), CLOCKS);
    const asked = { period: 12, repair: 'none' };
    const named = {
      fleet: [{ count: 1, elapsed: { miles: 9000, months: 6 } }],
      limits: { miles: 20_000 },
      cost: 900,
    };
    const listed = { fleet: [{ count: 1, elapsed: [6, 9000] }], limits: [null, 20_000] };
    expectRelative(lastOf(cars, { ...asked, ...named }), 900 * lastOf(cars, { ...asked, ...listed }), 1e-12);
    const swapped = forecast(cars, { ...asked, periods: 1, fleet: [{ count: 1 }], limits: [60_000, 36] });
    expect(swapped.warnings.join()).toMatch(/way round/);
  });

  it('discount the cost from now, and not the claims', () => {
    const fleet = [{ count: 100, startsIn: 6 }];
    const found = forecast(exponential, {
      fleet,
      period: 12,
      periods: 3,
      cost: 50,
      discount: { rate: 0.02 },
    });
    const present = (power) =>
      (10 * 50 ** power * (Math.exp(-0.12 * power) - Math.exp(-0.72 * power))) / (0.02 * power);
    expectRelative(found.total[2], present(1), 2e-4);
    expect(Math.abs(found.total[2] - present(1))).toBeLessThan(found.error[2]);
    expectRelative(found.claims.total[2], 300, 1e-4);
    expectRelative(found.upper[2] - found.lower[2], 2 * 1.96 * Math.sqrt(present(2)), 0.03);
    expect(found.warnings.join()).toMatch(/discounted cost are approximate/);
    const onMiles = { fleet, period: 1, discount: { axis: 'miles', rate: 1e-5 } };
    expectRefusal(() => lastOf(modelOf(carLife(), CLOCKS), onMiles), 'UNSUPPORTED', /calendar/);
  });

  const regions = {
    rectangles: {
      rectangles: [
        [12, 60_000],
        [40, 25_000],
      ],
    },
    triangle: { triangle: [48, 70_000] },
    boundary: {
      boundary: [
        [10, 50_000],
        [30, 30_000],
        [30, 10_000],
        [40, 0],
      ],
    },
  };
  it.each(Object.keys(regions).flatMap((name) => ['per-life', 'per-unit'].map((rate) => [name, rate])))(
    'cover a region of %s, %s',
    { tags: ['sweep'] },
    (name, usageRate) => {
      const model = modelOf({ ...carLife(0.7), age: weibull(1.8, 20) }, CLOCKS, { usageRate });
      const region = regions[name];
      const { value, variance } = warrantyCost(model, { region, variance: true, tolerance: 1e-4 });
      const { total, error } = forecast(model, { fleet: [{ count: 1 }], period: 50, periods: 1, region });
      expectRelative(total[0], value, 2e-3);
      expect(Math.abs(total[0] - value)).toBeLessThan(error[0] + 2e-4 * value);
      expectRelative(varianceOf(model, {}, { period: 50, region }), variance, 0.01);
    },
  );

  it('end a unit in service where its own line leaves a triangle', () => {
    const options = {
      fleet: [{ count: 1, elapsed: [10, 20_000] }],
      period: 30,
      region: { triangle: [40, 80_000] },
    };
    const hazard = (20 / 50) ** 1.8 - (10 / 50) ** 1.8;
    const cars = modelOf(carLife(), CLOCKS);
    expectRelative(lastOf(cars, { ...options, repair: 'none' }), -Math.expm1(-hazard), 1e-8);
    expectRelative(lastOf(cars, { ...options, repair: 'minimal' }), hazard, 1e-8);
  });
});

describe('a rate of use that stays with the unit', () => {
  const life = { ...carLife(1), age: weibull(2, 20) };
  const kept = modelOf(life, CLOCKS, { usageRate: 'per-unit' });

  it('may shorten the lives of different states unequally', { tags: ['sweep'] }, () => {
    const lifeOf = (scale, exponent) => ({ ...life, age: weibull(2, scale), exponent });
    const transitions = [
      { from: 'up', to: 'down', probability: 1, sojourn: lifeOf(15, 1) },
      { from: 'down', to: 'up', probability: 1, sojourn: lifeOf(4, 0.2) },
    ];
    const model = { states: ['up', 'down'], axes: CLOCKS, usageRate: 'per-unit', transitions };
    for (const elapsed of [undefined, [3, 7000]]) {
      const limits = [36, 60_000];
      const left = limits.map((limit, u) => limit - (elapsed?.[u] ?? 0));
      const { value } = warrantyCost(model, { limits: left, elapsed, tolerance: 1e-4 });
      expectRelative(lastOf(model, { fleet: [{ count: 1, elapsed }], period: 36, limits }), value, 3e-4);
    }
  });

  it('is its whole usage over its whole age', () => {
    // At 2,600 miles a month lives are half as long, and 52,000 miles come in 20 months, of which 8 are gone.
    const unit = { elapsed: [2, 3000], used: [8, 20_800] };
    const options = { period: 24, limits: [36, 52_000] };
    const one = warrantyCost(renewing(weibull(2, 10)), { limits: 12, elapsed: [2], variance: true });
    expectRelative(lastOf(kept, { fleet: [{ count: 1, ...unit }], ...options }), one.value, 2e-4);
    expectRelative(varianceOf(kept, unit, options), one.variance, 5e-3);
  });

  it(
    'adds the variance between new units, and is named where the model leaves it open',
    { tags: ['sweep'] },
    () => {
      const options = { period: 36, limits: [36, null] };
      const { value, variance } = warrantyCost(kept, { limits: options.limits, variance: true });
      expectRelative(lastOf(kept, { fleet: [{ count: 1 }], ...options }), value, 2e-4);
      expectRelative(varianceOf(kept, {}, options), variance, 5e-3);
      const warningsOf = (usageRate) =>
        forecast({ ...kept, usageRate }, { fleet: [{ count: 1 }], periods: 1, ...options }).warnings.join();
      expect(warningsOf(undefined)).toMatch(/no usageRate.*last total would be \d+% higher/);
      expect(warningsOf('per-life')).not.toMatch(/usageRate/);
    },
  );
});

describe('what the records and the model assume', () => {
  const read = { axes: ['months'], event: 'failed', unit: 'car' };
  const wear = modelOf(weibull(2, 10));
  const hazard = (from, to) => (to / 10) ** 2 - (from / 10) ** 2;

  it('leaves out the units that have had their first failure, where only that counts', () => {
    const fleet = readSpells('car,months,failed\na,10,1\na,5,0\nb,15,0', read);
    const { total, units, warnings } = forecast(wear, { fleet, period: 2, periods: 1, repair: 'none' });
    expectRelative(total[0], -Math.expm1(-hazard(15, 17)), 1e-8);
    expect(units).toBe(1);
    expect(warnings.join()).toMatch(/leaves out 1 unit that the records show to have claimed/);
  });

  it("patches a part that was replaced at its own age, and by the model's repair unless told otherwise", () => {
    const options = { fleet: readSpells('car,months,failed\na,112,1\na,2,0', read), period: 3, periods: 1 };
    const patched = { ...wear, repair: 'minimal' };
    expectRelative(lastOf(patched, options), hazard(2, 5), 1e-12);
    expect(forecast(patched, options).warnings.join()).toMatch(/starts from the part's own age/);
    expect(forecast(patched, { ...options, repair: 'replace' }).warnings.join()).toMatch(
      /model's repair is "minimal"/,
    );
  });

  it('allows for failures past the limits of the fit, unless the records show one', () => {
    const limited = { ...wear, observed: { limits: [6] } };
    const fleet = readSpells('car,months,failed\na,9,0', read);
    const first = Math.exp(-hazard(6, 9)) - Math.exp(-hazard(6, 13));
    expectRelative(lastOf(limited, { fleet, period: 4, repair: 'none' }), first, 1e-8);
    const [early, late] = [3, 7].map((limits) => warrantyCost(wear, { limits, elapsed: [6] }).value);
    expectRelative(lastOf(limited, { fleet, period: 4 }), late - early, 2e-4);
    const whole = readSpells('car,months,failed\na,9,0\nb,8,1', read);
    expectRelative(
      lastOf(limited, { fleet: whole, period: 4, repair: 'none' }),
      -Math.expm1(-hazard(9, 13)),
      1e-8,
    );
  });

  it("converts dates to the unit of the model's fit", () => {
    const fleet = readSpells('from,to,failed\n2020-01-01,2021-01-01,0', {
      dates: ['from', 'to'],
      event: 'failed',
    });
    const model = { ...wear, repair: 'minimal', observed: { dateUnit: 'months' } };
    const age = 366 / 30.4375;
    expectRelative(lastOf(model, { fleet, period: 1 }), hazard(age, age + 1), 1e-12);
    expect(checkFit(fleet, model).notes[0]).toMatch(/read in days.*months/);
  });

  it('honours a cure share, which grows among the units that have lasted', () => {
    const cured = modelOf({ ...weibull(2, 10), cure: 0.6 });
    const lasting = (age) => 0.6 + 0.4 * Math.exp(-hazard(0, age));
    const fleet = [{ count: 1, elapsed: 8 }];
    expectRelative(lastOf(cured, { fleet, period: 5, repair: 'none' }), 1 - lasting(13) / lasting(8), 1e-8);
    expectRelative(
      lastOf(cured, { fleet, period: 5, repair: 'minimal' }),
      Math.log(lasting(8) / lasting(13)),
      1e-8,
    );
    // In the end each new life fails with the chance 0.4.
    expectRelative(lastOf(cured, { fleet: [{ count: 1 }], period: 300 }), 0.4 / 0.6, 1e-3);
  });
});

describe('covariates', () => {
  const load = { name: 'load', effect: 'linear', coefficients: [-0.8], range: [0, 2] };
  const fleet = [0, 0.5, 1.3, 3].map((x, n) => ({ count: n + 1, elapsed: n, covariates: { load: x } }));

  it.each([
    ['stretch a life', load],
    ['move its shape too', { ...load, also: { shape: [0.2] } }],
  ])("are each unit's own where they %s", (_, covariate) => {
    const model = modelOf({ ...weibull(2, 20), covariates: [covariate] });
    const each = fleet.map(
      ({ count, elapsed, covariates }) =>
        count * warrantyCost(model, { limits: 9 - elapsed, elapsed: [elapsed], covariates }).value,
    );
    const { total, warnings } = forecast(model, { fleet, period: 12, periods: 1, limits: 9 });
    expectRelative(total[0], sum(each), 2e-4);
    expect(warnings.join()).toMatch(/"load" is 3, which is 1 above/);
    const bare = { fleet: [{ count: 1 }], period: 9 };
    expectRelative(lastOf(model, { ...bare, covariates: { load: 0 } }), each[0], 2e-4);
    expectRefusal(
      () => lastOf(model, bare),
      'INVALID_ARGUMENT',
      /fleet\[0\]: The model has the covariate "load"/,
    );
  });

  const { uniform } = dice(4);
  const recordsOf = (loadOf, effect, size) =>
    readSpells(
      Array.from({ length: size }, (_, n) => {
        const [x, end] = [loadOf(n), 30 * uniform()];
        const life = 20 * Math.exp(effect(x)) * Math.sqrt(-Math.log(uniform()));
        return { load: x, months: Math.min(life, end), failed: Number(life < end) };
      }),
      { axes: ['months'], event: 'failed', covariates: ['load'] },
    );
  const fitOf = (records) => fit(records, { family: 'weibull', covariates: { load: 'linear' } });

  it.each([
    ['groups', (n) => n % 3, 'months'],
    ['residuals', () => 2 * uniform(), 'cumulative hazard'],
  ])('are checked by %s', (_, loadOf, axis) => {
    const straight = recordsOf(loadOf, (x) => -0.8 * x, 600);
    const { sojourns, stresses, warnings } = checkFit(straight, fitOf(straight));
    expect(warnings).toEqual([]);
    expect(sojourns.map((curve) => curve.axis)).toEqual([axis, axis, axis]);
    const [{ stresses: loads, lower, upper, value }] = stresses;
    loads.forEach((x, n) => {
      const median = 20 * Math.exp(-0.8 * x) * Math.sqrt(Math.LN2);
      expect(Math.abs(value[n] - median)).toBeLessThan(upper[n] - lower[n]);
    });
    const bent = recordsOf(loadOf, (x) => -((x - 0.7) ** 2), 600);
    expect(checkFit(bent, fitOf(bent)).warnings.join()).toMatch(/differ by "load".*another effect/);
  });

  it('are tested where the file has them and the reader was not told', () => {
    const { spells } = recordsOf(
      (n) => n % 3,
      (x) => -0.8 * x,
      150,
    );
    const rows = spells.map(({ duration, to, covariates }) => ({
      months: duration[0],
      failed: Number(to !== null),
      oven: covariates.load,
      paid: to ? 900 : 0,
    }));
    const pooled = readSpells(rows, { axes: ['months'], event: 'failed' });
    const found = checkFit(pooled, fit(pooled, { family: 'weibull' })).warnings.filter((text) =>
      text.includes('differ by'),
    );
    expect(found).toEqual([expect.stringContaining('"oven"')]);
  });

  it('have an interval without bounds at a level that never failed', () => {
    const records = readSpells('t,failed,plant\n3.5,1,A\n5,1,A\n8,1,A\n9,0,B', {
      axes: ['t'],
      event: 'failed',
      covariates: ['plant'],
    });
    const fitted = fit(records, { family: 'weibull', covariates: { plant: 'factor' } });
    const asked = () =>
      interval(fitted, (chain) => chain.sojournRawMoment(0, [1]), { covariates: { plant: 'B' } });
    expect(asked()).toMatchObject({ lower: 0, upper: Infinity });
    expect(asked().warnings.join()).toMatch(/No failure was seen/);
    expect(forecast(fitted, { fleet: records, period: 1, periods: 1 }).warnings.join()).toMatch(/level "B"/);
  });

  it('are where an interval is asked', () => {
    const fitted = fitOf(
      recordsOf(
        (n) => n % 3,
        (x) => -0.8 * x,
        150,
      ),
    );
    const failed = (chain) => failureProbability(chain, { at: 5 }).value;
    const [middle, far] = [1, 4].map((x) => interval(fitted, failed, { covariates: { load: x } }));
    const { shape, scale, covariates } = fitted.model.transitions[0].sojourn;
    expectRelative(
      middle.estimate,
      -Math.expm1(-((5 / scale / Math.exp(covariates[0].coefficients[0])) ** shape)),
      1e-6,
    );
    expect(far.warnings.join()).toMatch(/extrapolation/);
    expect(interval(new MarkovRenewalChain(fitted, { covariates: { load: 1 } }), failed)).toEqual(middle);
    expectRefusal(() => interval(fitted, failed), 'INVALID_ARGUMENT', /options.covariates/);
  });
});

describe('the limits of a known model', () => {
  it.each([undefined, gamma])(
    'are the quantiles of warrantyDistribution for new units, at the cost %j',
    (cost) => {
      const model = modelOf(weibull(3, 1000));
      for (const units of [1, 40]) {
        const { quantiles, step } = warrantyDistribution(model, {
          limits: 5000,
          units,
          cost,
          probabilities: [0.05, 0.95],
        });
        const { lower, upper } = forecast(model, {
          fleet: [{ count: units }],
          period: 5000,
          periods: 1,
          cost,
          level: 0.9,
        });
        [lower[0], upper[0]].forEach((limit, side) =>
          expect(Math.abs(limit - quantiles[side])).toBeLessThanOrEqual(cost ? 45 + step : 0),
        );
      }
    },
  );

  it('hold a rare dear claim', () => {
    const mode = (to, claims) => ({ from: 'up', to, after: { family: 'exponential', mean: 1000 / claims } });
    const back = (from) => ({
      from,
      to: 'up',
      probability: 1,
      sojourn: { family: 'table', at: [0], probabilities: [1] },
    });
    const model = {
      states: ['up', 'A', 'B'],
      axes: ['t'],
      transitions: [mode('A', 200), mode('B', 0.1), back('A'), back('B')],
    };
    const costs = [
      { from: 'up', to: 'A', cost: 10 },
      { from: 'up', to: 'B', cost: 10_000 },
    ];
    const { lower, upper } = forecast(model, { fleet: [{ count: 1000 }], period: 1, periods: 1, costs });
    const poisson = (mean, count) =>
      Array.from({ length: count }, (_, k) => k).reduce(
        (list, k) => [...list, (list[k] * mean) / (k + 1)],
        [Math.exp(-mean)],
      );
    const [cheap, dear] = [poisson(200, 400), poisson(0.1, 9)];
    const upTo = (total) =>
      sum(dear.map((chance, j) => chance * sum(cheap.filter((_, i) => 10 * i + 10_000 * j <= total))));
    for (const [limit, share] of [
      [lower[0], 0.025],
      [upper[0], 0.975],
    ]) {
      expect(upTo(limit)).toBeGreaterThanOrEqual(share);
      expect(upTo(limit - 10)).toBeLessThan(share);
    }
  });

  it('say where they are those of a normal total', () => {
    const { warnings } = forecast(modelOf(weibull(2, 0.1)), {
      fleet: [{ count: 1 }],
      period: 10,
      periods: 1,
    });
    expect(warnings.join()).toMatch(/normal total, as a unit has too many claims/);
  });
});
