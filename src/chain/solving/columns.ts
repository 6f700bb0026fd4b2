// Small moves on the sequences that the chain makes for itself, which need no checks.
import { accumulate } from '../../base/box.js';
import { MarkovRenewalError } from '../../base/errors.js';
import { holding } from '../../base/limits.js';
import { MatrixSequence } from '../../algebra/sequence.js';
import { resized } from '../../algebra/termwise.js';

export function copied(a: MatrixSequence): MatrixSequence {
  return resized(a, a.horizon);
}

/** dg(1) * a, in place. */
export function summed(a: MatrixSequence): MatrixSequence {
  accumulate(a.data, a.horizon, a.rows * a.cols);
  return a;
}

/** Row i, as a new sequence of 1 × cols matrices; without i, `a` itself. */
export function rowOrAll(a: MatrixSequence, i: number | undefined): MatrixSequence {
  if (i === undefined) return a;
  const { rows, cols, data } = a;
  const result = MatrixSequence.create(a.horizon, 1, cols);
  for (let at = 0, start = i * cols; start < data.length; start += rows * cols) {
    for (let j = 0; j < cols; j++) result.data[at++] = data[start + j];
  }
  return result;
}

/** Column j, as a new sequence of rows × 1 matrices. */
export function column(a: MatrixSequence, j: number): MatrixSequence {
  const { cols, data } = a;
  const result = MatrixSequence.create(a.horizon, a.rows, 1);
  const target = result.data;
  for (let n = 0; n < target.length; n++) target[n] = data[n * cols + j];
  return result;
}

/** The sequence whose column j is `columnAt(j)`, made one column at a time. */
export function fromColumns(
  horizon: readonly number[],
  rows: number,
  cols: number,
  columnAt: (j: number) => MatrixSequence,
): MatrixSequence {
  if (cols === 1) return columnAt(0);
  const result = MatrixSequence.create(horizon, rows, cols);
  const target = result.data;
  holding(target.length, 'This computation', () => {
    for (let j = 0; j < cols; j++) {
      const { data } = columnAt(j);
      for (let n = 0; n < data.length; n++) target[n * cols + j] = data[n];
    }
  });
  return result;
}

/** The sequence that is `matrix` at the origin of `axes` clocks, and zero afterwards. */
export function atOrigin(
  axes: number,
  rows: number,
  cols: number,
  matrix: ArrayLike<number>,
): MatrixSequence {
  return MatrixSequence.create(new Array<number>(axes).fill(0), rows, cols, {}, Float64Array.from(matrix));
}

/** Moves values that rounding has pushed out of [0, `most`] back into it, in place. A NaN is refused. */
export function clamp(a: MatrixSequence, most = 1): MatrixSequence {
  const { data } = a;
  for (let at = 0; at < data.length; at++) {
    // The positive part with no branch, which noise around 0 would mispredict half the time.
    const value = (data[at] + Math.abs(data[at])) * 0.5;
    data[at] = value;
    if (value <= most) continue;
    if (value > most) data[at] = most;
    else
      throw new MarkovRenewalError('OVERFLOW', 'A sojourn has parameters too large or small for a double.');
  }
  return a;
}
