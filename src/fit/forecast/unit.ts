// What the parts of a forecast share.
import { perAxis } from '../../base/clocks.js';
import { MarkovRenewalError, unexpected } from '../../base/errors.js';
import type { ChainParts } from '../../chain/model/parts.js';
import type { Region } from '../../lattice/index.js';
import type { Repair } from '../../reliability/warranty/repair.js';
import type { CovariateValues } from '../../sojourn/covariates.js';
import type { Observed } from '../observed.js';

/** So many like units. A reading is NaN where it is not known, which the first clock's never is. */
export interface Unit {
  readonly count: number;
  /** The probability of being in each state. Units that start alike share one array. */
  readonly initial: readonly number[];
  /** The readings since the start, at the moment when the current life began. */
  readonly before: readonly number[];
  /** How long the current life has lasted. */
  readonly elapsed: readonly number[];
  /** How long it is until the unit starts. */
  readonly wait: number;
  /** Set where all that is known is that no claim was made: past these limits, a failure would not have been seen. */
  readonly seenWithin: readonly number[] | undefined;
  /** Where the model has covariates. Units with like values share one object. */
  readonly traits: Traits | undefined;
  /** Where the caller wrote it, for a refusal: in words, or as an index in the list. */
  readonly place: string | number;
}

export interface Traits {
  readonly values: CovariateValues;
  /** What they do to the model, as numbers in which a unit's claims are smooth. */
  readonly effects: readonly number[];
}

export interface Fleet {
  readonly units: readonly Unit[];
  readonly warnings: readonly string[];
}

export interface CoverTerms {
  /** The times from now up to which totals are wanted, ascending. */
  readonly ends: readonly number[];
  /** What is covered, from a unit's own start. */
  readonly region: Region;
  /** How far that reaches on each clock; Infinity for no limit. */
  readonly limits: readonly number[];
  readonly repair: Repair;
  /** How the records of the model's fit were kept. */
  readonly observed: Observed;
  /** Checks a unit's own covariates, which are from a list or from records. */
  traitsOf(own: unknown, isListed: boolean): Traits | undefined;
}

/** A unit's readings since its start. On an unread clock, those at the start of its current life. */
export function readingsOf({ before, elapsed }: Pick<Unit, 'before' | 'elapsed'>): number[] {
  return before.map((x, u) => (x || 0) + (elapsed[u] || 0));
}

/** A reading for each clock, with NaN for `null`. */
export function checkReadings({ axes, continuous }: ChainParts, value: unknown, place: string): number[] {
  const list = perAxis(value, place, axes, 'a reading', null);
  return list.map((x, u) => {
    if (x === null && u > 0) return NaN;
    // A fleet has many readings, so the words of a refusal are made only for one.
    if (typeof x === 'number' && x >= 0 && x < Infinity && (continuous[u] || Number.isInteger(x))) return x;
    const kind = continuous[u] ? 'a number' : 'a whole number';
    const expected = `${kind}, 0 or more${u > 0 ? ', or null' : ': the first clock is the calendar, and must be known'}`;
    throw unexpected(`${place}[${u}]`, x, expected);
  });
}

/** "1 unit" or "1,200 units". */
export function counted(count: number, noun: string): string {
  return `${Math.round(count).toLocaleString('en-US')} ${noun}${Math.round(count) === 1 ? '' : 's'}`;
}

/** Does `work`, and puts `place` before any refusal. */
export function at<T>(place: Unit['place'], work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof MarkovRenewalError)) throw error;
    throw new MarkovRenewalError(
      error.code,
      `${typeof place === 'number' ? `fleet[${place}]` : place}: ${error.message}`,
    );
  }
}
