import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import * as library from '../../src/index.js';
import { refusal } from './helpers.js';

const { add, convolve, entry, inverse, MatrixSequence, transpose } = library;

const labelled = () =>
  MatrixSequence.from({
    horizon: 1,
    rows: 2,
    rowNames: ['up', 'down'],
    colNames: ['up', 'down'],
    axes: [{ name: 'hours', step: 2 }],
    data: [1, 0, 0, 1, 0.5, 0.25, 0, 0.125],
  });

/** As Vue's `ref` does it: every object that is reached is wrapped too, but for typed arrays and frozen objects. */
const reactive = (value) =>
  typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || Object.isFrozen(value)
    ? value
    : new Proxy(value, { get: (target, key, receiver) => reactive(Reflect.get(target, key, receiver)) });

describe('a sequence behind a Proxy', () => {
  it('is read and saved as itself', () => {
    const a = reactive(labelled());
    expect([a.get(1, 'up', 'down'), a.timeAt(1)]).toEqual([0.25, [3]]);
    expect(JSON.stringify(a)).toBe(JSON.stringify(labelled()));
  });

  it.each([(a) => convolve(a, a), inverse, transpose, (a) => add(a, a), (a) => entry(a, 'up', 'down')])(
    'gives results that hold no proxy, and so can be cloned (%#)',
    (operation) => {
      expect(structuredClone(operation(reactive(labelled())))).toEqual({ ...operation(labelled()) });
    },
  );
});

describe('a structured clone', () => {
  it.each([labelled(), MatrixSequence.ones({ horizon: 3 })])('reopens with NaN and Infinity (%#)', (a) => {
    a.data.set([NaN, Infinity, -Infinity], 1);
    const clone = structuredClone(a);
    expect(MatrixSequence.from(clone)).toStrictEqual(a);
    expect(MatrixSequence.from(clone).data).not.toBe(clone.data);
    expect(refusal(() => convolve(clone, clone)).code).toBe('NOT_FINITE');
  });

  it('does not excuse NaN in data given by hand', () => {
    const source = { horizon: 1, data: Float64Array.of(1, NaN) };
    expect(refusal(() => MatrixSequence.from(source)).code).toBe('NOT_FINITE');
  });
});

describe('warnings', () => {
  const warned = (...warnings) => MatrixSequence.from({ ...labelled().toJSON(), warnings });
  const [a, b] = [warned('Coarse.', 'Short.'), warned('Short.', 'Odd.')];

  it('are an empty list where there are none, which is neither saved, listed nor logged', () => {
    const plain = labelled();
    expect(plain.warnings).toEqual([]);
    expect(JSON.stringify(plain) + Object.keys(plain) + inspect(plain)).not.toContain('warnings');
  });

  it('are logged, and survive JSON, a clone and a Proxy', () => {
    expect(inspect(a)).toContain("warnings: [ 'Coarse.', 'Short.' ]");
    for (const copy of [JSON.parse(JSON.stringify(a)), structuredClone(a), reactive(a)]) {
      expect(MatrixSequence.from(copy).warnings).toEqual(['Coarse.', 'Short.']);
    }
  });

  it.each([
    ['scale', 2],
    ['cumulativeSum'],
    ['diagonalPart'],
    ['transpose'],
    ['resize', 3],
    ['entry', 0, 1],
    ['inverse'],
    ['power', -2],
    ['applyRowOperation', { kind: 'swap', row: 0, other: 1 }],
  ])('pass through %s', (name, ...rest) => {
    expect(library[name](a, ...rest).warnings).toEqual(a.warnings);
  });

  it.each([
    add,
    library.subtract,
    convolve,
    library.circularConvolve,
    (x, y) => library.solveRenewal(library.scale(x, 0.25), y),
    (real, imaginary) => library.dft({ real, imaginary }).imaginary,
    (x, y) => library.applyRowOperation(x, { kind: 'add', row: 0, other: 1, by: entry(y, 0, 0) }),
  ])('of two operands are joined, each once (%#)', (operation) => {
    expect(operation(a, b).warnings).toEqual(['Coarse.', 'Short.', 'Odd.']);
  });

  it('of out follow its values', () => {
    const out = warned('Stale.');
    const cancel = () => expect.unreachable('Cancelled.');
    expect(() => convolve(a, a, { out, onProgress: cancel })).toThrow('Cancelled.');
    expect(out.warnings).toEqual(['Stale.']);
    expect(convolve(a, a, { out }).warnings).toEqual(a.warnings);
    expect(inverse(labelled(), { out }).toJSON()).not.toHaveProperty('warnings');
  });

  it.each(['Coarse.', [1], new Array(1)])('must be sentences (%#)', (warnings) => {
    expect(refusal(() => MatrixSequence.zeros({ horizon: 1, warnings })).code).toBe('INVALID_ARGUMENT');
  });
});
