import type { Univariate } from '../law.js';
import { drawNormal } from '../random.js';
import { exp, expm1, log } from '../../math/elementary.js';
import { normalCdf, normalLogCdf, normalLogDensity, normalQuantile } from '../../math/normal.js';
import { defineUnivariate } from '../univariate.js';

/** log X is normal with this mean and standard deviation. */
export function lognormal(meanLog: number, sdLog: number): Univariate {
  const score = (x: number): number => (log(x) - meanLog) / sdLog;
  const moment = (power: number): number => exp(power * (meanLog + (power * sdLog * sdLog) / 2));
  return defineUnivariate({
    continuous: true,
    least: 0,
    logDensity: (x) => (x > 0 ? normalLogDensity(score(x)) - log(x * sdLog) : -Infinity),
    tail: (x, upper, asLog) => (asLog ? normalLogCdf : normalCdf)(upper ? -score(x) : score(x)),
    quantile: (lower, upper) => exp(meanLog + sdLog * normalQuantile(lower, upper)),
    moment,
    variance: () => moment(2) * -expm1(-sdLog * sdLog),
    sample: (random) => exp(meanLog + sdLog * drawNormal(random)),
  });
}
