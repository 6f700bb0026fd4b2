// Lagrange's weights for a point at fraction t of a cell, on four nodes in a row.

export interface Basis {
  /** The first of the nodes, counted from the start of the cell. */
  readonly offset: number;
  values(t: number): number[];
  slopes(t: number): number[];
}

/** The nodes −1, 0, 1 and 2. */
export const CUBIC: Basis = {
  offset: -1,
  values: (t) => [
    (-t * (t - 1) * (t - 2)) / 6,
    ((t + 1) * (t - 1) * (t - 2)) / 2,
    (-(t + 1) * t * (t - 2)) / 2,
    ((t + 1) * t * (t - 1)) / 6,
  ],
  slopes: (t) => [
    -0.5 * t * t + t - 1 / 3,
    1.5 * t * t - 2 * t - 0.5,
    -1.5 * t * t + t + 1,
    0.5 * t * t - 1 / 6,
  ],
};

/**
 * For the first cell, which has no node before it: the nodes 0, 1 and 2. The transform of these weights is at most 1
 * in size, as is that of `CUBIC`. That of a one-sided cubic is not, and errors would grow with each short sojourn.
 */
export const QUADRATIC: Basis = {
  offset: 0,
  values: (t) => [((t - 1) * (t - 2)) / 2, t * (2 - t), (t * (t - 1)) / 2, 0],
  slopes: (t) => [t - 1.5, 2 - 2 * t, t - 0.5, 0],
};

/** The integrals of the weights of `CUBIC` from −∞ to t. Simpson's rule is exact for the last stretch. */
export function cubicIntegrals(t: number): number[] {
  const [middle, end] = [CUBIC.values(t / 2), CUBIC.values(t)];
  return [25 / 24, 1 / 2, -1 / 24, 0].map(
    (start, i) => start + (t * (Number(i === 1) + 4 * middle[i] + end[i])) / 6,
  );
}
