import betainc from '@stdlib/math-base-special-betainc';
import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';
import gammainc from '@stdlib/math-base-special-gammainc';
import gammaln from '@stdlib/math-base-special-gammaln';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../../src/sojourn/random.js';
import { exp, expm1, log, log1p, sinPi } from '../../src/math/elementary.js';
import { incompleteBeta, incompleteGamma, logGamma } from '../../src/math/gamma.js';
import { normalCdf, normalLogCdf, normalQuantile } from '../../src/math/normal.js';
import { expectClose, range, refusal, sum } from '../sojourn/helpers.js';

const spread = (from, to, count = 2000) => range(count).map((i) => from + ((to - from) * (i + 0.37)) / count);

describe('elementary functions', () => {
  const tiny = spread(-60, 0).flatMap((x) => [Math.exp(x), -Math.exp(x)]);
  test.each([
    ['exp', exp, Math.exp, [...spread(-650, 709), ...tiny, -Infinity, Infinity, 0, -800, 710]],
    ['expm1', expm1, Math.expm1, [...spread(-40, 40), ...tiny, -Infinity, Infinity]],
    ['log', log, Math.log, [...spread(-744, 709).map(Math.exp), ...spread(0.5, 2), 0, 1, Infinity]],
    ['log1p', log1p, Math.log1p, [...spread(-1, 5), ...tiny, -1, Infinity]],
    ['sinPi', sinPi, (x) => Math.sin(Math.PI * Math.min(x, 1 - x)), spread(0, 1)],
  ])("%s agrees with the engine's to a few units in the last place", (_, ours, theirs, points) => {
    expectClose(
      points.map((x) => ours(x)),
      points.map((x) => theirs(x)),
      8e-16,
    );
  });
});

describe('against @stdlib', () => {
  test('log Γ', () => {
    for (const x of spread(-20, 25).map(Math.exp)) {
      expect(Math.abs(logGamma(x) - gammaln(x))).toBeLessThan(2e-15 * (1 + Math.abs(gammaln(x))));
    }
  });

  // @stdlib is wrong near the mean at a shape of 10,000, so the largest shapes are in reference.json.
  test.each([0.01, 0.3, 1, 2.5, 17, 300])('both incomplete gamma functions of shape %d', (a) => {
    const points = [...spread(-12, 14, 60).map((z) => a + z * Math.sqrt(a)), 1e-8, 0.1, 90].filter(
      (x) => x > 0,
    );
    for (const upper of [false, true]) {
      expectClose(
        points.map((x) => incompleteGamma(a, x, upper)),
        points.map((x) => gammainc(x, a, true, upper)),
        2e-12,
      );
    }
  });

  test.each([
    [0.2, 3],
    [1, 1],
    [2.5, 40],
    [300, 7],
    [500, 800],
  ])('both incomplete beta functions of %d and %d', (a, b) => {
    const points = range(63).map((i) => (i + 1) / 64);
    for (const upper of [false, true]) {
      const expected = points.map((x) => betainc(x, a, b, true, upper));
      expectClose(
        points.map((x) => incompleteBeta(a, b, x, 1 - x, upper)),
        expected,
        2e-12,
      );
    }
  });

  test('the normal distribution function, its logarithm and its inverse', () => {
    const points = spread(-36, 8);
    const expected = points.map((z) => erfc(-z / Math.SQRT2) / 2);
    expectClose(points.map(normalCdf), expected, 5e-13);
    expectClose(
      points.map(normalLogCdf),
      points.map((z, i) => (z < 0 ? Math.log(expected[i]) : Math.log1p(-erfc(z / Math.SQRT2) / 2))),
      1e-13,
    );
    expectClose(normalLogCdf(-1000), -500_000 - Math.log(1000 * Math.sqrt(2 * Math.PI)) - 1e-6, 1e-15);
    const levels = [...spread(-690, -1).map(Math.exp), ...spread(0, 1, 50)];
    expectClose(
      levels.map((p) => normalQuantile(p)),
      levels.map((p) => -Math.SQRT2 * erfcinv(2 * p)),
      1e-13,
    );
    expect(Math.abs(normalQuantile(0.5))).toBeLessThan(1e-15);
  });
});

describe('seeded uniform numbers', () => {
  test('a seed repeats its stream, and seeds that differ in high bits do not', () => {
    const first = (seed) => range(3).map(createRandom(seed));
    expect(first(1)).toEqual(first(1));
    expect(new Set([0, 1, -1, 2 ** 32, 2 ** 32 + 1, 2 ** 52].flatMap(first)).size).toBe(18);
    expect(refusal(() => createRandom(0.5))).toMatch(/seed is 0.5/);
  });

  test('the first draws of consecutive seeds are uniform and uncorrelated', () => {
    const draws = range(20_000).map((seed) => createRandom(seed)() - 0.5);
    expect(Math.abs(sum(draws)) / 20_000).toBeLessThan(0.008);
    expect(Math.abs(sum(draws.slice(1).map((x, i) => x * draws[i]))) / 20_000).toBeLessThan(0.0024);
  });
});
