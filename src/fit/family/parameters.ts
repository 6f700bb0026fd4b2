// Each family's parameters as functions of unconstrained coordinates, chosen to be nearly uncorrelated.
import { COPULAS, type CopulaName, MOST_DEPENDENT } from '../../sojourn/copulas/parse.js';
import type { Kind } from '../optimise/search.js';
import { correlation, type Sample, summarise, type Summary } from './sample.js';

export interface Parameter {
  readonly key: string;
  /** Where the key holds a list, the place in it. */
  readonly index?: number;
  readonly kind: Kind;
  /** `model` holds the parameters that are fixed, and those that come before this one. */
  value(coordinate: number, model: Readonly<Record<string, number>>): number;
  start(sample: Sample): number;
}

const { exp, log, sinh, asinh, tanh, atanh, sqrt } = Math;

/** A parameter above 0, by its logarithm. */
function positive(
  key: string,
  guess: (summary: Summary) => number,
  value: Parameter['value'] = exp,
): Parameter {
  return { key, kind: 'open', value, start: (sample) => log(guess(summarise(sample))) };
}

/** A parameter that may be 0: a square near there, and an exponential far from it. */
function notNegative(
  key: string,
  guess: (sample: Sample) => number,
  value = (x: number): number => x,
): Parameter {
  return {
    key,
    kind: 'folded',
    value: (x) => value(sinh(x) ** 2),
    start: (sample) => asinh(sqrt(guess(sample))),
  };
}

/** A correlation that may be 0, but not negative. */
function dependence(key: string): Parameter {
  return {
    key,
    kind: 'folded',
    value: (x) => MOST_DEPENDENT * tanh(x) ** 2,
    start: (sample) => atanh(sqrt(correlation(sample, 0.1))),
  };
}

const scaleOf = ({ scale }: Summary): number => scale;
const shapeOf = ({ shape }: Summary): number => shape;

export const ONE_CLOCK: Record<string, (given: Readonly<Record<string, unknown>>) => Parameter[]> = {
  exponential: () => [positive('mean', scaleOf)],
  weibull: () => [positive('shape', shapeOf), positive('scale', scaleOf)],
  gamma: () => [
    positive('shape', ({ shape }) => shape ** 1.6),
    positive('scale', scaleOf, (logMean, { shape }) => exp(logMean) / shape),
  ],
  lognormal: () => [
    positive(
      'meanLog',
      ({ shape, scale }) => scale * exp(-0.4 / shape),
      (x) => x,
    ),
    positive('sdLog', ({ shape }) => 1.3 / shape),
  ],
  poisson: () => [notNegative('lambda', (sample) => summarise(sample).scale)],
  geometric: () => [
    notNegative(
      'p',
      (sample) => summarise(sample).scale,
      (odds) => 1 / (1 + odds),
    ),
  ],
  'negative-binomial': () => [
    positive('size', ({ shape }) => shape ** 1.6),
    positive('p', scaleOf, (logMean, { size }) => size / (size + exp(logMean))),
  ],
  'discrete-weibull': ({ q }) =>
    q === undefined
      ? [positive('beta', shapeOf), positive('scale', scaleOf)]
      : [positive('beta', ({ shape }) => Math.min(shape, 3))],
  'discrete-uniform': () => [
    { key: 'n', kind: 'whole', value: (n) => n, start: (sample) => summarise(sample).longest },
  ],
};

/** Of `accelerated-usage`. It starts halfway between a life in age alone and one in usage alone. */
export const EXPONENT: Parameter = { key: 'exponent', kind: 'open', value: (x) => x, start: () => 0.5 };

export function downtonParameters(): Parameter[] {
  const means = [0, 1].map((index): Parameter => ({
    key: 'means',
    index,
    kind: 'open',
    value: exp,
    start: (sample) => log(summarise(sample, index).scale),
  }));
  return [...means, dependence('correlation')];
}

export function bivariatePoissonParameters(): Parameter[] {
  const mean = (sample: Sample, axis: number): number => summarise(sample, axis).scale;
  const common = (sample: Sample): number =>
    correlation(sample, 0.1) * Math.min(mean(sample, 0), mean(sample, 1));
  return [
    notNegative('alpha', (sample) => mean(sample, 0) - common(sample)),
    notNegative('beta', (sample) => mean(sample, 1) - common(sample)),
    notNegative('gamma', common),
  ];
}

export function copulaParameter(name: CopulaName, axes: number): Parameter {
  const key = 'parameter';
  const { independent, signed } = COPULAS[name];
  // Each start has about the Kendall's τ of a normal law with the sample's correlation.
  const guess = (sample: Sample, least: number): number => {
    const tau = (2 / Math.PI) * Math.asin(correlation(sample, least));
    return ({ clayton: 2, gumbel: 1, frank: 7 }[name as string] ?? 0) * (tau / (1 - Math.abs(tau)));
  };
  if (!signed || axes > 2) {
    if (name === 'gaussian') return dependence(key);
    return notNegative(
      key,
      (sample) => guess(sample, 0.1),
      (excess) => independent + excess,
    );
  }
  if (name === 'frank')
    return { key, kind: 'open', value: sinh, start: (sample) => asinh(guess(sample, -0.8)) };
  return {
    key,
    kind: 'open',
    value: (x) => MOST_DEPENDENT * tanh(x),
    start: (sample) => atanh(correlation(sample, -0.8)),
  };
}
