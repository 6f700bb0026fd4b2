// The warranty's cost with the question that it answers, and the forecast by period.
import { hint } from '../controls/fields.js';
import { inLabels } from '../controls/labels.js';
import { headings, html, picture, table } from '../dom.js';
import { formatNumber } from '../format.js';
import type { Claims, Price } from '../protocol.js';
import { download } from './download.js';
import { withBound } from './read-out.js';

export function priceReport(price: Price | string): HTMLElement[] {
  if (typeof price === 'string') return [html('p', { class: 'warning' }, inLabels(price))];
  const { value, error, interval, isCount, limits, facts } = price;
  const bounds =
    typeof interval === 'object'
      ? `${formatNumber(interval.lower, 4)} to ${formatNumber(interval.upper, 4)}`
      : (interval ?? '…');
  const terms = [['95% interval', inLabels(bounds)], ['limits', limits], ...facts];
  return [
    html('h3', {}, isCount ? 'Mean claims a unit' : 'Mean cost a unit'),
    html('p', { class: 'large' }, ...withBound(value, error)),
    html('dl', {}, ...terms.flatMap(([heading, words]) => [html('dt', {}, heading), html('dd', {}, words)])),
  ];
}

export function claimsReport(claims: Claims | string): HTMLElement[] {
  if (typeof claims === 'string') return [html('p', { class: 'warning' }, inLabels(claims))];
  const { times, axis, value, total, lower, upper } = claims.forecast;
  const rows = times.map((time, p) => [
    time,
    claims.forecast.claims.value[p],
    value[p],
    total[p],
    lower[p],
    upper[p],
  ]);
  const button = html('button', { type: 'button', 'aria-label': 'The forecast as CSV' }, 'CSV');
  button.onclick = () => download('forecast.csv', 'text/csv', [claims.csv]);
  const head = headings(`Up to ${axis}`, 'Claims', 'Cost', 'Running total', 'Lower', 'Upper');
  return [
    picture(claims.svg, 'The forecast by period, and its running total'),
    html(
      'details',
      {},
      html('summary', {}, 'The table by period'),
      table(
        'The forecast',
        head,
        rows.map((row) => row.map((x) => formatNumber(x, 4))),
      ),
      hint('The fleet’s actual running total lies between the last two, with a chance of 95%.'),
      button,
    ),
  ];
}
