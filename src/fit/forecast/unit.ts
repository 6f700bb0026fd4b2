// What the parts of a forecast share.
import { checkNumber } from '../../base/checks.js';
import { MarkovRenewalError } from '../../base/errors.js';
import type { ChainParts } from '../../chain/model/parts.js';
import { perAxis } from '../../reliability/limits.js';
import type { Repair } from '../../reliability/warranty/repair.js';

/** So many like units. A reading is NaN where it is not known, which the first clock's never is. */
export interface Unit {
  readonly count: number;
  /** The probability of being in each state. Units that start alike share one array. */
  readonly initial: readonly number[];
  /** The readings since the start, at the moment when the current spell began. */
  readonly before: readonly number[];
  /** How long the current spell has lasted. */
  readonly elapsed: readonly number[];
  /** How long it is until the unit starts. */
  readonly wait: number;
  /** Where the caller wrote it, for a refusal. */
  readonly place: string;
}

export interface Fleet {
  readonly units: readonly Unit[];
  readonly warnings: readonly string[];
}

/** What is added up over the jumps: 1 for each claim, or its cost. */
export type Reward = (from: number, to: number) => number;

export interface Terms {
  /** The time from now to the end of each period. */
  readonly ends: readonly number[];
  /** For each clock, from a unit's own start; Infinity for none. */
  readonly limits: readonly number[];
  readonly repair: Repair;
  readonly rewards: readonly Reward[];
  /** Where the records are warranty claims, the limits past which a failure would not have been seen. */
  readonly seenWithin: readonly number[] | undefined;
  /** Where the fit's records were rounded down, the unit on each clock. */
  readonly roundedDown: readonly number[] | undefined;
}

/**
 * Writes the mean and the mean square of one unit's total, for each period in turn and each reward within it. It returns
 * the work that this took, in cells of a law.
 */
export type UnitMoments = (unit: Unit, moments: Float64Array) => number;

/** What is left of each limit. On an unread clock it runs from the start of the current spell. */
export function limitsLeft({ before, elapsed }: Unit, limits: readonly number[]): number[] {
  return limits.map((limit, u) => (limit === Infinity ? limit : limit - before[u] - (elapsed[u] || 0)));
}

/** For each period, how long a unit is covered on the first clock up to its end: below 0 until the unit starts. */
export function coveredTimes(unit: Unit, { ends, limits }: Terms): number[] {
  const [left] = limitsLeft(unit, limits);
  return ends.map((end) => Math.min(end - unit.wait, left));
}

/** A reading for each clock, with NaN for `null`. */
export function checkReadings({ axes, continuous }: ChainParts, value: unknown, place: string): number[] {
  const list = perAxis(typeof value === 'number' ? [value] : value, place, axes.length, 'a reading');
  return list.map((x, u) => {
    if (x === null && u > 0) return NaN;
    const kind = continuous[u] ? 'a number' : 'a whole number';
    const expected = `${kind}, 0 or more${u > 0 ? ', or null' : ': the first clock is the calendar, and must be known'}`;
    return checkNumber(
      x,
      `${place}[${u}]`,
      expected,
      (t) => t >= 0 && (continuous[u] || Number.isInteger(t)),
    );
  });
}

/** "1 unit" or "1,200 units". */
export function counted(count: number, noun: string): string {
  return `${Math.round(count).toLocaleString('en-US')} ${noun}${Math.round(count) === 1 ? '' : 's'}`;
}

/** Does `work`, and puts `place` before any refusal. */
export function at<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof MarkovRenewalError)) throw error;
    throw new MarkovRenewalError(error.code, `${place}: ${error.message}`);
  }
}
