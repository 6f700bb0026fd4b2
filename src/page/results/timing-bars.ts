import { html } from '../dom.js';
import { formatNumber } from '../format.js';
import type { Timing } from '../protocol.js';

export function timingBars(timing: Timing | string): Node[] {
  if (typeof timing === 'string') return [html('p', { class: 'warning' }, timing)];
  const { points, wasm, ts, difference } = timing;
  const longest = Math.max(ts, wasm ?? 0) || 1;
  const bar = (backend: string, label: string, time: number | undefined): HTMLElement =>
    html(
      'div',
      { class: `bar ${backend}` },
      html('span', {}, label),
      html('b', {}, time === undefined ? 'not available here' : `${formatNumber(time, 3)} ms`),
      html('i', { style: `width: ${(100 * (time ?? 0)) / longest}%` }),
    );
  const gap = difference ? `differ by at most ${formatNumber(difference, 2)}` : 'are identical';
  const agreement = difference === undefined ? '' : ` The results ${gap}.`;
  return [
    bar('wasm', 'WebAssembly', wasm),
    bar('ts', 'TypeScript', ts),
    html('p', { class: 'hint' }, `On ${formatNumber(points)} points, in this browser.${agreement}`),
  ];
}
