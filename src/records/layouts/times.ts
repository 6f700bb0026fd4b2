// The times on a row that is one spell: its durations or dates, its late entry, its upper bounds and its truncation.
import { A_DATE, isWrittenDate, MILLISECONDS, readDateColumns } from '../dates.js';
import { forEachOf } from '../invalid-rows.js';
import { describeNumber } from '../numbers.js';
import type { ReadSettings } from '../options.js';
import { badCell, citeCell, type Column, columnOf, type Table } from '../table.js';
import { placeholderRows, readUntil, warnOfLateDates } from './calendar.js';
import { type ClockColumns, isUnread, numberClocks } from './clocks.js';

const NO_BOUND = /^\+?(inf(inity)?|∞)$/i;

/** Each list has a clock for each axis, or is empty. */
export interface RowTimes {
  readonly durations: readonly ClockColumns[];
  readonly entries: readonly ClockColumns[];
  readonly uppers: readonly ClockColumns[];
  readonly truncations: readonly ClockColumns[];
  /** The rows that ended after `until`, and so were running then; and those that had not begun. */
  readonly cut: ReadonlySet<number>;
  readonly unborn: ReadonlySet<number>;
  /** The blank cell that shows a row's spell to be still running: its end date, or all its upper bounds. */
  openAt(row: number): Column | undefined;
}

interface Calendar extends Pick<RowTimes, 'cut' | 'unborn'> {
  readonly clocks: readonly ClockColumns[];
  /** NaN where the end is open. */
  readonly ends: Float64Array;
}

export function readTimes(source: Table, settings: ReadSettings): RowTimes {
  const { axes, dates, entry = [], upper = [], truncation = [] } = settings;
  const table = { ...source, columns: new Map(source.columns) };
  for (const name of [...upper, ...truncation]) {
    const column = columnOf(source, name);
    table.columns.set(name, { ...column, cells: column.cells.map((cell) => (isNoBound(cell) ? '' : cell)) });
  }
  // Beside `dates`, the first clock's entry and bounds may be dates too.
  const dated = [entry[0], upper[0], truncation[0]].filter(
    (name) => dates && columnOf(table, name)?.cells.some(isWrittenDate),
  );
  const names = [...axes, ...entry, ...upper, ...truncation].filter((name) => !dated.includes(name));
  const clocks = new Map(
    numberClocks(table, names, 'duration', settings).map((clock, c) => [names[c], clock]),
  );
  const calendar = dates && readCalendar(table, [...dates, ...dated], settings);
  if (calendar) dated.forEach((name, c) => clocks.set(name, calendar.clocks[c + 1]));

  const pick = (list: readonly string[]): ClockColumns[] => list.flatMap((name) => clocks.get(name) ?? []);
  const [durations, uppers] = [[...(calendar?.clocks.slice(0, 1) ?? []), ...pick(axes)], pick(upper)];
  forEachOf(table.rows, table, (row) => {
    if (isUnread(durations, row) && isUnread(uppers, row))
      throw badCell(durations[0].column, row, describeNumber('duration'));
  });
  const { cut = new Set<number>(), unborn = new Set<number>() } = calendar ?? {};
  // The other clocks were read at the end, not on the day of `until`.
  for (const { readings } of durations.slice(1)) for (const row of cut) readings[row] = NaN;
  return {
    durations,
    entries: pick(entry),
    uppers,
    truncations: pick(truncation),
    cut,
    unborn,
    openAt(row) {
      if (uppers.length > 0) return isUnread(uppers, row) ? uppers[0].column : undefined;
      return calendar && Number.isNaN(calendar.ends[row]) ? durations[0].column : undefined;
    },
  };
}

function isNoBound(cell: unknown): boolean {
  return cell === Infinity || (typeof cell === 'string' && NO_BOUND.test(cell));
}

/** The time from the first column of dates to each of the others, of which the first is the end. */
function readCalendar(table: Table, names: readonly string[], settings: ReadSettings): Calendar {
  const [start, ...columns] = names.map((name) => columnOf(table, name));
  const [starts, ends, ...others] = readDateColumns([start, ...columns], settings.dateOrder, table);
  const [end] = columns;
  const until = readUntil(settings);
  const scale = MILLISECONDS[settings.dateUnit ?? 'days'];
  const entered = names[2] === settings.entry?.[0] ? others[0] : undefined;
  openPlaceholders(table, end, ends, starts);

  const durations = new Float64Array(table.rows);
  const [cut, unborn] = [new Set<number>(), new Set<number>()];
  forEachOf(table.rows, table, (row) => {
    const from = starts[row];
    if (Number.isNaN(from)) throw badCell(start, row, A_DATE);
    if (ends[row] < from) throw badCell(end, row, `no earlier than the start, ${citeCell(start, row)}`);
    if (Math.max(from, entered?.[row] || from) > until.last) unborn.add(row);
    else if (ends[row] > until.last) cut.add(row);
    const isOpen = cut.has(row) || (Number.isNaN(ends[row]) && settings.upper === undefined);
    if (isOpen && Number.isNaN(until.time)) {
      const expected =
        'a real date; for units still in service, give the last day of observation in options.until';
      throw badCell(end, row, expected, 'until');
    }
    durations[row] = Math.max((isOpen ? until.time : ends[row]) - from, 0) / scale;
  });
  warnOfLateDates(table, end, [...cut], 'each such unit was taken as still running on that day');
  warnOfLateDates(table, start, [...unborn], 'each such row was left out');

  // Observation that began before a unit's start saw the whole of its spell.
  const spans = others.map((list) => list.map((time, row) => Math.max(time - starts[row], 0) / scale));
  const clocks = [durations, ...spans].map((readings, c) => ({ column: columns[c], readings, scale: 1 }));
  return { clocks, ends, cut, unborn };
}

function openPlaceholders({ warnings }: Table, end: Column, ends: Float64Array, starts: Float64Array): void {
  const rows = placeholderRows(ends, starts);
  if (rows.length === 0) return;
  for (const row of rows) ends[row] = NaN;
  const text = `The end ${citeCell(end, rows[0])} was taken as a placeholder for a unit still in service, in ${rows.length} of ${ends.length} rows.`;
  warnings.add({ code: 'placeholder', text, column: end.heading, line: end.place(rows[0]).line });
}
