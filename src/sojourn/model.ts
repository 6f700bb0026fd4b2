import type { Covariate } from './covariate-types.js';

/** A number from 0 to 1, or a fraction such as `"1/3"`. */
export type Probability = number | string;

type CommonKeys = {
  /** Added to the sojourn: a number for each axis, or a bare number on one axis. */
  readonly shift?: number | readonly number[];
  /** The share of lives that never end. Only a transition's own sojourn may have it, not one within that. */
  readonly cure?: Probability;
  /** What stretches this life, for units that differ. The same holds of where it may stand. */
  readonly covariates?: readonly Covariate[];
  readonly description?: string;
};

/** The law of a sojourn, as plain JSON. */
export type SojournModel = CommonKeys &
  (
    | {
        /** Any finite law. On one axis a point may be a bare number. */
        readonly family: 'table';
        readonly at: readonly (number | readonly number[])[];
        readonly probabilities: readonly Probability[];
      }
    | {
        /** (A + C, B + C) for independent Poisson A, B and C with these means. */
        readonly family: 'bivariate-poisson';
        readonly alpha: number;
        readonly beta: number;
        readonly gamma: number;
      }
    | {
        /** On 0, 1, …. */
        readonly family: 'poisson';
        readonly lambda: number;
      }
    | {
        /** The failures before `size` successes, on 0, 1, …. */
        readonly family: 'negative-binomial';
        readonly size: number;
        readonly p: Probability;
      }
    | {
        /** p (1 − p)^(k − 1), on 1, 2, …. */
        readonly family: 'geometric';
        readonly p: Probability;
      }
    | {
        /** P(X > k) = q^(k^β), on 1, 2, …. */
        readonly family: 'discrete-weibull';
        readonly q: Probability;
        /** Where a saved or fitted law has this, it has no `q`: P(X > k) = exp(−(k / scale)^β). */
        readonly scale?: number;
        readonly beta: number;
      }
    | {
        /** On 1 … n. */
        readonly family: 'discrete-uniform';
        readonly n: number;
      }
    | { readonly family: 'exponential'; readonly mean: number }
    | { readonly family: 'weibull'; readonly shape: number; readonly scale: number }
    | { readonly family: 'gamma'; readonly shape: number; readonly scale: number }
    | { readonly family: 'lognormal'; readonly meanLog: number; readonly sdLog: number }
    | {
        /** P(X > x) = 1 / (1 + (x / scale)^shape). */
        readonly family: 'loglogistic';
        readonly shape: number;
        readonly scale: number;
      }
    | {
        /** Prentice's form: lognormal at q = 0, Weibull at q = 1, and gamma at q = sigma. */
        readonly family: 'generalized-gamma';
        readonly mu: number;
        readonly sigma: number;
        readonly q: number;
      }
    | {
        /** Downton's bivariate exponential. */
        readonly family: 'downton';
        readonly means: readonly number[];
        readonly correlation: number;
      }
    | {
        /** (T, R·T) for an independent age T and usage rate R, both continuous. */
        readonly family: 'usage-rate';
        readonly age: SojournModel;
        readonly rate: SojournModel;
      }
    | {
        /** (T, R·T) with T = A (R / reference)^−exponent: heavy use shortens the life A that `age` describes. */
        readonly family: 'accelerated-usage';
        readonly age: SojournModel;
        readonly rate: SojournModel;
        readonly reference: number;
        readonly exponent: number;
      }
    | {
        /** The product of one law for each axis. */
        readonly family: 'independent';
        readonly margins: readonly SojournModel[];
      }
    | {
        /** One law for each axis, joined by a copula. */
        readonly family: 'copula';
        readonly copula: 'clayton' | 'frank' | 'gumbel' | 'gaussian';
        readonly parameter: number;
        readonly margins: readonly SojournModel[];
      }
    | {
        readonly family: 'mixture';
        readonly components: readonly SojournModel[];
        readonly weights: readonly Probability[];
      }
    | {
        /** The listed axes of another law, by index. */
        readonly family: 'marginal';
        readonly sojourn: SojournModel;
        readonly axes: readonly number[];
      }
  );

/** Kept out of `SojournModel`, where it would make `q` optional for every program that reads it. */
type ScaledDiscreteWeibull = CommonKeys & {
  /** P(X > k) = exp(−(k / scale)^β), on 1, 2, …. */
  readonly family: 'discrete-weibull';
  readonly scale: number;
  readonly beta: number;
};

/**
 * A sojourn as a chain takes it. TypeScript widens a name to `string` in a variable or a JSON file, so any string
 * compiles here and is checked when the chain is made. Annotate with `SojournModel` to have the compiler check it.
 */
export type SojournInput = Widened<SojournModel | ScaledDiscreteWeibull> | Sojourn;

/** `string & {}` takes any string, and unlike `string` leaves the known names for an editor to offer. */
type Widened<Model> = {
  [Key in keyof Model]: Key extends 'family' | 'copula' | 'effect'
    ? Model[Key] | (string & {})
    : Key extends 'age' | 'rate' | 'sojourn'
      ? SojournInput
      : Key extends 'margins' | 'components'
        ? readonly SojournInput[]
        : Key extends 'covariates'
          ? readonly Widened<Covariate>[]
          : Model[Key];
};

/** Your own law on vectors of whole numbers. What it leaves out is summed from `probability`. */
export interface Sojourn {
  /** The number of clocks. */
  readonly axes: number;
  /** P(X = k). */
  probability(k: readonly number[]): number;
  /** P(X_u > k_u for every u). An index of −1 puts no condition on its clock. */
  survival?(k: readonly number[]): number;
  /** E[Π X_u^powers[u]]. */
  moment?(powers: readonly number[]): number;
  /** One draw, from the seeded uniform numbers that `random` gives. */
  sample?(random: () => number): readonly number[];
}
