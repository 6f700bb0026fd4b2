import { MatrixSequence } from '../../src/algebra/index.js';
import { MarkovRenewalChain } from '../../src/chain/index.js';
import { box, example, modelOf, range, reference, table, total } from '../chain/helpers.js';
import { outcomes } from '../chain/naive.js';

/** The chain of the paper's section 4.2. */
export const paper = new MarkovRenewalChain(example.model);

/** A chain whose sojourns depend on the next state, and may leave one clock still. */
export const model = modelOf(
  [
    ['a', 'b', 0.6, table([[1, 2], 0.5], [[2, 0], 0.5])],
    ['a', 'c', 0.4, table([[3, 1], 0.25], [[1, 1], 0.75])],
    ['b', 'a', 0.7, table([[0, 1], 0.2], [[2, 3], 0.8])],
    ['b', 'b', 0.3, table([[1, 1], 1])],
    ['c', 'a', 1, table([[2, 2], 0.9], [[1, 0], 0.1])],
  ],
  ['x', 'y'],
);
export const chain = new MarkovRenewalChain(model);
export const horizon = [6, 5];
export const ways = outcomes(model);

/** E[value(X, next state) | state i]. */
export const expectation = (i, value) =>
  total(ways[i].map(({ at, to, probability }) => probability * value(at, to)));

/** Exact products and inverses. The A(0) of `plain` does not commute with its later terms; `pivoted` has a 0 at (0, 0). */
export const [plain, pivoted] = reference('algebra').map((exact) =>
  Object.fromEntries(Object.entries(exact).map(([name, data]) => [name, MatrixSequence.from(data)])),
);

export const identityLike = ({ horizon, rows }) => MatrixSequence.identity({ horizon, rows });

/** dg(1). */
export const summation = ({ horizon, rows }) =>
  MatrixSequence.fromFunction({ horizon, rows }, (_, i, j) => Number(i === j));

/** The 1×1 sequence with these terms, on one axis. */
export const series = (...data) => MatrixSequence.from({ horizon: data.length - 1, data });

/** The one-axis sequence of a matrix of polynomials, each a list of coefficients. */
export const polynomials = (matrix, last) =>
  MatrixSequence.fromFunction({ horizon: last, rows: matrix.length }, ([k], i, j) => matrix[i][j][k] ?? 0);

/** Entry (i, j) of A(k) B(l). */
export const term = (a, k, b, l, i, j) => total(range(a.cols).map((r) => a.get(k, i, r) * b.get(l, r, j)));

/** Σ_k A(k) exp(−i k·ω), entry (i, j), as its real and imaginary parts. */
export function fourierSum(a, omega, i = 0, j = 0) {
  const phase = (k) => -total(k.map((index, u) => index * omega[u]));
  return [Math.cos, Math.sin].map((wave) =>
    total(box(a.horizon).map((k) => a.get(k, i, j) * wave(phase(k)))),
  );
}
