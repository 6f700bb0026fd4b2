import { withoutNoise } from '../formats/table.js';
import { type Rectangle, fitted, INK, line, MUTED, text, textWidth } from './svg.js';

export interface AxisScale {
  readonly low: number;
  readonly high: number;
  /** Where Infinity is drawn, on a scale that has it. */
  readonly infinity?: number;
  readonly ticks: readonly { readonly value: number; readonly label: string }[];
}

/** About `count` round ticks from `low` to `high`; whole ones only, where the values are. */
export function scaleOver(low: number, high: number, count: number, isWhole = false): AxisScale {
  return scaleWithStep(low, high, Math.max(roundStep((high - low) / count), isWhole ? 1 : 0));
}

/** A scale for the finite values, widened to round ends. It starts at 0 unless that would flatten the picture. */
export function valueScale(lists: readonly Iterable<number>[], count: number): AxisScale {
  let [least, most] = [Infinity, -Infinity];
  for (const list of lists) {
    for (const value of list) {
      if (!Number.isFinite(value)) continue;
      if (value < least) least = value;
      if (value > most) most = value;
    }
  }
  const size = Math.max(Math.abs(least), Math.abs(most));
  if (least > most || size < 1e-300) return scaleOver(0, 1, count);
  // Rounding errors on a constant are not worth a scale of their own.
  if (most - least > size / 2 || most - least < 1e-11 * size)
    [least, most] = [Math.min(least, 0), Math.max(most, 0)];
  const step = roundStep((most - least) / count);
  return scaleWithStep(step * Math.floor(least / step + 1e-6), step * Math.ceil(most / step - 1e-6), step);
}

/** At the end of an axis, in units of length: a break, and then the stretch that stands for Infinity. */
export const [BREAK, ENDLESS] = [32, 28];

/** The scale with a place for Infinity, set apart at the end of an axis of so many units of `length`. */
export function withInfinity({ low, high, ticks }: AxisScale, length: number): AxisScale {
  const unit = (high - low) / (length - BREAK - ENDLESS);
  return {
    low,
    high: high + (BREAK + ENDLESS) * unit,
    infinity: high + (BREAK + ENDLESS / 2) * unit,
    ticks: [...ticks, { value: Infinity, label: 'no limit' }],
  };
}

/** Where a value lies on a scale, from 0 to 1. */
export function share({ low, high, infinity = Infinity }: AxisScale, value: number): number {
  return (Math.min(value, infinity) - low) / (high - low);
}

/** A number's digits, with commas between the thousands. */
export function grouped(digits: string): string {
  return digits.replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

export function labelWidth({ ticks }: AxisScale): number {
  return Math.max(0, ...ticks.map(({ label }) => textWidth(label, 11)));
}

/** The room that `leftAxis` needs. */
export function leftAxisWidth(scale: AxisScale): number {
  return labelWidth(scale) + 32;
}

export const BOTTOM_AXIS_HEIGHT = 42;

/** Ticks under a box; with a `name`, their labels too. */
export function bottomAxis({ x, y, width, height }: Rectangle, scale: AxisScale, name?: string): string {
  const base = y + height;
  const ticks = scale.ticks.map(({ value, label }) => {
    const at = x + width * share(scale, value);
    const number = text(at, base + 17, label, { 'text-anchor': 'middle', 'font-size': 11, fill: MUTED });
    return line(at, base, at, base + 4, MUTED) + (name === undefined ? '' : number);
  });
  if (name === undefined) return ticks.join('');
  return ticks.join('') + text(x + width / 2, base + 35, fitted(name, width), { 'text-anchor': 'middle' });
}

/** Ticks to the left of a box; with a `name`, their labels too. */
export function leftAxis({ x, y, height }: Rectangle, scale: AxisScale, name?: string): string {
  const ticks = scale.ticks.map(({ value, label }) => {
    const at = y + height * (1 - share(scale, value));
    const number = text(x - 7, at + 4, label, { 'text-anchor': 'end', 'font-size': 11, fill: MUTED });
    return line(x - 4, at, x, at, MUTED) + (name === undefined ? '' : number);
  });
  if (name === undefined) return ticks.join('');
  return ticks.join('') + upright(x - labelWidth(scale) - 17, y + height / 2, fitted(name, height));
}

/** Words that read upwards, centred on a point. */
export function upright(x: number, y: number, words: string): string {
  return text(-y, x, words, { transform: 'rotate(-90)', 'text-anchor': 'middle', fill: INK });
}

function scaleWithStep(low: number, high: number, step: number): AxisScale {
  const first = Math.ceil(low / step - 1e-6);
  const values = Array.from({ length: Math.floor(high / step + 1e-6) - first + 1 }, (_, n) =>
    withoutNoise((first + n) * step + 0),
  );
  const size = Math.max(Math.abs(low), Math.abs(high));
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const labelOf = (value: number): string => {
    if (size < 1e-3 || size >= 1e9) return value === 0 ? '0' : value.toExponential();
    return grouped(value.toFixed(decimals));
  };
  return { low, high, ticks: values.map((value) => ({ value, label: labelOf(value) })) };
}

/** 1, 2 or 5 times a power of ten, whichever is nearest in ratio. */
function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  const digit = rough / power;
  return power * (digit > Math.sqrt(50) ? 10 : digit > Math.sqrt(10) ? 5 : digit > Math.SQRT2 ? 2 : 1);
}
