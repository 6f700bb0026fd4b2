// Each family's parameters as functions of unconstrained coordinates, chosen to be nearly uncorrelated.
import { COPULAS, type CopulaName, MOST_DEPENDENT } from '../../sojourn/copulas/parse.js';
import type { Parameter as Declared, Fitting } from '../../sojourn/family.js';
import type { Kind } from '../optimise/search.js';
import { correlation, type Sample, summarise } from './sample.js';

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

/** A coordinate, and the way to it from the parameter. */
interface Scale extends Pick<Parameter, 'kind'> {
  value(coordinate: number): number;
  of(value: number): number;
}

const LINE: Scale = { kind: 'open', value: (x) => x, of: (x) => x };
const LOG: Scale = { kind: 'open', value: exp, of: log };
/** Of a parameter that may be 0: a square near there, and an exponential far from it. */
const FROM_ZERO: Scale = { kind: 'folded', value: (x) => sinh(x) ** 2, of: (y) => asinh(sqrt(y)) };
/** Of a probability that may be 1, by its odds. */
const FROM_ONE: Scale = {
  kind: 'folded',
  value: (x) => 1 / (1 + sinh(x) ** 2),
  of: (p) => asinh(sqrt(1 / p - 1)),
};
/** Of a correlation that may be 0, but not negative. */
const DEPENDENCE: Scale = {
  kind: 'folded',
  value: (x) => MOST_DEPENDENT * tanh(x) ** 2,
  of: (rho) => atanh(sqrt(rho)),
};

function scaleOf({ link, range }: Declared): Scale {
  if (range.whole) return { ...LINE, kind: 'whole' };
  if (link === 'identity') return LINE;
  if (link === 'log') return range.least === 0 ? FROM_ZERO : LOG;
  return range.least === 0 ? DEPENDENCE : FROM_ONE;
}

/** Those of a family whose fields are all numbers. One is left out where the model has `given` its other spelling. */
export function parametersOf(
  { family, start, byMean }: Fitting,
  given: Readonly<Record<string, unknown>>,
): Parameter[] {
  const clocks = family.clocks === 1 ? [0] : [0, 1];
  const startOf = (sample: Sample): ReturnType<Fitting['start']> =>
    start(
      clocks.map((u) => summarise(sample, u)),
      clocks.length > 1 ? correlation(sample, 0.1) : 0,
    );
  return Object.keys(startOf([])).flatMap((key) => {
    const declared = family.fields.find((field) => field.key === key) as Declared;
    if (declared.or !== undefined && given[declared.or] !== undefined) return [];
    const isByMean = key === byMean?.key;
    const { kind, value, of } = isByMean ? LOG : scaleOf(declared);
    return Array.from({ length: declared.count ?? 1 }, (_, n): Parameter => ({
      key,
      index: declared.count && n,
      kind,
      value: (x, model) => (isByMean ? byMean.value(value(x), model) : value(x)),
      start: (sample) => of([startOf(sample)[key]].flat()[n]),
    }));
  });
}

/** Of `accelerated-usage`. It starts halfway between a life in age alone and one in usage alone. */
export const EXPONENT: Parameter = { key: 'exponent', kind: 'open', value: (x) => x, start: () => 0.5 };

export function copulaParameter(name: CopulaName, axes: number): Parameter {
  const key = 'parameter';
  const { independent, signed } = COPULAS[name];
  // Each start has about the Kendall's τ of a normal law with the sample's correlation.
  const guess = (sample: Sample, least: number): number => {
    const tau = (2 / Math.PI) * Math.asin(correlation(sample, least));
    return ({ clayton: 2, gumbel: 1, frank: 7 }[name as string] ?? 0) * (tau / (1 - Math.abs(tau)));
  };
  if (!signed || axes > 2) {
    if (name === 'gaussian')
      return { key, ...DEPENDENCE, start: (sample) => DEPENDENCE.of(correlation(sample, 0.1)) };
    const value = (x: number): number => independent + FROM_ZERO.value(x);
    return { key, kind: 'folded', value, start: (sample) => FROM_ZERO.of(guess(sample, 0.1)) };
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
