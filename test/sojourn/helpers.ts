import { expect } from 'vitest';
import { MarkovRenewalError } from '../../src/base/errors.js';
import { parseSojourn } from '../../src/sojourn/parse.js';
import { createRandom } from '../../src/sojourn/random.js';

export const lawOf = (model, axes = 1) => parseSojourn(model, 'sojourn', axes).law;
export const gridOf = (horizon, steps = horizon.map(() => 1)) => ({ horizon, steps });
export const cutsOf = (...axes) => axes.map((axis) => Float64Array.from(axis));
export const range = (count) => Array.from({ length: count }, (_, k) => k);
export const sum = (values) => Array.from<number>(values).reduce((a, b) => a + b, 0);

/** Relative agreement, down to the values that begin to underflow. */
export function expectClose(actual, expected, tolerance, label = '') {
  const found = typeof actual === 'number' ? [actual] : Array.from<number>(actual).flat();
  const wanted = typeof expected === 'number' ? [expected] : Array.from<number>(expected).flat();
  expect(found.length).toBe(wanted.length);
  const wrong = wanted.flatMap((value, i) =>
    found[i] === value || Math.abs(found[i] - value) <= tolerance * Math.abs(value) + 1e-285
      ? []
      : [`${label}[${i}] is ${found[i]}, not ${value}`],
  );
  expect(wrong.slice(0, 5)).toEqual([]);
}

export function refusal(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(MarkovRenewalError);
    return `${error.code}: ${error.message}`;
  }
  throw new Error('Nothing was refused.');
}

/** Holds seeded draws to the law's three tables, its means and its mixed moments, within five standard errors. */
export function expectSimulationAgrees(law, grid, count = 20_000) {
  const random = createRandom(7);
  const draws = range(count).map(() => law.sample(random));
  const indices = draws.map((x) => x.map((value, u) => Math.max(Math.ceil(value / grid.steps[u] - 0.5), 0)));
  const events = {
    mass: (x, k) => x.every((value, u) => value === k[u]),
    complement: (x, k) => x.some((value, u) => value > k[u]),
    survival: (x, k) => x.every((value, u) => value > k[u]),
  };
  const points = grid.horizon.reduce(
    (all, last) => all.flatMap((k) => range(last + 1).map((i) => [...k, i])),
    [[]],
  );
  for (const [name, holds] of Object.entries(events)) {
    law[name](grid).forEach((p, at) => {
      let hits = 0;
      for (const x of indices) if (holds(x, points[at])) hits++;
      const allowed = 5 * Math.sqrt(count * p * (1 - p)) + 2;
      expect(Math.abs(hits - count * p), `${name} at ${points[at]}`).toBeLessThan(allowed);
    });
  }
  const expectMean = (values, exact, label) => {
    const mean = sum(values) / count;
    const error = Math.sqrt(sum(values.map((x) => (x - mean) ** 2))) / count;
    expect(Math.abs(mean - exact), label).toBeLessThanOrEqual(5 * error + 1e-11 * Math.abs(exact));
  };
  const axes = range(grid.horizon.length);
  const means = axes.map((u) => law.moment(axes.map((v) => +(u === v))));
  const covariance = law.covariance();
  for (const u of axes) {
    expectMean(
      draws.map((x) => x[u]),
      means[u],
      `mean ${u}`,
    );
    for (const v of axes) {
      expectMean(
        draws.map((x) => (x[u] - means[u]) * (x[v] - means[v])),
        covariance[u][v],
        `covariance ${u},${v}`,
      );
      const product = law.moment(axes.map((w) => +(w === u) + +(w === v)));
      expectClose(covariance[u][v] + means[u] * means[v], product, 2e-9, `moment ${u},${v}`);
    }
  }
}
