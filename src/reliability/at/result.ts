// A measure at the caller's own times, and the forms in which it is handed back.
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
}

/** A measure at many times: `value.get([i, j])` is for `times[0][i]` and `times[1][j]`. */
export interface MeasureSurface extends MeasureValue<MatrixSequence> {
  readonly times: number[][];
}

/** The checked `at` or `times` of a call. */
export interface When extends Precision {
  readonly times: Times;
  /** Whether it was `at`. */
  readonly single: boolean;
}

/** Some numbers at each point of `times`. */
export interface Found {
  readonly estimates: readonly Estimate[];
  readonly converged: boolean;
}

/** With each error held to the tolerance, relative to its value or to `floor` if that is larger. */
export function judged(estimates: readonly Estimate[], { tolerance }: Precision, floor: number): Found {
  const converged = estimates.every(({ values, errors }) =>
    errors.every((error, r) => error === 0 || error <= tolerance * Math.max(values[r], floor)),
  );
  return { estimates, converged };
}

export function asNumber(parts: ChainParts, when: When, found: Found): MeasureValue | MeasureSurface {
  return when.single ? atOneTime(parts, found, ([value]) => value) : surface(parts, when, found);
}

/** `arrange` gets a number for each estimate. It is here, or in `surface`, that progress reaches 1. */
export function atOneTime<Value>(
  { settings }: ChainParts,
  { estimates, converged }: Found,
  arrange: (numbers: number[]) => Value,
): MeasureValue<Value> {
  settings.onProgress?.(1);
  return {
    value: arrange(estimates.map(({ values }) => values[0])),
    error: arrange(estimates.map(({ errors }) => errors[0])),
    converged,
  };
}

/** Estimate n goes to entry `cells[n]` of each matrix, counted row by row. */
export function surface(
  { axes, settings }: ChainParts,
  { times }: When,
  { estimates, converged }: Found,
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
  };
}
