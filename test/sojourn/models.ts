const table = {
  family: 'table',
  at: [
    [1, 0],
    [2, 3],
    [2, 3],
    [0, 1],
  ],
  probabilities: ['1/2', 0.2, 0.2, 0.1],
};
const poisson = { family: 'poisson', lambda: 2.5 };
const geometric = { family: 'geometric', p: '1/3' };
const exponential = { family: 'exponential', mean: 2 };
const weibull = { family: 'weibull', shape: 0.7, scale: 1.5 };
const gamma = { family: 'gamma', shape: 2.5, scale: 0.8 };
const lognormal = { family: 'lognormal', meanLog: 0.2, sdLog: 0.5 };
const fixed = { family: 'table', at: [1.3], probabilities: [1] };
const bivariate = { family: 'bivariate-poisson', alpha: 1, beta: 0.5, gamma: 0.8, shift: [1, 0] };
const downton = { family: 'downton', means: [1, 2], correlation: 0.6 };
const usage = { family: 'usage-rate', age: weibull, rate: lognormal };
export const mix = (...components) => ({ family: 'mixture', components, weights: [0.3, 0.7] });
export const copula = (name, parameter, ...margins) => ({
  family: 'copula',
  copula: name,
  parameter,
  margins,
});

const negativeBinomial = { family: 'negative-binomial', size: 1.7, p: 0.4 };
const discreteWeibull = { family: 'discrete-weibull', q: 0.8, beta: 1.3 };
const uniform = { family: 'discrete-uniform', n: 5 };
const triple = {
  family: 'table',
  at: [
    [1, 0, 2],
    [2, 3, 1],
    [4, 1, 1],
  ],
  probabilities: [0.5, 0.3, 0.2],
};

const loglogistic = { family: 'loglogistic', shape: 9, scale: 1.5 };
const prentice = (q) => ({ family: 'generalized-gamma', mu: 0.3, sigma: 0.4, q });

/** Models of the log-logistic and the generalized gamma. */
export const LOG_TIME_MODELS = [
  ['loglogistic', 1, loglogistic],
  ['generalized-gamma', 1, prentice(2)],
  ['generalized-gamma near the lognormal', 1, prentice(-0.004)],
  ['usage-rate of those', 2, { family: 'usage-rate', age: prentice(-0.2), rate: loglogistic }],
  [
    'accelerated-usage of those',
    2,
    { family: 'accelerated-usage', age: loglogistic, rate: prentice(0.3), reference: 1, exponent: 0.6 },
  ],
  ['a copula of those', 2, copula('frank', 3, loglogistic, prentice(0.5))],
] as const;

/** Every family and way of combining them: a name, the number of axes, and the model. */
export const MODELS = [
  ['table', 2, table],
  ['bivariate-poisson', 2, bivariate],
  ['poisson', 1, poisson],
  ['negative-binomial', 1, negativeBinomial],
  ['geometric', 1, geometric],
  ['geometric from 0', 1, { ...geometric, shift: -1 }],
  ['discrete-weibull', 1, discreteWeibull],
  ['discrete-weibull by its scale', 1, { family: 'discrete-weibull', scale: 4, beta: 2.5 }],
  ['discrete-uniform', 1, uniform],
  ['exponential', 1, exponential],
  ['weibull', 1, weibull],
  ['gamma', 1, gamma],
  ['gamma of a small shape', 1, { ...gamma, shape: 0.4, scale: 4 }],
  ['lognormal with a fractional shift', 1, { ...lognormal, shift: [0.3] }],
  ['downton', 2, downton],
  ['usage-rate', 2, usage],
  [
    'usage-rate of mixtures and shifts',
    2,
    { ...usage, age: mix(exponential, { ...gamma, shift: 0.4 }), rate: { ...gamma, shift: 0.2 } },
  ],
  ['usage alone', 1, { family: 'marginal', sojourn: usage, axes: [1] }],
  [
    'independent, of mixed kinds',
    3,
    { family: 'independent', margins: [poisson, weibull, { ...fixed, at: [2.3] }] },
  ],
  ['mixture of a table and a density', 2, { ...mix(table, downton), shift: [0.25, 0] }],
  ['independent on two axes', 2, { family: 'independent', margins: [negativeBinomial, exponential] }],
  [
    'mixture on three axes',
    3,
    mix(triple, { family: 'independent', margins: [negativeBinomial, uniform, gamma] }),
  ],
  ['discrete margins under a copula', 2, copula('gumbel', 1.4, discreteWeibull, uniform)],
  ['a discrete Weibull law among three axes', 3, copula('gaussian', 0.3, discreteWeibull, poisson, uniform)],
  ['clayton', 2, copula('clayton', 2, weibull, gamma)],
  ['clayton on three axes', 3, copula('clayton', 0.7, poisson, exponential, geometric)],
  ['frank, negative and mixed', 2, copula('frank', -5, geometric, lognormal)],
  ['frank on three axes', 3, copula('frank', 8, poisson, geometric, poisson)],
  ['gumbel with a mixture for a margin', 2, copula('gumbel', 2.5, mix(fixed, exponential), poisson)],
  ['gumbel on three axes', 3, copula('gumbel', 1.5, exponential, geometric, lognormal)],
  ['gaussian, negative', 2, copula('gaussian', -0.6, weibull, poisson)],
  [
    'gaussian on three axes',
    3,
    copula('gaussian', 0.8, geometric, exponential, {
      family: 'table',
      at: [3, 1],
      probabilities: [0.6, 0.4],
    }),
  ],
  ...LOG_TIME_MODELS,
] as const;

export function smallGrid(law) {
  const last = [0, 7, 3, 2][law.continuous.length];
  return {
    horizon: law.continuous.map(() => last),
    steps: law.continuous.map((continuous) => (continuous ? 0.7 : 1)),
  };
}
