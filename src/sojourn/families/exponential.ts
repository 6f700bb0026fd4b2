import { type Fitting, type OneClockFamily, times } from '../family.js';
import { POSITIVE } from '../fields.js';
import { weibull } from './weibull.js';

export const exponentialFamily: OneClockFamily<{ mean: number }> = {
  name: 'exponential',
  description: 'P(X > x) = exp(−x / mean).',
  clocks: 1,
  continuous: true,
  fields: [{ kind: 'number', key: 'mean', range: POSITIVE, link: 'log', example: 100, stretched: times }],
  univariate: ({ mean }) => weibull(1, mean),
};

export const exponentialFitting: Fitting = {
  family: exponentialFamily,
  start: ([{ scale }]) => ({ mean: scale }),
};
