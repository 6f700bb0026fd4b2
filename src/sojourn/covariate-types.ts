// How a sojourn states its covariates, and a caller their values.

export type CovariateEffect = 'linear' | 'log' | 'arrhenius' | 'factor';

/** One column's effect on a sojourn, whose own parameters are those at g(x) = 0, or at the first level. */
export interface Covariate {
  readonly name: string;
  /** g is x, log x, 11604.518 / (x + 273.15) for x in °C, or an indicator for each level after the first. */
  readonly effect: CovariateEffect;
  /** β: one number, or for a factor one for each level after the first. */
  readonly coefficients: readonly number[];
  /** Of a factor, the baseline first. */
  readonly levels?: readonly string[];
  /** Those at which this sojourn was never seen to end, so that they have no estimate and get a warning. */
  readonly unfailed?: readonly string[];
  /** The least and the greatest value seen. A value outside them gets a warning. */
  readonly range?: readonly number[];
  /** Coefficients on further parameters, such as `shape`, on the scale of their logarithm or logit. */
  readonly also?: Readonly<Record<string, readonly number[]>>;
}

/** A value for each covariate, by name. */
export type CovariateValues = Readonly<Record<string, number | string>>;
