import { describe, expect, test } from 'vitest';
import { parseProbability, parseSojourn } from '../../src/sojourn/parse.js';
import { residualLaw } from '../../src/sojourn/residual.js';
import { expectClose, expectSimulationAgrees, gridOf, lawOf, range, refusal } from './helpers.js';
import { copula, mix } from './models.js';

const one = { family: 'exponential', mean: 1 };
const table = (at, probabilities) => ({ family: 'table', at, probabilities });

test.each([
  [null, 1, /INVALID_MODEL: sojourn is null/],
  [{}, 1, /sojourn.family is missing/],
  [{ family: 'weibul' }, 1, /UNKNOWN_NAME.*did you mean "weibull"/],
  [{ family: 'constructor' }, 1, /UNKNOWN_NAME/],
  [{ family: 'poisson', lamda: 1 }, 1, /unknown key "lamda"; did you mean "lambda"/],
  [{ family: 'poisson' }, 1, /sojourn.lambda is missing/],
  [{ family: 'poisson', lambda: NaN }, 1, /NOT_FINITE: sojourn.lambda is NaN/],
  [{ family: 'poisson', lambda: '2' }, 1, /sojourn.lambda is "2"/],
  [{ family: 'bivariate-poisson', alpha: 1, beta: -1, gamma: 0 }, 2, /sojourn.beta is -1/],
  [{ family: 'geometric', p: 0 }, 1, /sojourn.p is 0, but must be a probability above 0/],
  [{ family: 'negative-binomial', size: 0, p: 0.5 }, 1, /sojourn.size is 0/],
  [{ family: 'discrete-weibull', q: 0.5, scale: 2, beta: 1 }, 1, /sojourn.q is 0.5, but must be left out/],
  [{ family: 'discrete-weibull', scale: 0, beta: 1 }, 1, /sojourn.scale is 0/],
  [{ family: 'discrete-weibull', q: 1, beta: 1 }, 1, /sojourn.q is 1/],
  [{ family: 'discrete-uniform', n: 2.5 }, 1, /sojourn.n is 2.5/],
  [{ family: 'weibull', shape: 1, scale: 0 }, 1, /sojourn.scale is 0/],
  [{ family: 'gamma', shape: -1, scale: 1 }, 1, /sojourn.shape is -1/],
  [{ family: 'gamma', shape: 1e-9, scale: 1 }, 1, /sojourn.shape is 1e-9, but must be a number from 1e-4/],
  [{ family: 'lognormal', meanLog: -1, sdLog: 0 }, 1, /sojourn.sdLog is 0/],
  [{ family: 'downton', means: [1, 1], correlation: 1 }, 2, /sojourn.correlation is 1/],
  [{ family: 'downton', means: [1], correlation: 0 }, 2, /SHAPE_MISMATCH: sojourn.means is \[1\]/],
  [
    { family: 'usage-rate', age: one, rate: { family: 'poisson', lambda: 1 } },
    2,
    /sojourn.rate.family is "poisson"/,
  ],
  [one, 2, /SHAPE_MISMATCH: sojourn is a distribution on 1 axis, but must be on 2/],
  [{ ...one, shift: [1, 1] }, 1, /SHAPE_MISMATCH: sojourn.shift/],
  [{ ...one, shift: -0.5 }, 1, /sojourn.shift\[0\] is -0.5, but must be 0 or more/],
  [{ ...one, description: 3 }, 1, /sojourn.description is 3/],
  [table([], []), 1, /sojourn.at is \[\]/],
  [table([[1, 1], [1]], [0.5, 0.5]), 2, /SHAPE_MISMATCH: sojourn.at\[1\]/],
  [table([[1, -1]], [1]), 2, /sojourn.at\[0\]\[1\] is -1/],
  [table([1, 2], [1]), 1, /SHAPE_MISMATCH: sojourn.probabilities/],
  [table([1, 2], [0.5, 0.4]), 1, /sojourn.probabilities sum to 0.9,/],
  [table([1, 2], [1, -0.1]), 1, /sojourn.probabilities\[1\] is -0.1/],
  [table([1], ['1/0']), 1, /probabilities\[0\] is "1\/0"/],
  [{ family: 'independent', margins: [one] }, 2, /SHAPE_MISMATCH: sojourn.margins/],
  [mix(one, { ...one, mean: 0 }), 1, /sojourn.components\[1\].mean is 0/],
  [copula('gausian', 0.5, one, one), 2, /did you mean "gaussian"/],
  [copula('gumbel', 0.5, one, one), 2, /sojourn.parameter is 0.5, but must be a number from 1/],
  [copula('frank', -1, one, one, one), 3, /sojourn.parameter is -1, .* on 3 axes/],
  [{ family: 'marginal', sojourn: one, axes: [1] }, 1, /sojourn.axes\[0\] is 1/],
  [{ family: 'marginal', sojourn: table([[1, 2]], [1]), axes: [1, 1] }, 2, /without repeats/],
])('%j on %d axes is refused', (model, axes, message) => {
  expect(refusal(() => lawOf(model, axes))).toMatch(message);
});

test('a model that holds itself is refused', () => {
  const model = { family: 'independent', margins: [] as unknown[] };
  model.margins.push(model);
  expect(refusal(() => lawOf(model))).toMatch(/^LIMIT_EXCEEDED.*nested 17 deep/);
});

test('probabilities may be fractions, and are rescaled to sum to 1', () => {
  expect(parseProbability(' 1 / 3', 'p')).toBe(1 / 3);
  expectClose(
    lawOf(table([0, 1, 2], [0.3333, 0.3333, 0.3333])).mass(gridOf([2])),
    [1 / 3, 1 / 3, 1 / 3],
    1e-15,
  );
});

test('changing the input afterwards changes neither the law nor the saved model', () => {
  const input = { ...table([[1], [2]], [0.5, 0.5]), shift: [1], description: undefined };
  const { law, model } = parseSojourn(input, 'sojourn', 1);
  input.at[0][0] = input.shift[0] = input.probabilities[0] = 9;
  expect(law.moment([1])).toBe(2.5);
  expect(model).toStrictEqual({ ...table([[1], [2]], [0.5, 0.5]), shift: [1] });
});

describe("a user's own object", () => {
  const geometric = (p) => ({ family: 'geometric', p });
  class Pair {
    axes = 2;
    p = 0.3;
    probability([x, y]) {
      return x > 0 && y > 0 ? this.p * (1 - this.p) ** (x - 1) * 0.5 ** y : 0;
    }
  }
  // P(X > k) = 1 / (k + 1)³, too slow to be summed to 1e-13 against k².
  const heavyTail = (k) => (k < 0 ? 1 : 1 / (k + 1) ** 3);
  const heavy = { axes: 1, probability: ([k]) => heavyTail(k - 1) - heavyTail(k) };

  test('probabilities alone give tails, moments, marginals, residuals and draws', () => {
    const { law, model } = parseSojourn(new Pair(), 'sojourn', 2);
    const same = lawOf({ family: 'independent', margins: [geometric(0.3), geometric(0.5)] }, 2);
    const grid = gridOf([90, 100]);
    expect(model).toBeUndefined();
    for (const name of ['mass', 'complement', 'survival'])
      expectClose(law[name](grid), same[name](grid), 1e-12);
    expectClose(law.moment([3, 1]), same.moment([3, 1]), 1e-12);
    expectClose(
      law.marginal([1]).survival(gridOf([50])),
      range(51).map((k) => 0.5 ** k),
      1e-12,
    );
    expectClose(
      residualLaw(law, [3, 2]).law.moment([1, 1]),
      residualLaw(same, [3, 2]).law.moment([1, 1]),
      1e-10,
    );
    expect(law.lattice(0)).toEqual({ offset: 1, span: 1 });
    expectSimulationAgrees(law, gridOf([2, 2]), 5000);
  });

  test('its own survival function, moments and sampler are used', () => {
    const law = lawOf({
      ...heavy,
      survival: ([k]) => heavyTail(k),
      moment: ([n]) => 10 * n,
      sample: () => [4],
    });
    expectClose(law.survival(gridOf([1000])), range(1001).map(heavyTail), 1e-13);
    expect([law.moment([2]), law.sample(Math.random)]).toEqual([20, [4]]);
  });

  test('inside a model it leaves nothing to save', () => {
    const own = { axes: 1, probability: ([k]) => +(k === 500) };
    const { law, model } = parseSojourn(mix(own, geometric(1)), 'sojourn', 1);
    expect(model).toBeUndefined();
    expectClose(law.moment([1]), 150.7, 1e-15);
  });

  test('what cannot be summed, or is no law, is refused', { tags: ['sweep'] }, () => {
    const mean = (probability) => refusal(() => lawOf({ axes: 1, probability }).moment([1]));
    expect(refusal(() => lawOf(heavy).moment([2]))).toMatch(/^INACCURATE.*own moment function/);
    expect(mean(([k]) => (k === 1 ? 0.9 : 0))).toMatch(/sums to 0.9 /);
    expect(mean(([k]) => 0.5 ** k)).toMatch(/^INVALID_MODEL.*must sum to 1/);
    expect(mean(() => NaN)).toMatch(/^NOT_FINITE: sojourn.probability\(\[0\]\) is NaN/);
    expect(refusal(() => lawOf({ ...heavy, survival: ([k]) => 0.5 ** (k + 1) }).mass(gridOf([3])))).toMatch(
      /account for/,
    );
    expect(refusal(() => lawOf({ ...heavy, axes: 2 }))).toMatch(/^SHAPE_MISMATCH/);
    expect(refusal(() => lawOf({ ...heavy, moment: 3 }))).toMatch(/sojourn.moment is 3/);
  });
});
