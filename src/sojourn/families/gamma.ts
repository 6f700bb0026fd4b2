import type { Univariate } from '../law.js';
import { drawGamma } from '../random.js';
import { log, pow } from '../../math/elementary.js';
import { gammaRatio, incompleteGamma, logPoissonMass } from '../../math/gamma.js';
import { defineUnivariate } from '../univariate.js';
import { type Fitting, type OneClockFamily, times } from '../family.js';
import { POSITIVE, SHAPE } from '../fields.js';

export const gammaFamily: OneClockFamily<{ shape: number; scale: number }> = {
  name: 'gamma',
  description: 'The gamma distribution with mean shape × scale.',
  clocks: 1,
  continuous: true,
  fields: [
    { kind: 'number', key: 'shape', range: SHAPE, link: 'log', example: 2 },
    { kind: 'number', key: 'scale', range: POSITIVE, link: 'log', example: 50, stretched: times },
  ],
  univariate: ({ shape, scale }) => gamma(shape, scale),
};

export const gammaFitting: Fitting = {
  family: gammaFamily,
  start: ([{ shape, scale }]) => ({ shape: shape ** 1.6, scale }),
  byMean: { key: 'scale', value: (mean, { shape }) => mean / shape },
};

export function gamma(shape: number, scale: number): Univariate {
  const atZero = shape === 1 ? -log(scale) : (1 - shape) * Infinity;
  return defineUnivariate({
    continuous: true,
    least: 0,
    logTime: { standard: 'gamma', shape, location: log(scale), scale, spread: 1 },
    logDensity: (x) => (x > 0 ? logPoissonMass(shape, x / scale) + log(shape) - log(x) : atZero),
    tail: (x, upper, asLog) => incompleteGamma(shape, x / scale, upper, asLog),
    moment: (power) => pow(scale, power) * gammaRatio(shape, power),
    variance: () => shape * scale * scale,
    sample: (random) => scale * drawGamma(shape, random),
  });
}
