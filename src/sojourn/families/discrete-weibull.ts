import { integratedMoments } from '../integrate.js';
import type { Univariate } from '../law.js';
import { expm1, log, log1mExp, log1p, pow } from '../../math/elementary.js';
import { fromLogTail } from '../../math/gamma.js';
import { cumulativeHazard, defineUnivariate, univariateLaw } from '../univariate.js';

/** P(X > k) = q^(k^β), on 1, 2, …. */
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
