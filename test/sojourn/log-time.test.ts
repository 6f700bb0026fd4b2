// The log-logistic and the generalized gamma, alone and wherever a Weibull life may stand.
import { describe, expect, test } from 'vitest';
import { MarkovRenewalChain, warrantyCost } from '../../src/index.js';
import { stretchedSojourn } from '../../src/sojourn/derived-models.js';
import { cutsOf, expectClose, lawOf, refusal } from './helpers.js';
import { copula, MODELS } from './models.js';
import reference from './one-clock-reference.json';

test.each(reference)('$model matches high-precision values', ({ model, rows, mean, variance }) => {
  const { family } = lawOf(model).scalar;
  for (const [x, lower, upper, logDensity] of rows) {
    expectClose([family.cdf(x), family.survival(x)], [lower, upper], 1e-11, `tails at ${x}`);
    expectClose(family.logDensity(x), logDensity, 1e-12, `density at ${x}`);
    // A tail that has underflowed no longer tells its point.
    if (lower > 0 && upper > 0) expectClose(family.quantile(lower, upper), x, 1e-12, 'quantile');
  }
  expectClose([family.moment(1), family.variance()], [mean, variance], 1e-12);
});

const prentice = (mu, sigma, q) => ({ family: 'generalized-gamma', mu, sigma, q });

describe.each([
  [prentice(Math.log(5), 0.5, 1), { family: 'weibull', shape: 2, scale: 5 }],
  [prentice(Math.log(4), 0.5, 0.5), { family: 'gamma', shape: 4, scale: 1 }],
  [prentice(1.4, 0.5, 0), { family: 'lognormal', meanLog: 1.4, sdLog: 0.5 }],
])('%j', (general, special) => {
  const usage = (life) => ({
    family: 'accelerated-usage',
    age: life,
    rate: life,
    reference: 4,
    exponent: 0.6,
  });
  test.each([usage, (life) => copula('gaussian', 0.6, life, life)])(
    `prices as ${special.family} does`,
    (joint) => {
      const [found, expected] = [general, special].map((life) => {
        const transitions = [{ from: 'new', to: 'new', probability: 1, sojourn: joint(life) }];
        const chain = new MarkovRenewalChain({ states: ['new'], axes: ['age', 'use'], transitions });
        return warrantyCost(chain, { limits: [6, 20] }).value;
      });
      expectClose(found, expected, 1e-9);
    },
  );
});

test('a moment that a heavy tail does not have is refused as infinite', () => {
  for (const model of [{ family: 'loglogistic', shape: 1.5, scale: 1 }, prentice(0, 0.5, -1.2)]) {
    expect(lawOf(model).moment([1])).toBeLessThan(Infinity);
    expect(refusal(() => lawOf(model).covariance())).toMatch(/^UNDEFINED_QUANTITY.* is infinite/);
  }
});

test.each(
  MODELS.filter(
    ([, axes, model]) =>
      lawOf(model, axes).continuous.every(Boolean) &&
      !/poisson|geometric|discrete|binomial/.test(JSON.stringify(model)),
  ),
)('a stretch of %s moves its cells with their cuts', (_, axes, model) => {
  const cuts = (factor) => cutsOf(...Array.from({ length: axes }, () => [0.4 * factor, 1.7 * factor]));
  expectClose(
    lawOf(stretchedSojourn(model as never, 2.5), axes).cells(cuts(2.5)),
    lawOf(model, axes).cells(cuts(1)),
    1e-10,
  );
});
