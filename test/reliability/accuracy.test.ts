import { describe, expect, it } from 'vitest';
import {
  availability,
  expectedTransitions,
  failureProbability,
  failureRate,
  reliability,
  timeToFailure,
} from '../../src/index.js';
import {
  alternating,
  box,
  chainOf,
  expectClose,
  expectRelative,
  fixed,
  geometric,
  independent,
  range,
} from '../chain/helpers.js';

const up = ['up'];
const poisson = (lambda) => ({ family: 'poisson', lambda });

/** P(X ≤ k) of a Poisson law, for k up to `last`. */
function poissonCdf(lambda, last) {
  let [term, sum] = [Math.exp(-lambda), 0];
  return range(last + 1).map((k) => {
    sum += term;
    term *= lambda / (k + 1);
    return sum;
  });
}

/** Renews itself after each sojourn, or fails with probability `risk`. With geometric(p), T is geometric(p × risk). */
const renewing = (risk, sojourn, axes?, options?) =>
  chainOf(
    [
      ['up', 'up', 1 - risk, sojourn],
      ['up', 'down', risk, sojourn],
    ],
    axes,
    options,
  );

describe('a failure rate', () => {
  it('is right where R is 1e-30, and far below', () => {
    const chain = renewing(0.25, geometric(0.4));
    expect(
      reliability(renewing(0.25, geometric(0.4), ['t'], { accuracy: 'relative' }), { up, horizon: 700 }).get(
        700,
      ),
    ).toBeLessThan(1e-30);
    const rates = (kind) => failureRate(chain, { up, horizon: 6000, kind }).data.slice(1);
    expectRelative(
      rates('bmp'),
      range(6000).map(() => 0.1),
    );
    expectRelative(
      rates('rg'),
      range(6000).map(() => -Math.log(0.9)),
    );
  });

  it('follows a rising hazard down to R = 1e-250', () => {
    const chain = alternating({ family: 'discrete-weibull', q: 0.999, beta: 2 }, fixed(1));
    const hazards = range(760).map((k) => Math.max(2 * k - 1, 0) * -Math.log(0.999));
    expectRelative(failureRate(chain, { up, horizon: 759, kind: 'rg' }), hazards, 1e-9);
  });

  it('is right along each of two clocks where R is 1e-30', () => {
    const chain = alternating(independent(geometric(0.5), geometric(0.6)), fixed(1, 1), ['a', 'b']);
    const r = (a, b) => (a < 0 || b < 0 ? 1 : 0.5 ** a + 0.4 ** b - 0.5 ** a * 0.4 ** b);
    const horizon = [120, 90];
    expect(r(120, 90)).toBeLessThan(1e-30);
    expectClose(
      failureRate(chain, { up, horizon, axis: 'a' }),
      box(horizon).map(([a, b]) => 1 - r(a, b) / r(a - 1, b)),
    );
    expectClose(
      failureRate(chain, { up, horizon, axis: 'b' }),
      box(horizon).map(([a, b]) => 1 - r(a, b) / r(a, b - 1)),
    );
  });

  it('keeps its own digits when it is tiny', () => {
    const rates = failureRate(renewing(1e-20, geometric(0.01)), { up, horizon: 20_000 });
    expectRelative(
      rates.data.slice(1),
      range(20_000).map(() => 1e-22),
      1e-9,
    );
  });

  it('is NaN from where R has underflowed, however long the axis', () => {
    const { data } = failureRate(renewing(0.25, geometric(0.4)), { up, horizon: 1_000_000 });
    const first = data.findIndex(Number.isNaN);
    expect(first).toBe(Math.ceil(Math.log(1e-290) / Math.log(0.9)) + 1);
    expectRelative(
      data.slice(1, first),
      range(first - 1).map(() => 0.1),
    );
    expect(data.slice(first).every(Number.isNaN)).toBe(true);
  });

  it('is 1, or infinite, at a sure failure and NaN afterwards', () => {
    const chain = alternating(fixed(2), fixed(1));
    expect([...failureRate(chain, { up, horizon: 4 }).data]).toEqual([0, 0, 1, NaN, NaN]);
    expect([...failureRate(chain, { up, horizon: 4, kind: 'rg' }).data]).toEqual([0, 0, Infinity, NaN, NaN]);
  });

  it('is right on a long axis down to R = 2e-6, the least that transforms are trusted with', () => {
    const horizon = 300_000;
    const rate = -Math.log(2e-6) / horizon;
    const { data } = failureRate(renewing(rate / 1e-3, geometric(1e-3)), { up, horizon });
    expectClose(
      data.slice(1),
      range(horizon).map(() => rate),
      1e-9,
    );
  });
});

describe('the probability of failure', () => {
  it('keeps its digits at early times', () => {
    const chain = chainOf([
      ['up', 'worn', 1, poisson(250)],
      ['worn', 'down', 1, poisson(350)],
    ]);
    const found = failureProbability(chain, { up: ['up', 'worn'], horizon: 5000 });
    expect(found.get(0)).toBeLessThan(1e-260);
    expectRelative(found, poissonCdf(600, 5000), 1e-8);
  });

  it('keeps its digits along both edges of a surface', () => {
    const stage = independent(poisson(25), poisson(20));
    const chain = chainOf(
      [
        ['up', 'worn', 1, stage],
        ['worn', 'down', 1, stage],
      ],
      ['a', 'b'],
    );
    const [first, second] = [poissonCdf(50, 200), poissonCdf(40, 250)];
    const found = failureProbability(chain, { up: ['up', 'worn'], horizon: [200, 250] });
    expectRelative(
      found,
      box([200, 250]).map(([a, b]) => first[a] * second[b]),
      1e-8,
    );
  });

  it('keeps its digits where failure is rare at all times', () => {
    const horizon = 200_000;
    const found = failureProbability(renewing(1e-30, geometric(1e-4)), { up, horizon });
    expectRelative(
      found,
      range(horizon + 1).map((k) => k * 1e-34),
      1e-8,
    );
  });

  it('keeps its digits where a rare state leads to failure', () => {
    const rows = [
      ['up', 'up', 1, independent(geometric(0.1), poisson(6))],
      ['up', 'worn', 1e-15, independent(poisson(30), geometric(0.2))],
      ['worn', 'up', 1 - 1e-9, independent(geometric(0.5), poisson(1))],
      ['worn', 'down', 1e-9, independent(poisson(20), poisson(25))],
    ];
    const [quick, exact] = ['absolute', 'relative'].map((accuracy) =>
      failureProbability(chainOf(rows, ['a', 'b'], { accuracy }), {
        up: ['up', 'worn'],
        horizon: [150, 120],
      }),
    );
    expectRelative(quick, exact, 1e-8);
  });

  it('is exactly 0 before a failure is possible', () => {
    const chain = renewing(0.5, { ...geometric(0.001), shift: 3000 });
    const { data } = failureProbability(chain, { up, horizon: 30_000 });
    expect(data.findIndex((value) => value !== 0)).toBe(3001);
    expectRelative(data[3001], 0.0005, 1e-9);
  });
});

describe('a long axis', () => {
  it('gives geometric(1e-4) the mean 10,000 with no horizon at all', () => {
    const { mean, covariance } = timeToFailure(alternating(geometric(1e-4), fixed(1)), { up });
    expectRelative([mean[0], covariance[0][0]], [10_000, 0.9999e8]);
  });

  it('keeps reliability and availability to 1e-10 over a million steps', { tags: ['sweep'] }, () => {
    const horizon = 1_000_000;
    const times = range(horizon + 1);
    expectClose(
      reliability(renewing(1e-5, geometric(0.1)), { up, horizon }),
      times.map((k) => Math.exp(k * Math.log1p(-1e-6))),
      1e-10,
    );
    const chain = alternating(geometric(1e-4), geometric(3e-4));
    expectClose(
      availability(chain, { up, horizon }),
      times.map((k) => 0.75 + 0.25 * Math.exp(k * Math.log1p(-4e-4))),
      1e-10,
    );
  });
});

describe('a continuous clock', () => {
  const exponential = (mean) => ({ family: 'exponential', mean });

  it('gives errors that fall as the square of the step, at the times that the result names', () => {
    const errors = [0.02, 0.01].map((step) => {
      const chain = alternating(exponential(1), exponential(0.5), [{ name: 'years', step }]);
      const horizon = Math.round(1 / step);
      const a = availability(chain, { up, horizon });
      const [t] = a.timeAt(horizon);
      const failures = expectedTransitions(chain, { horizon }).get(horizon, 'up', 'down');
      expectClose(reliability(chain, { up, horizon }).get(horizon), Math.exp(-t));
      return [
        a.get(horizon) - (2 + Math.exp(-3 * t)) / 3,
        failures - (2 * t + (1 - Math.exp(-3 * t)) / 3) / 3,
      ];
    });
    expectClose(errors[1], [0, 0], 5e-5);
    expectClose(
      errors[0].map((error, n) => error / errors[1][n]),
      [4, 4],
      0.2,
    );
  });

  it('gives a failure rate for each step: the hazard times the step', () => {
    const chain = alternating({ family: 'weibull', shape: 2, scale: 1 }, exponential(1), [
      { name: 'years', step: 0.01 },
    ]);
    const { data } = failureRate(chain, { up, horizon: 1000, kind: 'rg' });
    expectRelative(
      data.slice(1).map((rate) => rate / 0.01),
      range(1000).map((k) => 2 * (k + 1) * 0.01),
      1e-9,
    );
  });
});
