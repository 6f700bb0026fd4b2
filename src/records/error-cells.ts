// Only a cell that is known to be empty may stand for a running unit, a late entry at 0 or a period with no returns.
import { forEachOf } from './invalid-rows.js';
import { roleColumns, type ReadSettings } from './options.js';
import { MERGED, UNCALCULATED } from './sheet.js';
import { badCell, citeCell, type Column, columnOf, isBlank, type Table } from './table.js';
import { isMissing, isNotKnown } from './words.js';

const CAUSES = new Map<unknown, string>([
  [
    UNCALCULATED,
    'its formula was never calculated, so open the workbook in a spreadsheet program and save it',
  ],
  [MERGED, 'it lies under a merge from the left, so unmerge it'],
]);

/** Refuses an error value or its like wherever an empty cell would mean something. */
export function checkNoErrorCells(table: Table, settings: ReadSettings): void {
  const { axes, upper, event, censored, to, state, date, dates } = settings;
  // A missing clock is unknown or refused anyway, and beside a status it is that which says whether a unit was running.
  const harmless = [
    date,
    dates?.[0],
    ...(upper ? [] : axes),
    ...((event ?? censored) === undefined ? [] : [to, state, dates?.[1]]),
  ];
  for (const name of roleColumns(settings)) {
    const isFault = harmless.includes(name) ? (cell: unknown): boolean => cell === UNCALCULATED : isNotKnown;
    checkColumn(table, columnOf(table, name), isFault);
  }
  for (const name of [to, dates?.[1], ...(upper ?? [])]) {
    if (name !== undefined && !harmless.includes(name)) warnOfMixedBlanks(table, columnOf(table, name));
  }
}

/** Where running units have empty cells, a word such as "n/a" beside those may mean something else. */
function warnOfMixedBlanks({ warnings }: Table, column: Column): void {
  const row = column.cells.findIndex((cell) => typeof cell === 'string' && !isBlank(cell) && isMissing(cell));
  if (row < 0 || !column.cells.some(isBlank)) return;
  const text = `The cell ${citeCell(column, row)} was read as still running, like the empty cells of its column; if its value is only not known, leave that row out.`;
  warnings.add({ code: 'mixed-blanks', text, column: column.heading, line: column.place(row).line });
}

export function checkColumn(table: Table, column: Column, isFault = isNotKnown): void {
  forEachOf(table.rows, table, (row) => {
    const cell = column.cells[row];
    if (!isFault(cell)) return;
    const cause = CAUSES.get(cell) ?? 'a value that is not known is not taken for an empty cell';
    throw badCell(column, row, `a value or empty: ${cause}`);
  });
}
