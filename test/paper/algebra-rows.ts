import { expect } from 'vitest';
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
} from '../../src/algebra/index.js';
import { box, expectClose, expectRefusal, largestError, range, total } from '../chain/helpers.js';
import { tabulate } from '../chain/naive.js';
import {
  fourierSum,
  identityLike,
  pivoted,
  plain,
  polynomials,
  series,
  summation,
  term,
} from './fixtures.js';

const { a, b, aTimesB, aInverse } = pivoted;
const { horizon } = a;
const like = (value) => tabulate(horizon, 3, 3, value);

/** The tolerance is a share of the inverse's largest entry. */
function expectInverts(invert, tolerance = 1e-13) {
  for (const exact of [plain, pivoted])
    expectClose(invert(exact.a), exact.aInverse, tolerance * Math.max(...exact.aInverse.data.map(Math.abs)));
}

const by = series(2, 1);
const shape = { horizon: 12, rows: 2 };
const operations = [
  { kind: 'swap', row: 0, other: 1 },
  { kind: 'scale', row: 1, by },
  { kind: 'add', row: 1, other: 0, by },
];
const undo = (operation) => inverseRowOperation(operation, { horizon: 12 });

/** The transform's real and imaginary parts at each frequency, against `value(m, i, j)`. */
function expectSpectrum({ real, imaginary }, value) {
  const expected = tabulate(real.horizon, real.rows, real.cols, (m, i, j) => [value(m, i, j)]);
  expectClose(
    Array.from(real.data, (x, at) => [x, imaginary.data[at]]),
    expected,
  );
}

export const algebraRows = {
  'A, a sequence of matrices'() {
    for (const made of [
      MatrixSequence.from({ horizon: [1, 0], rows: 1, cols: 2, data: [0, 1, 10, 11] }),
      MatrixSequence.fromFunction({ horizon: [1, 0], rows: 1, cols: 2 }, ([k], _, j) => 10 * k + j),
      MatrixSequence.fromNested([[[[0, 1]]], [[[10, 11]]]]),
    ])
      expect(made.toJSON()).toEqual({ horizon: [1, 0], rows: 1, cols: 2, data: [0, 1, 10, 11] });
  },
  'a_ij, an entry as a real sequence'() {
    const products = range(3).map((r) => convolve(entry(a, 2, r), entry(b, r, 1)));
    expectClose(
      products.reduce((x, y) => add(x, y)),
      box(horizon).map((k) => aTimesB.get(k, 2, 1)),
    );
  },
  'A ∗ B': () => expectClose(convolve(a, b), aTimesB),
  'A ∗ B by direct sums or by FFT'() {
    for (const method of ['direct', 'fft']) expectClose(convolve(a, b, { method }), aTimesB);
  },
  '1, 1_s and 1_s×s'() {
    for (const [rows, cols] of [
      [1, 1],
      [3, 1],
      [3, 3],
    ])
      expectClose(
        MatrixSequence.ones({ horizon, rows, cols }),
        tabulate(horizon, rows, cols, () => 1),
        0,
      );
  },
  'dg(A), the diagonal part': () =>
    expectClose(
      diagonalPart(a),
      like((k, i, j) => (i === j ? a.get(k, i, j) : 0)),
      0,
    ),
  'dg(1) ∗ A, the running total'() {
    const totals = like((k, i, j) => total(box(k).map((l) => a.get(l, i, j))));
    expectClose(cumulativeSum(a), totals);
    expectClose(convolve(summation(a), a), totals);
  },
  'I, the identity'() {
    const identity = MatrixSequence.identity({ horizon, rows: 3 });
    expectClose(convolve(identity, a), a);
    expectClose(convolve(a, identity), a);
  },
  'A⁽ⁿ⁾, the n-fold convolution'() {
    expectClose(power(series(1, 1, 0, 0, 0), 4), [1, 4, 6, 4, 1]);
    expectClose(power(series(1, -1, 0, 0, 0), -2), [1, 2, 3, 4, 5]);
    expectClose(power(a, 0), identityLike(a), 0);
    expectClose(power(b, 3), convolve(b, convolve(b, b)));
  },
  'A⁽ⁿ⁾(k) = 0 for n > k₁ + … + k_d, if A(0) = 0'() {
    const steps = MatrixSequence.fromFunction({ horizon: [2, 2] }, (k) => Number(total(k) > 0));
    expectClose(power(steps, 4), [0, 0, 0, 0, 0, 0, 0, 0, 6]);
    expectClose(power(steps, 5), [0, 0, 0, 0, 0, 0, 0, 0, 0]);
  },
  'sequences form an algebra'() {
    expectClose(convolve(convolve(aInverse, a), b), convolve(aInverse, aTimesB));
    expectClose(convolve(a, add(b, scale(aInverse, 3))), add(aTimesB, scale(identityLike(a), 3)));
    expectClose(convolve(a, subtract(b, aInverse)), subtract(aTimesB, identityLike(a)));
    expect(largestError(convolve(b, a), aTimesB)).toBeGreaterThan(0.1);
    expectClose(convolve(entry(a, 0, 1), entry(b, 0, 1)), convolve(entry(b, 0, 1), entry(a, 0, 1)));
  },
  'A⁽⁻¹⁾ exists exactly when A(0)⁻¹ does'() {
    expectClose(convolve(inverse(a), a), identityLike(a));
    expectClose(convolve(a, inverse(a)), identityLike(a));
    expectRefusal(
      () =>
        inverse(
          polynomials(
            [
              [[1, 1], [2]],
              [[2], [4, 1]],
            ],
            3,
          ),
        ),
      'SINGULAR',
    );
  },
  // The powers cancel one another, so the series has just the accuracy that is promised of every method.
  'A⁽⁻¹⁾ as a finite series': () => expectInverts((x) => inverse(x, { method: 'series' }), 1e-9),
  'A⁽⁻¹⁾ by the recurrence': () => expectInverts((x) => inverse(x, { method: 'recurrence' })),
  "A⁽⁻¹⁾ by Newton's method": () => expectInverts((x) => inverse(x, { method: 'newton' })),
  'A⁽⁻¹⁾ by Gauss-Jordan elimination': () => expectInverts((x) => inverse(x, { method: 'gauss-jordan' })),

  'E_ij, a swap': () =>
    expectClose(
      elementarySequence(operations[0], shape),
      polynomials(
        [
          [[], [1]],
          [[1], []],
        ],
        12,
      ),
    ),
  'D_i[α], a scaling': () =>
    expectClose(
      elementarySequence(operations[1], shape),
      polynomials(
        [
          [[1], []],
          [[], [2, 1]],
        ],
        12,
      ),
    ),
  'R_ij[α], adding α ∗ row i to row j': () =>
    expectClose(
      elementarySequence(operations[2], shape),
      polynomials(
        [
          [[1], []],
          [[2, 1], [1]],
        ],
        12,
      ),
    ),
  'a row operation is E ∗ A'() {
    for (const operation of operations)
      expectClose(
        applyRowOperation(plain.a, operation),
        convolve(elementarySequence(operation, shape), plain.a),
      );
  },
  'the inverse of E is elementary'() {
    const [swap, scaling, addition] = operations.map((operation) =>
      inverseRowOperation(operation, { horizon: 3 }),
    );
    expect(swap).toEqual(operations[0]);
    expect([scaling, addition]).toMatchObject([
      { kind: 'scale', row: 1 },
      { kind: 'add', row: 1, other: 0 },
    ]);
    expectClose(scaling.by, [1 / 2, -1 / 4, 1 / 8, -1 / 16]);
    expectClose(addition.by, [-2, -1, 0, 0]);
  },
  'row equivalence'() {
    const equivalent = operations.reduce((x, operation) => applyRowOperation(x, operation), plain.b);
    expect(largestError(equivalent, plain.b)).toBeGreaterThan(0.1);
    const back = (x, operation) => applyRowOperation(x, inverseRowOperation(operation, { horizon: 12 }));
    expectClose(operations.reduceRight(back, equivalent), plain.b);
  },
  'the reduced echelon form of an invertible A is I'() {
    const reduce = (start) =>
      elementaryFactors(plain.a).reduce((x, factor) => applyRowOperation(x, undo(factor)), start);
    expectClose(reduce(plain.a), identityLike(plain.a));
    expectClose(reduce(identityLike(plain.a)), plain.aInverse);
  },
  'A = E₁ ∗ … ∗ Eₙ'() {
    const factors = elementaryFactors(a).map((factor) => elementarySequence(factor, { horizon, rows: 3 }));
    expectClose(
      factors.reduce((x, y) => convolve(x, y)),
      a,
    );
  },

  'Â, the discrete Fourier transform': () =>
    expectSpectrum(dft(a), ([m, n], i, j) =>
      fourierSum(a, [(2 * Math.PI * m) / 6, (2 * Math.PI * n) / 5], i, j),
    ),
  'Â(ω) between those frequencies': () =>
    expectSpectrum(dft(resize(plain.a, 99)), ([m], i, j) =>
      fourierSum(plain.a, [(2 * Math.PI * m) / 100], i, j),
    ),
  'the inverse transform': () => expectSpectrum(inverseDft(dft(a)), (k, i, j) => [a.get(k, i, j), 0]),
  'A ∗_N B, the circular convolution'() {
    const wrapped = (k, l) => k.map((index, u) => (index - l[u] + horizon[u] + 1) % (horizon[u] + 1));
    expectClose(
      circularConvolve(a, b),
      like((k, i, j) => total(box(horizon).map((l) => term(a, l, b, wrapped(k, l), i, j)))),
    );
  },
  'the transform of A ∗_N B is Â B̂'() {
    const [x, y] = [dft(a), dft(b)];
    expectSpectrum(dft(circularConvolve(a, b)), (m, i, j) => {
      const product = (left, right) => term(x[left], m, y[right], m, i, j);
      return [
        product('real', 'real') - product('imaginary', 'imaginary'),
        product('real', 'imaginary') + product('imaginary', 'real'),
      ];
    });
  },
  'padding makes A ∗_N B equal A ∗ B': () =>
    expectClose(resize(circularConvolve(resize(a, [10, 8]), resize(b, [10, 8])), horizon), aTimesB),
};
