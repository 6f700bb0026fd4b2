// Expected values are closed forms, or the direct sums of a method that is named.
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { lineProduct } from '../../../src/algebra/relative/line-product.js';
import { multiply } from '../../../src/algebra/engine/product.js';
import { convolve, inverse, MatrixSequence, solveRenewal } from '../../../src/index.js';
import {
  alternating,
  expectRefusal,
  expectRelative,
  geometric,
  range,
  uniforms,
} from '../../chain/helpers.js';

vi.mock('../../../src/algebra/relative/line-product.js', { spy: true });
vi.mock('../../../src/algebra/engine/product.js', { spy: true });
beforeEach(() => void vi.clearAllMocks());

const relative = { accuracy: 'relative' };
const line = (last, term) =>
  MatrixSequence.from({ horizon: last, data: range(last + 1).map((k) => term(k / last, k)) });
const bell = (x, centre, width) => Math.exp(-(((x - centre) / width) ** 2));

/** The multiply-adds of the direct products so far, at most. */
const directWork = () =>
  vi
    .mocked(multiply)
    .mock.calls.reduce(
      (work, [, , a, b, options]) => work + (options?.method === 'direct' ? a.shape[0] * b.shape[0] : 0),
      0,
    );

const SMOOTH = {
  flat: () => 1,
  geometric: (x) => 1e-250 ** x,
  growing: (x) => 1e130 ** x,
  bell: (x) => bell(x, 0.3, 0.03),
  heavy: (_, k) => (k + 1) ** -6,
  spiked: (x, k) => (k === 1 ? 1 : 1e-40 * Math.exp(-x)),
};
const random = uniforms(5);
const ROUGH = {
  valleys: (x) => bell(x, 0.05, 0.004) + bell(x, 0.26, 0.004) + bell(x, 0.6, 0.01),
  gap: (x) => Number(x < 0.08 || (x > 0.4 && x < 0.5)),
  lattice: (x, k) => (k % 3 === 0 ? Math.exp(-9 * x) : 0),
  jagged: () => 1e-60 ** random(),
};

describe('a product with relative accuracy on one long axis', () => {
  const shapes = Object.entries({ ...SMOOTH, ...ROUGH });

  it.each(shapes)(
    'is that of the direct sums, for a %s sequence and each other kind',
    { tags: ['sweep'] },
    (_, term) => {
      const a = line(12_000, term);
      for (const [, other] of shapes) {
        const b = line(12_000, other);
        expectRelative(convolve(a, b, relative), convolve(a, b, { method: 'direct' }));
      }
      expect(lineProduct).toHaveBeenCalled();
    },
  );

  it.each(Object.entries({ ...SMOOTH, valleys: ROUGH.valleys }))(
    'sums little directly, for a %s sequence',
    (_, term) => {
      const [a, b] = [line(20_000, term), line(20_000, SMOOTH.bell)];
      const found = convolve(a, b, relative);
      expect(directWork()).toBeLessThan(20_000 * 1000);
      const marks = range(20).map((n) => 1000 * n + 999);
      const termAt = (k) =>
        a.data.subarray(0, k + 1).reduce((sum, value, l) => sum + value * b.data[k - l], 0);
      expectRelative(
        marks.map((k) => found.get(k)),
        marks.map(termAt),
      );
    },
  );

  it('leaves signs, overflow and a named method to the direct sums', () => {
    const [signed, flat] = [line(5000, (_, k) => (-1) ** k), line(5000, () => 1)];
    expect(convolve(signed, flat, relative).data).toEqual(Float64Array.from(range(5001), (k) => 1 - (k % 2)));
    convolve(flat, flat, { ...relative, method: 'direct' });
    const large = line(5000, () => 1e153);
    expectRefusal(() => convolve(large, large, relative), 'OVERFLOW', 'time [179]');
    expect(lineProduct).not.toHaveBeenCalled();
  });
});

describe('a renewal equation with relative accuracy on one long axis', () => {
  it.each(['wasm', 'ts'])('follows a geometric decay to 1e-270 on %s', (backend) => {
    // q(k) = c rᵏ for k ≥ 1 gives u(k) = c r (r + c r)^(k − 1).
    const [c, r, last] = [0.01, 0.93, 10_000];
    const u = inverse(
      line(last, (_, k) => (k === 0 ? 1 : -c * r ** k)),
      { ...relative, backend },
    );
    expectRelative(
      u,
      range(last + 1).map((k) => (k === 0 ? 1 : c * r * (r + c * r) ** (k - 1))),
    );
    expect(vi.mocked(lineProduct).mock.calls[0][1].backend).toBe(backend);
  });

  it.each([
    ['bell', 'heavy'],
    ['valleys', 'geometric'],
    ['spiked', 'gap'],
  ])(
    'is that of the recurrence for a %s and a %s sojourn, with a rare way back',
    { tags: ['sweep'] },
    (...names) => {
      const [a, b] = names.map((name) => line(9000, { ...SMOOTH, ...ROUGH }[name]).data);
      const [first, second] = [a, b].map((data) => data.reduce((sum, value) => sum + value));
      const q = MatrixSequence.fromFunction({ horizon: 9000, rows: 2 }, ([k], i, j) =>
        i === 0 ? (a[k] / first) * (j === 0 ? 0.9 : 1e-30) : (b[k] / second) * (j === 0 ? 1e-9 : 0.5),
      );
      const g = MatrixSequence.identity({ horizon: 9000, rows: 2 });
      expectRelative(solveRenewal(q, g, relative), solveRenewal(q, g, { method: 'recurrence' }));
      expect(lineProduct).toHaveBeenCalled();
    },
  );

  it('names the index at which a growing inverse overflows', () => {
    // The terms are 2^(k − 1).
    expectRefusal(
      () =>
        inverse(
          line(5000, (_, k) => (k === 0 ? 1 : -1)),
          relative,
        ),
      'OVERFLOW',
      'time [1025]',
    );
  });

  it('gives a chain its rare state to ten digits, with progress that only rises', () => {
    const seen = [];
    const options = { ...relative, onProgress: (fraction) => seen.push(fraction) };
    const p = alternating(geometric(1e-32), geometric(1e-3), ['t'], options).transitionFunction(30_000, {
      from: 'up',
      to: 'down',
    });
    expectRelative(
      p,
      range(30_001).map((k) => -1e-29 * Math.expm1(k * Math.log1p(-1e-3))),
    );
    expect(seen).toEqual([...seen].sort((a, b) => a - b));
    expect(seen.at(-1)).toBe(1);
  });
});
