// The inverse of the term at the origin, on which the existence of every other inverse rests.
import { MarkovRenewalError, show } from '../../base/errors.js';
import type { Workspace } from '../../kernels/workspace.js';
import type { Block } from '../engine/block.js';

export interface Origin {
  /** A(0) and its inverse, row by row. */
  readonly matrix: Float64Array;
  readonly inverse: Float64Array;
  readonly isDiagonal: boolean;
  readonly isIdentity: boolean;
}

export interface CheckedOrigin extends Origin {
  /** The condition number under the best scaling of rows and columns, roughly. */
  readonly condition: number;
}

/** Beyond this, changes in the last digits of the entries make the matrix singular. */
const SINGULAR_CONDITION = 1e15;

/** A copy of the first matrix of a whole block. */
export function firstMatrix({ doubles }: Workspace, { at, rows }: Block): Float64Array {
  return doubles.slice(at, at + rows * rows);
}

/** The origin of I − q, where jumps of zero time are known to be far from certain. */
export function kernelOrigin(matrix: Float64Array, size: number): Origin {
  const { isDiagonal, isIdentity } = structureOf(matrix, size);
  const inverse = isIdentity ? matrix : (eliminate(matrix, size, false) as Float64Array);
  return { matrix, inverse, isDiagonal, isIdentity };
}

/** The origin of any sequence, which is refused if singular. `name` is the sequence's, for messages. */
export function invertOrigin(matrix: Float64Array, size: number, name: string): CheckedOrigin {
  const { isDiagonal, isIdentity, isLikeKernel } = structureOf(matrix, size);
  if (isIdentity) return { matrix, inverse: matrix, condition: 1, isDiagonal, isIdentity };

  // Without exchanges of rows, I − q(0) keeps its signs, so that its inverse has no negative or spurious entry.
  const inverse =
    (isLikeKernel ? eliminate(matrix, size, false) : undefined) ?? eliminate(matrix, size, true);
  if (inverse && !inverse.every(Number.isFinite)) {
    throw new MarkovRenewalError(
      'OVERFLOW',
      `The inverse of ${name} at the origin is too large for a double; scale the input.`,
    );
  }
  const condition = inverse ? conditionOf(matrix, inverse, size) : Infinity;
  if (inverse && condition < SINGULAR_CONDITION)
    return { matrix, inverse, condition, isDiagonal, isIdentity };
  const rows = Array.from({ length: Math.min(size, 9) }, (_, i) => [
    ...matrix.subarray(i * size, (i + 1) * size),
  ]);
  throw new MarkovRenewalError(
    'SINGULAR',
    `${name} at the origin is ${show(rows)}, which is singular${inverse ? ' within rounding' : ''}, but must be invertible.`,
  );
}

export function scalarOrigin(value: number): Origin {
  const [matrix, inverse] = [Float64Array.of(value), Float64Array.of(1 / value)];
  return { matrix, inverse, isDiagonal: true, isIdentity: value === 1 };
}

function structureOf(
  matrix: Float64Array,
  size: number,
): Record<'isDiagonal' | 'isIdentity' | 'isLikeKernel', boolean> {
  let [isDiagonal, hasUnitDiagonal, isLikeKernel] = [true, true, true];
  for (let i = 0, at = 0; i < size; i++) {
    for (let j = 0; j < size; j++, at++) {
      if (i === j) hasUnitDiagonal &&= matrix[at] === 1;
      else if (matrix[at] !== 0) [isDiagonal, isLikeKernel] = [false, isLikeKernel && matrix[at] < 0];
    }
  }
  return { isDiagonal, isIdentity: isDiagonal && hasUnitDiagonal, isLikeKernel };
}

/** Gauss-Jordan elimination in place. Undefined at a pivot of 0, or without `pivoting` at one that is not positive. */
function eliminate(matrix: Float64Array, size: number, pivoting: boolean): Float64Array | undefined {
  const rows = Array.from({ length: size }, (_, index) => {
    const values = matrix.slice(index * size, (index + 1) * size);
    return { index, values, scale: values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) };
  });
  for (let p = 0; p < size; p++) {
    const merit = (i: number): number => Math.abs(rows[i].values[p]) / rows[i].scale;
    for (let i = p + 1; pivoting && i < size; i++)
      if (merit(i) > merit(p)) [rows[p], rows[i]] = [rows[i], rows[p]];
    const pivotRow = rows[p].values;
    const pivot = pivotRow[p];
    if (pivoting ? pivot === 0 : pivot <= 0) return undefined;
    pivotRow[p] = 1;
    for (let j = 0; j < size; j++) pivotRow[j] /= pivot;
    for (const { values } of rows) {
      const factor = values[p];
      if (values === pivotRow || factor === 0) continue;
      values[p] = 0;
      for (let j = 0; j < size; j++) values[j] -= factor * pivotRow[j];
    }
  }
  const inverse = new Float64Array(size * size);
  rows.forEach(({ values }, i) => rows.forEach(({ index }, j) => (inverse[i * size + index] = values[j])));
  return inverse;
}

const POWER_STEPS = 8;

/** The spectral radius of |A⁻¹||A|, from above, by the power method. */
function conditionOf(matrix: Float64Array, inverse: Float64Array, size: number): number {
  let vector: Float64Array = new Float64Array(size).fill(1);
  let radius = Infinity;
  for (let step = 0; step < POWER_STEPS && radius > 4; step++) {
    const next = timesMagnitudes(inverse, timesMagnitudes(matrix, vector));
    const ratio = next.reduce((most, value, i) => Math.max(most, value / vector[i]), 0);
    if (ratio < radius) radius = ratio;
    const largest = Math.max(...next);
    vector = next.map((value) => value / largest);
  }
  return radius;
}

/** |M|v for a square M, or with `isTransposed` |M|ᵀv. */
export function timesMagnitudes(
  matrix: Float64Array,
  vector: Float64Array,
  isTransposed = false,
): Float64Array {
  const size = vector.length;
  const [down, across] = isTransposed ? [1, size] : [size, 1];
  const product = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) product[i] += Math.abs(matrix[i * down + j * across]) * vector[j];
  }
  return product;
}
