import { headings, html, table } from '../dom.js';
import { formatNumber } from '../format.js';
import type { MomentRow, Question } from '../protocol.js';

/** The mean and spread on every clock, and the correlation between the two that are drawn. */
export function momentsTable(
  rows: readonly MomentRow[],
  { limits, drawn }: Question<number>,
  note?: string,
): Node[] {
  const clocks = [...limits.keys()];
  const [u, v] = drawn.map((name) => clocks.indexOf(name));
  const pair = clocks.length > 2 ? `\n${drawn.join(' and ')}` : '';
  const head = headings(
    'Time',
    'Chance\nit ends',
    ...clocks.flatMap((clock) => [`Mean\n${clock}`, `SD\n${clock}`]),
    ...(v === undefined ? [] : [`Correlation${pair}`]),
  );
  const body = rows.map(({ label, moments }) => {
    if (typeof moments === 'string')
      return [label, html('td', { colspan: head.length - 1, class: 'reason' }, moments)];
    const { probability, mean, covariance, correlation } = moments;
    const spreads = mean.flatMap((value, w) => [value, Math.sqrt(covariance[w][w])]);
    const numbers = [probability, ...spreads, ...(v === undefined ? [] : [correlation[u][v]])];
    return [label, ...numbers.map((value) => formatNumber(value))];
  });
  return [table('Moments', head, body), ...(note ? [html('p', { class: 'hint' }, note)] : [])];
}
