// Columns of dates. The order of day, month and year is decided for the whole column, never for a cell.
import { show, unexpected } from '../base/errors.js';
import { forEachOf } from './invalid-rows.js';
import { DATE_ORDERS, type DateOrder } from './options.js';
import type { DateUnit } from './spells.js';
import {
  ambiguousCell,
  badCell,
  citeCell,
  type Column,
  isDate,
  optionColumn,
  type Table,
  tidyName,
} from './table.js';
import { isMissing } from './words.js';

export const DAY = 86_400_000;
export const MILLISECONDS: Record<DateUnit, number> = {
  seconds: 1000,
  minutes: 60_000,
  hours: 3_600_000,
  days: DAY,
  weeks: 604_800_000,
  months: 2_629_800_000,
  years: 31_557_600_000,
};
/** The day that spreadsheets number 0, unless a workbook says otherwise. */
export const SPREADSHEET_EPOCH = -25_569 * DAY;
/** How programs show a 0 as a date: that day, the next two, and 1 January 1904. */
const ZERO_DAYS = [0, 1, 2, 1462].map((days) => SPREADSHEET_EPOCH + days * DAY);
const LONGEST_DATE = 80;
/** A long log has the same days over and over: this is enough for 90 years of them. */
const MOST_REMEMBERED = 2 ** 15;
/** How spreadsheets show a month. Only a whole column of them is taken so: one alone might be 19 March. */
const MONTH_AND_YEAR = /^(\p{L}{3,}\.?)(?:-| ?['’])(\d\d)$/u;
export const A_DATE = 'a date, such as "2024-12-31" or "31 Dec 2024 14:30"';
const ORDER_WORDS = { dmy: 'day, month, year', mdy: 'month, day, year', ymd: 'year, month, day' };
const TIME_OF_DAY =
  /(?:t|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt)?(?:([+-])(\d\d):?(\d\d)?)?$/;

/** What the table of a column of dates tells of it. */
type DateSource = Pick<Table, 'epoch' | 'invalid'>;

interface Moment {
  /** Milliseconds since 1970 under each of `DATE_ORDERS`, NaN where the cell is no date in that order. */
  readonly times: readonly number[];
  /** Whether a time of day has a zone; undefined for a bare date. */
  readonly zoned?: boolean;
}

/** Milliseconds since 1970, or NaN for a blank. A time without a zone is read as it stands, with no summer time. */
export function readDates(column: Column, order?: DateOrder, source: DateSource = {}): Float64Array {
  const rows = column.cells.length;
  let readings = DATE_ORDERS.map((name, at) => ({ name, at, times: new Float64Array(rows).fill(NaN) }));
  if (order !== undefined) readings = readings.filter(({ name }) => name === order);
  const isMonthly = column.cells.every(
    (cell) => isMissing(cell) || (typeof cell === 'string' && MONTH_AND_YEAR.test(cell)),
  );
  const remembered = new Map<unknown, Moment>();
  let decidingRow: number | undefined;
  let firstTime: { row: number; zoned: boolean } | undefined;
  forEachOf(rows, source, (row) => {
    const cell = column.cells[row];
    if (isMissing(cell)) return;
    const moment =
      remembered.get(cell) ??
      toMoment(isMonthly ? String(cell).replace(MONTH_AND_YEAR, '$1 1 $2') : cell, order, source.epoch);
    if (remembered.size < MOST_REMEMBERED) remembered.set(cell, moment);
    const { times, zoned } = moment;
    if (times.every(Number.isNaN)) throw badCell(column, row, A_DATE);
    const possible = readings.filter(({ at }) => !Number.isNaN(times[at]));
    if (possible.length === 0) {
      const reason =
        decidingRow === undefined ? 'as options.dateOrder says' : `like ${citeCell(column, decidingRow)}`;
      throw badCell(column, row, `a date in the order ${ORDER_WORDS[readings[0].name]}, ${reason}`);
    }
    if (possible.length < readings.length) [readings, decidingRow] = [possible, row];
    for (const reading of readings) reading.times[row] = times[reading.at];

    if (zoned === undefined) return;
    firstTime ??= { row, zoned };
    if (zoned === firstTime.zoned) return;
    throw badCell(
      column,
      row,
      `a time ${zoned ? 'without' : 'with'} a zone, like ${citeCell(column, firstTime.row)}`,
    );
  });

  const [chosen, ...others] = readings;
  for (const other of others) {
    const row = chosen.times.findIndex((time, at) => !Object.is(time, other.times[at]));
    if (row < 0) continue;
    const [one, another] = [chosen, other].map(({ times }) =>
      new Date(times[row]).toISOString().slice(0, 10),
    );
    const doubt = `which is ${one} if options.dateOrder is ${show(chosen.name)} and ${another} if it is ${show(other.name)}`;
    throw ambiguousCell(column, row, `${doubt}; set one`, 'dateOrder');
  }
  checkNoZeros(column, chosen.times, source);
  return chosen.times;
}

/** Such a day is a real one only among others of its time. */
function checkNoZeros(column: Column, times: Float64Array, source: DateSource): void {
  const isZero = (time: number): boolean => time < 0 && ZERO_DAYS.includes(time);
  if (!times.some(isZero) || times.some((time) => time < ZERO_DAYS[3] + 3650 * DAY && !isZero(time))) return;
  forEachOf(times.length, source, (row) => {
    if (isZero(times[row]))
      throw badCell(column, row, 'a real date or empty: that is how a 0 looks as a date');
  });
}

/** Several columns of one file, which settle the order of day and month together. */
export function readDateColumns(
  columns: readonly Column[],
  order: DateOrder | undefined,
  source: DateSource,
): Float64Array[] {
  const rows = columns[0].cells.length;
  const joined = {
    heading: columns[0].heading,
    cells: ([] as unknown[]).concat(...columns.map(({ cells }) => cells)),
    place: (at: number) => columns[Math.floor(at / rows)].place(at % rows),
  };
  const times = readDates(joined, order, source);
  return columns.map((_, c) => times.subarray(c * rows, (c + 1) * rows));
}

/** Whether a cell is a date, other than a spreadsheet's serial number, which could as well be a reading. */
export function isWrittenDate(cell: unknown): boolean {
  if (typeof cell !== 'string') return isDate(cell);
  return (
    !/^\d*[.,]?\d*$/.test(cell) &&
    !toMoment(cell.replace(MONTH_AND_YEAR, '$1 1 $2')).times.every(Number.isNaN)
  );
}

/** One date, given as an option. */
export function readDate(value: unknown, place: string, order?: DateOrder): number {
  if (toMoment(value, order).times.every(Number.isNaN)) throw unexpected(place, value, A_DATE);
  return readDates(optionColumn(place, value), order)[0];
}

function toMoment(cell: unknown, order?: DateOrder, epoch = SPREADSHEET_EPOCH): Moment {
  if (isDate(cell)) return { times: inAnyOrder(cell.getTime()) };
  const written = typeof cell === 'string' || typeof cell === 'number' ? String(cell) : '';
  if (written.length > LONGEST_DATE) return { times: inAnyOrder(NaN) };
  const text = tidyName(written).toLowerCase();
  if (/^(\d{5}|2958465)([.,]\d+)?$/.test(text)) {
    // A spreadsheet's serial number, whose fraction is good to the second.
    return {
      times: inAnyOrder(epoch + 1000 * Math.round(Number(text.replace(',', '.')) * 86_400)),
    };
  }
  const clock = text.includes(':') ? TIME_OF_DAY.exec(text) : null;
  if (clock === null) return { times: toDays(text, order) };
  const sinceMidnight = toTimeOfDay(clock);
  const times = toDays(text.slice(0, clock.index), order).map((day) => day + sinceMidnight);
  return { times, zoned: (clock[5] ?? clock[6]) !== undefined };
}

function toTimeOfDay([
  ,
  hour,
  minute,
  second = '0',
  half,
  ,
  sign,
  zoneHour = '0',
  zoneMinute = '0',
]: string[]): number {
  const hours = half === undefined ? Number(hour) : (Number(hour) % 12) + (half === 'p' ? 12 : 0);
  const seconds = Number(second.replace(',', '.'));
  const milliseconds = (hours * 60 + Number(minute)) * 60_000 + Math.round(seconds * 1000);
  if (milliseconds > DAY || Number(minute) > 59 || seconds >= 61 || (half && Number(hour) > 12)) return NaN;
  return milliseconds - (sign === '-' ? -1 : 1) * (Number(zoneHour) * 60 + Number(zoneMinute)) * 60_000;
}

/** The start of a day under each of `DATE_ORDERS`. */
function toDays(text: string, order?: DateOrder): number[] {
  const bare = text
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /, '')
    .replace(/(\d)(st|nd|rd|th|er)\b| (of|de)(?= )/g, '$1')
    .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
  const parts = /[^\p{L}\d ,./年月日–-]/u.test(bare) ? [] : (bare.match(/\d+|\p{Script=Latin}+/gu) ?? []);
  const [a, b, c] = parts;
  const isYear = (part: string): boolean => /^\d{4}$/.test(part);
  const isWord = (part: string): boolean => !/^\d/.test(part);
  if (parts.length === 2 && isYear(a)) return inAnyOrder(toDay(a, b, '1'));
  if (parts.length === 2 && isYear(b)) return inAnyOrder(toDay(b, a, '1'));
  if (parts.length !== 3) return inAnyOrder(NaN);
  if (isYear(a)) return inAnyOrder(toDay(a, b, c));
  if (isWord(a)) return inAnyOrder(toDay(c, a, b));
  if (isWord(b)) return inAnyOrder(order === 'ymd' && !isYear(c) ? toDay(a, b, c) : toDay(c, b, a));
  return [toDay(c, b, a), toDay(c, a, b), toDay(a, b, c)];
}

function toDay(yearText: string, monthText: string, dayText: string): number {
  // The later years are those of placeholders for an open end.
  if (!/^(\d\d|[12]\d{3}|3000|4712|9999)$/.test(yearText) || !/^\d\d?$/.test(dayText)) return NaN;
  const written = Number(yearText);
  const year = yearText.length === 4 ? written : written + (written < 69 ? 2000 : 1900);
  const month = /^\d\d?$/.test(monthText) ? Number(monthText) - 1 : monthNamed(monthText);
  const time = Date.UTC(year, month, Number(dayText));
  return new Date(time).getUTCMonth() === month ? time : NaN; // 30 February rolls over into March
}

let monthsByName: Map<string, number> | undefined;

/** The month, from 0, whose name in a western European language starts with these three or more letters. */
function monthNamed(word: string): number {
  if (monthsByName === undefined) {
    monthsByName = new Map([
      ['mrz', 2],
      ['mrt', 2],
    ]);
    for (const language of ['en', 'de', 'fr', 'es', 'it', 'pt', 'nl']) {
      const format = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC' });
      for (let month = 0; month < 12; month++) {
        const name = format.format(Date.UTC(2000, month)).toLowerCase();
        for (let length = 3; length <= name.length; length++) {
          const start = name.slice(0, length);
          monthsByName.set(start, (monthsByName.get(start) ?? month) === month ? month : NaN); // "jui"
        }
      }
    }
  }
  return monthsByName.get(word) ?? NaN;
}

function inAnyOrder(time: number): number[] {
  return [time, time, time];
}
