import { exp } from './elementary.js';
import { gaussRule, type Rule } from './quadrature.js';

/** Each array has a number for each integrand. */
export interface Integrals {
  readonly values: number[];
  readonly errors: number[];
}

interface Piece extends Integrals {
  readonly from: number;
  readonly to: number;
}

/** Refinement stops here even if rounding keeps the two rules from agreeing. */
const MAX_SPLITS = 400;
/** At a kink the finer rule is little better than the rougher, and their gap may understate its error. */
const SAFETY = 4;

let rules: Rule[] | undefined;

/**
 * The integrals of several functions from the first of the ascending `edges` to the last. The worst piece is halved
 * until two rules agree to a relative `tolerance`. One is Lobatto's, which looks at the ends of the piece, so that no
 * step can hide there. A narrow peak is found only if an edge marks it.
 */
export function integrate(
  f: (x: number) => readonly number[],
  edges: readonly number[],
  tolerance: number,
): Integrals {
  const pieces = edges.slice(1).map((to, i) => pieceOf(f, edges[i], to));
  for (let splits = 0; ; splits++) {
    const values = addUp(pieces.map((piece) => piece.values));
    const errors = addUp(pieces.map((piece) => piece.errors));
    const n = errors.findIndex((error, i) => error > tolerance * Math.abs(values[i]));
    if (n < 0 || splits === MAX_SPLITS) return { values, errors };
    const worst = pieces.reduce((most, piece, i) => (piece.errors[n] > pieces[most].errors[n] ? i : most), 0);
    const { from, to } = pieces[worst];
    pieces.splice(worst, 1, pieceOf(f, from, (from + to) / 2), pieceOf(f, (from + to) / 2, to));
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
    edges.push((last = Math.min(2 * last, end)));
  }
  const all = [...new Set([...edges, ...knots.filter((t) => t > 0 && t < last)])].sort((a, b) => a - b);
  const { values, errors } = integrate((t) => [worth(t)], all, tolerance);
  return { value: worth(last) + rate * values[0], error: rate * errors[0] };
}

function pieceOf(f: (x: number) => readonly number[], from: number, to: number): Piece {
  rules ??= [lobattoRule(), gaussRule(10)];
  const [rough, fine] = rules.map(({ nodes, weights }) =>
    addUp(nodes.map((x, k) => f(from + (to - from) * x).map((value) => (to - from) * weights[k] * value))),
  );
  return { from, to, values: fine, errors: fine.map((value, i) => SAFETY * Math.abs(value - rough[i])) };
}

/** Of seven nodes. The outer two are a hair inside, for a function that jumps or is infinite at an edge. */
function lobattoRule(): Rule {
  const [inner, outer] = [-2, 2].map((sign) => Math.sqrt((5 + sign * Math.sqrt(5 / 3)) / 11) / 2);
  const [heavy, light] = [7, -7].map((sign) => (124 + sign * Math.sqrt(15)) / 700);
  return {
    nodes: [1e-14, 0.5 - outer, 0.5 - inner, 0.5, 0.5 + inner, 0.5 + outer, 1 - 1e-14],
    weights: [1 / 42, light, heavy, 128 / 525, heavy, light, 1 / 42],
  };
}

function addUp(rows: readonly (readonly number[])[]): number[] {
  return rows[0].map((_, i) => rows.reduce((total, row) => total + row[i], 0));
}
