// A Nevada chart: a row for each period's shipments, and a column for each period's returns. The columns are periods of
// the calendar, so that each row starts further to the right, or else periods in service, so that each ends sooner.
import { MarkovRenewalError, show } from '../../base/errors.js';
import { SHIPMENTS_COLUMN } from '../columns.js';
import { isWrittenDate, readDates } from '../dates.js';
import { checkColumn } from '../error-cells.js';
import { describeNumber, readNumbers } from '../numbers.js';
import type { ReadSettings } from '../options.js';
import type { Spell } from '../spells.js';
import { badCell, citePlace, type Column, columnOf, foldHeading, type Place, type Table } from '../table.js';
import { ONLY_STATE } from '../words.js';
import { checkAges, checkNoSumRow, findCover, periodColumns, warnOfRunningTotals } from './nevada-extras.js';
import { makeSpell, type LayoutReading, withCount } from './reading.js';

/** The columns in which a row's units were in service. `first` is below 0 where that began before the chart does. */
interface MonthSpan {
  readonly first: number;
  readonly end: number;
}

interface Chart {
  readonly table: Table;
  readonly labels: Column | undefined;
  readonly periods: readonly Column[];
  /** By row and then by period; NaN for a blank. */
  readonly returns: readonly (readonly number[])[];
}

export function readNevada(table: Table, settings: ReadSettings): LayoutReading {
  const shipments = columnOf(table, SHIPMENTS_COLUMN);
  const [labels, ...rest] = table.others;
  const periods = periodColumns(table, shipments, rest);
  if (periods.length === 0) {
    throw new MarkovRenewalError(
      'INVALID_DATA',
      `No column follows ${show(shipments.heading)}, but a Nevada chart has one there for each period's returns.`,
    );
  }
  for (const column of periods) checkColumn(table, column);
  const [shipped, ...byPeriod] = readNumbers(table, [shipments, ...periods], 'count', settings);
  const returns = Array.from(shipped, (_, row) => byPeriod.map((counts) => counts[row]));
  const chart = {
    table,
    labels: labels.heading === shipments.heading ? undefined : labels,
    periods,
    returns,
  };

  checkNoSumRow(shipments, [shipped, ...byPeriod]);
  warnOfRunningTotals(table, returns);

  const spells: Spell[] = [];
  const spans = spansOf(chart, settings);
  const cover = findCover(
    table,
    spans.map(({ first, end }, row) => returns[row].slice(Math.max(first, 0), end)),
  );
  spans.forEach(({ first, end }, row) => {
    const add = (to: string | null, age: number, count: number): void => {
      if (count > 0)
        spells.push(withCount(makeSpell(ONLY_STATE, to, [age], undefined, table.lines?.[row]), count));
    };
    if (Number.isNaN(shipped[row])) throw badCell(shipments, row, describeNumber('count'));
    if (first < 0)
      throw badCell(chart.labels ?? shipments, row, 'at most one period before the first column of returns');
    const stray = returns[row].findIndex((count, at) => count > 0 && at < first);
    if (stray >= 0) throw badCell(periods[stray], row, 'blank, as the units had not been shipped');
    const returned = returns[row].reduce((total, count) => total + (count || 0), 0);
    if (returned > shipped[row]) throw badCell(shipments, row, `at least the row's ${returned} returns`);
    returns[row].forEach((count, at) => add(ONLY_STATE, at - first + 1, count));
    add(null, Math.min(Math.max(end - first, 0), cover), shipped[row] - returned);
  });
  return { states: [ONLY_STATE], spells };
}

function spansOf(chart: Chart, settings: ReadSettings): MonthSpan[] {
  const { returns } = chart;
  const dated = datedColumns(chart, settings);
  if (dated !== undefined) return byCalendar(chart, dated);

  // The oldest shipment has the most cells, and may be at the top or at the foot.
  const filled = (row: readonly number[]): number => row.filter((count) => count >= 0).length;
  const isNewestFirst = filled(returns[0]) < filled(returns[returns.length - 1]);
  const rank = (row: number): number => (isNewestFirst ? returns.length - 1 - row : row);
  const startsLater = returns.every((counts, row) => !counts.slice(0, rank(row)).some((count) => count > 0));
  const newest = returns[rank(returns.length - 1)];
  const endsSooner = newest[0] >= 0 && Number.isNaN(newest[newest.length - 1]);
  if (!startsLater || endsSooner) return byAge(chart, rank);

  const named = namedColumns(chart, rank);
  const doubtful = returns.findIndex(
    (counts, row) => rank(row) < counts.length && Number.isNaN(counts[rank(row)]),
  );
  if (named === undefined && doubtful >= 0) {
    chart.table.warnings.add(
      `The rows were taken for consecutive periods, and the blank at ${citePlace(chart.periods[rank(doubtful)], doubtful)} ` +
        'for no returns. If a period had no shipments, give it a row with 0, or label rows and columns with dates.',
    );
  }
  return byCalendar(chart, named ?? returns.map((_, row) => rank(row) - 1));
}

/** For each row, the column of the period in which it was shipped, where labels and headings are dates. */
function datedColumns({ labels, periods }: Chart, { dateOrder }: ReadSettings): number[] | undefined {
  const cells = [...periods.map(({ heading }) => heading), ...(labels?.cells ?? [''])];
  if (labels === undefined || periods.length < 2 || !cells.every(isWrittenDate)) return undefined;
  const place = (at: number): Place =>
    at < periods.length ? { name: `Heading ${at + 1} of the returns` } : labels.place(at - periods.length);
  const column = { heading: labels.heading, cells, place };
  const times = readDates(column, dateOrder);
  const step = (times[periods.length - 1] - times[0]) / (periods.length - 1);
  const columns = Array.from(times, (time) => Math.round((time - times[0]) / step));
  const uneven = periods.findIndex(
    (_, at) => !(step > 0 && Math.abs(times[at] - times[0] - at * step) < step / 5),
  );
  if (uneven >= 0)
    throw badCell(column, uneven, 'one of a run of equal periods, from the earliest to the latest');
  return columns.slice(periods.length);
}

/** The same, where labels such as "Jul" recur among the headings. Only the oldest row may come before them all. */
function namedColumns({ labels, periods }: Chart, rank: (row: number) => number): number[] | undefined {
  const headings = periods.map(({ heading }) => foldHeading(heading));
  const columns = labels?.cells.map((cell) => headings.indexOf(foldHeading(String(cell ?? ''))));
  const isSound = columns?.every((at, row) => at >= rank(row) - 1 && (at >= 0 || rank(row) === 0));
  return isSound && new Set(headings).size === headings.length ? columns : undefined;
}

/** A return in the period after the shipment has age 1, unless the chart has returns in that of the shipment itself. */
function byCalendar({ table, periods, returns }: Chart, shippedIn: readonly number[]): MonthSpan[] {
  const early = shippedIn.findIndex((at, row) => returns[row][at] > 0);
  if (early >= 0) {
    table.warnings.add(
      `There are returns in the period of their shipment, as at ${citePlace(periods[shippedIn[early]], early)}, so that ` +
        'period counts as the first in service, of age 1.',
    );
  }
  let end = periods.length;
  while (end > 1 && returns.every((counts) => Number.isNaN(counts[end - 1]))) end--;
  if (end < periods.length) {
    table.warnings.add(
      `The columns from ${show(periods[end].heading)} on are blank, and were taken for periods still to come; write 0 in one that passed with no returns.`,
    );
  }
  return shippedIn.map((at) => ({ first: early < 0 ? at + 1 : at, end }));
}

/** Each row is observed to its last filled cell, and for a period longer than the next newer one. */
function byAge({ table, periods, returns }: Chart, rank: (row: number) => number): MonthSpan[] {
  checkAges(table, periods);
  const late = returns.findIndex((counts) => Number.isNaN(counts[0]) && counts.some((count) => count >= 0));
  if (late >= 0) {
    table.warnings.add(
      `The columns were taken for periods in service, and the blank at ${citePlace(periods[0], late)} for no returns. ` +
        'If they are periods of the calendar, label rows and columns with dates.',
    );
  }
  const hasBlanks = returns.some((counts) => counts.some(Number.isNaN));
  const isPadded =
    !hasBlanks &&
    returns.every((counts, row) => !counts.slice(returns.length - rank(row)).some((count) => count > 0));
  if (!hasBlanks) {
    const reach = isPadded
      ? 'a period less than the one before, as the zeros suggest'
      : `all ${periods.length} periods`;
    table.warnings.add(
      `The columns were taken for periods in service, and each row as observed for ${reach}; leave blank the periods that a row has not reached.`,
    );
  }
  const spans: MonthSpan[] = [];
  let end = -1;
  for (let age = returns.length - 1; age >= 0; age--) {
    const row = rank(age);
    const reached = isPadded ? 1 : returns[row].reduce((last, count, at) => (count >= 0 ? at + 1 : last), 0);
    end = Math.min(Math.max(reached, end + 1), periods.length);
    spans[row] = { first: 0, end };
  }
  return spans;
}
