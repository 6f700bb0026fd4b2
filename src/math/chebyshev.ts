// Polynomials on [−1, 1] that are known by their values at Chebyshev's points.
import { sinPi } from './elementary.js';

export const DEGREE = 20;

interface Tables {
  /** Ascending from −1 to 1, with Clenshaw and Curtis's weights for the average. */
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
  /** Row m takes the values at the nodes to term m of their Chebyshev series. */
  readonly transform: Float64Array;
}

const tables: Tables[] = [];

/** For an even degree. */
export function chebyshevTables(degree = DEGREE): Tables {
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

/**
 * One of `DEGREE`, to be integrated many times. It is reused from one polynomial to the next: write `values`, and then
 * call the methods in their order here.
 */
export class Polynomial {
  readonly values = new Float64Array(DEGREE + 1);
  private readonly transform = chebyshevTables().transform;
  /** The nodes are symmetric, so an even term needs only the sums of opposite values, and an odd one the differences. */
  private readonly folded = [new Float64Array(DEGREE / 2 + 1), new Float64Array(DEGREE / 2 + 1)];
  /** The Chebyshev series of an antiderivative. */
  private readonly series = new Float64Array(DEGREE + 2);
  private degree = 0;

  /** The size of its last two terms, which tells how well it stands for the function that gave the values. */
  miss(): number {
    const { values, folded } = this;
    for (let k = 0; k < DEGREE / 2; k++) {
      folded[0][k] = values[k] + values[DEGREE - k];
      folded[1][k] = values[k] - values[DEGREE - k];
    }
    folded[0][DEGREE / 2] = values[DEGREE / 2];
    return Math.abs(this.term(DEGREE)) + Math.abs(this.term(DEGREE - 1));
  }

  /** Finds the antiderivative, without its last terms if they are `negligible`. */
  integrate(negligible: number): void {
    let before = 2 * this.term(0);
    let own = this.term(1);
    this.degree = 1;
    for (let m = 1; m <= DEGREE + 1; m++) {
      const after = m < DEGREE ? this.term(m + 1) : 0;
      this.series[m] = (before - after) / (2 * m);
      if (Math.abs(before - after) > negligible) this.degree = m;
      before = own;
      own = after;
    }
  }

  /** The average from x to y. It is Clenshaw's recurrence for a divided difference, which does not cancel. */
  average(x: number, y: number): number {
    const { series } = this;
    let value = 0;
    let valueAfter = 0;
    let slope = 0;
    let slopeAfter = 0;
    for (let m = this.degree; m > 0; m--) {
      const nextSlope = value + value - slopeAfter + (x + x) * slope;
      const nextValue = series[m] - valueAfter + (y + y) * value;
      slopeAfter = slope;
      slope = nextSlope;
      valueAfter = value;
      value = nextValue;
    }
    return value + x * slope - slopeAfter;
  }

  private term(m: number): number {
    const { transform } = this;
    const half = this.folded[m & 1];
    let sum = 0;
    for (let k = 0, at = m * (DEGREE + 1); k <= DEGREE / 2; k++) sum += transform[at + k] * half[k];
    return sum;
  }
}
