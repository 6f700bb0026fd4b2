import type { BackendChoice } from '../kernels/laws/kernels.js';
import type { LogTime } from '../kernels/laws/tails.js';

export type { LogTime };

/**
 * The points on which a law is tabulated. On a discrete axis index k is time k, and the step is 1. On a continuous
 * axis a sojourn is rounded to the nearest multiple of the step h, so "X ≤ k" stands for X ≤ (k + ½)h.
 */
export interface Grid {
  readonly horizon: readonly number[];
  readonly steps: readonly number[];
}

/** Seeded uniform numbers in the open interval (0, 1). */
export type Random = () => number;

/**
 * The law of a sojourn X on one or more clocks. Tables are new arrays over the grid's box, in C order. Their small
 * values are formed directly, never as 1 − (nearly 1), so that they are relatively accurate.
 */
export interface Law {
  /** For each axis, whether the law is continuous on it: it takes values other than whole numbers, so needs a step. */
  readonly continuous: readonly boolean[];
  /** P(X = k). */
  mass(grid: Grid): Float64Array;
  /** P(not X ≤ k), the paper's H̃. */
  complement(grid: Grid): Float64Array;
  /** P(X_u > k_u for every u). */
  survival(grid: Grid): Float64Array;
  /** The law of the listed axes, in that order. */
  marginal(axes: readonly number[]): Law;
  /** E[Π X_u^powers[u]], in the model's own units, mass beyond any horizon included. See `infiniteMoment`. */
  moment(powers: readonly number[]): number;
  /** The covariance matrix, without the cancellation of E[XY] − E[X]E[Y] where that can be avoided. */
  covariance(): number[][];
  /** Whether X is surely 0 on every axis. */
  isInstant(): boolean;
  /**
   * On a discrete axis, the coarsest lattice offset + span × ℕ that holds the law; `span` is 0 for a single value.
   * Undefined where the axis has a density.
   */
  lattice(axis: number): { readonly offset: number; readonly span: number } | undefined;
  /** One draw, in the model's own units. */
  sample(random: Random): number[];
  /**
   * The probabilities of the cells into which ascending `cuts` divide space, in C order. Cuts c₁ … cₙ give an axis
   * the n + 1 cells (−∞, c₁], (c₁, c₂], … (cₙ, ∞). Every table is a sum of these.
   */
  cells(cuts: Cuts): Float64Array;
  /** Where the law of an axis starts, then the other points, ascending, at which it changes abruptly. */
  knots(axis: number): readonly number[];
  /** On one axis, the least x with P(X ≤ x) ≥ `lower`; `upper` is 1 − `lower`, given for its precision. */
  quantile?(lower: number, upper: number): number;
  /** Set on the component of a cure share: every clock is Infinity. */
  readonly isEndless?: boolean;
  /** The components, where the law is a mixture; none of them is a mixture itself. */
  readonly parts?: readonly Part[];
  /** Where the law is a table, its coordinates on each axis and its probabilities. */
  readonly points?: { readonly columns: readonly Float64Array[]; readonly probabilities: Float64Array };
  /** Where the law is a one-clock family with a shift, those two. */
  readonly scalar?: Scalar;
  /** Where the law is of a usage family, what it is made from. */
  readonly usage?: Usage;
  /** Where the law is `slopes` times a one-clock law, those two. */
  readonly ray?: { readonly life: Law; readonly slopes: readonly number[] };
  /**
   * `cells` at a fraction of the cost, for a caller that needs no small upper tails. The cells up to the last cuts are
   * right to about 1e-14 of their total, and any cell may be below 0 by as much.
   */
  quickCells?(cuts: Cuts): Float64Array;
}

export interface Scalar {
  readonly family: Univariate;
  readonly shift: number;
}

/** The sojourn (T, R·T) + shift, where T = A (R / reference)^−exponent for an independent `age` A and `rate` R. */
export interface Usage {
  readonly age: Scalar;
  readonly rate: Scalar;
  readonly reference: number;
  readonly exponent: number;
  /** In the order of the law's axes. */
  readonly shift: readonly number[];
  /** Which axis has the age T; the other has the usage. */
  readonly ageAxis: 0 | 1;
  readonly backend: BackendChoice;
}

export type Cuts = readonly Float64Array[];

export interface Part {
  readonly weight: number;
  readonly law: Law;
}

/** A one-clock family, at any real point. */
export interface Univariate {
  readonly continuous: boolean;
  /** The ends of the support. */
  readonly least: number;
  readonly most: number;
  /** The least order at which a moment is infinite; Infinity if none is. */
  readonly heavyFrom: number;
  /** Where the kernels can evaluate it on columns, its form there. */
  readonly logTime?: LogTime;
  /** The logarithm of the mass, or of the density. */
  logDensity(x: number): number;
  /** P(X ≤ x). */
  cdf(x: number): number;
  /** P(X > x). */
  survival(x: number): number;
  logCdf(x: number): number;
  logSurvival(x: number): number;
  /** The least x with P(X ≤ x) ≥ `lower`. Give `upper` = 1 − `lower` where it is tiny. */
  quantile(lower: number, upper?: number): number;
  /** E Xᵖ. A continuous family takes any real power, and gives Infinity where the moment is infinite. */
  moment(power: number): number;
  variance(): number;
  sample(random: Random): number;
}
