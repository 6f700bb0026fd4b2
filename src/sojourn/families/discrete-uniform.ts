import type { Univariate } from '../law.js';
import { log } from '../../math/elementary.js';
import { factorialPower, fromFactorialMoments } from '../../math/sums.js';
import { defineUnivariate } from '../univariate.js';
import type { Fitting, OneClockFamily } from '../family.js';
import type { Range } from '../fields.js';

const COUNT: Range = {
  words: 'a whole number, 1 or more',
  least: 1,
  most: Number.MAX_SAFE_INTEGER,
  whole: true,
};

export const discreteUniformFamily: OneClockFamily<{ n: number }> = {
  name: 'discrete-uniform',
  description: 'On 1 … n.',
  clocks: 1,
  continuous: false,
  fields: [{ kind: 'number', key: 'n', range: COUNT, link: 'identity', example: 10 }],
  univariate: ({ n }) => discreteUniform(n),
};

export const discreteUniformFitting: Fitting = {
  family: discreteUniformFamily,
  start: ([{ longest }]) => ({ n: longest }),
};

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
