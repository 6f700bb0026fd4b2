import { html } from '../dom.js';
import { formatNumber, formatValue } from '../format.js';
import type { Figure } from '../protocol.js';
import { CURVE_COLOURS } from './charts.js';

/** A figure's values at an index on each drawn clock. With several curves it is their legend too. */
export function readOut({ drawn, held, layers }: Figure, at: readonly number[]): HTMLElement[] {
  const point = drawn.reduce((index, { times }, side) => index * times.length + at[side], 0);
  const place = [...drawn, ...held].map(
    ({ name, times }, side) => `${name} ${formatNumber(times[at[side] ?? 0], 7)}`,
  );
  const values = layers.map(({ to, values, errors }, n) => {
    const item = html('span', { class: 'value' }, html('b', {}, formatValue(values[point])));
    // A bound that is far below the last digit shown says nothing.
    if (errors && errors[point] > 1e-7 * Math.abs(values[point]) + 1e-12) {
      item.append(` ± ${formatNumber(errors[point], 2)}`);
    }
    if (layers.length > 1) item.prepend(html('i', { style: `background: ${CURVE_COLOURS[n]}` }), `${to} `);
    return item;
  });
  return [html('span', { class: 'place' }, place.join(', ')), ...values];
}
