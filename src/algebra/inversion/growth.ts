// How fast an inverse can grow, and the change of scale that stops it.
import { nextPoint } from '../../base/box.js';
import type { Workspace } from '../../kernels/workspace.js';
import type { Block } from '../engine/block.js';
import { largestOf } from '../operands.js';
import { valuesOf } from '../engine/transfer.js';
import { type Origin, timesMagnitudes } from './origin.js';

/**
 * A bound on the norm of T = I − A(0)⁻¹A, by rows or by columns, from the summed magnitudes of A's entries.
 * Up to 1, as for any I − q, no term of the inverse exceeds the norm of its first.
 */
export function spread(magnitudes: readonly number[], { matrix, inverse, isIdentity }: Origin): number {
  const size = Math.sqrt(matrix.length);
  let byRows: Float64Array = new Float64Array(size);
  let byColumns: Float64Array = new Float64Array(size);
  for (let i = 0, at = 0; i < size; i++) {
    for (let j = 0; j < size; j++, at++) {
      const later = magnitudes[at] - Math.abs(matrix[at]);
      byRows[i] += later;
      byColumns[j] += later;
    }
  }
  if (!isIdentity)
    [byRows, byColumns] = [timesMagnitudes(inverse, byRows), timesMagnitudes(inverse, byColumns, true)];
  return Math.min(largestOf(byRows), largestOf(byColumns));
}

/** The ρ at which A(k) ρ^(k₁ + … + k_d) has a spread of 1 by rows. A is a whole block. */
export function tamingRadius(workspace: Workspace, a: Block, { inverse }: Origin): number {
  const size = a.rows;
  const rowSums = new Float64Array((highestDegree(a) + 1) * size);
  const values = valuesOf(workspace, a);
  forEachDegree(a, (start, degree) => {
    for (let e = 0; e < size * size; e++)
      rowSums[degree * size + Math.floor(e / size)] += Math.abs(values[start + e]);
  });
  let [low, high] = [0, 1];
  while (high - low > 1e-12 * high && high > 1e-300) {
    const radius = (low + high) / 2;
    const sums = new Float64Array(size);
    for (let at = rowSums.length - 1; at >= size; at--)
      sums[at % size] = (sums[at % size] + rowSums[at]) * radius;
    if (Math.max(...timesMagnitudes(inverse, sums)) <= 1) low = radius;
    else high = radius;
  }
  return high;
}

/** Multiplies each term of a whole block by radius^(direction × its degree). */
export function rescale(workspace: Workspace, block: Block, radius: number, direction: 1 | -1): void {
  const values = valuesOf(workspace, block);
  const width = block.rows * block.cols;
  // In two halves, since the whole weight can overflow where the term does not.
  const halves = Float64Array.from(
    { length: highestDegree(block) + 1 },
    (_, n) => radius ** ((direction * n) / 2),
  );
  forEachDegree(block, (start, degree) => {
    for (let at = start; at < start + width; at++) values[at] = values[at] * halves[degree] * halves[degree];
  });
}

export function highestDegree({ shape }: Block): number {
  return shape.reduce((sum, size) => sum + size - 1, 0);
}

function forEachDegree({ shape, rows, cols }: Block, visit: (start: number, degree: number) => void): void {
  const horizon = shape.map((size) => size - 1);
  const k = shape.map(() => 0);
  let start = 0;
  do {
    visit(
      start,
      k.reduce((sum, index) => sum + index),
    );
    start += rows * cols;
  } while (nextPoint(k, horizon));
}
