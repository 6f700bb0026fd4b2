import type { ChainModel } from '../chain/model/model.js';
import type { SojournModel } from '../sojourn/model.js';
import type { Censoring, RoundingMode } from './options.js';
import type { Uncertainty } from './uncertainty/saved.js';

/** One estimated number. */
export interface FittedParameter {
  /** The state whose sojourn it describes, where the law depends on that. */
  readonly from?: string;
  /** The next state, where the law depends on that. */
  readonly to?: string;
  /** Its place in the sojourn, such as `shape` or `margins[1].scale`; a covariate's coefficient, such as `temp` or `plant=B`; or `probability`, of the transition. */
  readonly name: string;
  readonly estimate: number;
  /** From the observed information; null for a whole number, or at the end of its range, where there is none. */
  readonly standardError: number | null;
}

/** The likelihood-ratio test of whether a covariate matters: the fit against the best one without it. */
export interface CovariateTest {
  readonly covariate: string;
  /** Twice the gain in log-likelihood. */
  readonly statistic: number;
  /** The number of its coefficients, in all the model's distributions. */
  readonly degreesOfFreedom: number;
  /** From the χ² distribution. */
  readonly pValue: number;
}

/** A fit, as plain JSON. */
export interface Fit {
  /** For `MarkovRenewalChain`. Under `competing` its transitions have `after`. */
  readonly model: ChainModel<SojournModel>;
  /** Of the durations and next states, given each spell's own state. */
  readonly logLikelihood: number;
  /** The number of free parameters, transition probabilities among them. */
  readonly parameterCount: number;
  readonly aic: number;
  /** With the number of spells, censored ones included, for the size of the sample. */
  readonly bic: number;
  /**
   * What the log-likelihood, AIC and BIC can be compared with, as a phrase: "fits to the same spells with …". Two fits
   * to the same spells are comparable if they have the same phrase.
   */
  readonly comparableWith: string;
  /** None for an empirical fit. */
  readonly parameters: readonly FittedParameter[];
  /** One for each covariate, where there are any. */
  readonly covariateTests?: readonly CovariateTest[];
  /** The unit to which each clock was taken to be rounded; 0 for exact. */
  readonly rounding: readonly number[];
  readonly roundingMode: RoundingMode;
  /** What a censored spell was taken to show. */
  readonly censoring: Censoring;
  /** Where the option was given, with null for no limit. */
  readonly limits?: readonly (number | null)[];
  /** What to know before relying on the model, a sentence each. */
  readonly warnings: readonly string[];
}

/** A transition of a fitted chain, with states by index. */
export type FittedTransition = { readonly from: number; readonly to: number } & (
  { readonly probability: number; readonly sojourn: SojournModel } | { readonly after: SojournModel }
);

/** What a parametric or an empirical estimator finds. */
export interface ChainEstimate extends Pick<Fit, 'logLikelihood' | 'parameterCount'> {
  readonly transitions: readonly FittedTransition[];
  /** The rest, which a resample does not need. */
  describe(): Description;
}

export interface Description extends Pick<Fit, 'parameters' | 'covariateTests' | 'warnings'> {
  /** For each clock, whether the laws have densities on it. */
  readonly continuous: readonly boolean[];
  /** None for an empirical fit. */
  readonly spread?: Pick<Uncertainty, 'blocks' | 'warnings'>;
}
