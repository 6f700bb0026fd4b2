import { type Child, html } from '../dom.js';
import { formatLimit, formatNumber, formatValue } from '../format.js';
import type { Figure } from '../protocol.js';
import { CURVE_COLOURS } from './charts.js';

/** A figure's values at an index on each drawn clock. With several curves it is their legend too. */
export function readOut({ drawn, held, layers }: Figure, at: readonly number[]): HTMLElement[] {
  const point = drawn.reduce((index, { times }, side) => index * times.length + at[side], 0);
  const place = [...drawn, ...held].map(
    ({ name, times }, side) => `${name} = ${formatLimit(times[at[side] ?? 0])}`,
  );
  const values = layers.map(({ to, values, errors }, n) => {
    const item = html('span', { class: 'value' }, ...withBound(values[point], errors[point]));
    if (layers.length > 1) item.prepend(html('i', { style: `background: ${CURVE_COLOURS[n]}` }), `${to} `);
    return item;
  });
  return [html('span', { class: 'place' }, place.join(', ')), ...values];
}

/** A bound is shown where it comes near the digits shown, and the value then has the digits to bear it out. */
export function withBound(value: number, error: number): Child[] {
  const lastDigit = Math.min(10 ** (Math.floor(Math.log10(Math.abs(value))) - 4), 1);
  if (error <= lastDigit / 5 + 1e-12) return [html('b', {}, formatValue(value))];
  const digits = Math.ceil(Math.log10(Math.abs(value) / error)) + 2;
  return [html('b', {}, formatNumber(value, Math.max(digits, 2))), ` ± ${formatNumber(error, 2)}`];
}
