// A law as a likelihood needs it: at single observations, and by logarithms. Each family's `Fitting` makes one, and a
// program that only prices bundles none of this folder.

export interface PointLaw {
  /**
   * log P(low < X ≤ high). On an axis where the two are equal, the density at that point takes the place of the
   * interval, or the mass if the axis is discrete.
   */
  logBox(low: readonly number[], high: readonly number[]): number;
  /** Points of the first clock between which no narrow peak can hide from a quadrature rule. */
  landmarks(): readonly number[];
  /** `logRay` of this law, where it has a closed form. */
  logRay?(reading: readonly number[], from: number): number;
  /**
   * At many points, given by a column of logarithms for each clock: the logarithm of the density of log X, or that of
   * `logRay` as a density in the logarithms of the other readings.
   */
  inLogs?(kind: Reach, logs: readonly Float64Array[], values: Float64Array): void;
  /** Of a usage family: the law of its rate, and the one-clock law of the age at a given rate. */
  readonly usage?: { readonly rate: PointLaw; ageAt(rate: number): PointLaw };
}

/** Whether a life ends at a point, or beyond it. */
export type Reach = 'at' | 'beyond';

/** So far out that a tail underflows, a law may give NaN or +∞ for a logarithm that is as good as −∞. */
export function orImpossible(logValue: number): number {
  return logValue < Infinity ? logValue : -Infinity;
}
