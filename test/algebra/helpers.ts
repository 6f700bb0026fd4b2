// Definitions, computed naively, against which the fast code is held.
import { expect, vi } from 'vitest';
import { MarkovRenewalError, MatrixSequence } from '../../src/index.js';
import { kernelsOf } from '../../src/kernels/backends.js';

export const BACKENDS = ['wasm', 'ts'] as const;

/** A seeded stream of numbers in [0, 1). */
export function uniform(seed) {
  let state = ((Math.imul(seed, 2654435761) >>> 1) % 2147483646) + 1;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

export function randomSequence(seed, horizon, rows = 1, cols = rows) {
  const next = uniform(seed);
  return MatrixSequence.fromFunction({ horizon, rows, cols }, () => 2 * next() - 1);
}

/** A kernel q that is zero at the origin, with rows that sum to `total`. */
export function randomKernel(seed, horizon, rows, total = 1) {
  const q = randomSequence(seed, horizon, rows);
  q.data.fill(0, 0, rows * rows);
  const sums = new Array(rows).fill(0);
  q.data.forEach((value, at) => (sums[Math.floor(at / rows) % rows] += Math.abs(value)));
  q.data.forEach(
    (value, at) => (q.data[at] = (total * Math.abs(value)) / (sums[Math.floor(at / rows) % rows] || 1)),
  );
  return q;
}

export function identityMinus(q) {
  const a = MatrixSequence.from({ ...q.toJSON(), data: q.data.map((value) => -value) });
  for (let i = 0; i < a.rows; i++) a.data[i * (a.rows + 1)] += 1;
  return a;
}

export function scalar(values, horizon = [values.length - 1]) {
  return MatrixSequence.from({ horizon, data: values });
}

export function points(horizon) {
  return horizon.reduce(
    (all, last) => all.flatMap((k) => Array.from({ length: last + 1 }, (_, index) => [...k, index])),
    [[]],
  );
}

/** Where the matrix at k − l starts in the data, or −1 outside the box. */
export function placeOf({ horizon, rows, cols }, k, l = undefined) {
  let index = 0;
  for (let u = 0; u < k.length; u++) {
    const at = k[u] - (l ? l[u] : 0);
    if (at < 0 || at > horizon[u]) return -1;
    index = index * (horizon[u] + 1) + at;
  }
  return index * rows * cols;
}

function addProduct(target, to, a, left, b, right, sign) {
  for (let i = 0; i < a.rows; i++) {
    for (let r = 0; r < a.cols; r++) {
      const factor = sign * a.data[left + i * a.cols + r];
      for (let j = 0; j < b.cols; j++) target[to + i * b.cols + j] += factor * b.data[right + r * b.cols + j];
    }
  }
}

/** The matrix (a * b)(k), by the definition. */
export function naiveTerm(a, b, k, lags = points(a.horizon)) {
  const sum = new Float64Array(a.rows * b.cols);
  lags.forEach((l, n) => {
    const right = placeOf(b, k, l);
    if (right >= 0) addProduct(sum, 0, a, n * a.rows * a.cols, b, right, 1);
  });
  return sum;
}

export function naiveConvolve(a, b, horizon = a.horizon.map((last, u) => Math.min(last, b.horizon[u]))) {
  const c = MatrixSequence.zeros({ horizon, rows: a.rows, cols: b.cols });
  const lags = points(a.horizon);
  points(horizon).forEach((k, n) => c.data.set(naiveTerm(a, b, k, lags), n * a.rows * b.cols));
  return c;
}

/** L = g + q * L by forward substitution, for a q that is zero at the origin. */
export function naiveSolve(q, g, horizon = g.horizon) {
  const solution = MatrixSequence.zeros({ horizon, rows: g.rows, cols: g.cols });
  const lags = points(q.horizon);
  const width = g.rows * g.cols;
  points(horizon).forEach((k, n) => {
    const from = placeOf(g, k);
    const sum = naiveTerm(q, solution, k, lags);
    solution.data.set(
      sum.map((value, e) => value + (from < 0 ? 0 : g.data[from + e])),
      n * width,
    );
  });
  return solution;
}

export function norm({ data }) {
  return Math.sqrt(data.reduce((sum, value) => sum + value * value, 0));
}

/** The largest difference; NaN if there is one. */
export function distance(found, expected) {
  expect(found.data.length).toBe(expected.data.length);
  return found.data.reduce((most, value, at) => Math.max(most, Math.abs(value - expected.data[at])), 0);
}

/** Runs `work`, asserts that this backend alone ran, and returns the result with the names of the kernels used. */
export function onBackend(backend, work) {
  const spies = BACKENDS.map((name) => vi.spyOn(kernelsOf(name), 'run'));
  try {
    const result = work();
    expect(BACKENDS.filter((_, n) => spies[n].mock.calls.length > 0)).toEqual([backend]);
    return { result, kernels: new Set(spies[BACKENDS.indexOf(backend)].mock.calls.map(([name]) => name)) };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

export function refusal(work) {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(MarkovRenewalError);
    return error;
  }
  return expect.unreachable('The call was not refused.');
}
