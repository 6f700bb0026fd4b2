// A path of states with no header: a state on each line, all of them on one, or an array.
import { unexpected } from '../base/errors.js';
import { gridsOf } from './grid.js';
import { cellText, type Sheet } from './sheet.js';
import { ambiguousCell, checkTableSize, type Column, isBlank, type Place, type Table } from './table.js';
import { countOf } from './text.js';

/** The name under which such a path keeps its one column. */
export const PATH_COLUMN = 'state';

export function tableFromPath(path: readonly unknown[]): Table {
  checkTableSize(path.length, 1);
  const place = (index: number): Place => ({ name: `records[${index}]`, index });
  return tableOf({ heading: PATH_COLUMN, cells: Array.from(path), place });
}

export function tableFromBarePath(source: string | Sheet, given: string | undefined): Table {
  const text = typeof source === 'string' ? source : '';
  const isOneLine =
    typeof source === 'string' ? !text.trim().includes('\n') : source.rows.filter(Boolean).length === 1;
  const delimiter =
    given ?? ['\t', ';', ',', ...(isOneLine ? [' '] : [])].find((mark) => text.includes(mark)) ?? ',';
  if (isOneLine) checkTableSize(countOf(delimiter, text) + 1, 1);
  const cells: string[] = [];
  const lines: number[] = [];
  gridsOf(source, { delimiter })[0].forEachRow(1, (written, line) => {
    const row = written.map(cellText);
    while (isBlank(row.at(-1)) && row.length > 0) row.pop();
    if (row.length > 1 && !isOneLine) {
      throw unexpected(`Line ${line}`, row, 'one state, unless options.state names a column', 'INVALID_DATA');
    }
    for (const cell of row) {
      cells.push(cell);
      lines.push(line);
    }
  });
  const place = (row: number): Place => ({ name: `Line ${lines[row]}, column ${isOneLine ? row + 1 : 1},` });
  const column = { heading: '', cells, place };
  if (!isOneLine && cells.length > 0 && !cells.includes(cells[0], 1)) {
    const doubt =
      'which occurs only there and may be a header; start with a header, and name it in options.state';
    throw ambiguousCell(column, 0, doubt, 'state');
  }
  return tableOf(column, lines);
}

function tableOf(column: Column, lines?: readonly number[]): Table {
  const columns = new Map([[PATH_COLUMN, column]]);
  return { rows: column.cells.length, columns, others: [], warnings: new Set(), lines, pointIsDecimal: true };
}
