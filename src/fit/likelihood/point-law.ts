/**
 * A law as a likelihood needs it: at one observation at a time, and by logarithms. The laws of a chain work on whole
 * grids, which would cost far too much here.
 */
export interface PointLaw {
  /**
   * log P(low < X ≤ high). On an axis where the two are equal, the density at that point takes the place of the
   * interval, or the mass if the axis is discrete.
   */
  logBox(low: readonly number[], high: readonly number[]): number;
  /** Points of the first clock between which no narrow peak can hide from a quadrature rule. */
  landmarks(): readonly number[];
  /** `logRay` of this law, where it has a closed form. */
  logRay?(reading: readonly number[]): number;
}

/** So far out that a tail underflows, a law may give NaN or +∞ for a logarithm that is as good as −∞. */
export function orImpossible(logValue: number): number {
  return logValue < Infinity ? logValue : -Infinity;
}
