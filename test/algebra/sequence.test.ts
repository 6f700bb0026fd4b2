import { describe, expect, it } from 'vitest';
import { add, convolve, entry, inverse, MatrixSequence, transpose } from '../../src/index.js';
import { refusal } from './helpers.js';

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
