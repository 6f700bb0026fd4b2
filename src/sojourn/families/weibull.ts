import type { Univariate } from '../law.js';
import { exp, expm1, log, pow } from '../../math/elementary.js';
import { fromLogTail, logGamma } from '../../math/gamma.js';
import { factorialPower, sumOver } from '../../math/sums.js';
import { cumulativeHazard, defineUnivariate } from '../univariate.js';
import { type Fitting, type OneClockFamily, times } from '../family.js';
import { POSITIVE } from '../fields.js';

export const weibullFamily: OneClockFamily<{ shape: number; scale: number }> = {
  name: 'weibull',
  description: 'P(X > x) = exp(−(x / scale)^shape).',
  clocks: 1,
  continuous: true,
  fields: [
    { kind: 'number', key: 'shape', range: POSITIVE, link: 'log', example: 2 },
    { kind: 'number', key: 'scale', range: POSITIVE, link: 'log', example: 100, stretched: times },
  ],
  univariate: ({ shape, scale }) => weibull(shape, scale),
};

export const weibullFitting: Fitting = {
  family: weibullFamily,
  start: ([{ shape, scale }]) => ({ shape, scale }),
};

export function weibull(shape: number, scale: number): Univariate {
  const logRate = log(shape / scale);
  const moment = (power: number): number => {
    const order = power / shape;
    if (order <= -1) return Infinity;
    const whole = Number.isInteger(order) && order < 171;
    return pow(scale, power) * (whole ? factorialPower(1, order) : exp(logGamma(1 + order)));
  };
  return defineUnivariate({
    continuous: true,
    least: 0,
    logTime: { standard: 'extreme', location: log(scale), scale, spread: 1 / shape },
    logDensity: (x) => logRate + (shape === 1 ? 0 : (shape - 1) * log(x / scale)) - pow(x / scale, shape),
    tail: (x, upper, asLog) => fromLogTail(-pow(x / scale, shape), !upper, asLog),
    quantile: (lower, upper) => scale * pow(cumulativeHazard(lower, upper), 1 / shape),
    moment,
    variance: () => (shape === 1 ? scale * scale : moment(2) * -expm1(-logMomentRatio(1 / shape))),
  });
}

/** ζ(2) … ζ(7). */
const ZETA = [
  1.6449340668482264, 1.2020569031595942, 1.0823232337111381, 1.03692775514337, 1.0173430619844492,
  1.008349277381923,
];

/** log(E[X²] / E[X]²) = log Γ(1 + 2x) − 2 log Γ(1 + x) for x = 1 / shape, by its series where the terms cancel. */
function logMomentRatio(x: number): number {
  if (x > 0.007) return logGamma(1 + 2 * x) - 2 * logGamma(1 + x);
  return sumOver(ZETA.length, (i) => (ZETA[i] * (pow(-2 * x, i + 2) - 2 * pow(-x, i + 2))) / (i + 2));
}
