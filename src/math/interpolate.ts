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
  for (let m = DEGREE; m > 0; m--) {
    const after = next;
    next = value;
    value = series[m] - after + 2 * x * next;
  }
  return series[0] + x * value - next;
}
