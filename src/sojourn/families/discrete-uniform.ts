import type { Univariate } from '../law.js';
import { log } from '../../math/elementary.js';
import { factorialPower, fromFactorialMoments } from '../../math/sums.js';
import { defineUnivariate } from '../univariate.js';

/** On 1 … n. */
export function discreteUniform(n: number): Univariate {
  return defineUnivariate({
    continuous: false,
    least: 1,
    most: n,
    logDensity: () => -log(n),
    tail(k, upper, asLog) {
      const tail = (upper ? n - k : k) / n;
      return asLog ? log(tail) : tail;
    },
    quantile: (lower) => Math.ceil(lower * n),
    moment: (power) => fromFactorialMoments(power, (k) => factorialPower(n + 1, k + 1, -1) / (k + 1) / n),
    variance: () => (n * n - 1) / 12,
  });
}
