import type { Random, Univariate } from '../law.js';
import { drawGamma } from '../random.js';
import { exp, pow } from '../../math/elementary.js';
import { incompleteGamma, logPoissonMass } from '../../math/gamma.js';
import { fromFactorialMoments } from '../../math/sums.js';
import { defineUnivariate } from '../univariate.js';
import { type Fitting, type OneClockFamily, times } from '../family.js';
import { POISSON_MEAN } from '../fields.js';

export const poissonFamily: OneClockFamily<{ lambda: number }> = {
  name: 'poisson',
  description: 'On 0, 1, …, with mean lambda.',
  clocks: 1,
  continuous: false,
  fields: [
    { kind: 'number', key: 'lambda', range: POISSON_MEAN, link: 'log', example: 10, stretched: times },
  ],
  univariate: ({ lambda }) => poisson(lambda),
};

export const poissonFitting: Fitting = {
  family: poissonFamily,
  start: ([{ scale }]) => ({ lambda: scale }),
};

export function poisson(lambda: number): Univariate {
  return defineUnivariate({
    continuous: false,
    least: 0,
    most: lambda > 0 ? Infinity : 0,
    logDensity: (k) => logPoissonMass(k, lambda),
    tail: (k, upper, asLog) => incompleteGamma(k + 1, lambda, !upper, asLog),
    moment: (power) => fromFactorialMoments(power, (k) => pow(lambda, k)),
    variance: () => lambda,
    sample: (random) => drawPoisson(lambda, random),
  });
}

/** Counts the arrivals of a unit-rate process up to time `mean`, passing over many of them at a time. */
export function drawPoisson(mean: number, random: Random): number {
  if (mean === Infinity) return mean;
  let count = 0;
  while (mean > 100) {
    // Twelve standard deviations short of the mean: the chance of overshooting is below 1e-18.
    const arrivals = Math.max(Math.floor(mean - 12 * Math.sqrt(mean)), Math.floor(mean / 4));
    count += arrivals;
    mean -= drawGamma(arrivals, random);
  }
  let mass = exp(-mean);
  let k = 0;
  for (let left = random() - mass; left > 0 && mass > 0; left -= mass) mass *= mean / ++k;
  return mass > 0 ? count + k : count + drawPoisson(mean, random);
}
