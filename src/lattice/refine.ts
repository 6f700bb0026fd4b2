// Solves on ever finer lattices, and extrapolates, until the error is within the tolerance.
import type { Settings } from '../algebra/options.js';
import { FEWEST_LEVELS } from './plan.js';

/** One quantity. Each array has a number for each place at which it is read. */
export interface Estimate {
  readonly values: Float64Array;
  readonly errors: Float64Array;
}

/** One number of an estimate. */
export interface ValueWithError {
  readonly value: number;
  readonly error: number;
}

export function estimateOf(places: readonly ValueWithError[]): Estimate {
  return {
    values: Float64Array.from(places, ({ value }) => value),
    errors: Float64Array.from(places, ({ error }) => error),
  };
}

export interface Reading {
  readonly values: Float64Array;
  /** The error that comes of an edge lying where the quantity is not smooth, or of the quadrature of the laws. */
  readonly local: Float64Array;
  readonly rounding: Float64Array;
}

/** What the lattices of one fineness give. Quantities past the end of `readings` are 0. */
export interface Level {
  readonly readings: readonly Reading[];
  /** For each of those, a bound on what the lattice has smoothed away. It takes further solves. */
  unseen(): Float64Array[];
  /** Whether a finer level would take too long. */
  readonly exhausted?: boolean;
}

export interface Task {
  /** Into how many cells each limit is divided, level by level. */
  readonly ladder: readonly number[];
  readonly settings: Settings;
  solve(cells: number, settings: Settings): Level;
  /** For each quantity and place, the error that meets the tolerance. */
  allowed(estimates: readonly Estimate[], cells: number): Float64Array[];
}

interface Rung {
  readonly cells: number;
  readonly readings: readonly Reading[];
}

/** The power of the step in the leading error, where a quantity is smooth. */
const ORDER = 4;
/**
 * The error is the largest of the last changes of the extrapolated value, times these. The first covers convergence
 * as slow as the step itself; the others cover a last change that is small by chance.
 */
const CHANGE_WEIGHTS = [5, 2, 1 / 3];

/** An error within this factor of the rounding is as small as finer lattices can make it. */
export const NEAR_ROUNDING = 10;

export function refine(task: Task): Estimate[] {
  const { ladder } = task;
  const history: Rung[] = [];
  for (let level = 0; ; level++) {
    const cells = ladder[level];
    const settings = levelSettings(task.settings, level, ladder.length);
    settings.onProgress?.(0);
    const { readings, unseen, exhausted } = task.solve(cells, settings);
    history.push({ cells, readings });
    // The oldest change that counts is between two extrapolations, each from two levels.
    if (history.length > CHANGE_WEIGHTS.length + 2) history.shift();
    const isEnough = level + 1 >= FEWEST_LEVELS;
    const isLast = level + 1 === ladder.length || (isEnough && exhausted);
    if (!isEnough && !isLast) continue;

    const estimates = readings.map((_, quantity) => extrapolate(history, quantity));
    const isDone = (): boolean => {
      const attainable = task
        .allowed(estimates, cells)
        .map((bounds, quantity) =>
          bounds.map((bound, r) => Math.max(bound, NEAR_ROUNDING * readings[quantity].rounding[r])),
        );
      return isWithin(estimates, attainable);
    };
    if (!isLast && !isDone()) continue;
    unseen().forEach((bounds, quantity) =>
      bounds.forEach((bound, r) => (estimates[quantity].errors[r] += bound)),
    );
    if (isLast || isDone()) return estimates;
  }
}

export function isWithin(estimates: readonly Estimate[], bounds: readonly Float64Array[]): boolean {
  return estimates.every(({ errors }, quantity) => errors.every((error, r) => error <= bounds[quantity][r]));
}

/** Richardson's extrapolation from the last two levels. */
function extrapolate(history: readonly Rung[], quantity: number): Estimate {
  const last = history.length - 1;
  const { values, local, rounding } = history[last].readings[quantity];
  const valueAt = (level: number, r: number): number => history[level].readings[quantity]?.values[r] ?? 0;
  const limit = (level: number, r: number): number => {
    const value = valueAt(level, r);
    if (level === 0) return value;
    return (
      value +
      (value - valueAt(level - 1, r)) / ((history[level].cells / history[level - 1].cells) ** ORDER - 1)
    );
  };
  const change = (r: number): number =>
    CHANGE_WEIGHTS.reduce(
      (most, weight, back) =>
        last - back < 2
          ? most
          : Math.max(most, weight * Math.abs(limit(last - back, r) - limit(last - back - 1, r))),
      0,
    );
  return {
    values: values.map((_, r) => limit(last, r)),
    errors: values.map((_, r) => change(r) + local[r] + rounding[r]),
  };
}

/** Each level has an equal share of the progress, since it is not known which will be the last. It only rises. */
function levelSettings(settings: Settings, level: number, levels: number): Settings {
  const { onProgress } = settings;
  if (!onProgress) return settings;
  let done = 0;
  return {
    ...settings,
    onProgress(fraction: number) {
      done = Math.max(done, Math.min(fraction, 0.99));
      onProgress((level + done) / levels);
    },
  };
}
