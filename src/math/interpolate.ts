import { chebyshevSeries, chebyshevTables } from './chebyshev.js';

const DEGREE = 16;

/**
 * A costly, increasing function at many ascending points. Wherever a Chebyshev interpolant matches it to about
 * 1e-13 of its size, that stands in for it.
 */
export function tabulateIncreasing(f: (x: number) => number, points: Float64Array): Float64Array {
  const values = new Float64Array(points.length);
  const last = points.length - 1;

  const fillBetween = (from: number, to: number): void => {
    if (to - from < 2) return;
    if (values[from] === values[to]) return void values.fill(values[from], from, to);
    const centre = (points[from] + points[to]) / 2;
    const radius = (points[to] - points[from]) / 2;
    if (to - from > DEGREE && Number.isFinite(values[to] - values[from] + radius)) {
      const { nodes } = chebyshevTables(DEGREE);
      const samples = [values[from]];
      for (let k = 1; k < DEGREE; k++) samples.push(f(centre + radius * nodes[k]));
      samples.push(values[to]);
      const series = chebyshevSeries(samples);
      const size = 1 + Math.min(Math.abs(values[from]), Math.abs(values[to]));
      if (Math.abs(series[DEGREE]) + Math.abs(series[DEGREE - 1]) < 1e-13 * size) {
        for (let i = from + 1; i < to; i++) values[i] = clenshaw(series, (points[i] - centre) / radius);
        return;
      }
    }
    const middle = (from + to) >>> 1;
    values[middle] = f(points[middle]);
    fillBetween(from, middle);
    fillBetween(middle, to);
  };

  if (last >= 0) values[0] = f(points[0]);
  if (last > 0) values[last] = f(points[last]);
  fillBetween(0, last);
  return values;
}

/** A function at many points at once. One call for all keeps the numbers out of the heap, and lets their work overlap. */
export type AtPoints = (points: Float64Array, values: Float64Array) => void;

/** A stretch on which one polynomial stands in for a function, or else its two halves, made when first needed. */
interface Piece {
  readonly centre: number;
  readonly radius: number;
  /** Of the powers of x − centre, from the lowest; an even number of them. */
  readonly coefficients: readonly number[] | undefined;
  /** None where halving would not help. */
  readonly halves: (Piece | undefined)[] | undefined;
}

/** Pieces start as the unit intervals from −REACH to REACH, and are halved down to this radius. */
const REACH = 128;
const SMALLEST_RADIUS = 1 / 128;

/**
 * A stand-in for a costly function that is smooth on the scale of 1, such as a function of a logarithm, within
 * `tolerance` × (1 + its size). Where no Chebyshev series does that, as near a kink, it is the function itself.
 */
export function interpolated(f: (x: number) => number, tolerance: number): AtPoints {
  const pieceAt = (centre: number, radius: number): Piece => {
    const samples = Array.from(chebyshevTables(DEGREE).nodes, (node) => f(centre + radius * node));
    const series = chebyshevSeries(samples);
    const size = samples.reduce((least, value) => Math.min(least, 1 + Math.abs(value)), Infinity);
    const fits = Math.abs(series[DEGREE]) + Math.abs(series[DEGREE - 1]) < tolerance * size;
    while (series.length > 1 && Math.abs(series[series.length - 1]) < 1e-14 * size) series.pop();
    return {
      centre,
      radius,
      coefficients: fits ? inPowers(series, radius) : undefined,
      halves: radius > SMALLEST_RADIUS && samples.some(Number.isFinite) ? [undefined, undefined] : undefined,
    };
  };
  const wholes: (Piece | undefined)[] = [];
  const find = (x: number): Piece | undefined => {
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
  return (points, values) => {
    for (let n = 0; n < points.length;) {
      const piece = find(points[n]);
      if (!piece?.coefficients) {
        values[n] = f(points[n]);
        n++;
        continue;
      }
      // Neighbours mostly share a piece.
      const { centre, radius, coefficients } = piece;
      do values[n] = horner(coefficients, points[n] - centre);
      while (++n < points.length && Math.abs(points[n] - centre) < radius);
    }
  };
}

/** The even and the odd powers are summed side by side, which halves the chain of steps that wait for each other. */
function horner(coefficients: readonly number[], x: number): number {
  const square = x * x;
  let even = 0;
  let odd = 0;
  for (let m = coefficients.length - 2; m >= 0; m -= 2) {
    even = even * square + coefficients[m];
    odd = odd * square + coefficients[m + 1];
  }
  return even + odd * x;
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
  for (let k = 0, power = 1; k < series.length + (series.length % 2); k++, power *= radius) {
    let sum = 0;
    for (let m = k; m < series.length; m += 2) sum += series[m] * CHEBYSHEV[m][k];
    coefficients.push(sum / power);
  }
  return coefficients;
}

function clenshaw(series: readonly number[], x: number): number {
  let next = 0;
  let value = 0;
  for (let m = DEGREE; m > 0; m--) {
    const after = next;
    next = value;
    value = series[m] - after + 2 * x * next;
  }
  return series[0] + x * value - next;
}
