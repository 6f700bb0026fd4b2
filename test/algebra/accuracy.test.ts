// The promises of docs/accuracy.md. Expected values are exact integers or closed forms.
import { describe, expect, it } from 'vitest';
import { convolve, inverse, MatrixSequence, power, resize, solveRenewal } from '../../src/index.js';
import {
  BACKENDS,
  distance,
  identityMinus,
  naiveSolve,
  naiveTerm,
  norm,
  onBackend,
  placeOf,
  points,
  randomKernel,
  randomSequence,
  refusal,
  scalar,
} from './helpers.js';

const METHODS = ['series', 'recurrence', 'newton', 'gauss-jordan'];

function fibonacci(last) {
  const terms = [1n, 1n];
  while (terms.length <= last) terms.push(terms.at(-1) + terms.at(-2));
  return scalar(terms.map(Number));
}

function choose(n, k) {
  let value = 1n;
  for (let i = 0; i < k; i++) value = (value * BigInt(n - i)) / BigInt(i + 1);
  return Number(value);
}

function pascal(last) {
  const rows = [new Array(last + 1).fill(1n)];
  for (let sum; rows.length <= last;) {
    sum = 0n;
    rows.push(rows.at(-1).map((value) => (sum += value)));
  }
  return scalar(rows.flat().map(Number), [last, last]);
}

function relativeError(found, expected, floor = 0) {
  return found.data.reduce((most, value, at) => {
    const truth = expected.data[at];
    if (truth === 0) return value === 0 ? most : Infinity;
    return Math.abs(truth) < floor ? most : Math.max(most, Math.abs(value / truth - 1));
  }, 0);
}

/** The error at each k as a share of the largest true entry at any l ≤ k, at its worst. */
function errorAgainstPast(found, expected) {
  const width = expected.rows * expected.cols;
  const largest = [];
  let worst = 0;
  points(expected.horizon).forEach((k, n) => {
    const before = k.map((_, u) => largest[placeOf(expected, k.with(u, k[u] - 1)) / width] ?? 0);
    largest[n] = Math.max(...before, ...expected.data.subarray(n * width, (n + 1) * width).map(Math.abs));
    for (let at = n * width; at < (n + 1) * width; at++) {
      worst = Math.max(worst, Math.abs(found.data[at] - expected.data[at]) / largest[n]);
    }
  });
  return worst;
}

function expectRightOrRefused(work, expected) {
  let found;
  try {
    found = work();
  } catch (error) {
    expect(error).toMatchObject({ code: 'INACCURATE', message: expect.stringContaining('use "recurrence"') });
    return;
  }
  expect(errorAgainstPast(found, expected)).toBeLessThan(1e-9);
}

const FIBONACCI = scalar([1, -1, -1]);
const PASCAL = scalar([1, -1, -1, 0], [1, 1]);
/** Its determinant is 1, but the inverse of its only pivot is Σ (2x)ᵏ. */
const WILD_PIVOT = MatrixSequence.fromNested([
  [
    [1, 0],
    [0, 1],
  ],
  [
    [-2, 1],
    [-4, 2],
  ],
]);
const WILD_INVERSE = MatrixSequence.fromNested([
  [
    [1, 0],
    [0, 1],
  ],
  [
    [2, -1],
    [4, -2],
  ],
]);

describe.each(BACKENDS)('on %s', { timeout: 120_000 }, (backend) => {
  it('inverse gives the Fibonacci numbers to term 1,000', () => {
    const { result } = onBackend(backend, () => inverse(FIBONACCI, { backend, horizon: 1000 }));
    expect(relativeError(result, fibonacci(1000))).toBeLessThan(1e-9);
  });

  it('inverse gives the binomial coefficients to (200, 200)', () => {
    const { result } = onBackend(backend, () => inverse(PASCAL, { backend, horizon: [200, 200] }));
    expect(relativeError(result, pascal(200))).toBeLessThan(1e-9);
  });

  it.each(METHODS)('%s is right on growing series, or says which method to use', (method) => {
    expectRightOrRefused(() => inverse(FIBONACCI, { backend, method, horizon: 1000 }), fibonacci(1000));
    expectRightOrRefused(() => inverse(PASCAL, { backend, method, horizon: [64, 64] }), pascal(64));
    expectRightOrRefused(
      () => inverse(WILD_PIVOT, { backend, method, horizon: 300 }),
      resize(WILD_INVERSE, 300),
    );
  });

  it.each(METHODS)('%s is right or refused where scaling A leaves A(0)⁻¹A as it was', (method) => {
    for (const last of [40, 134, 139, 300]) {
      for (const gap of [1, 2]) {
        const terms = (count, term) =>
          scalar(Array.from({ length: count + 1 }, (_, k) => (k % gap ? 0 : term(k / gap))));
        const a = terms(3, (n) => [1, 2][n] ?? 0);
        expectRightOrRefused(
          () => inverse(a, { backend, method, horizon: last }),
          terms(last, (n) => (-2) ** n),
        );
      }
    }
  });

  it('solveRenewal notices the rounding of A(0)⁻¹A, which a triple root magnifies', () => {
    // I − q = (10 − 11x)³.
    const found = solveRenewal(scalar([-999, 3300, -3630, 1331]), scalar([3]), { backend, horizon: 599 });
    const terms = Array.from({ length: 600 }, (_, k) => (3 * choose(k + 2, 2) * 1.1 ** k) / 1000);
    expect(relativeError(found, scalar(terms))).toBeLessThan(1e-9);
  });

  it('the default method inverts a matrix whose pivot explodes', () => {
    expect(distance(inverse(WILD_PIVOT, { backend, horizon: 300 }), resize(WILD_INVERSE, 300))).toBeLessThan(
      1e-12,
    );
  });

  it.each(['auto', ...METHODS])('%s keeps up with dense growing series', { tags: ['sweep'] }, (method) => {
    for (const [horizon, total] of [
      [[2000], 40],
      [[2000], 1.5],
      [[40, 45], 3],
      [[40, 45], 3000],
    ]) {
      const q = randomKernel(1, horizon, 2, total);
      const expected = naiveSolve(q, MatrixSequence.identity({ horizon, rows: 2 }));
      const work = () => inverse(identityMinus(q), { backend, method });
      if (method === 'auto') expect(errorAgainstPast(work(), expected)).toBeLessThan(1e-9);
      else expectRightOrRefused(work, expected);
    }
  });

  it('a dense growing series on one axis is rescaled, and stays with the FFT', () => {
    // (1 − x) / (1 − 1.01x) = 1 + Σ 0.01 × 1.01ᵏ⁻¹ xᵏ is the inverse of 1 − 0.01 Σ xᵏ.
    const a = MatrixSequence.fromFunction({ horizon: 50_000 }, ([k]) => (k === 0 ? 1 : -0.01));
    const expected = MatrixSequence.fromFunction({ horizon: 50_000 }, ([k]) =>
      k === 0 ? 1 : 0.01 * 1.01 ** (k - 1),
    );
    expect(relativeError(inverse(a, { backend, method: 'newton' }), expected)).toBeLessThan(1e-9);
  });

  it('inverse is right where rounding errors grow as a power of the horizon', () => {
    // 3(1 − x)⁴ has whole coefficients, but a third of anything is rounded.
    const found = inverse(scalar([3, -12, 18, -12, 3]), { backend, horizon: 5000 });
    const expected = MatrixSequence.fromFunction({ horizon: 5000 }, ([k]) => choose(k + 3, 3) / 3);
    expect(relativeError(found, expected)).toBeLessThan(1e-9);
    const mixed = MatrixSequence.fromNested(
      [1, -4, 6, -4, 1].map((c) => [
        [3 * c, c],
        [c, 2 * c],
      ]),
    );
    const factors = [
      [0.4, -0.2],
      [-0.2, 0.6],
    ];
    const matrices = MatrixSequence.fromFunction(
      { horizon: 5000, rows: 2 },
      ([k], i, j) => choose(k + 3, 3) * factors[i][j],
    );
    expect(relativeError(inverse(mixed, { backend, horizon: 5000 }), matrices)).toBeLessThan(1e-9);
  });

  it('convolve errs by at most 1e-14 ‖a‖₂ ‖b‖₂ on large boxes', { tags: ['sweep'] }, () => {
    for (const horizon of [[200_000], [300, 400]]) {
      const [a, b] = [1, 2].map((seed) => randomSequence(seed, horizon));
      for (const { data } of [a, b]) data.forEach((value, at) => (data[at] = Math.abs(value)));
      const { result } = onBackend(backend, () => convolve(a, b, { backend }));
      const lags = points(horizon);
      for (const share of [0, 0.01, 0.5]) {
        const k = horizon.map((last) => Math.floor(share * last));
        expect(Math.abs(result.get(k) - naiveTerm(a, b, k, lags)[0])).toBeLessThan(1e-14 * norm(a) * norm(b));
      }
    }
  });

  it(
    'the renewal density of a dense kernel holds to 1e-10 over a million points',
    { tags: ['sweep'] },
    () => {
      // A geometric sojourn renews at each step with its own probability.
      for (const p of [2 ** -2, 2 ** -12]) {
        const q = MatrixSequence.fromFunction({ horizon: 1e6 }, ([k]) =>
          k === 0 ? 0 : p * Math.exp((k - 1) * Math.log1p(-p)),
        );
        const u = solveRenewal(q, scalar([1]), { backend, horizon: 1e6 });
        expect(
          u.data.reduce((most, value, k) => Math.max(most, Math.abs(value - (k === 0 ? 1 : p))), 0),
        ).toBeLessThan(1e-10);
      }
    },
  );

  describe('with relative accuracy', () => {
    const options = { backend, accuracy: 'relative' };

    it('convolve keeps tiny terms and exact zeros', () => {
      const a = MatrixSequence.fromFunction({ horizon: 1800 }, ([k]) => (k % 2 ? 0 : 0.7 ** k));
      const expected = MatrixSequence.fromFunction({ horizon: 1800 }, ([k]) =>
        k % 2 ? 0 : (k / 2 + 1) * 0.7 ** k,
      );
      expect(
        relativeError(onBackend(backend, () => convolve(a, a, options)).result, expected, 1e-280),
      ).toBeLessThan(1e-10);
    });

    it.each(['auto', 'recurrence', 'series'])('inverse by %s keeps tiny terms', (method) => {
      const found = inverse(scalar([1, -0.01, -0.02, 0], [1, 1]), { ...options, method, horizon: [60, 50] });
      const expected = MatrixSequence.fromFunction(
        { horizon: [60, 50] },
        ([m, n]) => choose(m + n, m) * 0.02 ** m * 0.01 ** n,
      );
      expect(relativeError(found, expected)).toBeLessThan(1e-10);
    });

    it('power keeps tiny terms', () => {
      const expected = MatrixSequence.fromFunction({ horizon: 800 }, ([k]) => choose(800, k) * 0.5 ** 800);
      expect(
        relativeError(power(scalar([0.5, 0.5]), 800, { ...options, horizon: 800 }), expected),
      ).toBeLessThan(1e-10);
    });

    it('methods that work by FFT are refused', () => {
      expect(refusal(() => convolve(PASCAL, PASCAL, { ...options, method: 'fft' })).message).toContain(
        '"direct"',
      );
      for (const method of ['newton', 'gauss-jordan']) {
        expect(refusal(() => inverse(PASCAL, { ...options, method })).message).toContain('"recurrence"');
      }
    });
  });

  it('power is right where the terms grow, or says which method to use', () => {
    // The n-th power of Σ xᵏ is Σ C(k + n − 1, k) xᵏ.
    const ones = MatrixSequence.ones({ horizon: 3000 });
    const expected = MatrixSequence.fromFunction({ horizon: 3000 }, ([k]) => choose(k + 63, 63));
    expect(distance(power(ones, 64, { backend }), expected)).toBeLessThan(1e-9 * expected.get(3000));
    expect(refusal(() => power(ones, 64, { backend, method: 'fft' })).code).toBe('INACCURATE');
  });

  it('overflow is an error that gives the first index', () => {
    // Term k is about φᵏ⁺¹ / √5.
    const first =
      Math.ceil((Math.log(Number.MAX_VALUE) + Math.log(5) / 2) / Math.log((1 + Math.sqrt(5)) / 2)) - 1;
    expect(refusal(() => inverse(FIBONACCI, { backend, horizon: 1500 }))).toMatchObject({
      code: 'OVERFLOW',
      message: expect.stringContaining(`time [${first}]`),
    });
    const large = scalar([1, 1e200, 0]);
    expect(refusal(() => convolve(large, large, { backend })).message).toContain('time [2]');
    expect(
      refusal(() => solveRenewal(scalar([0, 1, 0]), scalar([1e308, 1e308, 0]), { backend })).message,
    ).toContain('time [1]');
  });

  it('a product is not refused for overflow beyond its horizon', () => {
    const a = fibonacci(1400);
    const found = convolve(a, a, { backend });
    for (const k of [0, 700, 1400]) expect(found.get(k) / naiveTerm(a, a, [k])[0]).toBeCloseTo(1, 12);
  });

  it.each([NaN, Infinity, -Infinity])('%d in the input is an error that gives its index', (value) => {
    const good = randomSequence(1, [40, 30], 2);
    const bad = randomSequence(2, [40, 30], 2);
    bad.data[placeOf(bad, [37, 5]) + 2] = value;
    const calls = [
      () => convolve(good, bad, { backend }),
      () => convolve(bad, good, { backend, horizon: [3, 3] }),
      () => inverse(bad, { backend }),
      () => power(bad, 0, { backend }),
      () => solveRenewal(bad, good, { backend }),
      () => solveRenewal(good, bad, { backend }),
    ];
    for (const call of calls) {
      expect(refusal(call)).toMatchObject({
        code: 'NOT_FINITE',
        message: expect.stringContaining(`[37, 5], entry (1, 0) is ${value}`),
      });
    }
  });
});
