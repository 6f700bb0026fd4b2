import type { Univariate } from '../law.js';
import { drawGamma } from '../random.js';
import { log, pow } from '../../math/elementary.js';
import { gammaRatio, incompleteGamma, logPoissonMass } from '../../math/gamma.js';
import { defineUnivariate } from '../univariate.js';

/** With mean shape × scale. */
export function gamma(shape: number, scale: number): Univariate {
  const atZero = shape === 1 ? -log(scale) : (1 - shape) * Infinity;
  return defineUnivariate({
    continuous: true,
    least: 0,
    logDensity: (x) => (x > 0 ? logPoissonMass(shape, x / scale) + log(shape) - log(x) : atZero),
    tail: (x, upper, asLog) => incompleteGamma(shape, x / scale, upper, asLog),
    moment: (power) => pow(scale, power) * gammaRatio(shape, power),
    variance: () => shape * scale * scale,
    sample: (random) => scale * drawGamma(shape, random),
  });
}
