import { NO_LIMIT } from '../report/typed.js';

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

export function formatTick(value: number): string {
  return Math.abs(value) >= 1e3
    ? value.toLocaleString('en', { notation: 'compact', maximumSignificantDigits: 4 })
    : formatNumber(value);
}

/** A name cut to fit a drawing. */
export function shorten(name: string, length: number): string {
  const characters = [...name];
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : name;
}
