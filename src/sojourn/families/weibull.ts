import type { Univariate } from '../law.js';
import { exp, expm1, log, pow } from '../special/elementary.js';
import { fromLogTail, logGamma } from '../special/gamma.js';
import { factorialPower } from '../special/sums.js';
import { cumulativeHazard, defineUnivariate } from '../univariate.js';

/** P(X > x) = exp(−(x / scale)^shape). */
export function weibull(shape: number, scale: number): Univariate {
  const logRate = log(shape / scale);
  const moment = (power: number): number => {
    const order = power / shape;
    const whole = Number.isInteger(order) && order < 171;
    return pow(scale, power) * (whole ? factorialPower(1, order) : exp(logGamma(1 + order)));
  };
  return defineUnivariate({
    continuous: true,
    least: 0,
    logDensity: (x) => logRate + (shape === 1 ? 0 : (shape - 1) * log(x / scale)) - pow(x / scale, shape),
    tail: (x, upper, asLog) => fromLogTail(-pow(x / scale, shape), !upper, asLog),
    quantile: (lower, upper) => scale * pow(cumulativeHazard(lower, upper), 1 / shape),
    moment,
    variance: () =>
      shape === 1 ? scale * scale : moment(2) * -expm1(2 * logGamma(1 + 1 / shape) - logGamma(1 + 2 / shape)),
  });
}

export function exponential(mean: number): Univariate {
  return weibull(1, mean);
}
