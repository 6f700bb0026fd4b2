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
 * until two Gauss rules agree to a relative `tolerance`. A step or a narrow peak is found only if an edge marks it.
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

function pieceOf(f: (x: number) => readonly number[], from: number, to: number): Piece {
  rules ??= [gaussRule(7), gaussRule(10)];
  const [rough, fine] = rules.map(({ nodes, weights }) =>
    addUp(nodes.map((x, k) => f(from + (to - from) * x).map((value) => (to - from) * weights[k] * value))),
  );
  return { from, to, values: fine, errors: fine.map((value, i) => SAFETY * Math.abs(value - rough[i])) };
}

function addUp(rows: readonly (readonly number[])[]): number[] {
  return rows[0].map((_, i) => rows.reduce((total, row) => total + row[i], 0));
}
