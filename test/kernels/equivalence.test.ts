// Every kernel of both backends against a naive definition. The heap is filled with NaN before each call, so that any
// use of uncleared memory shows.
import { describe, expect, it, vi } from 'vitest';
import { convolve, inverse, MatrixSequence, releaseMemory, solveRenewal } from '../../src/index.js';
import { kernelsOf } from '../../src/kernels/backends.js';
import { RESERVED } from '../../src/kernels/kernels.js';
import {
  BACKENDS,
  distance,
  identityMinus,
  naiveConvolve,
  naiveSolve,
  norm,
  onBackend,
  randomKernel,
  randomSequence,
  uniform,
} from '../algebra/helpers.js';

const KERNELS = { fft: ['forwardRows', 'multiplyStrips', 'backwardRows'], direct: ['convolveDirect'] };

function onDirtyHeap(backend, names, work) {
  kernelsOf(backend).doubles.fill(NaN, RESERVED);
  const { result, kernels } = onBackend(backend, work);
  for (const name of names) expect(kernels).toContain(name);
  return result;
}

function expectProduct(a, b, horizon = undefined) {
  const expected = naiveConvolve(a, b, horizon);
  for (const backend of BACKENDS) {
    for (const method of ['fft', 'direct']) {
      const names = expected.data.some((value) => value !== 0) ? KERNELS[method] : [];
      const found = onDirtyHeap(backend, names, () => convolve(a, b, { backend, method, horizon }));
      const label = `${backend} ${method} [${a.horizon}] × [${b.horizon}] → [${expected.horizon}]`;
      expect(distance(found, expected), label).toBeLessThanOrEqual(1e-14 * norm(a) * norm(b));
    }
  }
}

/** 1 to 4 axes, some of one point, with about `budget` points in all. */
function randomHorizon(next, axes, budget) {
  return Array.from({ length: axes }, () =>
    next() < 0.15 ? 0 : Math.floor(next() * 1.6 * budget ** (1 / axes)),
  );
}

function withZeroEntries(sequence, next) {
  const isKept = Array.from({ length: sequence.rows * sequence.cols }, () => next() < 0.45);
  sequence.data.forEach((_, at) => isKept[at % isKept.length] || (sequence.data[at] = 0));
  return sequence;
}

describe('products', { timeout: 120_000 }, () => {
  it('match the definition at every length up to 300, on one axis', () => {
    for (let n = 0; n <= 300; n++) expectProduct(randomSequence(n, [n]), randomSequence(n + 999, [n]));
  });

  it(
    'match the definition at every length up to 130, on the first and on the last of two axes',
    { tags: ['sweep'] },
    () => {
      for (let n = 0; n <= 130; n++) {
        expectProduct(randomSequence(n, [2, n]), randomSequence(n + 999, [2, n]));
        expectProduct(randomSequence(n, [n, n > 40 ? 12 : 13]), randomSequence(n + 999, [n >> 2, 12]), [
          n,
          12,
        ]);
      }
    },
  );

  it.each([[[1024]], [[1027]], [[2500]], [[33, 34]], [[8, 9, 16]]])(
    'mend the wrapped terms at horizon %j',
    (horizon) => {
      expectProduct(randomSequence(1, horizon, 2), randomSequence(2, horizon, 2));
    },
  );

  it('match the definition on random shapes, with rectangular matrices, absent entries and unequal horizons', () => {
    for (let seed = 1; seed <= 200; seed++) {
      const next = uniform(seed);
      const [rows, inner, cols] = [0, 0, 0].map(() => 1 + Math.floor(9 * next()));
      const [first, second, horizon] = [0, 0, 0].map(() => randomHorizon(next, 1 + (seed % 4), 90));
      const a = randomSequence(seed, first, rows, inner);
      const b = randomSequence(seed + 999, second, inner, cols);
      if (seed % 3 === 0) withZeroEntries(a, next);
      if (seed % 5 < 2) withZeroEntries(b, next);
      expectProduct(a, b, horizon);
    }
  });

  it('match the definition where the operands of a strip fill from a quarter to three quarters of it', () => {
    for (let n = 4; n <= 28; n++) {
      const [a, b] = [n, 31 - n].map((last, seed) => randomSequence(seed, [last, 40], 2));
      expectProduct(a, b, [31, 40]);
    }
  });

  it('square a sequence with one forward transform', () => {
    for (const horizon of [[100], [16, 20], [4, 5, 6]]) {
      const a = randomSequence(7, horizon, 5);
      expectProduct(a, a);
      expectProduct(withZeroEntries(a, uniform(3)), a);
    }
  });

  it('match the definition where a row or a strip passes the cache', { tags: ['sweep'] }, () => {
    expectProduct(randomSequence(1, [3, 2], 9), randomSequence(2, [150, 140], 9), [150, 140]);
    expectProduct(randomSequence(1, [20], 3), randomSequence(2, [40_000], 3), [40_000]);
    expectProduct(randomSequence(1, [1, 2, 1], 4), randomSequence(2, [20, 30, 25], 4), [20, 30, 25]);
  });
});

describe('the recurrence', { timeout: 120_000 }, () => {
  function expectSolution(q, g, horizon) {
    const expected = naiveSolve(q, g, horizon);
    for (const backend of BACKENDS) {
      const found = onDirtyHeap(backend, ['solveRecurrence'], () =>
        solveRenewal(q, g, { backend, method: 'recurrence', horizon }),
      );
      expect(distance(found, expected), `${backend} [${horizon}]`).toBeLessThanOrEqual(
        1e-14 * (1 + norm(expected)),
      );
    }
  }

  it('matches forward substitution at every length up to 70, and round the ends of segments', () => {
    for (const n of [...Array(71).keys(), 254, 255, 256, 257, 263, 264, 511, 512, 800]) {
      expectSolution(randomKernel(n, [n], 2), randomSequence(n, [n], 2, 3), [n]);
    }
  });

  it('matches forward substitution on random shapes', { tags: ['sweep'] }, () => {
    for (let seed = 1; seed <= 150; seed++) {
      const next = uniform(seed);
      const [states, cols] = [0, 0].map(() => 1 + Math.floor(9 * next()));
      const [first, second, horizon] = [0, 0, 0].map(() => randomHorizon(next, 1 + (seed % 4), 90));
      const q = randomKernel(seed, first, states);
      expectSolution(
        seed % 3 ? q : withZeroEntries(q, next),
        randomSequence(seed, second, states, cols),
        horizon,
      );
    }
  });
});

describe.each(BACKENDS)("Newton's method on %s", (backend) => {
  it.each([[[700]], [[1024]], [[30, 17]], [[32, 32]], [[9, 8, 11]]])(
    'matches forward substitution at %j, where the two products of a step share the known half',
    (horizon) => {
      const kernels = kernelsOf(backend);
      const identity = MatrixSequence.identity({ horizon: horizon.map(() => 0), rows: 3 });
      const triangular = randomKernel(2, horizon, 3);
      triangular.data.forEach((_, at) => [3, 6, 7].includes(at % 9) && (triangular.data[at] = 0));
      for (const q of [randomKernel(1, horizon, 3), triangular]) {
        const run = vi.spyOn(kernels, 'run');
        kernels.doubles.fill(NaN, RESERVED);
        const found = inverse(identityMinus(q), { backend, method: 'newton' });
        const shared = run.mock.calls.filter(([, job]) => job.isAReady);
        run.mockRestore();
        expect(shared.length).toBeGreaterThan(0);
        expect(distance(found, naiveSolve(q, identity, horizon))).toBeLessThan(1e-14);
      }
    },
  );
});

describe('plans that are kept', () => {
  it('give the bits of a fresh start, whatever was planned before', () => {
    const problems = Array.from({ length: 24 }, (_, seed) =>
      withZeroEntries(randomKernel(seed, seed % 2 ? [300] : [17, 20], 3), uniform(seed + 1)),
    );
    const solve = (q) => [inverse(identityMinus(q)), solveRenewal(q, randomSequence(1, q.horizon, 3, 1))];
    const inTurn = problems.map(solve);
    problems.forEach((q, n) => {
      releaseMemory();
      expect(solve(q).map(({ data }) => data)).toEqual(inTurn[n].map(({ data }) => data));
    });
  });
});

describe.each(BACKENDS)('the heap of %s', (backend) => {
  it('may grow in the middle of a call', { timeout: 60_000 }, () => {
    for (const method of ['newton', 'gauss-jordan', 'series', 'recurrence']) {
      releaseMemory();
      const q = randomKernel(5, [4, 3], 3);
      const horizon = [90, 80];
      const before = kernelsOf(backend).doubles.length;
      const { result } = onBackend(backend, () => inverse(identityMinus(q), { backend, method, horizon }));
      expect(kernelsOf(backend).doubles.length).toBeGreaterThan(before);
      expect(
        distance(result, naiveSolve(q, MatrixSequence.identity({ horizon: [0, 0], rows: 3 }), horizon)),
      ).toBeLessThan(1e-13);
    }
  });
});
