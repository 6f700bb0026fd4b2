// Adaptive integration. The worst piece is halved until two rules agree. A narrow peak is found only if an edge marks it.
import { exp } from './elementary.js';
import { lobattoAndGauss, type RulePair } from './quadrature.js';

/** Each array has a number for each integrand. */
export interface Integrals {
  readonly values: number[];
  readonly errors: number[];
}

export interface Stretch extends Integrals {
  readonly from: number;
  readonly to: number;
}

export interface Integrands {
  readonly rules: RulePair;
  /** The values of each at the nodes of a piece. They are read before the next call. */
  at(points: Float64Array): readonly ArrayLike<number>[];
  /** Room for those points. */
  readonly points: Float64Array;
}

/** Refinement stops here even if rounding keeps the two rules from agreeing. */
const MAX_SPLITS = 400;
/** At a kink the finer rule is little better than the rougher, and their gap may understate its error. */
const SAFETY = 4;

/** The integrals of several functions from the first of the ascending `edges` to the last, to a relative `tolerance`. */
export function integrate(
  f: (x: number) => readonly number[],
  edges: readonly number[],
  tolerance: number,
): Integrals {
  const at = (points: Float64Array): number[][] => {
    const rows = Array.from(points, (x) => f(x));
    return rows[0].map((_, i) => rows.map((row) => row[i]));
  };
  const rules = lobattoAndGauss();
  const integrands = { rules, at, points: new Float64Array(rules.nodes.length) };
  const pieces = edges.slice(1).map((to, i) => stretchOf(integrands, edges[i], to));
  return refined(integrands, pieces, tolerance);
}

/** The integrals over some stretches, which it takes over. */
export function refined(f: Integrands, pieces: Stretch[], tolerance: number): Integrals {
  for (let splits = 0; ; splits++) {
    const values = pieces[0].values.map((_, i) =>
      pieces.reduce((total, piece) => total + piece.values[i], 0),
    );
    const errors = values.map((_, i) => pieces.reduce((total, piece) => total + piece.errors[i], 0));
    const n = errors.findIndex((error, i) => error > tolerance * Math.abs(values[i]));
    if (n < 0 || splits === MAX_SPLITS) return { values, errors };
    const worst = pieces.reduce((most, piece, i) => (piece.errors[n] > pieces[most].errors[n] ? i : most), 0);
    const { from, to } = pieces[worst];
    pieces.splice(worst, 1, stretchOf(f, from, (from + to) / 2), stretchOf(f, (from + to) / 2, to));
  }
}

/**
 * ∫ exp(−rate × t) dG(t) from just before 0 to `end`, for a G that rises from 0 and is smooth between the `knots`. With
 * a rate above 0, `end` may be Infinity.
 */
export function discountedRise(
  rise: (t: number) => number,
  { rate, end, knots, tolerance }: { rate: number; end: number; knots: readonly number[]; tolerance: number },
): { value: number; error: number } {
  if (rate === 0 || end === 0) return { value: rise(end), error: 0 };
  // By parts, it is the discounted G at the end plus the rate times the integral of that.
  const worth = (t: number): number => exp(-rate * t) * rise(t);
  const edges = [0, Math.min(1 / rate, end)];
  let [last, largest] = [edges[1], 0];
  for (let at = worth(last); last < end && at >= 1e-18 * largest && rate * last < 500; at = worth(last)) {
    largest = Math.max(largest, at);
    last = Math.min(2 * last, end);
    edges.push(last);
  }
  const all = [...new Set([...edges, ...knots.filter((t) => t > 0 && t < last)])].sort((a, b) => a - b);
  const { values, errors } = integrate((t) => [worth(t)], all, tolerance);
  return { value: worth(last) + rate * values[0], error: rate * errors[0] };
}

export function stretchOf({ rules, at, points }: Integrands, from: number, to: number): Stretch {
  const { nodes, fine, rough } = rules;
  for (let k = 0; k < nodes.length; k++) points[k] = from + (to - from) * nodes[k];
  const integrands = at(points);
  // An empty array that is pushed to takes room for 17.
  const stretch: Stretch = { from, to, values: [NaN], errors: [NaN] };
  for (let i = 0; i < integrands.length; i++) {
    const values = integrands[i];
    let byFine = 0;
    let byRough = 0;
    for (let k = 0; k < nodes.length; k++) {
      if (fine[k] > 0) byFine += fine[k] * values[k];
      if (rough[k] > 0) byRough += rough[k] * values[k];
    }
    stretch.values[i] = (to - from) * byFine;
    stretch.errors[i] = SAFETY * (to - from) * Math.abs(byFine - byRough);
  }
  return stretch;
}
