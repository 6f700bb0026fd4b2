// Polynomials on [−1, 1] that are known by their values at Chebyshev's points.
import { sinPi } from './elementary.js';

interface Tables {
  /** Ascending from −1 to 1, with Clenshaw and Curtis's weights for the average. */
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
  /** Row m takes the values at the nodes to term m of their Chebyshev series. */
  readonly transform: Float64Array;
}

const tables: Tables[] = [];

/** For an even degree. */
export function chebyshevTables(degree: number): Tables {
  if (tables[degree]) return tables[degree];
  const cosine = (k: number): number => {
    const angle = Math.abs((k % (2 * degree)) / degree - 1) - 0.5;
    return Math.sign(angle) * sinPi(Math.abs(angle));
  };
  const share = (k: number): number => (k % degree === 0 ? 0.5 : 1);
  const nodes = Float64Array.from({ length: degree + 1 }, (_, k) => cosine(degree - k));
  const transform = Float64Array.from({ length: (degree + 1) ** 2 }, (_, at) => {
    const [m, k] = [Math.floor(at / (degree + 1)), at % (degree + 1)];
    return (2 * share(m) * share(k) * cosine(m * (degree - k))) / degree;
  });
  const weights = nodes.map((_, k) => {
    let weight = 0;
    for (let m = degree; m >= 0; m -= 2) weight += transform[m * (degree + 1) + k] / (1 - m * m);
    return weight;
  });
  return (tables[degree] = { nodes, weights, transform });
}

/** The Chebyshev series of the polynomial with these values at the nodes of its degree. */
export function chebyshevSeries(values: readonly number[]): number[] {
  const { transform } = chebyshevTables(values.length - 1);
  return values.map((_, m) => {
    let sum = 0;
    for (let k = 0; k < values.length; k++) sum += transform[m * values.length + k] * values[k];
    return sum;
  });
}
