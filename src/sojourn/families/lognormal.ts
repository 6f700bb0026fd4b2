import type { Univariate } from '../law.js';
import { drawNormal } from '../random.js';
import { exp, expm1, log } from '../../math/elementary.js';
import { normalCdf, normalLogCdf, normalLogDensity, normalQuantile } from '../../math/normal.js';
import { defineUnivariate } from '../univariate.js';
import { type Fitting, type OneClockFamily, plusLog } from '../family.js';
import { ANY, POSITIVE } from '../fields.js';

export const lognormalFamily: OneClockFamily<{ meanLog: number; sdLog: number }> = {
  name: 'lognormal',
  description: 'log X is normal, with this mean and standard deviation.',
  clocks: 1,
  continuous: true,
  fields: [
    { kind: 'number', key: 'meanLog', range: ANY, link: 'identity', example: 4.5, stretched: plusLog },
    { kind: 'number', key: 'sdLog', range: POSITIVE, link: 'log', example: 0.5 },
  ],
  univariate: ({ meanLog, sdLog }) => lognormal(meanLog, sdLog),
};

export const lognormalFitting: Fitting = {
  family: lognormalFamily,
  start: ([{ shape, scale }]) => ({ meanLog: log(scale) - 0.4 / shape, sdLog: 1.3 / shape }),
};

export function lognormal(meanLog: number, sdLog: number): Univariate {
  const score = (x: number): number => (log(x) - meanLog) / sdLog;
  const moment = (power: number): number => exp(power * (meanLog + (power * sdLog * sdLog) / 2));
  return defineUnivariate({
    continuous: true,
    least: 0,
    logTime: { standard: 'normal', location: meanLog, spread: sdLog },
    logDensity: (x) => (x > 0 ? normalLogDensity(score(x)) - log(x * sdLog) : -Infinity),
    tail: (x, upper, asLog) => (asLog ? normalLogCdf : normalCdf)(upper ? -score(x) : score(x)),
    quantile: (lower, upper) => exp(meanLog + sdLog * normalQuantile(lower, upper)),
    moment,
    variance: () => moment(2) * -expm1(-sdLog * sdLog),
    sample: (random) => exp(meanLog + sdLog * drawNormal(random)),
  });
}
