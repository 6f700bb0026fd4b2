// Numbers as people type them into a form.

export const NO_LIMIT = 'no limit';

/** Thousands may be parted as the page prints them, or by spaces. 1,5 is no number: its comma is a decimal mark. */
const NUMBER = /^[+-]?(([1-9]\d{0,2}([, ]\d{3})+|\d+)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** The number if it is one, and otherwise the text, for the checks to refuse. */
export function typedNumber(text: string): number | string {
  const number = NUMBER.test(text) ? Number(text.replace(/[, ]/g, '')) : NaN;
  return Number.isFinite(number) ? number : text;
}

export function meansNoLimit(typed: number | string): boolean {
  return /^(no ?limit|none|unlimited|inf(inity)?|∞)$/i.test(String(typed));
}
