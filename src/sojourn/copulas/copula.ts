import type { Random } from '../law.js';

/** A point of the unit interval with its distance from 1, so that both tails keep their precision. */
export interface Percentile {
  readonly lower: number;
  readonly upper: number;
}

/** The unit interval in consecutive cells: the length of each, the total up to its end, and the total after it. */
export interface Partition {
  readonly masses: Float64Array;
  readonly below: Float64Array;
  readonly above: Float64Array;
}

export interface Copula {
  /** The probability of each product of cells, in C order. */
  cells(axes: readonly Partition[]): Float64Array;
  /** The same, as `Law.quickCells` gives them. A mirrored copula has none, as its lower tails are upper ones. */
  quickCells?(axes: readonly Partition[]): Float64Array;
  sample(axes: number, random: Random): Percentile[];
  /** What it is made from, for the functions of a single point. */
  readonly form:
    { readonly generator: Generator } | { readonly correlation: number } | { readonly mirrored: Copula };
}

/**
 * An Archimedean copula is ψ(φ(u₁) + φ(u₂) + …), where ψ is the inverse of φ. Values of φ pass the range of a double
 * under strong dependence, so s = Σ φ(uᵢ) always goes by its logarithm.
 */
export interface Generator {
  /** log(φ(u) − φ(u + mass)), where `before` is u and `after` is 1 − u − mass. */
  logDrop(before: number, mass: number, after: number): number;
  /** ψ(s) by the engine's own functions, which are fast but must not feed a draw. */
  value(s: number): number;
  /** ψ near s. */
  at(logS: number): Expansion;
  /** The logarithm of a draw from the law whose Laplace transform is ψ. */
  logFrailty(random: Random): number;
}

export interface Expansion {
  /** log ψ(s), relatively accurate also where ψ is near 1. */
  readonly logValue: number;
  /** The logarithm of a distance over which ψ's derivatives change by a factor of about e. */
  readonly logScale: number;
  /** scaleᵏ |ψ⁽ᵏ⁾(s)| / ψ(s), for k ≥ 1. */
  derivative(k: number): number;
}

export function flip({ lower, upper }: Percentile): Percentile {
  return { lower: upper, upper: lower };
}

/** On two axes, the copula of (U, 1 − V): negative dependence from positive. */
export function mirror(copula: Copula): Copula {
  return {
    form: { mirrored: copula },
    cells([first, { masses, below, above }]) {
      const backwards = (values: Float64Array, atStart: number): Float64Array =>
        values.map((_, i) => values[values.length - 2 - i] ?? atStart);
      const second = {
        masses: masses.slice().reverse(),
        below: backwards(above, 1),
        above: backwards(below, 0),
      };
      const cells = copula.cells([first, second]);
      for (let at = 0; at < cells.length; at += masses.length)
        cells.subarray(at, at + masses.length).reverse();
      return cells;
    },
    sample(axes, random) {
      const [first, second] = copula.sample(axes, random);
      return [first, flip(second)];
    },
  };
}
