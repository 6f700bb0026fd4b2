// Checks of times that a caller gives in the model's own units, one for each clock.
import { checkNumber } from '../base/checks.js';
import { type Clocks, perAxis } from '../base/clocks.js';
import { MarkovRenewalError, unexpected } from '../base/errors.js';

/** A clock that is `null`, or is not named, has no limit. */
export function parseLimits(value: unknown, place: string, axes: Clocks, what = 'limit'): number[] {
  const list = perAxis(value, place, axes, `a ${what}`, null);
  return list.map((limit, u) => parseLimit(limit, `${place}[${u}]`));
}

export function parseLimit(value: unknown, place: string): number {
  if (value === null || value === Infinity) return Infinity;
  return checkNumber(value, place, 'a number, 0 or more, or none (null) for no limit', (limit) => limit >= 0);
}

export function checkList(value: unknown, place: string, what: string): unknown[] {
  if (Array.isArray(value) && value.length > 0) return Array.from<unknown>(value);
  throw unexpected(place, value, `an array of one ${what} or more`);
}

const MAX_COMBINATIONS = 100_000;

/** A list of limits for each clock, of which every combination is asked for. `what` is the word for one. */
export function parseLimitLists(value: unknown, place: string, axes: Clocks, what: string): number[][] {
  const lists = perAxis(value, place, axes, `a list of ${what}s`, [null]).map((list, u) =>
    checkList(list, `${place}[${u}]`, what).map((limit, i) => parseLimit(limit, `${place}[${u}][${i}]`)),
  );
  const count = lists.reduce((product, list) => product * list.length, 1);
  if (count <= MAX_COMBINATIONS) return lists;
  throw new MarkovRenewalError(
    'LIMIT_EXCEEDED',
    `${place} has ${count} combinations, but the limit is ${MAX_COMBINATIONS}.`,
  );
}
