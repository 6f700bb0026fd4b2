// Rows of delimited text whose cells are not where the header says.
import { MarkovRenewalError, show } from '../base/errors.js';
import { refusal } from '../base/notice.js';
import type { Header } from './header.js';
import { SPACES } from './rows.js';
import { isBlank } from './table.js';
import { countOf } from './text.js';

/**
 * Gives the refusal of a row whose cells may have slid into the wrong columns, as they do after an unquoted 1,234.
 * Empty cells past the header's end are harmless if every row has them.
 */
export function widthChecker(
  { grid, headings, line: headerLine, hasRowNames }: Header,
  delimiter: string,
): (row: readonly unknown[], line: number) => MarkovRenewalError | undefined {
  const width = headings.length;
  const allowsShort = !hasRowNames && delimiter !== SPACES;
  const records = grid.top.filter(({ line }) => line > headerLine && !hasRowNames);
  const usual = records.sort((a, b) => a.cells.length - b.cells.length)[(records.length - 1) >> 1];
  const misfit = (length: number, line: number): string => {
    const standard = headerLine > 0 ? `the header on line ${headerLine} has` : 'the other rows have';
    const advice =
      length < width
        ? 'a missing value must be written, as NA.'
        : `a value that holds ${delimiter === SPACES ? 'a space' : show(delimiter)} must be in double quotes.`;
    return `Line ${line} has ${length} cells, but ${standard} ${width}; ${advice}`;
  };
  return (row, line) => {
    const { length } = row;
    if (length <= width && delimiter === ',' && usual?.cells.length > width) {
      // It is the other rows that have slid, and those are too many to leave out.
      return refusal('INVALID_DATA', { text: misfit(usual.cells.length, usual.line) });
    }
    if (length === width || (length < width && allowsShort)) return undefined;
    const isPadded =
      allowsShort && row.slice(width).every(isBlank) && (delimiter !== ',' || length === usual?.cells.length);
    return isPadded ? undefined : refusal('INVALID_DATA', { text: misfit(length, line), line });
  };
}

/** Two stray quotes in one column, such as ditto marks, would make one cell of all the records between them. */
export function checkNoRowInside(
  row: readonly string[],
  line: number,
  { headings }: Header,
  delimiter: string,
): void {
  row.forEach((cell, at) => {
    const breaks = countOf('\n', cell);
    if (breaks === 0) return;
    const separators = countOf(delimiter, cell);
    const isProse = separators > 0 && countOf(`${delimiter} `, cell) === separators && !/\d/.test(cell);
    if (isProse || separators !== breaks * (headings.length - 1)) return;
    throw new MarkovRenewalError(
      'INVALID_DATA',
      `Line ${line}, column ${at + 1}, opens a double quote that takes in the records down to line ${line + breaks}, ` +
        'but must be closed before the next record.',
    );
  });
}
