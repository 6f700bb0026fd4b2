// The small dense algebra of the optimiser.
import { dot } from '../../math/lists.js';

export type Vector = readonly number[];
export type Matrix = readonly Vector[];

export function times(matrix: Matrix, vector: Vector): number[] {
  return matrix.map((row) => dot(row, vector));
}

/** point + length × direction. */
export function along(point: Vector, direction: Vector, length: number): number[] {
  return point.map((value, i) => value + length * direction[i]);
}

export function largest(vector: Vector): number {
  return vector.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** Below this eigenvalue of the information, scaled to a unit diagonal, it is singular within its own error. */
export const SINGULAR = 1e-5;

/** The inverse with every curvature made positive, and the least of those, scaled, with its direction. */
export function invertInformation(matrix: Matrix): {
  covariance: Matrix;
  weakest: { value: number; vector: Vector };
} {
  const scales = matrix.map((row, i) => 1 / Math.sqrt(Math.max(Math.abs(row[i]), 1e-6)));
  const pairs = eigenpairs(matrix.map((row, i) => row.map((value, j) => value * scales[i] * scales[j]))).map(
    ({ value, vector }) => ({ value, vector: vector.map((entry, i) => entry * scales[i]) }),
  );
  const covariance = matrix.map((row, i) =>
    row.map((_, j) =>
      pairs.reduce(
        (sum, { value, vector }) => sum + (vector[i] * vector[j]) / Math.max(Math.abs(value), SINGULAR),
        0,
      ),
    ),
  );
  return { covariance, weakest: pairs[0] };
}

/** The eigenvalues of a symmetric matrix, ascending, with their unit vectors, by Jacobi's rotations. */
export function eigenpairs(matrix: Matrix): { value: number; vector: number[] }[] {
  const a = matrix.map((row) => [...row]);
  const vectors = a.map((row, i) => row.map((_, j): number => (i === j ? 1 : 0)));
  for (let sweep = 0, rotated = true; rotated && sweep < 50; sweep++) {
    rotated = false;
    for (let p = 0; p < a.length; p++) {
      for (let q = p + 1; q < a.length; q++) {
        if (Math.abs(a[p][q]) <= 1e-15 * (Math.abs(a[p][p]) + Math.abs(a[q][q]))) continue;
        rotated = true;
        const angle = Math.atan((2 * a[p][q]) / (a[q][q] - a[p][p])) / 2;
        const [c, s] = [Math.cos(angle), Math.sin(angle)];
        for (const row of a) [row[p], row[q]] = [c * row[p] - s * row[q], s * row[p] + c * row[q]];
        for (const rows of [a, vectors]) {
          const [first, second] = [rows[p], rows[q]];
          rows[p] = first.map((value, k) => c * value - s * second[k]);
          rows[q] = first.map((value, k) => s * value + c * second[k]);
        }
      }
    }
  }
  return vectors.map((vector, i) => ({ value: a[i][i], vector })).sort((x, y) => x.value - y.value);
}
