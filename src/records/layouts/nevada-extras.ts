// What people add to a Nevada chart, or put in its cells, that would pass for the returns of a period.
import { MarkovRenewalError, show } from '../../base/errors.js';
import { sum } from '../../math/lists.js';
import { isSummaryLabel, namesPeriod, wordsOf } from '../headings.js';
import { roughNumber } from '../numbers.js';
import { citeCell, type Column, type Table } from '../table.js';
import { isMissing } from '../words.js';

/** Those of the columns after the shipments that hold a period's returns. */
export function periodColumns(table: Table, shipments: Column, columns: readonly Column[]): Column[] {
  const filled = columns.filter(mayHoldReturns);
  const named = filled.filter(({ heading }) => namesPeriod(heading));
  const countAt = ({ cells }: Column, row: number): number => roughNumber(cells[row], table) || 0;
  const isDerived = (column: Column): boolean => {
    const others = (named.length > 0 ? named : filled).filter((other) => other !== column);
    const returned = column.cells.map((_, row) => sum(others.map((other) => countAt(other, row))));
    const left = returned.map((count, row) => countAt(shipments, row) - count);
    const holds = (counts: number[]): boolean => counts.every((count, row) => count === countAt(column, row));
    return others.length > 1 && returned.some((count) => count > 0) && (holds(returned) || holds(left));
  };
  const periods = filled.filter((column) => named.includes(column) || !isDerived(column));
  const odd = periods.find((column) => !named.includes(column));
  if (odd !== undefined && named.length > periods.length / 2) {
    table.warnings.add(
      `The column ${show(odd.heading)} was read as the returns of a period, though it is not headed like the others; ` +
        'remove it if it is not, or name it in options.count if it has the shipments.',
    );
  }
  return periods;
}

/** Not a column of totals, of percentages, of remarks, or of nothing at all. */
function mayHoldReturns({ heading, cells }: Column): boolean {
  const filled = cells.filter((cell) => !isMissing(cell));
  if (filled.length === 0) return heading !== '' && !/remark|comment|note/i.test(heading);
  return !wordsOf(heading).some(isSummaryLabel) && filled.some((cell) => /\d[^%]*$/.test(String(cell)));
}

/** `columns` are the counts of the shipments, and then those of each period. */
export function checkNoSumRow(shipments: Column, columns: readonly Float64Array[]): void {
  const rows = shipments.cells.length;
  const totals = columns.map((counts) => counts.reduce((total, count) => total + (count || 0), 0));
  if (rows < 3 || sum(totals.slice(1)) === 0) return;
  const row = [rows - 1, 0].find((at) => columns.every((counts, c) => 2 * (counts[at] || 0) === totals[c]));
  if (row === undefined) return;
  throw new MarkovRenewalError(
    'INVALID_DATA',
    `The row that ships ${citeCell(shipments, row)} is the sum of the others in every column, but must be a shipment: remove the summary row.`,
  );
}

/** So many returns would hardly fail to come by chance. */
const MANY_RETURNS = 10;

/**
 * The age past which no return would have been seen, or Infinity. `byAge` has each row's returns over the periods that it
 * has been in service. Under a warranty's cover, the older rows all stop at one age.
 */
export function findCover({ warnings }: Table, byAge: readonly (readonly number[])[]): number {
  const oldest = (test: (count: number) => boolean): number =>
    byAge.reduce(
      (age, counts) => counts.reduce((last, count, at) => (test(count) ? Math.max(last, at + 1) : last), age),
      0,
    );
  const filled = oldest((count) => count >= 0);
  const older = byAge.filter(({ length }) => length > filled);
  const stopping = older.filter((counts) => counts[filled - 1] >= 0);
  if (stopping.length >= 2 && stopping.length >= 0.75 * older.length) {
    const text = `Every row is blank past the age of ${filled}, which was taken for the end of the cover, so that older units are censored there; give that age to the fit as options.limits too. If they were still covered, write 0 for no returns.`;
    warnings.add({ code: 'chart-cover', text });
    return filled;
  }

  const last = oldest((count) => count > 0);
  const reaching = byAge.filter(({ length }) => length >= last);
  const usual = sum(reaching.map((counts) => counts[last - 1] || 0)) / reaching.length;
  if (usual * sum(reaching.map(({ length }) => length - last)) >= MANY_RETURNS) {
    const text = `No row has a return past the age of ${last}, yet older units were read as sound. If the cover ends there, leave the later cells blank, or give that age to the fit as options.limits.`;
    warnings.add({ code: 'chart-cover', text, option: 'limits' });
  }
  return Infinity;
}

/** Counts of returns seldom go so many steps without a fall. */
const MANY_STEPS = 10;

export function warnOfRunningTotals({ warnings }: Table, returns: readonly (readonly number[])[]): void {
  const steps = returns.flatMap((counts) =>
    counts.flatMap((count, at) => (counts[at - 1] > 0 && count >= 0 ? count - counts[at - 1] : [])),
  );
  if (steps.length < MANY_STEPS || steps.some((step) => step < 0)) return;
  warnings.add(
    'The returns never fall along a row, but each was read as those of one period; if they are running totals, give their differences.',
  );
}

/** Periods in service are counted 1, 2, 3, whatever numbers head them. */
export function checkAges({ warnings }: Table, periods: readonly Column[]): void {
  const headings = periods.map(({ heading }) => heading);
  const ages = headings.map((heading) => Number(/(\d+)\D*$/.exec(heading)?.[1]));
  const steps = ages.slice(1).map((age, at) => age - ages[at]);
  if (steps.length === 0 || !steps.every((step) => step > 0) || ages.every((age, at) => age === at + 1))
    return;
  if (steps.some((step) => step !== steps[0])) {
    throw new MarkovRenewalError(
      'INVALID_DATA',
      `The returns are headed ${show(headings)}, but their periods must be equal; for others give a row for each interval, with options.upper and options.count.`,
    );
  }
  warnings.add(
    `The columns ${show(headings)} were taken for the ages 1, 2 and so on: the clock counts their periods.`,
  );
}
