import { exp, log, logAdd, pow, sinPi } from '../../math/elementary.js';
import { fromLogTail } from '../../math/gamma.js';
import { type Fitting, type OneClockFamily, times } from '../family.js';
import { POSITIVE } from '../fields.js';
import type { Univariate } from '../law.js';
import { defineUnivariate } from '../univariate.js';

export const loglogisticFamily: OneClockFamily<{ shape: number; scale: number }> = {
  name: 'loglogistic',
  description: 'P(X > x) = 1 / (1 + (x / scale)^shape).',
  clocks: 1,
  continuous: true,
  fields: [
    { kind: 'number', key: 'shape', range: POSITIVE, link: 'log', example: 3 },
    { kind: 'number', key: 'scale', range: POSITIVE, link: 'log', example: 100, stretched: times },
  ],
  univariate: ({ shape, scale }) => loglogistic(shape, scale),
};

export const loglogisticFitting: Fitting = {
  family: loglogisticFamily,
  start: ([{ shape, scale }]) => ({ shape: 1.3 * shape, scale: scale * exp(-0.37 / shape) }),
};

export function loglogistic(shape: number, scale: number): Univariate {
  const logOdds = (x: number): number => shape * log(x / scale);
  const atZero = shape === 1 ? -log(scale) : (1 - shape) * Infinity;
  /** E (X / scale)ᵖ is πr / sin(πr), for r = p / shape. */
  const moment = (power: number): number => {
    const ratio = Math.abs(power) / shape;
    if (ratio === 0) return 1;
    return ratio < 1 ? (pow(scale, power) * Math.PI * ratio) / sinPi(ratio) : Infinity;
  };
  return defineUnivariate({
    continuous: true,
    least: 0,
    heavyFrom: shape,
    logTime: { standard: 'logistic', location: log(scale), scale, spread: 1 / shape },
    logDensity: (x) =>
      x > 0 ? log(shape) - log(x) - logAdd(0, logOdds(x)) - logAdd(0, -logOdds(x)) : atZero,
    tail: (x, upper, asLog) => fromLogTail(-logAdd(0, upper ? logOdds(x) : -logOdds(x)), false, asLog),
    quantile: (lower, upper) => scale * exp((log(lower) - log(upper)) / shape),
    moment,
    variance() {
      // Var X / (E X)² is tan(b) / b − 1 for b = π / shape, by its series where that cancels.
      const [mean, square] = [moment(1), pow(Math.PI / shape, 2)];
      if (square > 1e-4) return moment(2) - mean * mean;
      return mean * mean * square * (1 / 3 + square * (2 / 15 + (square * 17) / 315));
    },
  });
}
