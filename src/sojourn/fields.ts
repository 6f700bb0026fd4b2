// Checks on the single values and lists of a sojourn model.
import { checkNumber } from '../base/checks.js';
import { MarkovRenewalError, unexpected } from '../base/errors.js';
import { total } from '../math/sums.js';

/** The numbers that a parameter may take. */
export interface Range {
  readonly words: string;
  readonly least?: number;
  readonly above?: number;
  readonly most?: number;
  readonly below?: number;
  readonly whole?: boolean;
  /** Whether it is a probability, which may be written as a fraction. */
  readonly isProbability?: boolean;
}

/** The largest correlation allowed: the work grows without bound as it nears 1. */
export const MOST_DEPENDENT = 0.9999;

export const ANY: Range = { words: 'a finite number' };
export const POSITIVE: Range = { words: 'a number above 0', above: 0 };
export const NOT_NEGATIVE: Range = { words: 'a number, 0 or more', least: 0 };
export const POISSON_MEAN: Range = { words: 'a number from 0 to 1e12', least: 0, most: 1e12 };
/** Of a gamma distribution. Below this range the upper tail, itself about as small as the shape, loses its digits. */
export const SHAPE: Range = { words: 'a number from 1e-4 to 1e12', least: 1e-4, most: 1e12 };
export const SUCCESS: Range = { words: 'a probability above 0', above: 0, most: 1, isProbability: true };
export const BELOW_ONE: Range = { words: 'a probability below 1', least: 0, below: 1, isProbability: true };
/** A computed probability may pass 1 by a rounding error. */
const PROBABILITY: Range = {
  words: 'a number from 0 to 1, or a fraction such as "1/3"',
  least: 0,
  most: 1 + 1e-12,
};

export function isInRange(value: number, range: Range): boolean {
  const { least = -Infinity, above = -Infinity, most = Infinity, below = Infinity, whole } = range;
  return value >= least && value > above && value <= most && value < below && (!whole || value % 1 === 0);
}

export function parseNumber(value: unknown, place: string, range: Range): number {
  const number = range.isProbability ? parseProbability(value, place) : value;
  return checkNumber(number, place, range.words, (x) => isInRange(x, range), 'INVALID_MODEL');
}

const FRACTION = /^\s*(\d+(?:\.\d+)?)\s*\/\s*(\d+(?:\.\d+)?)\s*$/;

/** A number from 0 to 1, which may be written as a fraction. */
export function parseProbability(value: unknown, place: string): number {
  if (typeof value !== 'string') return Math.min(parseNumber(value, place, PROBABILITY), 1);
  const match = FRACTION.exec(value);
  const number = match ? Number(match[1]) / Number(match[2]) : NaN;
  if (!isInRange(number, PROBABILITY)) throw unexpected(place, value, PROBABILITY.words, 'INVALID_MODEL');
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
