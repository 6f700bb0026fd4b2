import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  add,
  applyRowOperation,
  circularConvolve,
  convolve,
  cumulativeSum,
  dft,
  diagonalPart,
  elementaryFactors,
  elementarySequence,
  entry,
  inverse,
  inverseDft,
  inverseRowOperation,
  MatrixSequence,
  power,
  resize,
  scale,
  subtract,
  transpose,
} from '../../src/index.js';
import {
  BACKENDS,
  distance,
  naiveConvolve,
  onBackend,
  placeOf,
  points,
  randomSequence,
  refusal,
  scalar,
} from './helpers.js';

const unit = (horizon, rows) => MatrixSequence.identity({ horizon, rows });

/** A sequence whose first term is a shifted permutation plus noise, and whose later terms are small. */
function invertible(seed, horizon, rows) {
  const a = randomSequence(seed, horizon, rows);
  a.data.forEach((value, at) => (a.data[at] = value / (at < rows * rows ? 4 * rows : a.data.length / rows)));
  for (let i = 0; i < rows; i++) a.data[i * rows + ((i + seed) % rows)] += 1;
  return a;
}

describe('the ring of sequences', { timeout: 60_000 }, () => {
  const cases = fc.record({
    seed: fc.integer({ min: 1, max: 1e6 }),
    horizon: fc.array(fc.nat(7), { minLength: 1, maxLength: 3 }),
    rows: fc.integer({ min: 1, max: 4 }),
    backend: fc.constantFrom(...BACKENDS),
    method: fc.constantFrom('auto', 'direct', 'fft'),
  });
  const holds = (property) => fc.assert(fc.property(cases, property), { seed: 2508, numRuns: 80 });

  it('is associative and distributive, with an identity, and transposition reverses products', () => {
    holds(({ seed, horizon, rows, ...options }) => {
      const [a, b, c] = [0, 1, 2].map((n) => randomSequence(seed + n, horizon, rows));
      const times = (x, y) => convolve(x, y, options);
      expect(distance(times(times(a, b), c), times(a, times(b, c)))).toBeLessThan(1e-11);
      expect(distance(times(a, add(b, c)), add(times(a, b), times(a, c)))).toBeLessThan(1e-12);
      expect(distance(times(subtract(a, b), c), add(times(a, c), scale(times(b, c), -1)))).toBeLessThan(
        1e-12,
      );
      expect(distance(times(unit(horizon, rows), a), a)).toBeLessThan(1e-14);
      expect(distance(transpose(times(a, b)), times(transpose(b), transpose(a)))).toBeLessThan(1e-12);
    });
  });

  it('has the same inverse on the left and the right, by every method and backend', () => {
    holds(({ seed, horizon, rows, backend }) => {
      const a = invertible(seed, horizon, rows);
      const b = inverse(a);
      expect(distance(naiveConvolve(a, b), unit(horizon, rows))).toBeLessThan(1e-13);
      expect(distance(naiveConvolve(b, a), unit(horizon, rows))).toBeLessThan(1e-13);
      for (const method of ['series', 'recurrence', 'newton', 'gauss-jordan']) {
        expect(distance(onBackend(backend, () => inverse(a, { backend, method })).result, b)).toBeLessThan(
          1e-13,
        );
      }
    });
  });

  it('has powers that are repeated products, and negative ones that undo them', () => {
    holds(({ seed, horizon, rows, ...options }) => {
      const a = invertible(seed, horizon, rows);
      let product = unit(horizon, rows);
      for (let n = 0; n <= 5; n++, product = naiveConvolve(product, a)) {
        expect(distance(power(a, n, options), product)).toBeLessThan(1e-12);
        expect(distance(convolve(power(a, -n, options), product), unit(horizon, rows))).toBeLessThan(1e-12);
      }
    });
  });

  it('has running sums that are products with dg(1)', () => {
    holds(({ seed, horizon, rows }) => {
      const a = randomSequence(seed, horizon, rows);
      const summation = diagonalPart(MatrixSequence.ones({ horizon, rows }));
      expect(distance(cumulativeSum(a), naiveConvolve(summation, a))).toBeLessThan(1e-12);
    });
  });

  it('has invertible sequences that are products of elementary ones', () => {
    holds(({ seed, horizon, rows, backend }) => {
      const a = invertible(seed, horizon, rows);
      const factors = elementaryFactors(a, { backend }).map((factor) =>
        elementarySequence(factor, { horizon, rows }),
      );
      expect(
        distance(
          factors.reduce((x, y) => convolve(x, y), unit(horizon, rows)),
          a,
        ),
      ).toBeLessThan(1e-13);
    });
  });
});

describe('row operations', () => {
  const horizon = [4, 3];
  const a = randomSequence(1, horizon, 3, 2);
  // Its first term is 0, so it has no inverse: adding a multiple needs none.
  const shift = scalar([0, 2], [0, 1]);
  const by = scalar([2, 1, -1, 0.5], [1, 1]);

  it('act on the rows as defined', () => {
    const swapped = applyRowOperation(a, { kind: 'swap', row: 0, other: 2 });
    const scaled = applyRowOperation(a, { kind: 'scale', row: 1, by });
    const added = applyRowOperation(a, { kind: 'add', row: 2, other: 0, by: shift });
    for (const j of [0, 1]) {
      for (const i of [0, 1, 2]) expect(entry(swapped, i, j).data).toEqual(entry(a, 2 - i, j).data);
      expect(distance(entry(scaled, 1, j), naiveConvolve(by, entry(a, 1, j), horizon))).toBeLessThan(1e-14);
      expect(added.get([2, 3], 2, j)).toBeCloseTo(a.get([2, 3], 2, j) + 2 * a.get([2, 2], 0, j), 14);
      for (const changed of [scaled, added]) expect(entry(changed, 0, j).data).toEqual(entry(a, 0, j).data);
    }
  });

  it.each([
    { kind: 'swap', row: 0, other: 2 },
    { kind: 'scale', row: 1, by },
    { kind: 'add', row: 2, other: 0, by: shift },
  ])('$kind is a product with its elementary sequence, and is undone by its inverse', (operation) => {
    const changed = applyRowOperation(a, operation);
    expect(
      distance(changed, naiveConvolve(elementarySequence(operation, { horizon, rows: 3 }), a)),
    ).toBeLessThan(1e-14);
    expect(distance(applyRowOperation(changed, inverseRowOperation(operation, { horizon })), a)).toBeLessThan(
      1e-13,
    );
  });

  it('are refused where they cannot be undone or do not fit', () => {
    expect(refusal(() => applyRowOperation(a, { kind: 'scale', row: 0, by: shift })).code).toBe('SINGULAR');
    expect(refusal(() => applyRowOperation(a, { kind: 'add', row: 0, other: 0, by })).message).toContain(
      'another row',
    );
    expect(refusal(() => applyRowOperation(a, { kind: 'swap', row: 0, other: 3 })).message).toContain(
      'from 0 to 2',
    );
    expect(refusal(() => applyRowOperation(a, { kind: 'scale', row: 0, by: a })).code).toBe('SHAPE_MISMATCH');
  });

  it('do not factorise a sequence that is singular at the origin, or whose factors cancel', () => {
    expect(refusal(() => elementaryFactors(scalar([0, 1]))).code).toBe('SINGULAR');
    const wild = MatrixSequence.fromNested([
      [
        [1, 0],
        [0, 1],
      ],
      [
        [-2.1, 1],
        [-4, 2],
      ],
    ]);
    expect(refusal(() => elementaryFactors(resize(wild, 300))).code).toBe('INACCURATE');
  });
});

describe.each(BACKENDS)('the Fourier transform on %s', (backend) => {
  function naiveDft(a) {
    const [real, imaginary] = [0, 1].map(() =>
      MatrixSequence.zeros({ horizon: a.horizon, rows: a.rows, cols: a.cols }),
    );
    const all = points(a.horizon);
    const width = a.rows * a.cols;
    all.forEach((m, to) =>
      all.forEach((k, from) => {
        const angle =
          -2 *
          Math.PI *
          k.reduce((sum, index, u) => sum + ((index * m[u]) % (a.horizon[u] + 1)) / (a.horizon[u] + 1), 0);
        for (let e = 0; e < width; e++) {
          real.data[to * width + e] += a.data[from * width + e] * Math.cos(angle);
          imaginary.data[to * width + e] += a.data[from * width + e] * Math.sin(angle);
        }
      }),
    );
    return { real, imaginary };
  }

  it('matches the definition at any length, in natural order, and is undone by its inverse', () => {
    for (const horizon of [
      ...Array.from({ length: 40 }, (_, n) => [n + 1]),
      [256],
      [4, 6],
      [0, 12],
      [2, 3, 4],
    ]) {
      const a = randomSequence(1, horizon, 2, 3);
      const expected = naiveDft(a);
      const { result } = onBackend(backend, () => dft(a, { backend }));
      expect(distance(result.real, expected.real)).toBeLessThan(1e-12);
      expect(distance(result.imaginary, expected.imaginary)).toBeLessThan(1e-12);
      const back = inverseDft(result, { backend });
      expect(distance(back.real, a)).toBeLessThan(1e-14);
      expect(distance(back.imaginary, scale(a, 0))).toBeLessThan(1e-14);
    }
  });

  it('has a circular convolution that wraps the lags round', () => {
    const horizon = [4, 6];
    const [a, b] = [randomSequence(1, horizon, 2, 3), randomSequence(2, horizon, 3, 1)];
    const expected = MatrixSequence.fromFunction({ horizon, rows: 2, cols: 1 }, (k, i) =>
      points(horizon).reduce((sum, l) => {
        const right = placeOf(
          b,
          k.map((index, u) => (index - l[u] + horizon[u] + 1) % (horizon[u] + 1)),
        );
        return sum + [0, 1, 2].reduce((part, r) => part + a.get(l, i, r) * b.data[right + r], 0);
      }, 0),
    );
    expect(distance(circularConvolve(a, b, { backend }), expected)).toBeLessThan(1e-13);
    expect(refusal(() => circularConvolve(a, resize(b, [4, 5]))).code).toBe('SHAPE_MISMATCH');
  });
});
