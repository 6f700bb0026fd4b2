import { chebyshevSeries, chebyshevTables } from './chebyshev.js';
import { dot } from './lists.js';
import { total } from './sums.js';

const DEGREE = 16;

/** A function at many points at once. One call for all keeps the numbers out of the heap, and lets their work overlap. */
export type AtPoints = (points: Float64Array, values: Float64Array) => void;

/** A stretch on which one polynomial stands in for a function, or else its two halves, made when first needed. */
interface PolynomialPiece {
  readonly centre: number;
  readonly radius: number;
  /** Of the powers of x − centre, from 0 to `DEGREE`. */
  readonly coefficients: readonly number[] | undefined;
  /** None where halving would not help. */
  readonly halves: (PolynomialPiece | undefined)[] | undefined;
}

/** Pieces start as the unit intervals from −REACH to REACH, and are halved down to this radius. */
const REACH = 128;
const SMALLEST_RADIUS = 1 / 128;

/** It has a polynomial where the Chebyshev series of f is within `tolerance` × (1 + its size). */
function pieceOf(
  f: (x: number) => number,
  centre: number,
  radius: number,
  tolerance: number,
): PolynomialPiece {
  const { nodes } = chebyshevTables(DEGREE);
  const samples: number[] = [];
  let size = Infinity;
  for (let k = 0; k <= DEGREE; k++) {
    samples.push(f(centre + radius * nodes[k]));
    size = Math.min(size, 1 + Math.abs(samples[k]));
  }
  const series = chebyshevSeries(samples);
  const fits = Math.abs(series[DEGREE]) + Math.abs(series[DEGREE - 1]) < tolerance * size;
  while (series.length > 1 && Math.abs(series[series.length - 1]) < 1e-14 * size) series.pop();
  const canHalve = radius > SMALLEST_RADIUS && samples.some(Number.isFinite);
  return {
    centre,
    radius,
    coefficients: fits ? inPowers(series, radius) : undefined,
    halves: canHalve ? [undefined, undefined] : undefined,
  };
}

/** Finds the smallest piece that holds a point, if it is within reach. */
function piecesOf(f: (x: number) => number, tolerance: number): (x: number) => PolynomialPiece | undefined {
  const pieceAt = (centre: number, radius: number): PolynomialPiece => pieceOf(f, centre, radius, tolerance);
  const wholes: (PolynomialPiece | undefined)[] = [];
  return (x) => {
    if (!(Math.abs(x) < REACH)) return undefined;
    const whole = Math.floor(x);
    let piece = (wholes[whole + REACH] ??= pieceAt(whole + 0.5, 0.5));
    while (!piece.coefficients && piece.halves) {
      const radius: number = piece.radius / 2;
      const side: number = x < piece.centre ? 0 : 1;
      piece = piece.halves[side] ??= pieceAt(piece.centre + (2 * side - 1) * radius, radius);
    }
    return piece;
  };
}

/**
 * A stand-in for a costly function that is smooth on the scale of 1, such as a function of a logarithm, within
 * `tolerance` × (1 + its size). Where no Chebyshev series does that, as near a kink, it is the function itself.
 */
export function interpolated(f: (x: number) => number, tolerance: number): AtPoints {
  const find = piecesOf(f, tolerance);
  return (points, values) => {
    for (let n = 0; n < points.length;) {
      const piece = find(points[n]);
      if (!piece?.coefficients) {
        values[n] = f(points[n]);
        n++;
        continue;
      }
      n = evaluateRun(piece.coefficients, piece, points, values, n);
    }
  };
}

/**
 * Σ wₙ f(xₙ) over fixed points, for one function after another, each as `interpolated` has it. A polynomial's sum needs
 * only the moments of the points, so where those of a piece lie side by side, the cost does not grow with their number.
 */
export function interpolatedSum(
  points: Float64Array,
  weights: Float64Array,
  tolerance: number,
): (f: (x: number) => number) => number {
  /** By their first point's place, plus the radius of their piece. */
  const runs = new Map<number, PointRun>();
  return (f) => {
    const find = piecesOf(f, tolerance);
    const terms: number[] = [];
    for (let n = 0; n < points.length;) {
      const piece = find(points[n]);
      if (!piece?.coefficients) {
        terms.push(weights[n] * f(points[n++]));
        continue;
      }
      const run = runs.get(n + piece.radius) ?? runFrom(n, piece, points, weights);
      runs.set(n + piece.radius, run);
      terms.push(dot(piece.coefficients, run.moments));
      n = run.end;
    }
    return total(terms);
  };
}

/** Neighbours on one piece, with Σ wₙ (xₙ − centre)ᵏ for each power. */
interface PointRun {
  readonly end: number;
  readonly moments: Float64Array;
}

function runFrom(
  n: number,
  { centre, radius }: PolynomialPiece,
  points: Float64Array,
  weights: Float64Array,
): PointRun {
  const moments = new Float64Array(DEGREE + 1);
  do {
    const x = points[n] - centre;
    for (let k = 0, term = weights[n]; k <= DEGREE; k++, term *= x) moments[k] += term;
  } while (++n < points.length && points[n] >= centre - radius && points[n] < centre + radius);
  return { end: n, moments };
}

/**
 * The polynomial at point n and at those after it on the same piece, as neighbours mostly are. Returns the first that is
 * not. This is Estrin's scheme, in which few steps wait for each other, and no branch depends on the degree.
 */
// prettier-ignore
function evaluateRun(c: readonly number[], { centre, radius }: PolynomialPiece, points: Float64Array, values: Float64Array, n: number): number {
  const c0 = c[0], c1 = c[1], c2 = c[2], c3 = c[3], c4 = c[4], c5 = c[5], c6 = c[6], c7 = c[7], c8 = c[8];
  const c9 = c[9], c10 = c[10], c11 = c[11], c12 = c[12], c13 = c[13], c14 = c[14], c15 = c[15], c16 = c[16];
  do {
    const x = points[n] - centre, x2 = x * x, x4 = x2 * x2, x8 = x4 * x4;
    const low = c0 + c1 * x + (c2 + c3 * x) * x2 + (c4 + c5 * x + (c6 + c7 * x) * x2) * x4;
    const high = c8 + c9 * x + (c10 + c11 * x) * x2 + (c12 + c13 * x + (c14 + c15 * x) * x2) * x4;
    values[n] = low + (high + c16 * x8) * x8;
  } while (++n < points.length && Math.abs(points[n] - centre) < radius);
  return n;
}

/** The coefficients of each Chebyshev polynomial, from T₀ = 1, T₁ = x and Tₘ = 2x Tₘ₋₁ − Tₘ₋₂. */
const CHEBYSHEV = /* @__PURE__ */ chebyshevPolynomials();

function chebyshevPolynomials(): number[][] {
  const rows = [[1], [0, 1]];
  for (let m = 2; m <= DEGREE; m++)
    rows.push([0, ...rows[m - 1]].map((c, k) => 2 * c - (rows[m - 2][k] ?? 0)));
  return rows;
}

/** Powers lose no digits here, as the series of a smooth function falls faster than these coefficients grow. */
function inPowers(series: readonly number[], radius: number): number[] {
  const coefficients: number[] = [];
  for (let k = 0, power = 1; k <= DEGREE; k++, power *= radius) {
    let sum = 0;
    for (let m = k; m < series.length; m += 2) sum += series[m] * CHEBYSHEV[m][k];
    coefficients.push(sum / power);
  }
  return coefficients;
}
