// A measure at the caller's own times, and the forms in which it is handed back.
import { asWarnings, type Notice, noticesOf } from '../../base/notice.js';
import { MatrixSequence, type SequenceLabels } from '../../algebra/sequence.js';
import type { ChainParts } from '../../chain/model/parts.js';
import type { Estimate, Precision, Times } from '../../lattice/index.js';

/** A measure at one time. */
export interface MeasureValue<Value = number> {
  readonly value: Value;
  /** How far `value` may be from the truth, in the same units. It holds whether or not `converged` does. */
  readonly error: Value;
  /** Whether each error is within the tolerance, relative to its own value. */
  readonly converged: boolean;
  /** What to know before relying on it, a sentence each. Every result has the list. */
  readonly warnings?: readonly string[];
}

/** A result as a function gives it. The named types leave `warnings` optional, for programs that make their own. */
export type Warned<Result> = Result & { readonly warnings: readonly string[] };

/** A measure at many times: `value.get([i, j])` is for `times[0][i]` and `times[1][j]`. */
export interface MeasureSurface extends MeasureValue<MatrixSequence> {
  readonly times: number[][];
}

/** The checked `at` or `times` of a call. */
export interface When extends Precision {
  readonly times: Times;
  /** Whether it was `at`. */
  readonly single: boolean;
  readonly warnings?: readonly Notice[];
}

/** Some numbers at each point of `times`. */
export interface Found {
  readonly estimates: readonly Estimate[];
  readonly converged: boolean;
  readonly warnings?: readonly Notice[];
}

/** With each error held to the tolerance, relative to its value or to `floor` if that is larger. */
export function judged(
  estimates: readonly Estimate[],
  { tolerance, warnings }: Pick<When, 'tolerance' | 'warnings'>,
  floor: number,
): Found {
  const converged = estimates.every(({ values, errors }) =>
    errors.every((error, r) => error === 0 || error <= tolerance * Math.max(values[r], floor)),
  );
  return { estimates, converged, warnings };
}

export function asNumber(parts: ChainParts, when: When, found: Found): MeasureValue | MeasureSurface {
  return when.single ? atOneTime(parts, found, ([value]) => value) : surface(parts, when, found);
}

/** `arrange` gets a number for each estimate. It is here, or in `surface`, that progress reaches 1. */
export function atOneTime<Value>(
  { settings, warnings: general }: ChainParts,
  { estimates, converged, warnings = [] }: Found,
  arrange: (numbers: number[]) => Value,
): Warned<MeasureValue<Value>> {
  settings.onProgress?.(1);
  return {
    value: arrange(estimates.map(({ values }) => values[0])),
    error: arrange(estimates.map(({ errors }) => errors[0])),
    converged,
    warnings: asWarnings([...noticesOf(general), ...warnings]),
  };
}

/** Estimate n goes to entry `cells[n]` of each matrix, counted row by row. */
export function surface(
  { axes, settings, warnings: general }: ChainParts,
  { times }: When,
  { estimates, converged, warnings = [] }: Found,
  names: Omit<SequenceLabels, 'axes'> = {},
  cells: readonly number[] = [...estimates.keys()],
): MeasureSurface {
  const [rows, cols] = [names.rowNames?.length ?? 1, names.colNames?.length ?? 1];
  const labels = { ...names, axes: axes.map(({ name }) => ({ name })) };
  const sequence = (key: keyof Estimate): MatrixSequence => {
    const result = MatrixSequence.create(
      times.map((list) => list.length - 1),
      rows,
      cols,
      labels,
    );
    estimates.forEach((estimate, n) =>
      estimate[key].forEach((x, r) => (result.data[r * rows * cols + cells[n]] = x)),
    );
    return result;
  };
  settings.onProgress?.(1);
  return {
    times: times.map((list) => [...list]),
    value: sequence('values'),
    error: sequence('errors'),
    converged,
    warnings: asWarnings([...noticesOf(general), ...warnings]),
  };
}
