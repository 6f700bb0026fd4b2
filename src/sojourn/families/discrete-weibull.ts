import { integratedMoments } from '../integrate.js';
import type { Univariate } from '../law.js';
import { expm1, log, log1mExp, log1p, pow } from '../../math/elementary.js';
import { fromLogTail } from '../../math/gamma.js';
import { cumulativeHazard, defineUnivariate, univariateLaw } from '../univariate.js';

/** P(X > k) = q^(k^β), on 1, 2, …. */
export function discreteWeibull(q: number, beta: number): Univariate {
  const logQ = log(q);
  const moments = integratedMoments(() => univariateLaw(family));
  const family: Univariate = defineUnivariate({
    continuous: false,
    least: 1,
    most: q > 0 ? Infinity : 1,
    logDensity(k) {
      const rise = pow(k, beta) * -expm1(beta * log1p(-1 / k));
      return logQ * pow(k - 1, beta) + log1mExp(logQ * rise);
    },
    tail: (k, upper, asLog) => fromLogTail(logQ * pow(k, beta), !upper, asLog),
    quantile: (lower, upper) => Math.max(1, Math.ceil(pow(cumulativeHazard(lower, upper) / -logQ, 1 / beta))),
    moment: (power) => (power > 0 ? moments.moment([power]) : 1),
    variance: () => moments.covariance()[0][0],
  });
  return family;
}
