import { type ErrorCode, MarkovRenewalError, show, unexpected } from './errors.js';

/** An object whose keys are all among `keys`. */
export function checkRecord(
  value: unknown,
  place: string,
  keys: readonly string[],
  code: ErrorCode = 'INVALID_ARGUMENT',
): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw unexpected(place, value, 'an object', code);
  }
  for (const key of Object.keys(value)) if (!keys.includes(key)) throw unknownName(place, 'key', key, keys);
  return value as Record<string, unknown>;
}

/** A finite number that `accepts` agrees to; `expected` says which in words. */
export function checkNumber(
  value: unknown,
  place: string,
  expected = 'a finite number',
  accepts: (value: number) => boolean = () => true,
  code: ErrorCode = 'INVALID_ARGUMENT',
): number {
  if (typeof value !== 'number') throw unexpected(place, value, expected, code);
  if (!Number.isFinite(value)) throw unexpected(place, value, expected, 'NOT_FINITE');
  if (!accepts(value)) throw unexpected(place, value, expected, code);
  return value;
}

/** A whole number from `least` to `most`. */
export function checkInteger(
  value: unknown,
  place: string,
  least = 0,
  most = Infinity,
  code: ErrorCode = 'INVALID_ARGUMENT',
): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= least && value <= most)
    return value;
  const range = most < Infinity ? ` from ${least} to ${most}` : least > -Infinity ? `, ${least} or more` : '';
  throw unexpected(place, value, `a whole number${range}`, code);
}

/** One of a few fixed words. */
export function checkChoice<T extends string>(
  value: unknown,
  place: string,
  choices: readonly T[],
  code?: ErrorCode,
): T {
  if (choices.includes(value as T)) return value as T;
  throw unexpected(place, value, `one of ${choices.map((choice) => show(choice)).join(', ')}`, code);
}

/** A list in a model, with `length` items where that is given. */
export function listOf<T>(
  value: unknown,
  place: string,
  check: (item: unknown, place: string) => T,
  length?: number,
): T[] {
  if (Array.isArray(value) && value.length === (length ?? value.length))
    return Array.from(value, (item, n) => check(item, `${place}[${n}]`));
  throw unexpected(
    place,
    value,
    length === undefined ? 'an array' : `an array of ${length}`,
    'INVALID_MODEL',
  );
}

/** A string in a model. */
export function checkText(value: unknown, place: string): string {
  if (typeof value === 'string') return value;
  throw unexpected(place, value, 'a string', 'INVALID_MODEL');
}

/** Refuses a name that comes twice in a list of a model. */
export function checkDistinct(names: readonly string[], place: string): void {
  const repeat = names.findIndex((name, n) => names.indexOf(name) < n);
  if (repeat < 0) return;
  const expected = `different from ${place}[${names.indexOf(names[repeat])}]`;
  throw unexpected(`${place}[${repeat}]`, names[repeat], expected, 'INVALID_MODEL');
}

/** The refusal of a name that is not among `known`, with the nearest one where it looks like a slip. */
export function unknownName(
  place: string,
  kind: string,
  name: unknown,
  known: readonly string[],
): MarkovRenewalError {
  const nearest = typeof name === 'string' ? nearestName(name, known) : undefined;
  const hint =
    nearest === undefined ? `expected one of ${listNames(known)}.` : `did you mean ${show(nearest)}?`;
  return new MarkovRenewalError('UNKNOWN_NAME', `${place} has the unknown ${kind} ${show(name)}; ${hint}`);
}

function listNames(names: readonly string[]): string {
  const shown = names.slice(0, 20).map((name) => show(name));
  return shown.join(', ') + (names.length > shown.length ? ', …' : '');
}

function nearestName(name: string, known: readonly string[]): string | undefined {
  if (name.length > 100) return undefined;
  let nearest: string | undefined;
  let least = Math.floor(name.length / 2) + 1;
  for (const candidate of known) {
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest;
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(above[j] + (a[i] === b[j] ? 0 : 1), above[j + 1] + 1, row[j] + 1));
    }
    above = row;
  }
  return above[b.length];
}
