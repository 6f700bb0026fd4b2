import { sinPi } from './elementary.js';

const DEGREE = 16;

/** cos(πk / DEGREE) over one turn. */
const COSINES = /* @__PURE__ */ Array.from({ length: 2 * DEGREE }, (_, k) => {
  const angle = Math.abs(k / DEGREE - 1) - 0.5;
  return Math.sign(angle) * sinPi(Math.abs(angle));
});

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
      const samples = [values[to]];
      for (let k = 1; k < DEGREE; k++) samples.push(f(centre + radius * COSINES[k]));
      samples.push(values[from]);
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

/** A stretch on which one series stands in for a function, or else its two halves, made when first needed. */
interface Piece {
  readonly centre: number;
  readonly radius: number;
  readonly series: readonly number[] | undefined;
  readonly halves: (Piece | undefined)[];
}

/** Pieces start as the unit intervals from −REACH to REACH, and are halved down to this radius. */
const [REACH, SMALLEST_RADIUS] = [256, 1 / 128];

/**
 * A stand-in for a costly function that is smooth on the scale of 1, such as a function of a logarithm, within
 * `tolerance` × (1 + its size). Where no Chebyshev series does that, as near a kink, it is the function itself.
 */
export function interpolated(f: (x: number) => number, tolerance: number): (x: number) => number {
  const pieceAt = (centre: number, radius: number): Piece => {
    const samples = COSINES.slice(0, DEGREE + 1).map((cosine) => f(centre + radius * cosine));
    const series = chebyshevSeries(samples);
    const size = 1 + Math.min(...samples.map(Math.abs));
    const fits = Math.abs(series[DEGREE]) + Math.abs(series[DEGREE - 1]) < tolerance * size;
    while (series.length > 1 && Math.abs(series[series.length - 1]) < 1e-14 * size) series.pop();
    return { centre, radius, series: fits ? series : undefined, halves: [undefined, undefined] };
  };
  let pieces: (Piece | undefined)[] | undefined;
  return (x) => {
    if (!(Math.abs(x) < REACH)) return f(x);
    const whole = Math.floor(x);
    pieces ??= new Array<Piece | undefined>(2 * REACH);
    let piece = (pieces[whole + REACH] ??= pieceAt(whole + 0.5, 0.5));
    while (!piece.series) {
      const radius: number = piece.radius / 2;
      if (radius < SMALLEST_RADIUS) return f(x);
      const side: number = x < piece.centre ? 0 : 1;
      piece = piece.halves[side] ??= pieceAt(piece.centre + (2 * side - 1) * radius, radius);
    }
    return clenshaw(piece.series, (x - piece.centre) / piece.radius);
  };
}

function chebyshevSeries(samples: readonly number[]): number[] {
  const share = (k: number): number => (k % DEGREE === 0 ? 0.5 : 1);
  return samples.map((_, m) => {
    let sum = 0;
    for (let k = 0; k <= DEGREE; k++) sum += share(k) * samples[k] * COSINES[(m * k) % (2 * DEGREE)];
    return (2 * share(m) * sum) / DEGREE;
  });
}

function clenshaw(series: readonly number[], x: number): number {
  let next = 0;
  let value = 0;
  for (let m = series.length - 1; m > 0; m--) {
    const after = next;
    next = value;
    value = series[m] - after + 2 * x * next;
  }
  return series[0] + x * value - next;
}
