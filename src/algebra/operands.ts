// What every operation checks of its operands, and what its result inherits from them.
import { checkTimeVector } from '../base/box.js';
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import { type Axis, type MatrixSequence, showPlace } from './sequence.js';

/** The horizon asked for, or else the smallest of the operands' on each axis. */
export function resultHorizon(asked: unknown, a: MatrixSequence, b: MatrixSequence = a): number[] {
  if (a.horizon.length !== b.horizon.length) {
    throw new MarkovRenewalError(
      'SHAPE_MISMATCH',
      `The operands have horizons ${show(a.horizon)} and ${show(b.horizon)}, but must have the same number of axes.`,
    );
  }
  if (asked !== undefined) return checkTimeVector(asked, 'horizon', a.horizon.length);
  return a.horizon.map((last, u) => Math.min(last, b.horizon[u]));
}

/** The axes of a result. Operands on different grids would add up indices that stand for different times. */
export function resultAxes(a: MatrixSequence, b: MatrixSequence): readonly Axis[] | undefined {
  const other = b.axes;
  a.axes?.forEach(({ name, step }, u) => {
    if (!other || other[u].step === step) return;
    throw new MarkovRenewalError(
      'SHAPE_MISMATCH',
      `The operands have steps ${step ?? 'none'} and ${other[u].step ?? 'none'} on axis ${show(name)}, but must share a grid.`,
    );
  });
  return a.axes ?? other;
}

/** What is computed from doubtful values is doubtful too. */
export function resultWarnings(a: MatrixSequence, b: MatrixSequence): readonly string[] {
  return [...a.warnings, ...b.warnings];
}

/** Refuses a product whose matrices do not fit. */
export function checkConformable(
  a: MatrixSequence,
  b: MatrixSequence,
  names: readonly [string, string],
): void {
  if (a.cols === b.rows) return;
  throw new MarkovRenewalError(
    'SHAPE_MISMATCH',
    `${names[0]} has ${a.rows}×${a.cols} matrices and ${names[1]} has ${b.rows}×${b.cols}, but the columns of the first must match the rows of the second.`,
  );
}

/** Refuses NaN and ±Infinity, which can be written into `data` after a sequence is made. */
export function checkFinite(sequence: MatrixSequence, name: string): void {
  const at = firstNonFinite(sequence.data);
  if (at < 0) return;
  throw unexpected(`${name} ${showPlace(sequence, at)}`, sequence.data[at], 'a finite number', 'NOT_FINITE');
}

/** Refuses a result of finite operands that is not finite itself. */
export function checkOverflow(result: Pick<MatrixSequence, 'horizon' | 'rows' | 'cols' | 'data'>): void {
  const at = firstNonFinite(result.data);
  if (at < 0) return;
  throw new MarkovRenewalError(
    'OVERFLOW',
    `The result ${showPlace(result, at)} is too large for a double; use a smaller horizon or scale the input.`,
  );
}

/** The largest magnitude; NaN if there is one. */
export function largestOf(values: ArrayLike<number>): number {
  let largest = 0;
  for (let at = 0; at < values.length; at++) largest = Math.max(largest, Math.abs(values[at]));
  return largest;
}

function firstNonFinite(data: Float64Array): number {
  for (let at = 0; at < data.length; at++) if (data[at] - data[at] !== 0) return at;
  return -1;
}
