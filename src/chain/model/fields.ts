// Checks on the single values of a model.
import { checkText, unknownName } from '../../base/checks.js';
import { MarkovRenewalError, unexpected } from '../../base/errors.js';
import { MAX_NESTING } from '../../base/limits.js';
import { sum } from '../../math/lists.js';

export function stateFinder(states: readonly string[]): (name: unknown, place: string) => number {
  const indices = new Map(states.map((name, i) => [name, i]));
  return (name, place) => {
    const index = indices.get(checkName(name, place));
    if (index === undefined) throw unknownName(place, 'state', name, states);
    return index;
  };
}

/** The sum of probabilities that must make 1. The slack beyond 1e-4 lets 0.3333 three times through. */
export function checkTotal(probabilities: readonly number[], subject: string): number {
  const total = sum(probabilities);
  if (Math.abs(total - 1) <= 1e-4 + 1e-12) return total;
  throw new MarkovRenewalError(
    'INVALID_MODEL',
    `${subject} sum to ${Number(total.toPrecision(10))}, but must sum to 1 within 1e-4.`,
  );
}

export function checkName(value: unknown, place: string): string {
  if (typeof value === 'string' && value !== '') return value;
  throw unexpected(place, value, 'a name: a string that is not empty', 'INVALID_MODEL');
}

export function optionalText(value: unknown, place: string): string | undefined {
  return value === undefined ? undefined : checkText(value, place);
}

/** A copy of an object whose content is not the chain's to read, if JSON would give the same one back. */
export function optionalJson(value: unknown, place: string): object | undefined {
  if (value === undefined || isRecord(value)) return copyJson(value, place, 1) as object | undefined;
  throw unexpected(place, value, 'an object', 'INVALID_MODEL');
}

function copyJson(value: unknown, place: string, depth: number): unknown {
  if (depth > MAX_NESTING) {
    throw new MarkovRenewalError(
      'LIMIT_EXCEEDED',
      `${place} is nested ${depth} deep, but the limit is ${MAX_NESTING}.`,
    );
  }
  if (Array.isArray(value))
    return Array.from(value, (item, n) => copyJson(item, `${place}[${n}]`, depth + 1));
  if (isRecord(value)) {
    const copies = Object.entries(value).map(([key, item]) => [
      key,
      copyJson(item, `${place}.${key}`, depth + 1),
    ]);
    return Object.fromEntries(copies);
  }
  if (value == null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value))
    return value;
  throw unexpected(place, value, 'a value that JSON can hold', 'INVALID_MODEL');
}

/** A plain object of any realm: not an array, a typed array, a Map or a Date. */
function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}
