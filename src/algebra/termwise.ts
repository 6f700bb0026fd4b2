// The operations that take time proportional to their result, and so need no kernel.
import { accumulate, checkTimeVector, copyOverlap, type TimeVector } from '../base/box.js';
import { checkNumber, checkRecord } from '../base/checks.js';
import { MarkovRenewalError } from '../base/errors.js';
import { checkFinite, checkOverflow, resultAxes, resultHorizon, resultWarnings } from './operands.js';
import { checkSequence, checkSquare, colIndex, MatrixSequence, rowIndex } from './sequence.js';

export interface HorizonOptions {
  /** Of the result; by default the smallest of the operands' on each axis. Operands count as zero beyond their own. */
  readonly horizon?: TimeVector;
}

/** The sum a + b. */
export function add(a: MatrixSequence, b: MatrixSequence, options: HorizonOptions = {}): MatrixSequence {
  return addMultiple(checkOperand(a, 'a'), checkOperand(b, 'b'), 1, options);
}

/** The difference a − b. */
export function subtract(a: MatrixSequence, b: MatrixSequence, options: HorizonOptions = {}): MatrixSequence {
  return addMultiple(checkOperand(a, 'a'), checkOperand(b, 'b'), -1, options);
}

/** Every entry times `factor`. */
export function scale(a: MatrixSequence, factor: number): MatrixSequence {
  a = checkOperand(a, 'a');
  checkNumber(factor, 'factor');
  const result = resized(a, a.horizon);
  for (let at = 0; at < a.data.length; at++) result.data[at] *= factor;
  checkOverflow(result);
  return result;
}

/** The running sum dg(**1**) * a: at time k, the sum of a(l) over all l ≤ k. */
export function cumulativeSum(a: MatrixSequence, options: HorizonOptions = {}): MatrixSequence {
  a = checkOperand(a, 'a');
  const result = resized(a, resultHorizon(checkRecord(options, 'options', ['horizon']).horizon, a));
  accumulate(result.data, result.horizon, a.rows * a.cols);
  checkOverflow(result);
  return result;
}

/** dg(a): the diagonal entries of a, and zeros elsewhere. */
export function diagonalPart(a: MatrixSequence): MatrixSequence {
  a = checkOperand(a, 'a');
  checkSquare(a, 'a');
  const result = MatrixSequence.create(a.horizon, a.rows, a.cols, a);
  const width = a.rows * a.cols;
  for (let start = 0; start < a.data.length; start += width) {
    for (let at = start; at < start + width; at += a.cols + 1) result.data[at] = a.data[at];
  }
  return result;
}

/** The transpose of every matrix. */
export function transpose(a: MatrixSequence): MatrixSequence {
  a = checkOperand(a, 'a');
  const { rows, cols, data } = a;
  const result = MatrixSequence.create(a.horizon, cols, rows, {
    rowNames: a.colNames,
    colNames: a.rowNames,
    axes: a.axes,
    warnings: a.warnings,
  });
  for (let start = 0; start < data.length; start += rows * cols) {
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < cols; j++) result.data[start + j * rows + i] = data[start + i * cols + j];
    }
  }
  return result;
}

/** A copy with another horizon: truncated where that is smaller, padded with zeros where it is larger. */
export function resize(a: MatrixSequence, horizon: TimeVector): MatrixSequence {
  a = checkOperand(a, 'a');
  return resized(a, checkTimeVector(horizon, 'horizon', a.horizon.length));
}

/** Entry (i, j) at every time, as a 1×1 sequence. A number is an index, a string a state's name. */
export function entry(a: MatrixSequence, i: number | string, j: number | string = 0): MatrixSequence {
  a = checkSequence(a, 'a');
  const offset = rowIndex(a, i) * a.cols + colIndex(a, j);
  const result = MatrixSequence.create(a.horizon, 1, 1, { axes: a.axes, warnings: a.warnings });
  const width = a.rows * a.cols;
  for (let point = 0; point < result.data.length; point++)
    result.data[point] = a.data[point * width + offset];
  return result;
}

/** `resize` for a sequence that is known to be sound. */
export function resized(a: MatrixSequence, horizon: readonly number[]): MatrixSequence {
  const result = MatrixSequence.create(horizon, a.rows, a.cols, a);
  copyOverlap(result.data, horizon, a.data, a.horizon, a.rows * a.cols);
  return result;
}

function checkOperand(value: unknown, name: string): MatrixSequence {
  const sequence = checkSequence(value, name);
  checkFinite(sequence, name);
  return sequence;
}

function addMultiple(
  a: MatrixSequence,
  b: MatrixSequence,
  factor: number,
  options: HorizonOptions,
): MatrixSequence {
  const horizon = resultHorizon(checkRecord(options, 'options', ['horizon']).horizon, a, b);
  if (a.rows !== b.rows || a.cols !== b.cols) {
    throw new MarkovRenewalError(
      'SHAPE_MISMATCH',
      `a has ${a.rows}×${a.cols} matrices and b has ${b.rows}×${b.cols}, but they must be the same size.`,
    );
  }
  const labels = {
    rowNames: a.rowNames ?? b.rowNames,
    colNames: a.colNames ?? b.colNames,
    axes: resultAxes(a, b),
    warnings: resultWarnings(a, b),
  };
  const sum = resized(a, horizon).data;
  const terms = b.horizon.every((last, u) => last === horizon[u]) ? b.data : resized(b, horizon).data;
  for (let at = 0; at < sum.length; at++) sum[at] += factor * terms[at];
  const result = MatrixSequence.create(horizon, a.rows, a.cols, labels, sum);
  checkOverflow(result);
  return result;
}
