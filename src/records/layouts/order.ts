// Rows with cumulative readings, put in the order of time within each unit.
import { show } from '../../base/errors.js';
import { badCell, citeCell, citePlace, type Table } from '../table.js';
import { forEachOf } from '../invalid-rows.js';
import type { ReadSettings } from '../options.js';
import type { ClockColumns } from './clocks.js';

/** In a shuffled file about half the steps go backwards. With no more than this share, they may be typing errors. */
const FEW = 0.25;

/** What sorting needs to know of a row, besides its readings. */
export interface RowFacts {
  /** For each row, its unit. */
  readonly units: readonly (string | undefined)[];
  /** The state that a row enters, or undefined where it is no jump. Of rows that tie, those come last. */
  jumpAt(row: number): string | undefined;
}

/** All the rows. Each unit keeps the places that its rows had, so that a file that is in order stays as it is. */
export function inTimeOrder(
  table: Table,
  settings: ReadSettings,
  clocks: readonly ClockColumns[],
  facts: RowFacts,
): Int32Array {
  const compare = (a: number, b: number): number => {
    for (const { readings } of clocks) {
      const lead = readings[a] - readings[b];
      if (lead < 0 || lead > 0) return lead;
    }
    return 0;
  };
  const histories = new Map<string | undefined, number[]>();
  const backwards: number[] = [];
  let forwards = 0;
  facts.units.forEach((unit, row) => {
    const rows = histories.get(unit);
    if (rows === undefined) {
      histories.set(unit, [row]);
      return;
    }
    const lead = compare(row, rows[rows.length - 1]);
    if (lead < 0) backwards.push(row);
    else if (lead > 0) forwards++;
    rows.push(row);
  });

  const order = new Int32Array(table.rows);
  const isShuffled = backwards.length > 0 && forwards > 0;
  const isLast = (row: number): number => Number(isShuffled && facts.jumpAt(row) === undefined);
  let tie: number | undefined;
  const units = [...histories.values()];
  forEachOf(units.length, table, (unit) => {
    const places = units[unit];
    const rows = backwards.length === 0 ? places : [...places];
    // Where the newest comes first, it does so among rows that tie too.
    if (backwards.length > forwards) rows.reverse();
    if (backwards.length > 0) rows.sort((a, b) => compare(a, b) || isLast(a) - isLast(b));
    checkForwards(clocks, rows);
    rows.forEach((row, n) => {
      order[places[n]] = row;
      if (!isShuffled || n === 0 || compare(row, rows[n - 1]) !== 0 || isLast(row)) return;
      if (facts.jumpAt(row) !== facts.jumpAt(rows[n - 1])) tie ??= row;
    });
  });

  const [{ column }] = clocks;
  const isPlainlyShuffled =
    settings.date !== undefined &&
    settings.unit !== undefined &&
    backwards.length > FEW * (backwards.length + forwards);
  if (isShuffled && !isPlainlyShuffled) {
    const cause =
      settings.unit === undefined ? 'the rows are of several units (options.unit)' : 'a meter was reset';
    table.warnings.add(
      `The rows were sorted by ${show(column.heading)}, which goes backwards at ${citePlace(column, backwards[0])}. ` +
        `That is wrong if a value is mistyped, or ${cause}.`,
    );
  }
  if (tie !== undefined) {
    table.warnings.add(
      `The rows are not in the order of time, and a unit has two transitions at ${citeCell(column, tie)}, so which came ` +
        'first is a guess; sort the file to settle it.',
    );
  }
  return order;
}

/** Sorting by the first clock must have sorted the others too. */
function checkForwards(clocks: readonly ClockColumns[], rows: readonly number[]): void {
  for (const { column, readings } of clocks) {
    let previous: number | undefined;
    for (const row of rows) {
      if (previous !== undefined && readings[row] < readings[previous]) {
        throw badCell(column, row, `at least the unit's previous reading, ${citeCell(column, previous)}`);
      }
      if (!Number.isNaN(readings[row])) previous = row;
    }
  }
}
