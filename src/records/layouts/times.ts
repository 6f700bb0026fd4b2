// The times on a row that is one spell: its durations or dates, its late entry and its upper bounds.
import { A_DATE, isWrittenDate, MILLISECONDS, readDate, readDateColumns } from '../dates.js';
import { describeNumber } from '../numbers.js';
import type { Settings } from '../options.js';
import { badCell, citeCell, type Column, columnOf, type Table } from '../table.js';
import { type Clock, isUnread, numberClocks } from './clocks.js';

const NO_BOUND = /^\+?(inf(inity)?|∞)$/i;

/** Each list has a clock for each axis, or is empty. */
export interface Times {
  readonly durations: readonly Clock[];
  readonly entries: readonly Clock[];
  readonly uppers: readonly Clock[];
  /** The blank cell that shows a row's spell to be still running: its end date, or all its upper bounds. */
  openAt(row: number): Column | undefined;
}

export function readTimes(source: Table, settings: Settings): Times {
  const { axes, dates, entry = [], upper = [] } = settings;
  const table = { ...source, columns: new Map(source.columns) };
  for (const name of upper) {
    const column = columnOf(source, name);
    table.columns.set(name, { ...column, cells: column.cells.map((cell) => (isNoBound(cell) ? '' : cell)) });
  }
  // Beside `dates`, the first clock's entry and upper bound may be dates too.
  const dated = [entry[0], upper[0]].filter(
    (name) => dates && columnOf(table, name)?.cells.some(isWrittenDate),
  );
  const names = [...axes, ...entry, ...upper].filter((name) => !dated.includes(name));
  const clocks = new Map(
    numberClocks(table, names, 'duration', settings).map((clock, c) => [names[c], clock]),
  );
  const calendar = dates && readCalendar(table, [...dates, ...dated], settings);
  dated.forEach((name, c) => calendar && clocks.set(name, calendar.clocks[c + 1]));

  const pick = (list: readonly string[]): Clock[] => list.flatMap((name) => clocks.get(name) ?? []);
  const [durations, uppers] = [[...(calendar?.clocks.slice(0, 1) ?? []), ...pick(axes)], pick(upper)];
  for (let row = 0; row < table.rows; row++) {
    if (!isUnread(durations, row) || !isUnread(uppers, row)) continue;
    throw badCell(durations[0].column, row, describeNumber('duration'));
  }
  return {
    durations,
    entries: pick(entry),
    uppers,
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
function readCalendar(
  table: Table,
  names: readonly string[],
  settings: Settings,
): { clocks: Clock[]; ends: Float64Array } {
  const [start, ...columns] = names.map((name) => columnOf(table, name));
  const [starts, ...times] = readDateColumns([start, ...columns], settings.dateOrder);
  const until =
    settings.until === undefined ? NaN : readDate(settings.until, 'options.until', settings.dateOrder);
  const scale = MILLISECONDS[settings.dateUnit ?? 'days'];
  const [end, ends] = [columns[0], times[0]];

  const durations = starts.map((from, row) => {
    if (Number.isNaN(from)) throw badCell(start, row, A_DATE);
    if (from > until || ends[row] > until) {
      throw badCell(
        from > until ? start : end,
        row,
        `no later than options.until, ${new Date(until).toISOString()}`,
      );
    }
    if (ends[row] < from) throw badCell(end, row, `no earlier than the start, ${citeCell(start, row)}`);
    if (!Number.isNaN(ends[row]) || settings.upper !== undefined) return (ends[row] - from) / scale;
    if (!Number.isNaN(until)) return (until - from) / scale;
    throw badCell(
      end,
      row,
      'a date; for units still in service, give the last day of observation in options.until',
    );
  });
  // Observation that began before a unit's start saw the whole of its spell.
  const others = times
    .slice(1)
    .map((list) => list.map((time, row) => Math.max(time - starts[row], 0) / scale));
  return {
    clocks: [durations, ...others].map((readings, c) => ({ column: columns[c], readings, scale: 1 })),
    ends,
  };
}
