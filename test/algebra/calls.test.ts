// What every call promises, whatever it computes: its options, its refusals, and the forms of a sequence.
import { describe, expect, it } from 'vitest';
import {
  activeBackend,
  add,
  convolve,
  entry,
  inverse,
  MatrixSequence,
  power,
  resize,
  solveRenewal,
} from '../../src/index.js';
import {
  BACKENDS,
  distance,
  identityMinus,
  onBackend,
  randomKernel,
  randomSequence,
  refusal,
  scalar,
} from './helpers.js';

describe('a sequence', () => {
  const nested = [
    [[[1, 2]], [[3, 4]], [[5, 6]]],
    [[[7, 8]], [[9, 10]], [[11, 12]]],
  ];

  it('lies in C order, and is the same from arrays, a function or its JSON form', () => {
    const a = MatrixSequence.fromNested(nested);
    expect(a).toMatchObject({ horizon: [1, 2], rows: 1, cols: 2 });
    expect([...a.data]).toEqual(nested.flat(3));
    expect(a.toNested()).toEqual(nested);
    expect(
      MatrixSequence.fromFunction(
        { horizon: [1, 2], rows: 1, cols: 2 },
        ([m, n], _, j) => 6 * m + 2 * n + j + 1,
      ),
    ).toEqual(a);
    expect(MatrixSequence.from(JSON.parse(JSON.stringify(a)))).toEqual(a);
    expect(a.get([1, 0], 0, 1)).toBe(8);
  });

  it('is truncated and padded, and gives up its entries', () => {
    const a = MatrixSequence.fromNested(nested);
    expect([...entry(resize(a, [2, 1]), 0, 1).data]).toEqual([2, 4, 8, 10, 0, 0]);
    expect([...add(scalar([1, 2]), scalar([1, 1, 1]), { horizon: 3 }).data]).toEqual([2, 3, 1, 0]);
  });

  it('hands its names on to results', () => {
    const labels = { rowNames: ['__proto__', 'b'], colNames: ['x', 'y'], axes: [{ name: 'age', step: 0.5 }] };
    const a = MatrixSequence.identity({ horizon: 3, rows: 2, ...labels });
    expect(convolve(a, a).get(0, '__proto__', 'x')).toBe(1);
    expect(inverse(a).get(0, 'y', 'b')).toBe(1);
    expect(power(a, 2).timeAt(3)).toEqual([1.75]);
  });
});

describe('bad input', () => {
  const a = randomSequence(1, [3, 3], 2);
  it.each([
    ['INVALID_ARGUMENT', 'horizon[1] is -1', () => convolve(a, a, { horizon: [1, -1] })],
    ['INVALID_ARGUMENT', 'horizon[0] is 1.5', () => inverse(a, { horizon: [1.5, 1] })],
    ['SHAPE_MISMATCH', 'horizon is [1]', () => inverse(a, { horizon: [1] })],
    ['SHAPE_MISMATCH', 'a has 2×2 matrices and b has 3×3', () => convolve(a, randomSequence(1, [3, 3], 3))],
    ['SHAPE_MISMATCH', 'same number of axes', () => solveRenewal(a, randomSequence(1, [3], 2))],
    ['SHAPE_MISMATCH', 'must be square', () => inverse(randomSequence(1, [3], 2, 3))],
    [
      'SHAPE_MISMATCH',
      'out has 2×2 matrices to horizon [3, 3]',
      () => convolve(a, a, { out: a, horizon: [2, 2] }),
    ],
    [
      'SHAPE_MISMATCH',
      'The length of data is 3',
      () => MatrixSequence.from({ horizon: [3], data: [1, 2, 3] }),
    ],
    ['SHAPE_MISMATCH', 'nested[1]', () => MatrixSequence.fromNested([[1, 2], [3]], { scalar: true })],
    ['UNKNOWN_NAME', 'did you mean "horizon"', () => convolve(a, a, { horizion: [1, 1] })],
    ['INVALID_ARGUMENT', 'method is "newton"', () => convolve(a, a, { method: 'newton' })],
    ['INVALID_ARGUMENT', 'threads is 0', () => convolve(a, a, { threads: 0 })],
    ['INVALID_ARGUMENT', 'n is 0.5', () => power(a, 0.5)],
    ['INVALID_ARGUMENT', 'b is [1, 2]', () => convolve(a, [1, 2])],
    ['INVALID_ARGUMENT', 'k is [4, 0]', () => a.get([4, 0])],
    ['LIMIT_EXCEEDED', '17 axes', () => MatrixSequence.zeros({ horizon: new Array(17).fill(0) })],
    ['LIMIT_EXCEEDED', 'needs 298 GiB', () => convolve(a, a, { horizon: [99_999, 99_999] })],
  ])('is refused with %s: %s', (code, words, call) => {
    expect(refusal(call)).toMatchObject({ code, message: expect.stringContaining(words) });
    expect([...convolve(scalar([1, 2]), scalar([3, 4])).data]).toEqual([3, 10]);
  });
});

it('the backend is WebAssembly by default', () => {
  expect(activeBackend()).toBe('wasm');
  onBackend('wasm', () => convolve(scalar([1, 2]), scalar([3, 4])));
});

describe.each(BACKENDS)('on %s', { timeout: 60_000 }, (backend) => {
  const q = randomKernel(1, [150, 140], 3);
  const a = identityMinus(q);
  const CALLS = {
    convolve: (options) => convolve(a, q, options),
    inverse: (options) => inverse(a, options),
    power: (options) => power(a, -2, options),
    solveRenewal: (options) => solveRenewal(q, a, options),
  };

  it.each(Object.keys(CALLS))(
    '%s leaves its input alone, and writes into out',
    { tags: ['sweep'] },
    (name) => {
      const before = [a.data.slice(), q.data.slice()];
      const expected = CALLS[name]({ backend });
      const out = MatrixSequence.ones({ horizon: a.horizon, rows: 3 });
      expect(CALLS[name]({ backend, out })).toBe(out);
      expect(distance(out, expected)).toBe(0);
      expect(distance(a, { data: before[0] }) + distance(q, { data: before[1] })).toBe(0);
    },
  );

  it('out may be an operand', () => {
    const b = resize(q, q.horizon);
    expect(distance(convolve(a, b, { backend, out: b }), convolve(a, q, { backend }))).toBe(0);
  });

  it.each(Object.keys(CALLS))(
    '%s reports rising progress that ends at 1, to a listener that may call the library',
    { tags: ['sweep'] },
    (name) => {
      const fractions = [];
      const onProgress = (fraction) => {
        if (fractions.push(fraction) === 1) convolve(q, q, { backend, horizon: [400, 400] });
      };
      expect(distance(CALLS[name]({ backend, onProgress }), CALLS[name]({ backend }))).toBe(0);
      expect(fractions.length).toBeGreaterThan(1);
      expect(fractions).toEqual(fractions.toSorted((x, y) => x - y));
      expect(fractions.indexOf(1)).toBe(fractions.length - 1);
    },
  );

  it.each(Object.keys(CALLS))('%s is cancelled by a listener that throws, with out untouched', (name) => {
    const out = MatrixSequence.ones({ horizon: a.horizon, rows: 3 });
    const onProgress = () => {
      throw new Error('Enough');
    };
    expect(() => CALLS[name]({ backend, out, onProgress })).toThrow('Enough');
    expect(out.data.every((value) => value === 1)).toBe(true);
    expect([...inverse(scalar([1, -1]), { backend }).data]).toEqual([1, 1]);
  });
});
