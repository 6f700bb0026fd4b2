import { describe, expect, it } from 'vitest';
import { MarkovRenewalChain, warrantyCost, warrantySurface } from '../../../src/index.js';
import downton from '../../reference/downton.json';
import { inTurn, underEllipse, weibullAverage, weibullCdf } from './chain-cases.js';
import {
  binomialMass,
  countMoments,
  downtonRenewals,
  exponential,
  fixed,
  gamma,
  gammaCdf,
  independent,
  integral,
  renewalModel,
  repairModel,
  weibull,
} from './truths.js';

const renewals = (sojourn, axes = 1, options = {}) =>
  new MarkovRenewalChain(renewalModel(sojourn, axes), options);

function expectCost(found, { value, variance }) {
  expect(found.converged).toBe(true);
  expect(found.error).toBeLessThanOrEqual(1e-6 * Math.abs(value));
  expect(Math.abs(found.value - value)).toBeLessThanOrEqual(found.error);
  if (variance !== undefined)
    expect(Math.abs(found.variance - variance)).toBeLessThanOrEqual(found.varianceError);
}

describe('the expected cost', () => {
  it.each(downton)(
    'matches Downton’s series for $means, $correlation, $limits',
    ({ means, correlation, limits, expectedRenewals }) => {
      expectCost(warrantyCost(renewals({ family: 'downton', means, correlation }, 2), { limits }), {
        value: expectedRenewals,
      });
      expect(downtonRenewals(means, correlation, limits)).toBeCloseTo(expectedRenewals, 12);
    },
  );

  it('does not depend on the units, the steps or the backend', () => {
    const { means, correlation, limits, expectedRenewals } = downton[4];
    const scaled = ([age, usage]) => [1e-3 * age, 1e7 * usage];
    const model = renewalModel({ family: 'downton', means: scaled(means), correlation }, 2);
    const axes = [{ name: 'age', step: 5 }, 'usage'];
    for (const options of [{ backend: 'wasm' }, { backend: 'ts' }, { accuracy: 'relative' }]) {
      const chain = new MarkovRenewalChain({ ...model, axes }, options);
      expectCost(warrantyCost(chain, { limits: scaled(limits) }), { value: expectedRenewals });
    }
  });

  it.each([1e-200, 1e-3, 4, 1e6])('is Poisson for exponential lives and a limit of %d', (limit) => {
    expectCost(warrantyCost(renewals(exponential(1)), { limits: limit }), { value: limit });
  });

  it('has the variance of a Poisson count, times the square of the cost', () => {
    const costs = [{ from: 'up', to: 'up', cost: -1e100 }];
    const found = warrantyCost(renewals(exponential(2)), { limits: [7], costs, variance: true });
    expectCost(found, { value: -3.5e100, variance: 3.5e200 });
  });

  it('charges each transition its own cost, from any start', () => {
    const chain = new MarkovRenewalChain(repairModel(exponential(1), exponential(0.25), 1));
    const costs = [
      { from: 'up', to: 'down', cost: 10 },
      { from: 1, to: 0, cost: 3 },
    ];
    const truth = (up) => {
      const timeUp = 0.8 * 2 + ((up - 0.8) * (1 - Math.exp(-5 * 2))) / 5;
      return { value: 10 * timeUp + 3 * 4 * (2 - timeUp) };
    };
    expectCost(warrantyCost(chain, { limits: 2, costs }), truth(1));
    expectCost(warrantyCost(chain, { limits: 2, costs, initial: 'down' }), truth(0));
    expectCost(warrantyCost(chain, { limits: 2, costs, initial: { up: 0.3, down: 0.7 } }), truth(0.3));
  });

  it('is exactly 0 where nothing that costs can happen in time', () => {
    const none = { value: 0, error: 0, variance: 0, varianceError: 0, converged: true, warnings: [] };
    const chain = new MarkovRenewalChain(repairModel(gamma(1, 1, 1), gamma(1, 1, 1), 1));
    const back = [{ from: 'down', to: 'up', cost: 1 }];
    const absent = [{ from: 'up', to: 'up', cost: 1 }];
    for (const options of [
      { limits: 0 },
      { limits: 1 },
      { limits: 2, costs: back },
      { limits: 9, costs: [] },
      { limits: 9, costs: absent },
    ]) {
      expect(warrantyCost(chain, { ...options, variance: true })).toEqual(none);
    }
  });

  it('covers the truth where the rest of a life is nearly singular at its start', () => {
    const [life, second] = [weibull(0.7236, 1), weibull(2.081, 0.2624)];
    const [elapsed, limit] = [1.612e-8, 0.2247];
    const { model, costs } = inTurn([life, second], 1);
    const end = elapsed + limit;
    expectCost(warrantyCost(new MarkovRenewalChain(model), { limits: limit, elapsed: [elapsed], costs }), {
      value: weibullAverage(life, (t) => weibullCdf(second, end - t), elapsed, end),
    });
  });

  it('resolves each arm of a thin L, with atoms on the edges that the arms share', () => {
    const chain = renewals(
      {
        family: 'mixture',
        components: [fixed(0.5, 0), independent(exponential(1), exponential(1))],
        weights: [0.5, 0.5],
      },
      2,
    );
    const rectangles = [
      [0.5, 20],
      [12, 0.1],
    ];
    const box = (n, k, x, y) => gammaCdf(n - k, 1, x - 0.5 * k) * gammaCdf(n - k, 1, y);
    const within = (n, k) => box(n, k, 0.5, 20) + box(n, k, 12, 0.1) - box(n, k, 0.5, 0.1);
    const truth = countMoments((n) =>
      Array.from({ length: n + 1 }, (_, k) => binomialMass(n, k, 0.5) * within(n, k)).reduce((a, b) => a + b),
    );
    const found = warrantyCost(chain, { region: { rectangles }, variance: true, maxPoints: 10_000 });
    expect(Math.abs(found.value - truth.value)).toBeLessThan(found.error);
    expect(Math.abs(found.variance - truth.variance)).toBeLessThan(found.varianceError);
    expect(found.error).toBeLessThan(0.05 * truth.value);
  });

  it('reaches the tolerance under a curve with flat and steep stretches', () => {
    const angles = Array.from({ length: 101 }, (_, n) => (Math.PI * n) / 200);
    const boundary = angles.map((angle) => [3 * Math.sin(angle), 3 * Math.cos(angle)]);
    const strips = boundary.slice(1).map(([right, low], n) => {
      const [left, high] = boundary[n];
      const height = (t) => high + ((low - high) * (t - left)) / (right - left);
      return integral((t) => -Math.exp(-t) * Math.expm1(-height(t)), left, right);
    });
    const { model } = inTurn([independent(exponential(1), exponential(1))], 2);
    expectCost(warrantyCost(new MarkovRenewalChain(model), { region: { boundary } }), {
      value: strips.reduce((a, b) => a + b),
    });
  });

  it('covers the truth where a narrow law passes between the corners of a curve', () => {
    const [age, usage] = [gamma(1.62, 1), gamma(1265, 1)];
    const { model, options, value } = underEllipse(age, usage, [2.9, 3260], 40);
    const found = warrantyCost(new MarkovRenewalChain(model), { ...options, tolerance: 1e-4 });
    expect(found.converged).toBe(true);
    expect(Math.abs(found.value - value)).toBeLessThan(found.error);
  });

  it('says when the tolerance was not reached, and still covers the truth', () => {
    const found = warrantyCost(renewals(gamma(1e4, 1e-4)), { limits: 20, maxPoints: 100 });
    expect(found.converged).toBe(false);
    expect(Math.abs(found.value - countMoments((n) => gammaCdf(1e4 * n, 1e-4, 20)).value)).toBeLessThan(
      found.error,
    );
    const tight = warrantyCost(renewals(exponential(1)), { limits: 3, tolerance: 1e-16 });
    expect(tight.converged).toBe(false);
    expect(Math.abs(tight.value - 3)).toBeLessThan(tight.error);
    expect(tight.error).toBeLessThan(1e-10);
  });
});

describe('a clock with no limit', () => {
  const chain = renewals(independent(exponential(2), weibull(0.5, 2e4)), 2);

  it.each([null, Infinity, 1e300])('does not matter, given as %s', (limit) => {
    expectCost(warrantyCost(chain, { limits: [3, limit], variance: true }), { value: 1.5, variance: 1.5 });
  });

  it('can still discount: for ever, a Poisson stream of rate λ is worth λ / r, with variance λ / 2r', () => {
    const found = warrantyCost(chain, {
      limits: [null, null],
      discount: { axis: 'age', rate: 0.05 },
      variance: true,
    });
    expectCost(found, { value: 10, variance: 5 });
  });

  it('gives the total cost of a chain that ends', () => {
    const transitions = ['up', 'scrapped'].map((to, n) => ({
      from: 'up',
      to,
      probability: n ? 0.2 : 0.8,
      sojourn: weibull(2, 1),
    }));
    const mortal = new MarkovRenewalChain({ states: ['up', 'scrapped'], axes: ['age'], transitions });
    expectCost(warrantyCost(mortal, { limits: [null], variance: true }), { value: 5, variance: 20 });
  });
});

describe('discrete clocks and atoms', () => {
  it('count a jump that falls on the limit', () => {
    expectCost(warrantyCost(renewals(fixed(0.1)), { limits: 0.3, variance: true }), {
      value: 3,
      variance: 0,
    });
    expectCost(warrantyCost(renewals(fixed(0.1)), { limits: 0.2999999 }), { value: 2 });
    expectCost(warrantyCost(renewals(fixed(1, 5e6), 2), { region: { triangle: [6, 3e7] } }), { value: 3 });
  });

  it('give a binomial count for geometric lives', () => {
    const found = warrantyCost(renewals({ family: 'geometric', p: 0.01 }), {
      limits: 20_000.5,
      variance: true,
    });
    expectCost(found, { value: 200, variance: 198 });
    expect(found.error).toBeLessThan(1e-7);
  });

  it('count jumps of zero time at a limit of 0', () => {
    const sojourn = { family: 'mixture', components: [fixed(0), exponential(1)], weights: [0.75, 0.25] };
    expectCost(warrantyCost(renewals(sojourn), { limits: 0, variance: true }), { value: 3, variance: 12 });
  });

  it('keep the digits of a tiny cost', () => {
    const { value } = warrantyCost(renewals({ family: 'poisson', lambda: 100 }), { limits: 1 });
    expect(value / (101 * Math.exp(-100))).toBeCloseTo(1, 10);
  });

  it('match an enumeration of paths on two clocks, over every kind of region', () => {
    const chain = renewals(
      {
        family: 'table',
        at: [
          [1, 0],
          [0.5, 3],
        ],
        probabilities: [0.3, 0.7],
      },
      2,
    );
    const over = (covers) =>
      countMoments((n) =>
        Array.from({ length: n + 1 }, (_, k) =>
          covers(k + 0.5 * (n - k), 3 * (n - k)) ? binomialMass(n, k, 0.3) : 0,
        ).reduce((a, b) => a + b),
      );
    const cases = [
      [
        {
          rectangles: [
            [2, 12],
            [4, 6],
            [1, 3],
          ],
        },
        (x, y) => (x <= 2 && y <= 12) || (x <= 4 && y <= 6),
      ],
      [
        {
          rectangles: [
            [2, null],
            [null, 6],
          ],
        },
        (x, y) => x <= 2 || y <= 6,
      ],
      [{ triangle: [6, 18] }, (x, y) => 3 * x + y <= 18],
      [{ triangle: [6, 0] }, (x, y) => x <= 6 && y === 0],
      [
        {
          boundary: [
            [1, 12],
            [2, 12],
            [2, 9],
            [5, 0],
            [7, 0],
          ],
        },
        (x, y) => (x <= 2 && y <= 12) || (y <= 9 && 3 * x + y <= 15) || (x <= 7 && y === 0),
      ],
    ];
    for (const [region, covers] of cases)
      expectCost(warrantyCost(chain, { region, variance: true }), over(covers));
  });

  it('with no common unit are refined like a continuous clock', () => {
    const chain = renewals({ family: 'table', at: [1, Math.SQRT2], probabilities: [0.5, 0.5] });
    expectCost(warrantyCost(chain, { limits: 3.6 }), { value: 2.5 });
    const onLimit = warrantyCost(chain, { limits: 3, maxPoints: 5000 });
    expect(onLimit.converged).toBe(false);
    expect(Math.abs(onLimit.value - 2.125)).toBeLessThan(onLimit.error);
  });
});

describe('the cost surface', () => {
  it('has the cost and variance of every pair of limits, in the order given', () => {
    const limits = [
      [2, 0, 0.7, null],
      [3e4, 1e4, 4.5e4],
    ];
    const surface = warrantySurface(renewals(independent(gamma(2, 0.5), gamma(0.7, 2e4)), 2), {
      limits,
      variance: true,
    });
    expect(surface.converged).toBe(true);
    expect(surface.limits).toEqual([[2, 0, 0.7, Infinity], limits[1]]);
    expect(surface.value.horizon).toEqual([3, 2]);
    surface.limits[0].forEach((x, i) =>
      surface.limits[1].forEach((y, j) => {
        const { value, variance } = countMoments((n) => gammaCdf(2 * n, 0.5, x) * gammaCdf(0.7 * n, 2e4, y));
        expect(Math.abs(surface.value.get([i, j]) - value)).toBeLessThanOrEqual(surface.error.get([i, j]));
        expect(Math.abs(surface.variance.get([i, j]) - variance)).toBeLessThanOrEqual(
          surface.varianceError.get([i, j]),
        );
        expect(surface.error.get([i, j])).toBeLessThanOrEqual(1e-6 * surface.value.get([3, 2]));
      }),
    );
  });

  it('covers the truth at limits far below the largest', () => {
    const limits = [Array.from({ length: 40 }, (_, i) => 5 * 0.8 ** i)];
    for (const shape of [0.2, 0.7, 1, 3, 30]) {
      const { value, error } = warrantySurface(renewals(gamma(shape, 1 / shape)), { limits, maxPoints: 300 });
      limits[0].forEach((limit, i) => {
        const truth = countMoments((n) => gammaCdf(n * shape, 1 / shape, limit)).value;
        expect(Math.abs(value.get(i) - truth)).toBeLessThanOrEqual(error.get(i));
      });
    }
  });
});
