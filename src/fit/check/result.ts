import type { CovariateEffect, CovariateValues } from '../../sojourn/covariates.js';
import type { Estimates } from './estimates.js';

/** The records' estimates at some times on one clock, and the model's values there. */
export interface CheckedCurve extends Estimates {
  readonly axis: string;
  /** Ascending. */
  readonly times: number[];
  readonly fitted: number[];
  /** Under covariates, which spells it is of, in words. */
  readonly group?: string;
  /** On a clock other than the one that ends observation: only what happens by this time on that one is counted. */
  readonly within?: { readonly axis: string; readonly time: number };
}

/** The chance that a spell in `from` has not ended by each time. */
export interface CheckedSojourn extends CheckedCurve {
  readonly from: string;
}

/** The chance that a spell in `from` has ended in `to` by `time`, which is near the end of the records. */
export interface CheckedNextState {
  readonly from: string;
  readonly to: string;
  readonly axis: string;
  readonly time: number;
  readonly value: number;
  readonly standardError: number;
  readonly lower: number;
  readonly upper: number;
  readonly fitted: number;
  readonly group?: string;
}

/** The life by which `share` of the lives in `from` have ended, at each of some `stresses`: values of a covariate. */
export interface CheckedStress extends Omit<Estimates, 'standardError'> {
  readonly from: string;
  readonly axis: string;
  readonly covariate: string;
  readonly effect: CovariateEffect;
  /** Where the other covariates are held. */
  readonly others: CovariateValues;
  readonly share: number;
  readonly stresses: number[];
  readonly fitted: number[];
}

/** A model beside its records, as plain JSON. Limits are at 95%. */
export interface FitCheck {
  /** One for each state and clock. */
  readonly sojourns: CheckedSojourn[];
  /** For the states with several. */
  readonly nextStates: CheckedNextState[];
  /** The mean cumulative number of jumps of a unit, one for each clock. */
  readonly jumps: CheckedCurve[];
  /** Only where the model has covariates: one for each state, and each covariate that is a number. */
  readonly stresses?: CheckedStress[];
  /** Where the model misses, a sentence each. On records from the model itself there is one at most one time in ten. */
  readonly warnings: string[];
  /** What was not compared, and why. */
  readonly notes: string[];
}
