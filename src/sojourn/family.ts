// What a family of distributions declares. Parsing, the JSON Schema, marginals, covariates, the fit's coordinates and the
// page's forms all follow from it, so a new family is a file in families/ and its place in catalogue.ts.
import type { BackendChoice } from '../kernels/laws/kernels.js';
import type { Range } from './fields.js';
import type { Law, Univariate } from './law.js';
import type { SojournModel } from './model.js';
import type { PointLaw } from './likelihood/point-law.js';

/** The scale on which a parameter ranges over the whole line, and on which covariates add to it. */
export type Link = 'log' | 'logit' | 'identity';

/** A model's fields once they are read: numbers, names, and the laws of the sojourns within it. */
export type Values = Readonly<Record<string, unknown>>;

export interface Parameter {
  readonly kind: 'number';
  readonly key: string;
  readonly range: Range;
  /** Where the fields before it narrow the range. */
  rangeGiven?(values: Values): Range;
  readonly link: Link;
  /** A value for a new form to start with. */
  readonly example: number;
  /** Where the key holds a list, its length. */
  readonly count?: number;
  /** Another spelling of the parameter. A model has just one of the two. */
  readonly or?: string;
  /** Its value when the whole life is `factor` times as long, where that changes it. */
  stretched?(value: number, factor: number, values: Readonly<Record<string, number>>): number;
}

/** Sojourns within a sojourn. */
export interface Inner {
  /**
   * A `density` is one continuous family on one clock, or a mixture of those. `margins` are a sojourn for each clock,
   * `components` are several on all clocks, and a `sojourn` is one on any number of clocks.
   */
  readonly kind: 'density' | 'margins' | 'components' | 'sojourn';
  readonly key: string;
  /** The family that a fit or a new form takes where none is named. */
  readonly usual: string;
  /** Whether it is a time, which is stretched with the whole life. A rate of use is not. */
  readonly isTime: boolean;
}

export type Field =
  | Parameter
  | Inner
  /** Time vectors. */
  | { readonly kind: 'points'; readonly key: string }
  /** A probability for each item, or the indices of some clocks, `of` an earlier field. */
  | { readonly kind: 'weights' | 'axes'; readonly key: string; readonly of: string }
  | { readonly kind: 'choice'; readonly key: string; readonly choices: readonly string[] };

interface Declared {
  readonly name: string;
  readonly description: string;
  /** In the order in which they are read. */
  readonly fields: readonly Field[];
  /** Left out where it depends on the fields. */
  readonly continuous?: boolean;
}

export interface OneClockFamily<V = Values> extends Declared {
  readonly clocks: 1;
  readonly continuous: boolean;
  readonly fields: readonly Parameter[];
  univariate(values: V): Univariate;
}

export interface JointFamily<V = Values, Name = SojournModel['family']> extends Declared {
  readonly clocks: 2 | 'any';
  law(values: V, backend: BackendChoice): Law;
  /** The model of the listed axes, which are not all of them in order. `inner` gives that of a sojourn within it. */
  marginal(
    model: Extract<SojournModel, { family: Name }>,
    axes: readonly number[],
    inner: (model: SojournModel, axes: readonly number[]) => SojournModel,
  ): SojournModel;
}

export type SojournFamily = OneClockFamily | JointFamily;

/** A first look at the lives on one clock. */
export interface Rough {
  /** Of a Weibull distribution that roughly fits. */
  readonly shape: number;
  readonly scale: number;
  /** The least whole number that no duration rules out as the longest. */
  readonly longest: number;
}

/** What only a fit needs of a family. It stands apart from the family so that a program that only prices can drop it. */
export interface Fitting<V = Values> {
  readonly family: SojournFamily;
  /**
   * Where the search starts: a value for each parameter to be searched, in the order of the search. `correlation` is of
   * the first two clocks, and within ±0.8. `given` has the fields that the user wrote.
   */
  start(
    clocks: readonly Rough[],
    correlation: number,
    given: Values,
  ): Readonly<Record<string, number | readonly number[]>>;
  /** The values of the parameters that are never searched, where the user gives none. */
  held?(typicalRate: () => number): Readonly<Record<string, number>>;
  /** What the inner `density` at `key` sees of a life, for its start; NaN for nothing. */
  seenBy?(key: string, duration: readonly number[], given: Values): number;
  /** On several clocks, its law at single observations. The sojourns within it come as such laws. */
  pointLaw?(values: V, backend: BackendChoice): PointLaw;
  /** Where a parameter is searched by way of the mean, which is nearly uncorrelated with the others. `start` gives that mean. */
  readonly byMean?: {
    readonly key: string;
    value(mean: number, values: Readonly<Record<string, number>>): number;
  };
}

/** For `Parameter.stretched`: of a time, and of the logarithm of one. */
export const times = (value: number, factor: number): number => value * factor;
export const plusLog = (value: number, factor: number): number => value + Math.log(factor);
