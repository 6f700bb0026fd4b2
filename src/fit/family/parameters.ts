// Each family's parameters as functions of unconstrained coordinates, chosen to be nearly uncorrelated.
import type { Parameter as Declared, Fitting, Link, Values } from '../../sojourn/family.js';
import type { Range } from '../../sojourn/fields.js';
import type { CoordinateKind } from '../optimise/search.js';
import { correlation, type Sample, summarise } from './sample.js';

export interface SearchedParameter {
  readonly key: string;
  /** Where the key holds a list, the place in it. */
  readonly index?: number;
  readonly kind: CoordinateKind;
  /** None for one that a stretch of time moves, on which a covariate acts already. */
  readonly link: Link | undefined;
  /** `model` holds the parameters that are fixed, and those that come before this one. */
  value(coordinate: number, model: Readonly<Record<string, number>>): number;
  start(sample: Sample): number;
}

const { exp, log, sinh, asinh, tanh, atanh, sqrt } = Math;

/** A coordinate, and the way to it from the parameter. */
export interface CoordinateScale extends Pick<SearchedParameter, 'kind'> {
  value(coordinate: number): number;
  of(value: number): number;
}

const LINE: CoordinateScale = { kind: 'open', value: (x) => x, of: (x) => x };
const LOG: CoordinateScale = { kind: 'open', value: exp, of: log };
const SIGNED_LOG: CoordinateScale = { kind: 'open', value: sinh, of: asinh };
/** Of a probability that may be 1, by its odds. */
const FROM_ONE: CoordinateScale = {
  kind: 'folded',
  value: (x) => 1 / (1 + sinh(x) ** 2),
  of: (p) => asinh(sqrt(1 / p - 1)),
};

/** Of a parameter that may be `least`: a square within a `unit` of there, and an exponential far from it. */
export function fromLeast(least: number, unit = 1): CoordinateScale {
  return {
    kind: 'folded',
    value: (x) => least + unit * sinh(x) ** 2,
    of: (y) => asinh(sqrt((y - least) / unit)),
  };
}

/** Of a share or a correlation that may be 0, and stays below `most`. */
export function fromZeroTo(most: number): CoordinateScale {
  return { kind: 'folded', value: (x) => most * tanh(x) ** 2, of: (y) => atanh(sqrt(y / most)) };
}

function scaleOf(link: Link, { least, most = Infinity, whole }: Range, isNarrowed: boolean): CoordinateScale {
  if (whole) return { ...LINE, kind: 'whole' };
  if (least === undefined) return { identity: LINE, log: LOG, logit: FROM_ONE }[link];
  if (least >= 0 && most < 1) return fromZeroTo(most);
  if (least > 0 && link === 'log') return LOG;
  if (least >= 0) return fromLeast(least);
  if (most < 1) return { kind: 'open', value: (x) => most * tanh(x), of: (y) => atanh(y / most) };
  return isNarrowed ? SIGNED_LOG : LINE;
}

/** A family's own numbers on so many clocks. One is left out where the model has `given` it, in either spelling. */
export function parametersOf(
  { family, start, byMean }: Fitting,
  given: Values,
  clocks: number,
): SearchedParameter[] {
  const startOf = (sample: Sample): ReturnType<Fitting['start']> =>
    start(
      Array.from({ length: clocks }, (_, u) => summarise(sample, u)),
      clocks > 1 ? correlation(sample) : 0,
      given,
    );
  return Object.keys(startOf([])).flatMap((key) => {
    const declared = family.fields.find((field) => field.key === key) as Declared;
    const { link, range, or = key, count, rangeGiven, stretched } = declared;
    if (given[key] !== undefined || given[or] !== undefined) return [];
    const isByMean = key === byMean?.key;
    const { kind, value, of } = isByMean
      ? LOG
      : scaleOf(link, rangeGiven?.(given) ?? range, Boolean(rangeGiven));
    return Array.from({ length: count ?? 1 }, (_, n): SearchedParameter => ({
      key,
      index: count && n,
      kind,
      link: stretched || range.whole ? undefined : link,
      value: (x, model) => (isByMean ? byMean.value(value(x), model) : value(x)),
      start: (sample) => of([startOf(sample)[key]].flat()[n]),
    }));
  });
}
