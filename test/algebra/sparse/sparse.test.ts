import { describe, expect, it } from 'vitest';
import { checkSettings } from '../../../src/algebra/options.js';
import {
  denseOf,
  solveSparse,
  solveSparseRows,
  sparseProduct,
  sparseProductRows,
} from '../../../src/algebra/sparse/index.js';
import { instantSteps } from '../../../src/algebra/sparse/instant.js';
import {
  add,
  convolve,
  inverse,
  MatrixSequence,
  resize,
  solveRenewal,
  transpose,
} from '../../../src/index.js';
import { kernelsOf } from '../../../src/kernels/backends.js';
import { RESERVED } from '../../../src/kernels/kernels.js';
import {
  BACKENDS,
  distance,
  identityMinus,
  naiveConvolve,
  naiveSolve,
  onBackend,
  randomSequence,
  refusal,
  scalar,
  uniform,
} from '../helpers.js';
import { gridKernel, naiveDense, randomSparse, randomTable } from './helpers.js';

describe.each(BACKENDS)('a sparse kernel on %s', (backend) => {
  const settings = checkSettings({ backend });

  /** Any use of uncleared memory shows as NaN. */
  function run(work, kernel = undefined) {
    kernelsOf(backend).doubles.fill(NaN, RESERVED);
    const { result, kernels } = onBackend(backend, work);
    if (kernel) expect(kernels).toContain(kernel);
    return result;
  }

  it.each([
    [[0], 'convolveDirect'],
    [[5], 'convolveDirect'],
    [[257], 'multiplyStrips'],
    [[16, 17], 'multiplyStrips'],
    [[6, 7, 8], 'multiplyStrips'],
  ])('multiplies columns and rows by the definition, to horizon %j', (horizon, kernel) => {
    const q = randomSparse(1, 4, horizon, 0.2, 5);
    const dense = naiveDense(q, horizon);
    expect(distance(denseOf(q, horizon), dense)).toBeLessThan(1e-16);
    for (const count of [1, 2]) {
      const [columns, rows] = [randomSequence(2, horizon, 5, count), randomSequence(3, horizon, count, 4)];
      const right = run(() => sparseProduct(q, columns, horizon, settings), kernel);
      expect(distance(right, naiveConvolve(dense, columns))).toBeLessThan(1e-14);
      const left = run(() => sparseProductRows(rows, q, horizon, settings), kernel);
      expect(distance(left, naiveConvolve(rows, dense))).toBeLessThan(1e-14);
    }
  });

  it.each([
    [1, [40], 1],
    [2, [9, 8], 2],
    [7, [0], 1],
    [7, [3, 0, 4], 3],
    [40, [12], 3],
  ])('solves as forward substitution does: %d states to %j, %d vectors', (states, horizon, count) => {
    const q = randomSparse(states, states, horizon);
    const dense = naiveDense(q, horizon);
    const g = randomSequence(
      4,
      horizon.map((last) => last >> 1),
      states,
      count,
    );
    const columns = run(() => solveSparse(q, g, horizon, settings));
    expect(distance(columns, naiveSolve(dense, g, horizon))).toBeLessThan(1e-14);
    const rows = run(() => solveSparseRows(q, transpose(g), horizon, settings));
    expect(distance(transpose(rows), naiveSolve(transpose(dense), g, horizon))).toBeLessThan(1e-14);
  });

  it.each([[[1500]], [[48, 41]], [[11, 14, 12]]])(
    'halves a box of %j, with jumps of zero time',
    (horizon) => {
      const q = randomSparse(5, 6, horizon, 0.3);
      const dense = denseOf(q, horizon);
      const g = randomSequence(6, horizon, 6, 1);
      const columns = run(() => solveSparse(q, g, horizon, settings), 'multiplyStrips');
      expect(distance(columns, solveRenewal(dense, g, { method: 'newton' }))).toBeLessThan(1e-13);
      const rows = run(() => solveSparseRows(q, transpose(g), horizon, settings), 'multiplyStrips');
      expect(distance(transpose(rows), solveRenewal(transpose(dense), g, { method: 'newton' }))).toBeLessThan(
        1e-13,
      );
    },
  );

  it('solves for a whole inverse in batches, on a grid of states that fills in', () => {
    const horizon = [20];
    const q = gridKernel(7, randomTable(uniform(7), horizon, 0.6));
    const identity = MatrixSequence.identity({ horizon: 0, rows: 49 });
    const expected = inverse(identityMinus(denseOf(q)));
    expect(
      distance(
        run(() => solveSparse(q, identity, horizon, settings)),
        expected,
      ),
    ).toBeLessThan(1e-14);
    expect(
      distance(
        run(() => solveSparseRows(q, identity, horizon, settings)),
        expected,
      ),
    ).toBeLessThan(1e-14);
  });

  it('keeps tiny values and exact zeros under relative accuracy', () => {
    // A line of states, each left after one step with probability 1e-3.
    const terms = Array.from({ length: 59 }, (_, from) => ({ from, to: from + 1, weight: 1e-3, table: 0 }));
    const q = { rows: 60, cols: 60, tables: [scalar([0, 1])], terms };
    const start = MatrixSequence.fromFunction({ horizon: 0, cols: 60 }, (_k, _i, j) => Number(j === 0));
    const u = run(() => solveSparseRows(q, start, [59], { ...settings, accuracy: 'relative' }));
    expect(u.get(59, 0, 59) / 1e-177).toBeCloseTo(1, 12);
    expect(u.data.filter((value) => value !== 0)).toHaveLength(60);
  });

  it('loses no digits where jumps of zero time are nearly certain', () => {
    const moving = 1e-14;
    const terms = [0, 1].map((from) => ({ from, to: 1 - from, weight: 1, table: 0 }));
    const instant = { moving: [moving, moving], trapped: (state) => new Error(`Trapped in ${state}`) };
    const q = { rows: 2, cols: 2, tables: [scalar([1 - moving, moving])], terms, instant };
    const g = MatrixSequence.ones({ horizon: 0, rows: 2, cols: 1 });
    // Each instant has 1 / moving visits.
    for (const visits of run(() => solveSparse(q, g, [50], settings)).data)
      expect(visits * moving).toBeCloseTo(1, 12);
    const stuck = { ...q, tables: [scalar([1])], instant: { ...instant, moving: [0, 0] } };
    expect(() => solveSparse(stuck, g, [5], settings)).toThrow('Trapped in 1');
  });

  it('may have no transitions', () => {
    const q = { rows: 5, cols: 5, tables: [], terms: [] };
    const g = randomSequence(1, [30, 3], 5, 1);
    expect(
      distance(
        run(() => solveSparse(q, g, [200, 90], settings)),
        resize(g, [200, 90]),
      ),
    ).toBe(0);
    expect(sparseProduct(q, g, [200, 90], settings).data.some(Boolean)).toBe(false);
  });

  it('satisfies its equation on random shapes', { tags: ['sweep'] }, () => {
    const next = uniform(9);
    for (let seed = 0; seed < 40; seed++) {
      const axes = 1 + (seed % 3);
      const horizon = Array.from({ length: axes }, () => Math.floor(next() * 1.5 * 2000 ** (1 / axes)));
      const states = 3 + Math.floor(next() * 20);
      const q = randomSparse(seed, states, horizon, seed % 2 ? 0.4 : 0);
      const g = randomSequence(seed, horizon, states, 1 + (seed % 4));
      const found = run(() => solveSparse(q, g, horizon, settings));
      const again = add(g, convolve(denseOf(q, horizon), found));
      expect(distance(found, again), `${states} states to ${horizon}`).toBeLessThan(1e-13);
    }
  });
});

it('the steps of a 30 × 30 grid of states are far fewer than the entries of its inverse', () => {
  expect(instantSteps(gridKernel(30, scalar([0.1, 0.9]))).values.length).toBeLessThan(900 ** 2 / 30);
});

it('two threads give the same bits, and progress rises to 1', () => {
  const horizon = [70, 60];
  const [q, g] = [randomSparse(1, 20, horizon, 0.1), randomSequence(2, horizon, 20, 4)];
  const fractions = [];
  const shared = solveSparse(
    q,
    g,
    horizon,
    checkSettings({ threads: 2, onProgress: (each) => fractions.push(each) }),
  );
  expect(distance(shared, solveSparse(q, g, horizon, checkSettings({})))).toBe(0);
  expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
  expect(fractions.length).toBeGreaterThan(2);
  expect(fractions.at(-1)).toBe(1);
});

it('a solve whose result and working memory fit the limit apart, but not together, is refused before any work', () => {
  const q = gridKernel(30, randomTable(uniform(1), [40, 40]));
  const g = MatrixSequence.ones({ horizon: [0, 0], rows: 900, cols: 1 });
  const before = kernelsOf('wasm').doubles.length;
  const error = refusal(() =>
    solveSparse(q, g, [600, 600], checkSettings({ onProgress: expect.unreachable })),
  );
  expect(error.code).toBe('LIMIT_EXCEEDED');
  expect(kernelsOf('wasm').doubles.length - before).toBeLessThan(2 ** 16);
});
