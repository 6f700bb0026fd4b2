// Carathéodory's reduction of weighted points to as many as there are quadratics, with the same total of each. A further
// point is a combination of those kept, so the weights can move in a direction that changes no total. They move until
// one is 0, forwards or backwards at odds that keep every mean. As in the simplex method, an inverse is kept up to date.
import type { Random } from '../../sojourn/law.js';

/** A point this far from the span of those kept, in a neighbourhood of width 1, is independent of them. */
const INDEPENDENT = 1e-9;
const EMPTY = -1;

/** 1, each coordinate, and each product of two. */
export function quadraticsIn(dimensions: number): number {
  return ((dimensions + 1) * (dimensions + 2)) / 2;
}

/** Of a column's entries at some points. */
export function spanOf(column: Float64Array, points: Int32Array): Record<'low' | 'width' | 'mean', number> {
  let [low, high, total] = [Infinity, -Infinity, 0];
  for (let k = 0; k < points.length; k++) {
    const x = column[points[k]];
    if (x < low) low = x;
    if (x > high) high = x;
    total += x;
  }
  return { low, width: high - low, mean: total / points.length };
}

export function balance(
  points: Int32Array,
  columns: readonly Float64Array[],
  weightOf: (point: number) => number,
  random: Random,
): { point: number; weight: number }[] {
  const size = quadraticsIn(columns.length);
  const writeTerms = quadratics(points, columns);
  const [terms, factors, weights] = [0, 1, 2].map(() => new Float64Array(size));
  const kept = new Int32Array(size).fill(EMPTY);
  const inverse = new Float64Array(size * size).map((_, at) => Number(at % (size + 1) === 0));

  for (let n = 0; n < points.length; n++) {
    const point = points[n];
    writeTerms(point, terms);
    let weight = weightOf(point);
    // The slots that would be emptied first by giving this point more weight, and less; and the best empty one.
    let gains = EMPTY;
    let losses = EMPTY;
    let free = EMPTY;
    let rise = Infinity;
    let fall = weight;
    for (let i = 0; i < size; i++) {
      let factor = 0;
      for (let j = 0; j < size; j++) factor += inverse[i * size + j] * terms[j];
      factors[i] = factor;
      if (kept[i] === EMPTY) {
        if (Math.abs(factor) > (free === EMPTY ? INDEPENDENT : Math.abs(factors[free]))) free = i;
      } else if (factor > INDEPENDENT && weights[i] < rise * factor) {
        rise = weights[i] / factor;
        gains = i;
      } else if (factor < -INDEPENDENT && weights[i] < -fall * factor) {
        fall = -weights[i] / factor;
        losses = i;
      }
    }
    let slot = free;
    if (slot === EMPTY) {
      const isRising = random() * (rise + fall) < fall;
      const move = isRising ? rise : -fall;
      for (let i = 0; i < size; i++) weights[i] = Math.max(weights[i] - move * factors[i], 0);
      weight += move;
      slot = isRising ? gains : losses;
      if (slot === EMPTY) continue;
    }
    kept[slot] = point;
    weights[slot] = weight;
    exchange(inverse, factors, slot);
  }
  return Array.from(kept, (point, i) => ({ point, weight: weights[i] })).filter(
    ({ point, weight }) => point !== EMPTY && weight > 0,
  );
}

/** The inverse once `slot` holds the point that has these `factors`. */
function exchange(inverse: Float64Array, factors: Float64Array, slot: number): void {
  const size = factors.length;
  for (let j = 0; j < size; j++) inverse[slot * size + j] /= factors[slot];
  for (let i = 0; i < size; i++) {
    if (i === slot) continue;
    for (let j = 0; j < size; j++) inverse[i * size + j] -= factors[i] * inverse[slot * size + j];
  }
}

/** Writes a point's quadratics, in coordinates that run from −½ to ½ over `points`. */
function quadratics(
  points: Int32Array,
  columns: readonly Float64Array[],
): (point: number, terms: Float64Array) => void {
  const spans = columns.map((column) => spanOf(column, points));
  return (point, terms) => {
    terms[0] = 1;
    for (let d = 0, at = columns.length + 1; d < columns.length; d++) {
      const { low, width } = spans[d];
      terms[d + 1] = width > 0 ? (columns[d][point] - low) / width - 0.5 : 0;
      for (let e = 0; e <= d; e++) terms[at++] = terms[d + 1] * terms[e + 1];
    }
  };
}
