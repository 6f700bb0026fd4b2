// Expected values are binomial series, or exact whole numbers from a recursion in BigInt.
import { describe, expect, it } from 'vitest';
import { MatrixSequence, power } from '../../src/index.js';
import { box, expectRefusal, range } from '../chain/helpers.js';

/** The largest error on one axis, as a share of the largest true term so far. */
function errorSoFar(found, expected) {
  let [largest, worst] = [0, 0];
  expected.forEach((value, k) => {
    largest = Math.max(largest, Math.abs(value));
    worst = Math.max(worst, Math.abs(found[k] - value) / largest);
  });
  return worst;
}

/** The terms of (1 − r x)^−n. */
function binomial(r, n, last) {
  let term = 1;
  return range(last + 1).map((k) => (k === 0 ? 1 : (term *= (r * (n + k - 1)) / k)));
}

const scalar = (data) => MatrixSequence.from({ horizon: data.length - 1, data });

describe('a negative power', () => {
  it.each([
    [0.9, 20, 2000],
    [-0.9, 20, 2000],
    [1, 3, 30_000],
    [1.1, 2, 3000],
    [0.5, 2, 5000],
    [1e-4, 100_000, 300],
  ])('of 1 − %d x to the −%i keeps its early terms to horizon %i', (r, n, horizon) => {
    expect(errorSoFar(power(scalar([1, -r]), -n, { horizon }).data, binomial(r, n, horizon))).toBeLessThan(
      1e-9,
    );
  });

  it.each([0.95, -0.95])('of a dense series, (1 − %d x)^½, keeps them too', (r) => {
    const root = scalar(binomial(r, -0.5, 1500));
    for (const method of ['auto', 'direct'])
      expect(errorSoFar(power(root, -24, { method }).data, binomial(r, 12, 1500))).toBeLessThan(1e-9);
  });

  it('holds where the terms oscillate as they grow', () => {
    let terms = range(601).map((k) => BigInt(k === 0));
    for (let n = 0; n < 12; n++) {
      terms = [...terms];
      terms.forEach((_, k) => (terms[k] += (terms[k - 1] ?? 0n) - (terms[k - 2] ?? 0n)));
    }
    expect(errorSoFar(power(scalar([1, -1, 1]), -12, { horizon: 600 }).data, terms.map(Number))).toBeLessThan(
      1e-9,
    );
  });

  it('holds on two axes and for matrices', () => {
    // [[1 − x − y, −x], [0, 1 − x − y]]^−n has (1 − x − y)^−n on its diagonal, and n x (1 − x − y)^−(n + 1) above it.
    const a = MatrixSequence.from({
      horizon: [1, 1],
      rows: 2,
      data: [1, 0, 0, 1, -1, 0, 0, -1, -1, -1, 0, -1, 0, 0, 0, 0],
    });
    const term = (n, x, y) => (x < 0 ? 0 : binomial(1, n, x + y)[x + y] * binomial(1, x + 1, y)[y]);
    const found = power(a, -5, { horizon: [40, 40] });
    for (const [x, y] of box([40, 40])) {
      const expected = [term(5, x, y), 5 * term(6, x - 1, y)];
      const error = Math.max(...expected.map((value, j) => Math.abs(found.get([x, y], 0, j) - value)));
      expect(error).toBeLessThan(1e-9 * Math.max(...expected));
    }
  });

  it('is refused by the FFT where that would lose them, and where it overflows', () => {
    expectRefusal(
      () => power(scalar([1, -0.9]), -20, { horizon: 2000, method: 'fft' }),
      'INACCURATE',
      '"direct"',
    );
    expectRefusal(() => power(scalar([1, -0.9]), -2000, { horizon: 2000 }), 'OVERFLOW');
  });
});
