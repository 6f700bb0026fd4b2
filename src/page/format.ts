import { NO_LIMIT } from '../report/typed.js';

const MOST_LISTED = 8;

/** A number for people to read. Downloads keep every digit. */
export function formatNumber(value: number, digits = 5): string {
  if (Number.isNaN(value)) return '–';
  const size = Math.abs(value);
  if (size === 0) return '0';
  if (size < 1e-4 || (size >= 1e12 && size < Infinity)) {
    return Number(value.toPrecision(digits)).toExponential();
  }
  // A large number keeps its whole part, as zeros in place of digits would pass for exact.
  return value.toLocaleString(
    'en',
    size >= 10 ** digits ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits },
  );
}

/** A value of a figure. Transforms leave errors of about 1e-15 whatever the value, so those digits are not shown. */
export function formatValue(value: number): string {
  return formatNumber(Math.abs(value) < 1e-4 ? Number(value.toFixed(12)) : value);
}

export function formatLimit(value: number): string {
  return value === Infinity ? NO_LIMIT : formatNumber(value, 7);
}

/** A name cut to fit a drawing. */
export function shorten(name: string, length: number): string {
  const characters = [...name];
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : name;
}

/** The smallest of 1, 2 and 5 times a power of ten that is at least `value`. */
export function roundUp(value: number): number {
  const power = Math.floor(Math.log10(value));
  return [1, 2, 5, 10, 20].map((digit) => Number(`${digit}e${power}`)).find((x) => x >= value) ?? value;
}

/** Such as "a, b and c". */
export function listOf(
  items: readonly string[],
  type: 'conjunction' | 'disjunction' = 'conjunction',
): string {
  const shown = items.length > MOST_LISTED ? items.slice(0, MOST_LISTED - 1) : items;
  const rest = items.length > shown.length ? [`${items.length - shown.length} more`] : [];
  return new Intl.ListFormat('en-GB', { type }).format([...shown, ...rest]);
}

/** Such as "1 unit" and "1,200 units". */
export function countOf(count: number, one: string, several = `${one}s`): string {
  return `${formatNumber(count)} ${count === 1 ? one : several}`;
}

/** A clock's name after a number. One that is no unit, such as "age" or "t1", is set apart. */
export function asUnit(clock: string): string {
  return /^(\p{L}+s|km|h|mi|min)$/iu.test(clock) ? clock : `(${clock})`;
}

/** Such as "84 months or 250,000 miles". A clock with no limit is left out. */
export function timeInWords(clocks: readonly string[], time: readonly number[]): string {
  const parts = clocks.flatMap((clock, u) =>
    time[u] < Infinity ? `${formatLimit(time[u])} ${asUnit(clock)}` : [],
  );
  return listOf(parts, 'disjunction') || 'all time';
}
