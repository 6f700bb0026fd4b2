import { describe, expect, it } from 'vitest';
import { interpolated, interpolatedSum } from '../../src/math/interpolate.js';
import { createRandom } from '../../src/sojourn/random.js';
import { range, sum } from '../sojourn/helpers.js';

const random = createRandom(3);
// Some lie on the ends of pieces, some are equal, and some are beyond the reach of any piece.
const points = [...range(5000).map(() => 8 * random() - 5), ...range(60).map((k) => (k % 3) / 2), -300, 128];
const weights = points.map(() => 3 * random() - 1);

describe.each([
  ['a smooth function', (x) => 1.7 * x - Math.exp(1.7 * Math.min(x, 4))],
  ['a steep one', (x) => Math.tanh(60 * x)],
  ['one with a kink', (x) => Math.abs(x - 0.3)],
])('%s', (_, f) => {
  it('is interpolated at each point', () => {
    const values = new Float64Array(points.length);
    interpolated(f, 1e-12)(Float64Array.from(points), values);
    const errors = points.map((x, n) => Math.abs(values[n] - f(x)) / (1 + Math.abs(f(x))));
    expect(Math.max(...errors)).toBeLessThan(1e-11);
  });

  it('is summed from few of its values, after another function too', () => {
    const sumOf = interpolatedSum(Float64Array.from(points), Float64Array.from(weights), 1e-12);
    expect(sumOf(() => 1)).toBeCloseTo(sum(weights), 9);
    let calls = 0;
    const found = sumOf((x) => (calls++, f(x)));
    expect(found).toBeCloseTo(sum(points.map((x, n) => weights[n] * f(x))), 8);
    expect(calls).toBeLessThan(points.length / 5);
  });
});

it('a sum is not finite where one of its terms is not', () => {
  const sumOf = interpolatedSum(Float64Array.from(points), Float64Array.from(weights, Math.abs), 1e-12);
  expect(sumOf((x) => (x > 2.99 && x < 3 ? -Infinity : x))).not.toSatisfy(Number.isFinite);
});
