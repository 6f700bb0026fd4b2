import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { convolve, inverse, MatrixSequence, solveRenewal } from '../../src/index.js';
import {
  BACKENDS,
  distance,
  identityMinus,
  naiveSolve,
  onBackend,
  randomKernel,
  randomSequence,
  refusal,
  scalar,
  uniform,
} from './helpers.js';

const METHODS = ['auto', 'series', 'recurrence', 'newton', 'gauss-jordan'];
const REFERENCE = JSON.parse(readFileSync(new URL('../reference/algebra.json', import.meta.url), 'utf8'));

function unit(horizon, rows) {
  return MatrixSequence.identity({ horizon, rows });
}

describe.each(BACKENDS)('on %s', { timeout: 120_000 }, (backend) => {
  it.each(['auto', 'direct', 'fft'])('convolve by %s matches exact rational arithmetic', (method) => {
    for (const { a, b, aTimesB } of REFERENCE) {
      const { result } = onBackend(backend, () => convolve(a, b, { backend, method }));
      expect(distance(result, aTimesB)).toBeLessThan(1e-12);
    }
  });

  it.each(METHODS)('inverse by %s matches exact rational arithmetic', (method) => {
    for (const { a, aInverse } of REFERENCE) {
      const { result } = onBackend(backend, () => inverse(a, { backend, method }));
      expect(distance(result, aInverse)).toBeLessThan(1e-12);
    }
  });

  it.each(METHODS)(
    'inverse by %s matches forward substitution on boxes large enough for the FFT',
    { tags: ['sweep'] },
    (method) => {
      for (const [horizon, states] of [
        [[1500], 3],
        [[32, 40], 3],
        [[64, 17], 1],
        [[9, 8, 12], 4],
        [[0, 3, 0, 400], 2],
        [[300, 1], 5],
      ]) {
        const q = randomKernel(states, horizon, states);
        const { result, kernels } = onBackend(backend, () => inverse(identityMinus(q), { backend, method }));
        expect(kernels.has('multiplyStrips'), `[${horizon}]`).toBe(method !== 'recurrence');
        expect(distance(result, naiveSolve(q, unit(horizon, states)))).toBeLessThan(1e-14);
      }
    },
  );

  it.each(METHODS)(
    'inverse by %s keeps the zeros of a reducible, short kernel',
    { tags: ['sweep'] },
    (method) => {
      const q = randomKernel(1, [9, 12], 5, 0.9);
      q.data.forEach((_, at) => [0, 1, 7, 11, 12, 17, 24].includes(at % 25) || (q.data[at] = 0));
      const horizon = [60, 50];
      const found = inverse(identityMinus(q), { backend, method, horizon });
      expect(distance(found, naiveSolve(q, unit([0, 0], 5), horizon))).toBeLessThan(1e-14);
      expect(found.data.every((value, at) => at % 25 !== 5 || value === 0)).toBe(true);
    },
  );

  it.each(METHODS)('inverse by %s pivots where A(0) is a scaled permutation or full', (method) => {
    const horizon = [20, 25];
    for (const first of [
      [0, 2, 0, 0, 0, -3, 1, 0, 0],
      [1, 2, 3, 4, 5, 6, 7, 8, 12],
    ]) {
      const a = randomSequence(3, horizon, 3);
      a.data.forEach((value, at) => (a.data[at] = at < 9 ? first[at] : value / 200));
      const b = inverse(a, { backend, method });
      expect(distance(convolve(a, b, { method: 'direct' }), unit(horizon, 3))).toBeLessThan(1e-13);
      expect(distance(convolve(b, a, { method: 'direct' }), unit(horizon, 3))).toBeLessThan(1e-13);
    }
  });

  it.each(METHODS)('solveRenewal by %s matches forward substitution', (method) => {
    for (const [horizon, states, cols] of [
      [[900], 3, 1],
      [[25, 30], 2, 5],
      [[6, 7, 8], 3, 2],
    ]) {
      const q = randomKernel(1, horizon, states);
      const g = randomSequence(2, horizon, states, cols);
      const { result } = onBackend(backend, () => solveRenewal(q, g, { backend, method }));
      expect(distance(result, naiveSolve(q, g))).toBeLessThan(1e-13);
    }
  });

  it('solveRenewal solves one column of a large sparse chain without forming the inverse', () => {
    const states = 30;
    const next = uniform(4);
    const horizon = [70, 61];
    const q = MatrixSequence.fromFunction({ horizon, rows: states }, (k, i, j) =>
      k[0] + k[1] > 0 && (j === (i + 1) % states || j === (7 * i) % states) ? next() / 5000 : 0,
    );
    const g = randomSequence(2, horizon, states, 1);
    const { result, kernels } = onBackend(backend, () => solveRenewal(q, g, { backend, horizon }));
    expect(kernels).toContain('multiplyStrips');
    expect(distance(result, solveRenewal(q, g, { horizon, method: 'recurrence' }))).toBeLessThan(1e-13);
  });
});

describe('solveRenewal', () => {
  it('allows jumps of zero time', () => {
    // 1 / (1 − ½ − ¼x) = 2 Σ (x / 2)ᵏ
    const found = solveRenewal(scalar([0.5, 0.25]), scalar([1]), { horizon: 30 });
    found.data.forEach((value, k) => expect(value).toBe(2 * 0.5 ** k));
  });

  it('refuses a kernel that can jump for ever in zero time', () => {
    const q = MatrixSequence.fromNested([
      [
        [0.1, 0.2, 0.7],
        [0.3, 0.3, 0.4],
        [0.6, 0.1, 0.3],
      ],
    ]);
    expect(refusal(() => solveRenewal(q, unit([0], 3)))).toMatchObject({
      code: 'SINGULAR',
      message: expect.stringContaining('I − q'),
    });
  });
});

describe('the term at the origin', () => {
  it.each(METHODS)('is refused by %s where it is singular, and the next call works', (method) => {
    for (const first of [
      [
        [1, 2],
        [2, 4],
      ],
      [
        [0, 0],
        [0, 0],
      ],
      [
        [0.1, 0.3],
        [0.3, 0.8999999999999999],
      ],
    ]) {
      const error = refusal(() =>
        inverse(
          MatrixSequence.fromNested([
            first,
            [
              [1, 0],
              [0, 1],
            ],
          ]),
          { method },
        ),
      );
      expect(error.code).toBe('SINGULAR');
      expect(error.message).toContain(`[${first[0].join(', ')}]`);
    }
    expect(inverse(scalar([2, 0]), { method }).get(0)).toBe(0.5);
  });

  it('is not taken for singular because of the units of its rows and columns', () => {
    const found = inverse(
      MatrixSequence.fromNested([
        [
          [1e-20, 1e20],
          [0, 1e30],
        ],
      ]),
    );
    [1e20, -1e10, 1e-30].forEach((value, n) => expect(found.data[[0, 1, 3][n]] / value).toBeCloseTo(1, 14));
  });
});

describe.each(BACKENDS)("Newton's step on %s, whose two products may share a transform", (backend) => {
  it.each([
    [[700], [700]],
    [[701], [500]],
    [[1024], [1024]],
    [[32, 32], [32, 32]],
    [[33, 21], [33, 21]],
    [[32, 30], [25, 29]],
    [[31, 30], [31, 9]],
    [[8, 9, 10], [8, 9, 10]],
  ])('matches the definition to %j, for a kernel to %j', (horizon, support) => {
    for (const isTriangular of [false, true]) {
      const q = randomKernel(horizon[0], support, 2);
      if (isTriangular) for (let at = 2; at < q.data.length; at += 4) q.data[at] = 0;
      const { result, kernels } = onBackend(backend, () =>
        inverse(identityMinus(q), { backend, method: 'newton', horizon }),
      );
      expect(kernels).toContain('multiplyStrips');
      expect(distance(result, naiveSolve(q, unit(horizon, 2)))).toBeLessThan(1e-14);
    }
  }); // prettier-ignore
});
