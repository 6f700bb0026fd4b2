import type { Univariate } from '../law.js';
import { drawGamma } from '../random.js';
import { log, log1p, pow } from '../../math/elementary.js';
import { incompleteBeta, logBetaTerm } from '../../math/gamma.js';
import { factorialPower, fromFactorialMoments } from '../../math/sums.js';
import { defineUnivariate } from '../univariate.js';
import { drawPoisson } from './poisson.js';
import type { Fitting, OneClockFamily } from '../family.js';
import { SHAPE, SUCCESS } from '../fields.js';

export const negativeBinomialFamily: OneClockFamily<{ size: number; p: number }> = {
  name: 'negative-binomial',
  description: 'The failures before size successes of probability p, on 0, 1, ….',
  clocks: 1,
  continuous: false,
  fields: [
    { kind: 'number', key: 'size', range: SHAPE, link: 'log', example: 3 },
    {
      kind: 'number',
      key: 'p',
      range: SUCCESS,
      link: 'logit',
      example: 0.2,
      stretched: (p, factor) => p / (p + (1 - p) * factor),
    },
  ],
  univariate: ({ size, p }) => negativeBinomial(size, p),
};

export const negativeBinomialFitting: Fitting = {
  family: negativeBinomialFamily,
  start: ([{ shape, scale }]) => ({ size: shape ** 1.6, p: scale }),
  byMean: { key: 'p', value: (mean, { size }) => size / (size + mean) },
};

export function negativeBinomial(size: number, p: number): Univariate {
  const q = 1 - p;
  return defineUnivariate({
    continuous: false,
    least: 0,
    most: p < 1 ? Infinity : 0,
    logDensity: (k) =>
      k === 0 ? size * (p < 0.5 ? log(p) : log1p(-q)) : logBetaTerm(size, k, p, q) - log(k),
    tail: (k, upper, asLog) => incompleteBeta(size, k + 1, p, q, upper, asLog),
    moment: (power) => fromFactorialMoments(power, (k) => factorialPower(size, k) * pow(q / p, k)),
    variance: () => (size * q) / p / p,
    sample: (random) => drawPoisson((drawGamma(size, random) * q) / p, random),
  });
}
