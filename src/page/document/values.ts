// Entries as numbers, with a fault for each that is not the number it should be.
import type { Notice } from '../../base/notice.js';
import { withoutNoise } from '../../formats/table.js';
import { meansNoLimit, NO_LIMIT, typedNumber } from '../../report/typed.js';
import type { Entries } from './work.js';

/** Why there is no result. `place` is the key of the control that is to blame, where one is. */
export interface Fault extends Notice {
  readonly place?: string;
}

/** A decimal has no need of that last 0, and in much of the world the point parts thousands. */
const POINTED_THOUSANDS = /^[1-9]\d{0,2}\.\d\d0$/;

/** The number if the text is plainly one, and otherwise the text. */
export function numberOrText(text: string): number | string {
  return POINTED_THOUSANDS.test(text.trim()) ? text : typedNumber(text.trim());
}

/** What to say of a number that can be read in two ways. */
export function ambiguityOf(text: string): string | undefined {
  const typed = text.trim();
  if (!POINTED_THOUSANDS.test(typed)) return undefined;
  return `${typed} can be read in two ways: type ${Number(typed)} or ${typed.replace('.', ',')}.`;
}

/** A model's probability, which may be written as "1/3". */
export function fractionOf(written: unknown): number {
  const [above, below = 1] = String(written).split('/').map(Number);
  return above / below;
}

/** A number as its field shows it. */
export function textOf(value: number): string {
  if (value === Infinity) return NO_LIMIT;
  return Number.isInteger(value) && value >= 1e4 && value < 1e15 ? value.toLocaleString('en') : String(value);
}

export class TypedValues {
  readonly faults: Fault[] = [];

  constructor(readonly entries: Entries) {}

  text(place: string): string {
    return this.entries[place]?.trim() ?? '';
  }

  number(place: string, expected = 'a number', accepts = (_value: number): boolean => true): number {
    const text = this.text(place);
    const value = numberOrText(text);
    if (typeof value === 'number' && accepts(value)) return value;
    const mistake = text === '' ? `Type ${expected}.` : `“${text}” is not ${expected}.`;
    return this.refuse(place, ambiguityOf(text) ?? mistake);
  }

  whole(place: string, least: number, most: number): number {
    const expected = `a whole number from ${least} to ${textOf(most)}`;
    return this.number(place, expected, (n) => Number.isInteger(n) && n >= least && n <= most);
  }

  /** Infinity for none. */
  limit(place: string): number {
    if (meansNoLimit(this.text(place))) return Infinity;
    return this.number(place, `a number above 0, or “${NO_LIMIT}”`, (limit) => limit > 0);
  }

  /** A blank is 0. */
  rate(place: string): number {
    const percent = /^(\d*\.?\d+) ?%$/.exec(this.text(place));
    if (percent) return withoutNoise(Number(percent[1]) / 100);
    return this.text(place) === '' ? 0 : this.number(place, 'a rate such as 0.004 or 0.4%', (x) => x >= 0);
  }

  refuse(place: string, text: string): number {
    this.faults.push({ place, text });
    return NaN;
  }
}
