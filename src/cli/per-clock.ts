// Flags with a number for each clock: in the model's order, as in 36,60000, or by name, as in months=36,miles=60000.
import { unknownName } from '../base/checks.js';
import type { Clocks } from '../base/clocks.js';
import { show, unexpected } from '../base/errors.js';
import type { ByClock, MarkovRenewalChain } from '../index.js';
import { mistake } from './messages.js';
import { isNumber, readNames, splitAssignment } from './values.js';

/** As it was typed: the clocks are not known until the file has been read. */
export interface PerClock<T = number> {
  readonly flag: string;
  readonly names?: readonly string[];
  readonly values: readonly T[];
}

export function readPerClock(text: string, flag: string): PerClock {
  return read(text, flag, 'numbers such as 0.5,60000', []) as PerClock;
}

/** As `readPerClock`, with `none` for a clock that has no such number. */
export function readPerClockOrNone(text: string, flag: string): PerClock<number | null> {
  return read(text, flag, 'numbers such as 0.5,60000 or 3,none', ['none']);
}

function read(
  text: string,
  flag: string,
  sample: string,
  blanks: readonly string[],
): PerClock<number | null> {
  const items = readNames(text, flag).map(splitAssignment);
  const names = items.flatMap(({ subject }) => subject?.trim() ?? []);
  const words = items.map(({ value }) => value.trim());
  const isMixed = names.length > 0 && names.length < items.length;
  if (isMixed || !words.every((word) => blanks.includes(word) || isNumber(word))) {
    throw unexpected(flag, text, `${sample}, or years=3,km=60000, with commas only between them`);
  }
  const repeat = names.find((name, n) => names.indexOf(name) < n);
  if (repeat !== undefined) throw mistake(`${flag} names ${show(repeat)} twice, but may name it only once.`);
  const values = words.map((word) => (blanks.includes(word) ? null : Number(word)));
  return { flag, values, ...(names.length > 0 && { names }) };
}

/** The numbers in the order of the clocks. A clock that is not named gets `unnamed`, if there is such a value. */
export function inClockOrder<T>(
  { flag, names, values }: PerClock<T>,
  axes: Clocks,
  unnamed?: T,
): readonly T[] {
  const clocks = axes.map((axis) => (typeof axis === 'string' ? axis : axis.name));
  const stranger = names?.find((name) => !clocks.includes(name));
  if (stranger !== undefined) throw unknownName(flag, 'clock', stranger, clocks);
  if (values.length === clocks.length || (names && unnamed !== undefined)) {
    return names
      ? clocks.map((clock) => (names.includes(clock) ? values[names.indexOf(clock)] : (unnamed as T)))
      : values;
  }
  const given = values.map((value, n) => `${names ? `${names[n]}=` : ''}${value ?? 'none'}`).join(',');
  throw unexpected(flag, given, `a number for each clock: ${clocks.join(', ')}`, 'SHAPE_MISMATCH');
}

/** As `inClockOrder`, where one bare number stands for all the clocks. */
export function forEveryClock<T>(list: PerClock<T>, axes: Clocks, unnamed?: T): readonly T[] {
  const isOne = !list.names && list.values.length === 1;
  return isOne ? axes.map(() => list.values[0]) : inClockOrder(list, axes, unnamed);
}

/** Values in the order of the clocks, keyed by their names. */
export function byClockName<T>(
  values: readonly T[],
  { axes }: Pick<MarkovRenewalChain, 'axes'>,
): Record<string, T> {
  return Object.fromEntries(axes.map(({ name }, u) => [name, values[u]]));
}

/** The same where the flag named its clocks. The library doubts the order of a list, and takes names at their word. */
export function byNameIfNamed<T>(
  { names }: PerClock<unknown>,
  values: readonly T[],
  chain: Pick<MarkovRenewalChain, 'axes'>,
): ByClock<T> {
  return names ? byClockName(values, chain) : values;
}
