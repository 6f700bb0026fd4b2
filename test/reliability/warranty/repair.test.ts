import { describe, expect, it } from 'vitest';
import { MarkovRenewalChain, warrantyCost, warrantySurface } from '../../../src/index.js';
import { draws } from './cases.js';
import { weibullCdf } from './chain-cases.js';
import {
  exponential,
  fixed,
  gamma,
  gammaAverage,
  independent,
  integral,
  renewalModel,
  repairModel,
  weibull,
} from './truths.js';

const chainOf = (life, axes) => new MarkovRenewalChain(renewalModel(life, axes));
const lognormal = (median, sdLog) => ({ family: 'lognormal', meanLog: Math.log(median), sdLog });
const usage = (age, rate) => ({ family: 'usage-rate', age, rate });
const mixture = (...components) => ({ family: 'mixture', components, weights: [0.3, 0.7] });
const README = usage(weibull(2, 5), lognormal(20_000, 0.4));
const minimal = (life, axes, options) =>
  warrantyCost(chainOf(life, axes), { repair: 'minimal', variance: true, ...options });

function expectCovered(found, value, variance) {
  expect(found.converged).toBe(true);
  expect(Math.abs(found.value - value)).toBeLessThanOrEqual(found.error + 1e-12 * Math.abs(value));
  expect(Math.abs(found.variance - variance)).toBeLessThanOrEqual(found.varianceError + 1e-11 * variance);
}

describe('minimal repair on one clock', () => {
  it('is a Poisson process with the cumulative hazard for its mean', () => {
    const costs = [{ from: 0, to: 0, cost: -30 }];
    expectCovered(minimal(weibull(2.5, 4), 1, { limits: 6, costs }), -30 * 1.5 ** 2.5, 900 * 1.5 ** 2.5);
    expectCovered(minimal(weibull(2, 1), 1, { limits: 1, elapsed: 100 }), 201, 201);
    expectCovered(minimal(weibull(3, 1), 1, { limits: 1e-9 }), 1e-27, 1e-27);
    expectCovered(minimal(exponential(1), 1, { limits: 0 }), 0, 0);
    const mixed = (t) => -Math.log(0.3 * Math.exp(-t) + 0.7 * Math.exp(-t * t));
    for (const limits of [0.1, 5, 600])
      expectCovered(
        minimal(mixture(exponential(1), weibull(2, 1)), 1, { limits }),
        mixed(limits),
        mixed(limits),
      );
  });

  it.each([0.3, 1, 4, 60])('is discounted, for a Weibull shape of %d', (shape) => {
    for (const limits of [1.5, Infinity]) {
      const [value, variance] = [0.2, 0.4].map(
        (rate) =>
          gammaAverage(shape, 1 / rate, () => 1, 0, limits) *
          integral((t) => Math.exp(shape * Math.log(t / rate) - t), 0, 200),
      );
      expectCovered(minimal(weibull(shape, 1), 1, { limits, discount: { rate: 0.2 } }), value, variance);
    }
  });

  it('steps at the whole times of a discrete life, and at a fixed time among continuous ones', () => {
    const life = { family: 'discrete-weibull', q: 0.9, beta: 2 };
    const hazard = (rate) =>
      [3, 4, 5].reduce((all, k) => all - Math.log(0.9) * (2 * k - 1) * rate ** (k - 2), 0);
    expectCovered(minimal(life, 1, { limits: 3.5, elapsed: 2 }), hazard(1), hazard(1));
    const discount = { rate: Math.LN2 };
    expectCovered(minimal(life, 1, { limits: 3, elapsed: 2, discount }), hazard(0.5), hazard(0.25));

    // Before the time 1 the survival is 0.3 + 0.7 exp(−t), and from then on 0.7 exp(−t).
    const worth = (rate) =>
      integral((t) => Math.exp(-rate * t) / (1 + (3 / 7) * Math.exp(t)), 0, 1) +
      Math.exp(-rate) * Math.log1p((3 / 7) * Math.E) +
      (Math.exp(-rate) - Math.exp(-2 * rate)) / rate;
    const found = minimal(mixture(fixed(1), exponential(1)), 1, { limits: 2, discount: { rate: 0.5 } });
    expectCovered(found, worth(0.5), worth(1));
  });

  it('adds the hazards of failure modes that race', () => {
    const transitions = [weibull(2, 1), exponential(4)].map((after) => ({ from: 'up', to: 'up', after }));
    const chain = new MarkovRenewalChain({ states: ['up'], axes: ['age'], transitions });
    expectCovered(warrantyCost(chain, { limits: 3, repair: 'minimal', variance: true }), 9.75, 9.75);
  });
});

describe('minimal repair under a usage family', () => {
  it("gives the README's life more claims than replacement does", () => {
    expect(minimal(README, 2, { limits: [3, 60_000] }).value).toBeCloseTo(0.285031, 6);
  });

  const REGIONS = [
    [{ limits: [3, 8] }, (r) => Math.min(3, 8 / r), [8 / 3]],
    [{ region: { triangle: [4, 9] } }, (r) => 1 / (1 / 4 + r / 9), []],
    [
      {
        region: {
          rectangles: [
            [1, 9],
            [3, 4],
          ],
        },
      },
      (r) => Math.max(Math.min(1, 9 / r), Math.min(3, 4 / r)),
      [4 / 3, 4, 9],
    ],
    [
      {
        region: {
          boundary: [
            [1, 8],
            [4, 2],
          ],
        },
      },
      (r) => Math.min(4, 8 / r, 10 / (2 + r)),
      [0.5, 8],
    ],
  ];

  it.each([0, 1, 2, 3, 4, 5, 6, 7])(
    'has the mean and variance of a mixed Poisson process, seed %i',
    { tags: ['sweep'] },
    (seed) => {
      const { between, among } = draws(seed);
      const [cover, reach, kinks] = REGIONS[seed % 4];
      const [shape, rateShape, exponent] = [between(0.5, 4), between(2, 40), among(0, between(0.2, 1.5))];
      const [axis, discount] = [among(0, 1), seed < 4 ? 0 : between(0.01, 0.5)];
      const life = {
        family: 'accelerated-usage',
        age: weibull(shape, 2),
        rate: gamma(rateShape, 3 / rateShape),
        reference: 2.5,
        exponent,
      };
      const mean = (r, power) => {
        const [scale, decay] = [2 * (r / 2.5) ** -exponent, power * discount * r ** axis];
        const whole = (reach(r) / scale) ** shape;
        return decay ? whole * integral((u) => Math.exp(-decay * reach(r) * u ** (1 / shape)), 0, 1) : whole;
      };
      const over = (f) =>
        [0, ...kinks].reduce(
          (all, from, i) => all + gammaAverage(rateShape, 3 / rateShape, f, from, kinks[i] ?? Infinity),
          0,
        );
      const value = over((r) => mean(r, 1));
      const found = minimal(life, 2, { ...cover, discount: { axis, rate: discount } });
      expectCovered(
        found,
        value,
        over((r) => mean(r, 2) + (mean(r, 1) - value) ** 2),
      );
    },
  );

  it('keeps the rate that the readings reveal', () => {
    const limits = [1, 30_000];
    for (const [km, years] of [
      [40_000, 1],
      [120_000, 0.5],
      [0, 1],
    ]) {
      const mean = ((2 + years) ** 2 - 4) / 25;
      expectCovered(minimal(README, 2, { limits, elapsed: [2, km] }), mean, mean);
    }
    expect(minimal(README, 2, { limits, elapsed: [0, 0] })).toEqual(minimal(README, 2, { limits }));
  });

  it('starts at the shift, and takes the clocks in either order', () => {
    const { value, variance } = minimal(README, 2, { limits: [3, 60_000], discount: { axis: 0, rate: 0.1 } });
    const turned = { family: 'marginal', sojourn: { ...README, shift: [0.5, 100] }, axes: [1, 0] };
    const found = minimal(turned, 2, { limits: [60_100, 3.5], discount: { axis: 1, rate: 0.1 } });
    expect(found.value).toBeCloseTo(value * Math.exp(-0.05), 9);
    expect(found.variance).toBeCloseTo(variance * Math.exp(-0.1), 9);
  });

  it('weighs the parts of a mixture by the rate', () => {
    const life = mixture(usage(exponential(1), gamma(2, 1)), usage(weibull(2, 3), gamma(1, 1)));
    const mean = (r) => {
      const t = Math.min(2, 3 / r);
      return -Math.log((0.3 * r * Math.exp(-t) + 0.7 * Math.exp(-((t / 3) ** 2))) / (0.3 * r + 0.7));
    };
    const over = (f) =>
      [
        [0, 1.5],
        [1.5, 60],
      ].reduce(
        (all, [from, to]) => all + integral((r) => (0.3 * r + 0.7) * Math.exp(-r) * f(r), from, to),
        0,
      );
    const value = over(mean);
    expectCovered(
      minimal(life, 2, { limits: [2, 3] }),
      value,
      over((r) => mean(r) + (mean(r) - value) ** 2),
    );
  });
});

describe('no repair', () => {
  const none = (life, axes, options) =>
    warrantyCost(chainOf(life, axes), { repair: 'none', variance: true, ...options });

  it('counts the first failure alone, on any clocks', () => {
    const p = weibullCdf(weibull(2, 1), 1.2) * weibullCdf(weibull(0.7, 9), 20);
    expectCovered(
      none(independent(weibull(2, 1), weibull(0.7, 9)), 2, { limits: [1.2, 20] }),
      p,
      p * (1 - p),
    );
    const later = -Math.expm1(4 / 25 - 9 / 25);
    expectCovered(none(weibull(2, 5), 1, { limits: 1, elapsed: 2 }), later, later * (1 - later));
    expectCovered(none(exponential(1), 1, { limits: Infinity, discount: { rate: 1 } }), 1 / 2, 1 / 3 - 1 / 4);
    expectCovered(none(exponential(1), 1, { limits: Infinity }), 1, 0);
  });
});

it.each(['minimal', 'none', 'replace'] as const)(
  'a surface under repair: %s is that of its entries',
  (repair) => {
    const [chain, limits] = [
      chainOf(README, 2),
      [
        [2, 3],
        [50_000, null],
      ],
    ];
    const surface = warrantySurface(chain, { limits, repair, tolerance: 1e-3 });
    expect(surface.value.axes).toEqual([{ name: 'age' }, { name: 'usage' }]);
    for (const k of [
      [0, 0],
      [1, 1],
    ]) {
      const one = warrantyCost(chain, { limits: k.map((i, u) => limits[u][i]), repair, tolerance: 1e-3 });
      expect(Math.abs(surface.value.get(k) - one.value)).toBeLessThanOrEqual(
        surface.error.get(k) + one.error,
      );
    }
  },
);

const refused = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) });

it('repair is refused where it is not defined', () => {
  const twoStates = new MarkovRenewalChain(repairModel(exponential(1), exponential(1), 1));
  for (const repair of ['minimal', 'none'] as const)
    expect(() => warrantyCost(twoStates, { limits: 1, repair })).toThrow(refused('UNSUPPORTED', /one state/));
  expect(() => minimal(README, 2, { repair: 'patch' })).toThrow(
    refused('INVALID_ARGUMENT', /^repair is "patch"/),
  );
  for (const [life, axes, options, message] of [
    [independent(exponential(1), exponential(1)), 2, { limits: [1, 1] }, /usage-rate/],
    [mixture(README, { ...README, shift: [1, 0] }), 2, { limits: [1, 1] }, /shift/],
    [fixed(2), 1, { limits: 2 }, /mean.*infinite/],
    [fixed(2), 1, { limits: 1, elapsed: 3 }, /can outlast/],
    [exponential(1), 1, { limits: Infinity }, /mean.*infinite/],
    [README, 2, { limits: [null, null] }, /mean.*infinite/],
    [README, 2, { limits: [1, 1], elapsed: [0, 5] }, /must be a rate/],
    // E R⁻ᵏ is infinite from the shape of the rate on.
    [usage(weibull(3, 1), gamma(3, 1)), 2, { limits: [null, 1] }, /mean.*infinite/],
    [usage(weibull(2, 1), gamma(3, 1)), 2, { limits: [null, 1] }, /variance.*infinite/],
  ])
    expect(() => minimal(life, axes, options)).toThrow(refused('UNDEFINED_QUANTITY', message));
});
