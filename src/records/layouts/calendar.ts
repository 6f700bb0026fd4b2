// The day on which observation ended, and dates that lie beyond it.
import { DAY, readDate } from '../dates.js';
import type { ReadSettings } from '../options.js';
import { citeCell, type Column, isDate, type Table } from '../table.js';

/** Databases mark an open end with a day such as 2099-12-31 or 9999-12-31: from this one on, and long after any other. */
const FAR = /* @__PURE__ */ Date.UTC(2049, 0, 1);
const LONG = 15 * 365 * DAY;
const MOST_PLACEHOLDERS = 3;

/** Both are NaN where the options give no day. */
export interface Until {
  /** When the units that were still running are censored. */
  readonly time: number;
  /** The last moment that was observed: with no time of day, the end of that day. */
  readonly last: number;
}

export function readUntil({ until, dateOrder }: ReadSettings): Until {
  if (until === undefined) return { time: NaN, last: NaN };
  const time = readDate(until, 'options.until', dateOrder);
  const isWholeDay = time % DAY === 0 && (isDate(until) || !String(until).includes(':'));
  return { time, last: isWholeDay ? time + DAY - 1 : time };
}

/** The rows of `ends` that hold a placeholder. `others` are more dates of the file. */
export function placeholderRows(ends: Float64Array, others: Float64Array = ends): number[] {
  const rows: number[] = [];
  let [latest, nearest] = [-Infinity, Infinity];
  ends.forEach((time, row) => {
    if (time >= FAR) {
      rows.push(row);
      nearest = Math.min(nearest, time);
    } else if (time > latest) latest = time;
    if (others[row] > latest && (others !== ends || time < FAR)) latest = others[row];
  });
  const isApart = nearest - latest > LONG && new Set(rows.map((row) => ends[row])).size <= MOST_PLACEHOLDERS;
  return isApart ? rows : [];
}

/** `outcome` says what became of the rows whose dates are after `until`. */
export function warnOfLateDates(
  { warnings }: Table,
  column: Column,
  rows: readonly number[],
  outcome: string,
): void {
  if (rows.length === 0) return;
  const [count, { line }] = [
    rows.length === 1 ? '1 date is' : `${rows.length} dates are`,
    column.place(rows[0]),
  ];
  const text = `${count} after options.until, first ${citeCell(column, rows[0])}; ${outcome}.`;
  warnings.add({ code: 'after-until', text, option: 'until', column: column.heading, line });
}
