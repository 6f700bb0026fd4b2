import { describe, expect, it } from 'vitest';
import { MarkovRenewalChain } from '../../src/chain/index.js';
import { fit, interval } from '../../src/fit/index.js';
import { spreadOf } from '../../src/fit/uncertainty/spread.js';
import { failureProbability, warrantyCost } from '../../src/reliability/index.js';
import {
  expectRefusal,
  expectRelative,
  lives,
  lognormal,
  rows,
  simulateLives,
  valueAt,
  weibull,
} from './helpers.js';

const Z = 1.959963984540054;
const lawOf = (chain) => chain.toJSON().transitions[0].sojourn;
const meanOf = (chain) => lawOf(chain).mean;
const chainOf = (sojourn, axes) =>
  new MarkovRenewalChain({
    states: ['working'],
    axes,
    transitions: [{ from: 'working', to: 'working', probability: 1, sojourn }],
  });

/** 25 lives with a mean of 10, whose logarithm has the standard error 0.2. */
const plain = fit(lives(Array.from({ length: 25 }, (_, n) => 10 + (n - 12) / 2)), { family: 'exponential' });

describe('an interval', () => {
  it('of an exponential mean is the usual one in logarithms, from a few evaluations', () => {
    let calls = 0;
    const found = interval(plain, (chain) => (calls++, meanOf(chain)));
    expectRelative(found.lower, 10 * Math.exp(-0.2 * Z), 1e-5);
    expectRelative(found.upper, 10 * Math.exp(0.2 * Z), 1e-5);
    expectRelative(found.standardError, 2, 1e-5);
    expect(found).toMatchObject({ level: 0.95, warnings: [] });
    expect(calls).toBeLessThanOrEqual(4);
    expectRelative(interval(plain, meanOf, { level: 0.5 }).upper, 10 * Math.exp(0.2 * 0.6744897502), 1e-5);
  });

  it('follows weights, left censoring and right truncation', () => {
    // Each has its information on the logarithm of an exponential mean, in closed form.
    const errorOf = (spells) => {
      const records = {
        states: ['up'],
        axes: ['t'],
        spells: spells.map((spell) => ({ from: 'up', to: 'up', ...spell })),
      };
      const { estimate, standardError } = interval(
        fit(records, { family: 'exponential', rounding: 0 }),
        meanOf,
      );
      return [estimate, standardError / estimate];
    };
    expectRelative(errorOf([{ duration: [10], weight: 6.25 }])[1], 1 / 2.5, 1e-4);
    const inspected = [
      { duration: [0], upper: [10], count: 50 },
      { duration: [10], to: null, count: 50 },
    ];
    expectRelative(errorOf(inspected)[1], 1 / (10 * Math.LN2), 1e-4);
    const [mean, error] = errorOf([{ duration: [3], truncation: [10], count: 100 }]);
    const half = 5 / mean;
    expectRelative(error, 1 / Math.sqrt(100 * (1 - (half / Math.sinh(half)) ** 2)), 1e-4);
  });

  it('does not take a time below 1 for a probability, though 1 is many standard errors away', () => {
    const precise = fit(lives(Array(100).fill(0.6)), { family: 'exponential' });
    for (const unit of [1, 0.3, 0.02]) {
      const { upper } = interval(precise, (chain) => unit * meanOf(chain));
      expectRelative(upper, unit * 0.6 * Math.exp(0.1 * Z), 1e-5);
    }
  });

  it('has one side on request, with all of the level on it', () => {
    const [below, above] = ['lower', 'upper'].map((bound) => interval(plain, meanOf, { bound }));
    expectRelative(below.lower, 10 * Math.exp(-0.2 * 1.644853627), 1e-5);
    expectRelative(above.upper, 10 * Math.exp(0.2 * 1.644853627), 1e-5);
    expect([below.upper, above.lower, below.bound]).toEqual([Infinity, -Infinity, 'lower']);
    expectRefusal(() => interval(plain, meanOf, { bound: 'both' }), 'INVALID_ARGUMENT', /options.bound/);
  });

  it('takes one step for each of many parameters, and two where the quantity is not smooth', () => {
    // Three states with 25 exponential lives each: the product of the means has the error 0.2 √3 in its logarithm.
    const states = ['a', 'b', 'c'];
    const spells = states.map((from, i) => ({ from, to: states[(i + 1) % 3], duration: [10.5], count: 25 }));
    const fitted = fit({ states, axes: ['t'], spells }, { family: 'exponential' });
    const product = (chain) => chain.toJSON().transitions.reduce((all, { sojourn }) => all * sojourn.mean, 1);
    const upper = 10.5 ** 3 * Math.exp(0.2 * Math.sqrt(3) * Z);
    let calls = 0;
    expectRelative(interval(fitted, (chain) => (calls++, product(chain))).upper, upper, 1e-4);
    expect(calls).toBeLessThanOrEqual(7);
    expectRelative(interval(fitted, (chain) => Math.round(product(chain))).upper, upper, 0.01);
  });

  it('keeps a probability within 1, lets a count pass it, and lets a difference change sign', () => {
    const quantity = (chain) => {
      const mean = meanOf(chain);
      return Float64Array.of(1 - Math.exp(-60 / mean), 9 / mean, mean - 9, -mean, 7, Infinity);
    };
    const { lower, upper, standardError } = interval(plain, quantity);
    expect(upper[0]).toBeLessThan(1);
    // The limit that those of the mean give.
    expectRelative(1 - lower[0], Math.exp(-6 * Math.exp(-0.2 * Z)), 0.03);
    expectRelative(upper[1], 0.9 * Math.exp(0.2 * Z), 1e-5);
    expectRelative(lower[2], 1 - 2 * Z, 1e-3);
    expectRelative(upper[3], -10 * Math.exp(-0.2 * Z), 1e-5);
    expect([lower[4], upper[4], standardError[4], lower[5]]).toEqual([7, 7, 0, Infinity]);
  });

  it.each([8, 20])('follows a cumulative hazard of %i into either tail', (hazard) => {
    const few = fit(lives([4.5, 8.5, 11.5, 15.5]), { family: 'exponential' });
    const { lower, upper } = interval(few, (chain) => {
      const lasting = Math.exp((-10 * hazard) / meanOf(chain));
      return [1 - lasting, lasting];
    });
    // Four failures leave the logarithm of the hazard a standard error of 1/2.
    const least = hazard * Math.exp(-Z / 2);
    expectRelative(-Math.log(1 - lower[0]), least, 0.03);
    expectRelative(-Math.log(upper[1]), least, 0.03);
    expect(upper[0]).toBeLessThanOrEqual(1);
  });

  it('keeps its width where a step rounds a probability to 1', () => {
    // 1 − exp(−35) is six doubles below 1, so only the step away from 1 shows a slope.
    const few = fit(lives([4.5, 8.5, 11.5, 15.5]), { family: 'exponential' });
    const { lower, upper } = interval(few, (chain) => 1 - Math.exp(-350 / meanOf(chain)));
    expectRelative(-Math.log(1 - lower), 35 * Math.exp(-Z / 2), 0.1);
    expect(upper).toBe(1);
  });

  it('shares its tests of the range along a curve', () => {
    const fitted = fit(simulateLives(weibull(2, 10), { count: 40, reach: [20] }), { family: 'weibull' });
    let calls = 0;
    const { estimate, lower, upper } = interval(fitted, (chain) => {
      const { shape, scale } = (calls++, lawOf(chain));
      return Array.from({ length: 100 }, (_, n) => Math.exp(-(((n + 1) / 4 / scale) ** shape)));
    });
    expect(
      estimate.every((value, n) => 0 < lower[n] && lower[n] < value && value < upper[n] && upper[n] < 1),
    ).toBe(true);
    expect(calls).toBeLessThan(16);
  });

  const paths = rows(
    Array.from({ length: 90 }, (_, n) => [
      n % 2 ? 'a' : 'b',
      n % 7 ? 'abc'[n % 3] : null,
      0.5 + ((n * 37) % 23) / 3,
    ]),
  );
  const copula = {
    family: 'copula',
    copula: 'gumbel',
    parameter: 1.5,
    margins: [weibull(2, 5), lognormal(0, 1)],
  };
  const mixture = { family: 'mixture', components: [weibull(2, 2), weibull(5, 20)], weights: [0.3, 0.7] };
  it.each([
    ['tied probabilities', paths, { family: 'exponential' }],
    ['a shared law', paths, { family: 'gamma', dependsOn: 'none' }],
    [
      'a copula',
      simulateLives(copula, { count: 80, reach: [1e9, 1e9] }),
      { family: { family: 'gumbel', margins: ['weibull', 'lognormal'] } },
    ],
    ['a mixture', simulateLives(mixture, { count: 80, reach: [1e9] }), { family: 'mixture' }],
    ['a q near 1', lives([31, 45, 52, 38, 27, 41, 49, 35, 44, 58]), { family: 'discrete-weibull' }],
  ])('gives each parameter the standard error of the fit: %s', (_, spells, options) => {
    const fitted = fit(spells, options);
    const { standardError } = interval(fitted, (chain) =>
      fitted.parameters.map(({ from, to, name }) => {
        const transition = chain
          .toJSON()
          .transitions.findLast((t) => t.from === (from ?? t.from) && t.to === (to ?? t.to));
        return name === 'probability' ? transition.probability : valueAt(transition.sojourn, name);
      }),
    );
    fitted.parameters.forEach((parameter, n) =>
      expectRelative(standardError[n], parameter.standardError, 5e-3),
    );
  });

  it('warns of few failures, and of a parameter taken as known', () => {
    expect(interval(fit(lives([1.5, 4, 9]), { family: 'exponential' }), meanOf).warnings).toEqual([
      expect.stringMatching(/too few failures.*\(3 finished\)/),
    ]);
    const raced = fit(rows([1.5, 2.5, 4, 9].map((t, n) => ['up', 'ab'[n % 2], t])), {
      family: 'exponential',
      competing: true,
    });
    expect(interval(raced, () => 1).warnings).toEqual([expect.stringMatching(/too few failures.*"a".*"b"/)]);
    const whole = interval(fit(lives([1, 4, 9]), { family: 'discrete-uniform' }), (chain) => lawOf(chain).n);
    expect(whole.warnings.join()).toMatch(/takes n as known/);
  });

  it('covers a probability, a quantile and a cost as often as its level says', { tags: ['sweep'] }, () => {
    const quantity = (chain) => {
      const { shape, scale } = lawOf(chain);
      const failed = (t) => failureProbability(chain, { at: t }).value;
      return [
        failed(0.5),
        failed(2),
        failed(15),
        failed(25),
        scale * 0.105 ** (1 / shape),
        (9 / scale) ** shape,
      ];
    };
    const truth = quantity(chainOf(weibull(2, 10), ['t1']));
    const covered = truth.map(() => 0);
    for (let seed = 0; seed < 600; seed++) {
      const fitted = fit(simulateLives(weibull(2, 10), { count: 80, reach: [15], seed }), {
        family: 'weibull',
      });
      const { lower, upper } = interval(fitted, quantity);
      truth.forEach((value, n) => (covered[n] += Number(lower[n] < value && value < upper[n])));
    }
    for (const count of covered)
      expect(Math.abs(count - 570)).toBeLessThan(3.5 * Math.sqrt(600 * 0.95 * 0.05));
  });

  it('covers a warranty cost on two clocks likewise', { tags: ['sweep'] }, () => {
    const truth = { family: 'usage-rate', age: weibull(2, 60), rate: lognormal(7, 0.4) };
    const cost = (chain) =>
      warrantyCost(chain, { limits: [36, 40_000], repair: 'minimal', tolerance: 1e-4 }).value;
    const value = cost(chainOf(truth, ['t1', 't2']));
    let covered = 0;
    for (let seed = 0; seed < 200; seed++) {
      const spells = simulateLives(truth, { count: 120, reach: [90, 0], censoring: 'proportional', seed });
      const { lower, upper } = interval(fit(spells, { family: 'usage-rate' }), cost, { level: 0.9 });
      covered += Number(lower < value && value < upper);
    }
    expect(Math.abs(covered - 180)).toBeLessThan(3 * Math.sqrt(200 * 0.9 * 0.1));
  });

  it.each([
    [fit(lives([1, 2]), { family: 'empirical' }), meanOf, {}, 'UNSUPPORTED', /use bootstrap/],
    [plain, meanOf, { level: 95 }, 'INVALID_ARGUMENT', /options\.level/],
    [plain, () => ({ value: 1 }), {}, 'INVALID_ARGUMENT', /The value of quantity/],
    [plain, 'mean', {}, 'INVALID_ARGUMENT', /a function of a chain/],
    [lives([1]), meanOf, {}, 'INVALID_ARGUMENT', /a fit, a fitted model/],
  ])('refuses case %#', (source, quantity, options, code, message) => {
    expectRefusal(() => interval(source, quantity, options), code, message);
  });
});

describe("a model's uncertainty", () => {
  const copy = () => JSON.parse(JSON.stringify(plain.model));

  it('gives the same interval from the file, or from a chain, as from the fit', () => {
    const chain = new MarkovRenewalChain(copy());
    for (const source of [copy(), chain, chain.toJSON()])
      expect(interval(source, meanOf)).toEqual(interval(plain, meanOf));
  });

  // The fingerprint was worked out in Python, from the definition in docs/fitting.md.
  it('is read as it is defined', () => {
    const model = {
      ...chainOf({ family: 'exponential', mean: 10 }, ['days']).toJSON(),
      uncertainty: {
        fingerprint: '6005b978',
        blocks: [{ parameters: [['/transitions/0/sojourn/mean']], covariance: [[4]] }],
        warnings: ['Few failures.'],
      },
    };
    expect(interval(model, meanOf)).toMatchObject({
      upper: expect.closeTo(10 * Math.exp(0.2 * Z), 10),
      warnings: ['Few failures.'],
    });
  });

  it('outlives edits to names, steps and the order of keys', () => {
    const model = JSON.parse(JSON.stringify(plain.model).replaceAll('working', 'up'));
    const { family, mean } = model.transitions[0].sojourn;
    model.transitions[0].sojourn = { description: 'A pump', mean, family };
    model.axes = [{ name: 'days', step: 0.5 }];
    expect(interval(model, meanOf)).toEqual(interval(plain, meanOf));
  });

  it.each([{ mean: 11 }, { shift: 1 }])('is ignored, with a warning, after the edit %j', (edit) => {
    const model = copy();
    Object.assign(model.transitions[0].sojourn, edit);
    expect(spreadOf(model)).toMatchObject({
      isKnown: false,
      dimensions: 0,
      warnings: [expect.stringMatching(/edited/)],
    });
    expectRefusal(() => interval(model, meanOf), 'UNSUPPORTED', /edited after the fit/);
  });

  it.each([
    [{ covariance: [[-1]] }, /a covariance matrix/],
    [{ covariance: [[1, 2]] }, /an array of 1/],
    [{ covariance: [['1']] }, /a finite number/],
    [{ parameters: [['/transitions/0/sojourn/scale']] }, /pointers to numbers/],
    [{ parameters: [['/transitions/length']] }, /pointers to numbers/],
  ])('is refused where it has %j', (damage, message) => {
    const model = copy();
    Object.assign(model.uncertainty.blocks[0], damage);
    expectRefusal(() => interval(model, meanOf), 'INVALID_MODEL', message);
  });
});
