import type { Univariate } from '../law.js';
import { drawGamma } from '../random.js';
import { log, log1p, pow } from '../../math/elementary.js';
import { incompleteBeta, logBetaTerm } from '../../math/gamma.js';
import { factorialPower, fromFactorialMoments } from '../../math/sums.js';
import { defineUnivariate } from '../univariate.js';
import { drawPoisson } from './poisson.js';

/** The failures before `size` successes of probability p, on 0, 1, …. */
export function negativeBinomial(size: number, p: number): Univariate {
  const q = 1 - p;
  return defineUnivariate({
    continuous: false,
    least: 0,
    most: p < 1 ? Infinity : 0,
    logDensity: (k) =>
      k === 0 ? size * (p < 0.5 ? log(p) : log1p(-q)) : logBetaTerm(size, k, p, q) - log(k),
    tail: (k, upper, asLog) => incompleteBeta(size, k + 1, p, q, upper, asLog),
    moment: (power) => fromFactorialMoments(power, (k) => factorialPower(size, k) * pow(q / p, k)),
    variance: () => (size * q) / p / p,
    sample: (random) => drawPoisson((drawGamma(size, random) * q) / p, random),
  });
}
