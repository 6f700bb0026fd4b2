// Each test works out the printed version too, and holds both it and the library to the same expected values.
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
  entry,
  inverse,
  inverseRowOperation,
  MatrixSequence,
  scale,
  subtract,
} from '../../src/algebra/index.js';
import { mapSojourn, simulate } from '../../src/chain/index.js';
import {
  alternating,
  box,
  chainOf,
  example,
  expectClose,
  expectRefusal,
  fixed,
  largestError,
  range,
  total,
} from '../chain/helpers.js';
import { naive } from '../chain/naive.js';
import {
  chain,
  fourierSum,
  horizon,
  identityLike,
  model,
  paper,
  pivoted,
  plain,
  polynomials,
  series,
  summation,
  term,
} from './fixtures.js';
import { testRows } from './rows.js';

function expectCorrected({ library, printed, right, tolerance = 1e-12 }) {
  expectClose(library, right, tolerance);
  expect(largestError(printed, right)).toBeGreaterThan(100 * tolerance);
}

const newtonStep = (a, b, constant = 1) =>
  add(b, convolve(b, subtract(scale(identityLike(a), constant), convolve(a, b))));
const repeat = (count, step, start) => range(count).reduce(step, start);
const atOrigin = (a) =>
  MatrixSequence.fromFunction({ horizon: a.horizon, rows: a.rows }, (k, i, j) =>
    total(k) === 0 ? a.get(k, i, j) : 0,
  );

const returns = (figure) => paper.states.map((j) => figure(paper.passageMoments(j, j)));
const PRINTED_DIGITS = 5e-4;

/** The closed form for the second clock's second moments, with the mean sojourn of clock `u` in its cross term. */
function secondMoments(u) {
  const [nu, p] = [example.stationary, paper.transitionMatrix()];
  const mean = [
    [6, 6, 8],
    [5, 5, 7],
  ][u];
  const passage = (r, j) => (r === j ? 0 : example.passageMoments[3 * j + r].mean[1]);
  const inState = (i, j) =>
    [29, 29, 55][i] + 2 * mean[i] * total(range(3).map((r) => p[i][r] * passage(r, j)));
  return range(3).map((j) => total(range(3).map((i) => nu[i] * inState(i, j))) / nu[j]);
}

testRows('corrections.md', {
  'order of factors in the recurrence'() {
    const { a, aInverse } = plain;
    const sums = MatrixSequence.fromFunction(
      { horizon: 1, rows: 2 },
      (_, i, j) => -term(aInverse, 0, a, 1, i, j),
    );
    const first = (value) => box([1, 1]).map(([i, j]) => value(i, j));
    const right = first((i, j) => aInverse.get(1, i, j));
    expectClose(
      first((i, j) => term(sums, 1, aInverse, 0, i, j)),
      right,
    );
    const library = inverse(a, { method: 'recurrence' });
    expectCorrected({
      library: first((i, j) => library.get(1, i, j)),
      printed: first((i, j) => term(aInverse, 0, sums, 1, i, j)),
      right,
    });
    expectClose(library, aInverse);
  },
  "Newton's step"() {
    const { a, aInverse } = plain;
    const iterate = (constant) => repeat(4, (b) => newtonStep(a, b, constant), atOrigin(aInverse));
    expectClose(iterate(1), aInverse);
    expectClose(newtonStep(a, aInverse, 2), scale(aInverse, 2));
    expectCorrected({ library: inverse(a, { method: 'newton' }), printed: iterate(2), right: aInverse });
  },
  'reach of N Newton steps'() {
    // 1 / (1 − x − y) has the binomial coefficients, and its box to (4, 4) has total degree 8.
    const a = MatrixSequence.fromFunction({ horizon: [4, 4] }, (k) => [1, -1][total(k)] ?? 0);
    const factorial = (n) => (n === 0 ? 1 : n * factorial(n - 1));
    const right = box([4, 4]).map(([x, y]) => factorial(x + y) / factorial(x) / factorial(y));
    const after = (steps) => repeat(steps, (b) => newtonStep(a, b), identityLike(a));
    expectClose(
      after(2),
      box([4, 4]).map((k, at) => (total(k) < 4 ? right[at] : 0)),
    );
    expectClose(after(4), right);
    expectCorrected({ library: inverse(a, { method: 'newton' }), printed: after(2), right });
  },
  'multiplier of a row addition'() {
    const operation = { kind: 'add', row: 1, other: 0, by: series(0, 1, 0) };
    expectRefusal(() => inverse(operation.by), 'SINGULAR');
    const added = applyRowOperation(
      polynomials(
        [
          [[1], []],
          [[], [1]],
        ],
        2,
      ),
      operation,
    );
    expectClose(
      added,
      polynomials(
        [
          [[1], []],
          [[0, 1], [1]],
        ],
        2,
      ),
    );
    expectClose(applyRowOperation(added, inverseRowOperation(operation)), identityLike(added));
  },
  'reduced echelon form'() {
    // The only operation on one row is a scaling, and that leaves a term at time 1, which a reduced form must not have.
    const x = series(0, 1, 0);
    expectClose(applyRowOperation(x, { kind: 'scale', row: 0, by: series(3, -1, 2) }), [0, 3, -1]);
    expectRefusal(() => applyRowOperation(x, { kind: 'scale', row: 0, by: series(0, 1) }), 'SINGULAR');
    expectRefusal(() => elementaryFactors(x), 'SINGULAR');
  },
  pivoting() {
    const { a, aInverse } = pivoted;
    expectRefusal(() => inverse(entry(a, 0, 0)), 'SINGULAR');
    expectClose(inverse(a, { method: 'gauss-jordan' }), aInverse);
    expect(elementaryFactors(a)[0].kind).toBe('swap');
  },
  'period of the DFT'() {
    const late = series(0, 0, 0, 0, 1);
    const withOrder = (order, a) => range(5).map((m) => fourierSum(a, [(2 * Math.PI * m) / order]));
    expectClose(withOrder(4, late), withOrder(4, series(1, 0, 0, 0, 0)));
    const { real, imaginary } = dft(late);
    const library = range(5).map((m) => [real.get(m), imaginary.get(m)]);
    expectCorrected({ library, printed: withOrder(4, late), right: withOrder(5, late) });
  },
  'circular convolution'() {
    const [a, b] = [series(1, 2, 3), series(4, 5, 6)];
    const printed = range(3).map((k) =>
      total(box([k, k]).map(([l, m]) => (l + m <= k ? a.get(l) * b.get(m % 3) : 0))),
    );
    expectClose(printed, cumulativeSum(convolve(a, b)));
    expectCorrected({ library: circularConvolve(a, b), printed, right: [31, 31, 28] });
  },

  'covariance of a sojourn'() {
    const tails = (clock, to) =>
      total(to.flatMap((j) => range(8).map((k) => clock.survivalKernel(7).get(k, 'a', j))));
    const product = mapSojourn(chain, ([x, y]) => x * y);
    const covariance = (last) =>
      tails(product, chain.states) -
      tails(chain.marginal('x'), chain.states) * tails(chain.marginal('y'), last);
    const right = 1.2 - 1.5 * 1;
    expectClose(covariance(chain.states), right);
    for (const j of chain.states)
      expectCorrected({
        library: chain.sojournMoments('a').covariance[0][1],
        printed: covariance([j]),
        right,
      });
  },
  'visits on one clock'() {
    // On the second clock, "up" is entered at times 0, 1, 2, … as jump 0, 2, 4, ….
    const [path] = simulate(alternating(fixed(1, 1), fixed(1, 0), ['x', 'y']), { seed: 1, horizon: [0, 4] });
    const printed = total(range(5).map((n) => path.states[n] === 'up' && path.times[n][1] <= 4));
    expectCorrected({ library: path.marginal('y').visitCount('up', 4), printed, right: 5 });
  },
  'first passage from j to j'() {
    const cycle = alternating(fixed(2), fixed(1));
    const [{ times, states }] = simulate(cycle, { seed: 1, horizon: 4 });
    expectCorrected({
      library: cycle.passageMoments('up', 'up').mean,
      printed: times[states.indexOf('up')],
      right: [3],
    });
    expectClose(cycle.firstPassage(4, { from: 'up', to: 'up' }), [0, 0, 0, 1, 0]);
  },
  'renewal function'() {
    const [library, u] = [chain.renewalFunction(horizon), chain.renewalDensity(horizon)];
    const right = naive.renewalFunction(model, horizon);
    const later = convolve(chain.kernel(horizon), library);
    expectCorrected({ library, printed: convolve(identityLike(u), u), right });
    expectCorrected({ library: add(summation(u), later), printed: add(identityLike(u), later), right });
  },
  'distribution of a passage'() {
    const visits = chain.renewalFunction(horizon);
    const without = (start) =>
      convolve(subtract(visits, start), inverse(diagonalPart(chain.renewalDensity(horizon))));
    const right = naive.firstPassageCdf(model, horizon);
    expectClose(without(summation(visits)), right);
    expectCorrected({
      library: chain.firstPassageCdf(horizon),
      printed: without(identityLike(visits)),
      right,
    });
  },
  'mean recurrence time'() {
    const nu = [24 / 67, 15 / 67, 28 / 67];
    const average = 6 * nu[0] + 6 * nu[1] + 8 * nu[2];
    const [library, right] = [returns(({ mean }) => mean[0]), nu.map((share) => average / share)];
    for (const share of nu) expectCorrected({ library, printed: nu.map(() => average / share), right });
  },

  'second moments on the second clock'() {
    const [printed, right] = [
      [370.5, 1139.133, 238.046],
      [329.875, 997, 218.913],
    ];
    expectClose(secondMoments(0), printed, PRINTED_DIGITS);
    expectClose(secondMoments(1), right, PRINTED_DIGITS);
    expectCorrected({
      library: returns(({ secondMoment }) => secondMoment[1][1]),
      printed,
      right,
      tolerance: PRINTED_DIGITS,
    });
  },
  'variances on the second clock': () =>
    expectCorrected({
      library: returns(({ covariance }) => covariance[1][1]),
      printed: [105.082, 459.662, 43.045],
      right: [64.457, 317.529, 23.912],
      tolerance: PRINTED_DIGITS,
    }),
  correlations: () =>
    expectCorrected({
      library: returns(({ correlation }) => correlation[0][1]),
      printed: [0.708, 0.806, 0.58],
      right: [0.904, 0.969, 0.779],
      tolerance: PRINTED_DIGITS,
    }),
  'bivariate Poisson mass'() {
    const [alpha, beta, gamma] = [0, 2, 3];
    const printedAtOneOne = Math.exp(-alpha - beta - gamma) * alpha * beta * (1 + gamma / (alpha * beta));
    expect(printedAtOneOne).toBeNaN();
    const law = { family: 'bivariate-poisson', alpha, beta, gamma };
    const expected = [1, beta, 0, gamma].map((weight) => weight * Math.exp(-5));
    expectClose(chainOf([['a', 'a', 1, law]], ['x', 'y']).kernel([1, 1]), expected, 1e-16);
  },
});
