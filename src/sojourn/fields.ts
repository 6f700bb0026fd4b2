// Checks on the single values and lists of a sojourn model.
import { checkNumber } from '../base/checks.js';
import { MarkovRenewalError, unexpected } from '../base/errors.js';
import { total } from '../math/sums.js';

/** The numbers that a parameter may take, in words and as a test. */
export type Range = readonly [expected: string, accepts: (value: number) => boolean];

export const ANY: Range = ['a finite number', () => true];
export const POSITIVE: Range = ['a number above 0', (value) => value > 0];
export const NOT_NEGATIVE: Range = ['a number, 0 or more', (value) => value >= 0];

export function parseNumber(value: unknown, place: string, [expected, accepts]: Range): number {
  return checkNumber(value, place, expected, accepts, 'INVALID_MODEL');
}

const FRACTION = /^\s*(\d+(?:\.\d+)?)\s*\/\s*(\d+(?:\.\d+)?)\s*$/;

/** A number from 0 to 1, which may be written as a fraction. */
export function parseProbability(value: unknown, place: string): number {
  const expected = 'a number from 0 to 1, or a fraction such as "1/3"';
  // A computed probability may pass 1 by a rounding error.
  const accepts = (number: number): boolean => number >= 0 && number <= 1 + 1e-12;
  if (typeof value !== 'string') return Math.min(parseNumber(value, place, [expected, accepts]), 1);
  const match = FRACTION.exec(value);
  const number = match ? Number(match[1]) / Number(match[2]) : NaN;
  if (!accepts(number)) throw unexpected(place, value, expected, 'INVALID_MODEL');
  return Math.min(number, 1);
}

/** A list that is not empty, each item parsed; `count` is its length where that is fixed. */
export function parseList<T>(
  value: unknown,
  place: string,
  parse: (item: unknown, place: string) => T,
  count?: number,
): T[] {
  if (!Array.isArray(value) || value.length === 0) {
    throw unexpected(place, value, 'an array that is not empty', 'INVALID_MODEL');
  }
  if (count !== undefined && value.length !== count) {
    throw unexpected(place, value, `an array of length ${count}, not ${value.length}`, 'SHAPE_MISMATCH');
  }
  return Array.from(value, (item, i) => parse(item, `${place}[${i}]`));
}

/** A number for each axis; on one axis a bare number will do. */
export function parseVector(value: unknown, place: string, range: Range, axes?: number): number[] {
  if (typeof value === 'number' && (axes ?? 1) === 1) return [parseNumber(value, place, range)];
  return parseList(value, place, (item, where) => parseNumber(item, where, range), axes);
}

/** `count` probabilities that sum to 1 within 1e-4, rescaled to 1. */
export function parseWeights(value: unknown, place: string, count: number): number[] {
  const weights = parseList(value, place, parseProbability, count);
  const sum = total(weights);
  if (Math.abs(sum - 1) > 1e-4 + 1e-12) {
    throw new MarkovRenewalError(
      'INVALID_MODEL',
      `${place} sum to ${Number(sum.toPrecision(10))}, but must sum to 1 within 1e-4.`,
    );
  }
  return weights.map((weight) => weight / sum);
}
