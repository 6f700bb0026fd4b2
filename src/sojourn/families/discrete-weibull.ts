import { integratedMoments } from '../integrate.js';
import type { Univariate } from '../law.js';
import { expm1, log, log1mExp, log1p, pow } from '../../math/elementary.js';
import { fromLogTail } from '../../math/gamma.js';
import { cumulativeHazard, defineUnivariate, univariateLaw } from '../univariate.js';
import { type Fitting, type OneClockFamily, times } from '../family.js';
import { BELOW_ONE, POSITIVE } from '../fields.js';

export const discreteWeibullFamily: OneClockFamily<{ q?: number; scale: number; beta: number }> = {
  name: 'discrete-weibull',
  description: 'P(X > k) = q^(k^beta) or exp(−(k / scale)^beta), on 1, 2, ….',
  clocks: 1,
  continuous: false,
  fields: [
    {
      kind: 'number',
      key: 'q',
      range: BELOW_ONE,
      link: 'logit',
      example: 0.99,
      or: 'scale',
      stretched: (q, factor, { beta }) => pow(q, pow(factor, -beta)),
    },
    { kind: 'number', key: 'scale', range: POSITIVE, link: 'log', example: 10, or: 'q', stretched: times },
    { kind: 'number', key: 'beta', range: POSITIVE, link: 'log', example: 2 },
  ],
  univariate: ({ q, scale, beta }) =>
    q === undefined ? scaledDiscreteWeibull(scale, beta) : discreteWeibull(q, beta),
};

export const discreteWeibullFitting: Fitting = {
  family: discreteWeibullFamily,
  start: ([{ shape, scale }]) => ({ beta: shape, scale }),
};

export function discreteWeibull(q: number, beta: number): Univariate {
  return withLogSurvival(log(q), 1, beta);
}

/** The same law written P(X > k) = exp(−(k / scale)^β), for where q is too near 1 for a double. */
export function scaledDiscreteWeibull(scale: number, beta: number): Univariate {
  return withLogSurvival(-1, scale, beta);
}

/** log P(X > k) = logQ × (k / scale)^β. */
function withLogSurvival(logQ: number, scale: number, beta: number): Univariate {
  const moments = integratedMoments(() => univariateLaw(family));
  const family: Univariate = defineUnivariate({
    continuous: false,
    least: 1,
    most: logQ > -Infinity ? Infinity : 1,
    logDensity(k) {
      const rise = pow(k / scale, beta) * -expm1(beta * log1p(-1 / k));
      return logQ * pow((k - 1) / scale, beta) + log1mExp(logQ * rise);
    },
    tail: (k, upper, asLog) => fromLogTail(logQ * pow(k / scale, beta), !upper, asLog),
    quantile: (lower, upper) =>
      Math.max(1, Math.ceil(scale * pow(cumulativeHazard(lower, upper) / -logQ, 1 / beta))),
    moment: (power) => (power > 0 ? moments.moment([power]) : 1),
    variance: () => moments.covariance()[0][0],
  });
  return family;
}
