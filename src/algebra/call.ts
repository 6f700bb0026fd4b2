// The options that the heavy operations share, and the sequence that they return.
import { shapeOf } from '../base/box.js';
import { checkChoice, checkRecord } from '../base/checks.js';
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import { resultAxes, resultHorizon, resultWarnings } from './operands.js';
import { checkSettings, COMPUTE_KEYS, type ComputeOptions, type Settings } from './options.js';
import { checkSequence, MatrixSequence, setWarnings } from './sequence.js';
import type { HorizonOptions } from './termwise.js';

export interface ResultOptions extends ComputeOptions, HorizonOptions {
  /** A sequence of the result's size to write into and return, which saves an allocation. It may be an operand. */
  readonly out?: MatrixSequence;
}

export interface Call<Method> {
  readonly method: Method;
  readonly settings: Settings;
  readonly horizon: readonly number[];
  /** The number of points on each axis of the result. */
  readonly shape: readonly number[];
  /** `out`, or a new sequence, with the operands' warnings. Ask for it only once the call can no longer fail. */
  readonly target: () => MatrixSequence;
}

/** Checks the options of a call whose result has the rows of `a` and the columns of `b`. */
export function checkCall<Method extends string>(
  options: unknown,
  methods: readonly Method[],
  a: MatrixSequence,
  b: MatrixSequence,
  names: Pick<MatrixSequence, 'rowNames' | 'colNames'> = { rowNames: a.rowNames, colNames: b.colNames },
): Call<Method> {
  const given = checkRecord(options, 'options', [...COMPUTE_KEYS, 'horizon', 'method', 'out']);
  const horizon = resultHorizon(given.horizon, a, b);
  const warnings = resultWarnings(a, b);
  const labels = { rowNames: names.rowNames, colNames: names.colNames, axes: resultAxes(a, b), warnings };
  const out = given.out === undefined ? undefined : checkOut(given.out, horizon, a.rows, b.cols);
  return {
    method: checkChoice(given.method ?? 'auto', 'method', methods),
    settings: checkSettings(given),
    horizon,
    shape: shapeOf(horizon),
    target: () => (out ? setWarnings(out, warnings) : MatrixSequence.create(horizon, a.rows, b.cols, labels)),
  };
}

/** The refusal of a method that works by FFT, where small terms are to be right. */
export function notRelative(method: string, instead: string): MarkovRenewalError {
  return unexpected('method', method, `"auto" or ${show(instead)} where accuracy is "relative"`);
}

function checkOut(out: unknown, horizon: readonly number[], rows: number, cols: number): MatrixSequence {
  if (!(out instanceof MatrixSequence)) throw unexpected('out', out, 'a MatrixSequence');
  const isSameBox =
    out.horizon.length === horizon.length && out.horizon.every((last, u) => last === horizon[u]);
  if (isSameBox && out.rows === rows && out.cols === cols) return checkSequence(out, 'out');
  throw new MarkovRenewalError(
    'SHAPE_MISMATCH',
    `out has ${out.rows}×${out.cols} matrices to horizon ${show(out.horizon)}, but the result has ${rows}×${cols} to ${show(horizon)}.`,
  );
}
