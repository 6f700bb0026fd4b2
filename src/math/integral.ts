// Adaptive integration. The worst piece is halved until two rules agree. One is Lobatto's, which looks at the ends of the
// piece, so that no step can hide there. A narrow peak is found only if an edge marks it.
import { exp } from './elementary.js';
import { gaussRule, type Rule } from './quadrature.js';

/** Each array has a number for each integrand. */
export interface Integrals {
  readonly values: number[];
  readonly errors: number[];
}

export interface Stretch extends Integrals {
  readonly from: number;
  readonly to: number;
}

/** The values of each integrand at the `NODE_COUNT` points of a piece. They are read before the next call. */
export type OnNodes = (points: Float64Array) => readonly ArrayLike<number>[];

const [ROUGH_NODES, FINE_NODES] = [7, 10];
export const NODE_COUNT = ROUGH_NODES + FINE_NODES;
/** The nodes at the two ends of a piece. */
export const END_NODES = [0, ROUGH_NODES - 1];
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
  const onNodes: OnNodes = (points) => {
    // An integrand may itself be an integral, which would write over the points.
    const rows = [...points].map((x) => f(x));
    return rows[0].map((_, i) => rows.map((row) => row[i]));
  };
  return refined(
    onNodes,
    edges.slice(1).map((to, i) => stretchOf(onNodes, edges[i], to)),
    tolerance,
  );
}

/** The integrals over some stretches, which it takes over. */
export function refined(f: OnNodes, pieces: Stretch[], tolerance: number): Integrals {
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

let rules: Rule | undefined;
const points = /* @__PURE__ */ new Float64Array(NODE_COUNT);

export function stretchOf(f: OnNodes, from: number, to: number): Stretch {
  const { nodes, weights } = (rules ??= bothRules());
  for (let k = 0; k < NODE_COUNT; k++) points[k] = from + (to - from) * nodes[k];
  const stretch: Stretch = { from, to, values: [], errors: [] };
  for (const values of f(points)) {
    let rough = 0;
    let fine = 0;
    for (let k = 0; k < ROUGH_NODES; k++) rough += weights[k] * values[k];
    for (let k = ROUGH_NODES; k < NODE_COUNT; k++) fine += weights[k] * values[k];
    stretch.values.push((to - from) * fine);
    stretch.errors.push(SAFETY * (to - from) * Math.abs(fine - rough));
  }
  return stretch;
}

/** Lobatto's, then Gauss's. The outer two nodes are a hair inside, for a function that jumps or is infinite at an edge. */
function bothRules(): Rule {
  const [inner, outer] = [-2, 2].map((sign) => Math.sqrt((5 + sign * Math.sqrt(5 / 3)) / 11) / 2);
  const [heavy, light] = [7, -7].map((sign) => (124 + sign * Math.sqrt(15)) / 700);
  const { nodes, weights } = gaussRule(FINE_NODES);
  return {
    nodes: [1e-14, 0.5 - outer, 0.5 - inner, 0.5, 0.5 + inner, 0.5 + outer, 1 - 1e-14, ...nodes],
    weights: [1 / 42, light, heavy, 128 / 525, heavy, light, 1 / 42, ...weights],
  };
}
