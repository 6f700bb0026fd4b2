// The text of a flag to a value. Ranges and names are for the library to check.
import { unexpected } from '../base/errors.js';
import type { MarkovRenewalChain, StartOptions } from '../index.js';

/** Leading zeros are refused, so that 60,000 is never read as the two numbers 60 and 0. */
const NUMBER = /^[+-]?(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

export function readNumber(text: string, flag: string): number {
  if (NUMBER.test(text.trim())) return Number(text);
  throw unexpected(flag, text, 'a number such as 60000 or 0.5');
}

export function readNumbers(text: string, flag: string): number[] {
  const items = text.split(',');
  if (items.every((item) => NUMBER.test(item.trim()))) return items.map(Number);
  throw unexpected(flag, text, 'numbers such as 0.5,60000, with commas only between them');
}

/** As `readNumbers`, with `none` for a clock that has no such number. */
export function readNumbersOrNone(text: string, flag: string): (number | null)[] {
  const items = text.split(',').map((item) => item.trim());
  if (items.every((item) => item === 'none' || NUMBER.test(item)))
    return items.map((item) => (item === 'none' ? null : Number(item)));
  throw unexpected(flag, text, 'numbers such as 0.5,60000 or 3,none, with commas only between them');
}

/** Names between commas. One that holds a comma, or a space at an end, is in double quotes as in CSV. */
export function readNames(text: string, flag: string): string[] {
  const item = /\s*(?:"((?:[^"]|"")*)"\s*|([^,"][^,]*|))(,|$)/y;
  const names: string[] = [];
  for (let match = item.exec(text); match; match = item.exec(text)) {
    names.push(match[1]?.replaceAll('""', '"') ?? match[2].trim());
    if (match[3] === '') return names;
  }
  throw unexpected(flag, text, 'names between commas, with every opening quote closed');
}

/** `subject=value` or a bare value. Only the subject may hold "=". */
export function splitAssignment(text: string): { subject?: string; value: string } {
  const at = text.lastIndexOf('=');
  return at < 0 ? { value: text } : { subject: text.slice(0, at), value: text.slice(at + 1) };
}

export function forEachClock<T>(values: readonly T[], flag: string, chain: MarkovRenewalChain): readonly T[] {
  const names = chain.axes.map(({ name }) => name);
  if (values.length === names.length) return values;
  const given = values.map((value) => value ?? 'none').join(',');
  throw unexpected(flag, given, `a number for each clock: ${names.join(', ')}`, 'SHAPE_MISMATCH');
}

export interface StartFlags {
  readonly initial?: string;
  readonly elapsed?: readonly number[];
}

/** The library's options for `--initial` and `--elapsed`, with a key for each that is given. */
export function readStart({ initial, elapsed }: StartFlags, chain: MarkovRenewalChain): StartOptions {
  return {
    ...(initial !== undefined && { initial: readInitial(initial, chain.states) }),
    ...(elapsed && { elapsed: forEachClock(elapsed, '--elapsed', chain) }),
  };
}

function readInitial(text: string, states: readonly string[]): StartOptions['initial'] {
  if (states.includes(text) || !text.includes('=')) return text;
  const shares = new Map<string, number | string>();
  for (const { subject, value } of readNames(text, '--initial').map(splitAssignment)) {
    if (subject === undefined || shares.has(subject)) {
      throw unexpected('--initial', text, 'one state, or different ones as in new=0.9,worn=0.1');
    }
    shares.set(subject, NUMBER.test(value) ? Number(value) : value);
  }
  return Object.fromEntries(shares);
}
