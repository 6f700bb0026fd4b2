// Σ wₙ f(xₙ) over many fixed points, for one function after another. A polynomial's sum needs only the points' moments,
// so once those are known the cost does not grow with their number.
import { approximate, DEGREE, REACH } from './interpolate.js';
import { sumOver } from './sums.js';

/** Points that lie together in the arrays, from `start` up to `end`, and within `radius` of `centre`. */
interface Group {
  readonly start: number;
  readonly end: number;
  readonly centre: number;
  readonly radius: number;
  /** Σ wₙ Tₘ((xₙ − centre) / radius) for each Chebyshev polynomial. */
  moments?: Float64Array;
  halves?: readonly Group[];
}

/** Each function is approximated as `interpolated` does it, and on the same pieces. The arrays are reordered. */
export function interpolatedSum(
  points: Float64Array,
  weights: Float64Array,
  tolerance: number,
): (f: (x: number) => number) => number {
  /** Moves the points below `cut` to the front of their stretch, and returns where the others start. */
  const partition = (start: number, end: number, cut: number): number => {
    for (let n = start; n < end; n++) {
      const x = points[n];
      if (!(x < cut)) continue;
      const weight = weights[n];
      points[n] = points[start];
      weights[n] = weights[start];
      points[start] = x;
      weights[start++] = weight;
    }
    return start;
  };
  const halvesOf = ({ start, end, centre, radius }: Group): Group[] => {
    const middle = partition(start, end, centre);
    return [
      { start, end: middle, centre: centre - radius / 2, radius: radius / 2 },
      { start: middle, end, centre: centre + radius / 2, radius: radius / 2 },
    ];
  };
  const first = partition(0, points.length, -REACH);
  const last = partition(first, points.length, REACH);
  const all: Group = { start: first, end: last, centre: 0, radius: REACH };

  return (f) => {
    const directly = (start: number, end: number): number =>
      sumOver(end - start, (k) => weights[start + k] * f(points[start + k]));
    const over = (group: Group): number => {
      const { start, end, centre, radius } = group;
      if (end - start <= DEGREE) return directly(start, end);
      if (radius < 1) {
        const { series, canHalve } = approximate(f, centre, radius, tolerance);
        if (series) {
          const moments = (group.moments ??= momentsOf(group, points, weights));
          return series.reduceRight((sum, term, m) => sum + term * moments[m], 0);
        }
        if (!canHalve) return directly(start, end);
      }
      const [below, above] = (group.halves ??= halvesOf(group));
      return over(below) + over(above);
    };
    return directly(0, first) + over(all) + directly(last, points.length);
  };
}

function momentsOf(
  { start, end, centre, radius }: Group,
  points: Float64Array,
  weights: Float64Array,
): Float64Array {
  const moments = new Float64Array(DEGREE + 1);
  for (let n = start; n < end; n++) {
    const x = (points[n] - centre) / radius;
    // T₋₁ = T₁, and Tₘ₊₁ = 2x Tₘ − Tₘ₋₁.
    let term = weights[n];
    let before = term * x;
    for (let m = 0; m <= DEGREE; m++) {
      moments[m] += term;
      const after = 2 * x * term - before;
      before = term;
      term = after;
    }
  }
  return moments;
}
