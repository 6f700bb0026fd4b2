import type { Univariate } from '../law.js';
import { log, log1p, pow } from '../../math/elementary.js';
import { fromLogTail } from '../../math/gamma.js';
import { factorialPower, fromFactorialMoments } from '../../math/sums.js';
import { cumulativeHazard, defineUnivariate } from '../univariate.js';
import type { Fitting, OneClockFamily } from '../family.js';
import { SUCCESS } from '../fields.js';

export const geometricFamily: OneClockFamily<{ p: number }> = {
  name: 'geometric',
  description: 'p (1 − p)^(k − 1), on 1, 2, ….',
  clocks: 1,
  continuous: false,
  fields: [
    {
      kind: 'number',
      key: 'p',
      range: SUCCESS,
      link: 'logit',
      example: 0.1,
      stretched: (p, factor) => Math.min(p / factor, 1),
    },
  ],
  univariate: ({ p }) => geometric(p),
};

export const geometricFitting: Fitting = {
  family: geometricFamily,
  start: ([{ scale }]) => ({ p: 1 / (1 + scale) }),
};

export function geometric(p: number): Univariate {
  const logP = log(p);
  const logQ = log1p(-p);
  return defineUnivariate({
    continuous: false,
    least: 1,
    most: p < 1 ? Infinity : 1,
    logDensity: (k) => logP + (k - 1) * logQ,
    tail: (k, upper, asLog) => fromLogTail(k * logQ, !upper, asLog),
    quantile: (lower, upper) => Math.max(1, Math.ceil(cumulativeHazard(lower, upper) / -logQ)),
    moment: (power) =>
      fromFactorialMoments(power, (k) => (factorialPower(1, k) * pow((1 - p) / p, k - 1)) / p),
    variance: () => (1 - p) / p / p,
  });
}
