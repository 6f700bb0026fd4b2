// Tables from delimited text.
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import { tableOfPath } from './arrays.js';
import { checkTableHeap } from './columns.js';
import { findHeader, type Header } from './header.js';
import { isSummaryLabel } from './headings.js';
import { describeNumber } from './numbers.js';
import { type Settings, wantedColumns } from './options.js';
import { forEachRow, rowAt, SPACES } from './rows.js';
import { ambiguousCell, badCell, checkTableSize, type Column, isBlank, type Table } from './table.js';
import { lineAt } from './text.js';

export function tableFromText(text: string, settings: Settings): Table {
  const named = wantedColumns(settings).length;
  const rows = lineAt(text, text.length - 1) - 1;
  checkTableSize(rows, named);
  if (text.trim() === '')
    throw new MarkovRenewalError('INVALID_DATA', 'The file is empty, but must hold records.');
  if (/^.{1,250}\.(csv|tsv|txt|xlsx?)$/i.test(text)) {
    throw unexpected('records', text, 'the contents of a file rather than its name');
  }
  if (named === 0 && settings.layout === 'path') return tableFromBarePath(text, settings.delimiter);

  const header = findHeader(text, settings);
  const positions = [...header.wanted.values(), ...header.others];
  if (settings.layout === 'nevada') checkTableSize(rows, positions.length);
  checkTableHeap(rows, positions.length, settings, text.length);
  const { cells, lines } = readCells(text, header, positions);
  const columns = positions.map((at, c): Column => {
    const heading = header.headings[at];
    return { heading, cells: cells[c], place: (row) => `Line ${lines[row]}, column ${show(heading)},` };
  });
  const table = {
    rows: lines.length,
    columns: new Map([...header.wanted.keys()].map((name, c) => [name, columns[c]])),
    others: columns.slice(header.wanted.size),
    warnings: new Set<string>(),
    lines,
    pointIsDecimal: header.delimiter === ',' || header.delimiter === SPACES,
  };
  checkNotCut(table, settings);
  return table;
}

/** The cells at `positions` of each record, by column, and the line of each record. */
function readCells(
  text: string,
  header: Header,
  positions: readonly number[],
): { cells: (string | undefined)[][]; lines: number[] } {
  const cells = positions.map((): (string | undefined)[] => []);
  const lines: number[] = [];
  const isNamed = hasRowNames(text, header);
  const checkWidth = widthChecker(header, isNamed || header.delimiter === SPACES);
  let label = '';
  forEachRow(text.slice(header.offset), header.delimiter, header.line, (row, line) => {
    if (line === header.line || repeatsHeader(row, header)) return;
    label = row.find((cell) => !isBlank(cell))?.trim() ?? '';
    if (isNamed) row.shift();
    checkWidth(row, line);
    checkNoRowInside(row, line, header);
    positions.forEach((at, c) => cells[c].push(row[at]?.trim()));
    lines.push(line);
  });
  if (lines.length === 0) {
    throw new MarkovRenewalError(
      'INVALID_DATA',
      `Line ${header.line} is the header, but no records follow it.`,
    );
  }
  if (isSummaryLabel(label) && !cells.some((column) => column.slice(0, -1).includes(label))) {
    throw new MarkovRenewalError(
      'INVALID_DATA',
      `Line ${lines.at(-1)} starts with ${show(label)}, but must be a record: remove the summary row.`,
    );
  }
  return { cells, lines };
}

/** R's write.table starts each record with its name, in quotes or counting from 1, and gives those no heading. */
export function hasRowNames(
  text: string,
  { offset, delimiter, headings }: Pick<Header, 'offset' | 'delimiter' | 'headings'>,
): boolean {
  const next = text.indexOf('\n', offset) + 1;
  const row = rowAt(text, next, delimiter);
  if (row.length !== headings.length + 1 || isBlank(row.at(-1))) return false;
  return (text[offset] === '"' && text[next] === '"') || (delimiter !== ',' && row[0] === '1');
}

/** A blank clock is unknown, but a last row that alone stops short of it was cut off, perhaps in mid-number. */
function checkNotCut(table: Table, { axes, layout }: Settings): void {
  for (const name of axes) {
    const column = table.columns.get(name);
    const last = table.rows - 1;
    if (column?.cells.indexOf(undefined) === last)
      throw badCell(column, last, describeNumber(layout === 'events' ? 'reading' : 'duration'));
  }
}

/** Files that were joined end to end have the header again. */
function repeatsHeader(row: readonly string[], { headings }: Header): boolean {
  return headings.every((heading, at) => heading === (row[at] ?? '').trim());
}

/**
 * Refuses rows whose cells may have slid into the wrong columns, as they do after an unquoted 1,234.
 * Empty cells past the header's end are harmless if every row has them. `isExact` allows no short rows either.
 */
function widthChecker(
  { headings, line: headerLine, delimiter }: Header,
  isExact: boolean,
): (row: string[], line: number) => void {
  let first: { width: number; line: number } | undefined;
  const misfit = (width: number, line: number): MarkovRenewalError =>
    new MarkovRenewalError(
      'INVALID_DATA',
      `Line ${line} has ${width} cells, but the header on line ${headerLine} has ${headings.length}; ` +
        (width < headings.length
          ? 'a missing value must be written, as NA.'
          : `a value that holds ${delimiter === SPACES ? 'a space' : show(delimiter)} must be in double quotes.`),
    );
  return (row, line) => {
    if (isExact && row.length !== headings.length) throw misfit(row.length, line);
    first ??= { width: row.length, line };
    if (row.length > headings.length && !row.slice(headings.length).every(isBlank))
      throw misfit(row.length, line);
    if (delimiter !== ',' || row.length === first.width) return;
    const widest = row.length > first.width ? { width: row.length, line } : first;
    if (widest.width > headings.length) throw misfit(widest.width, widest.line);
  };
}

/** Two stray quotes in one column, such as ditto marks, would make one cell of all the records between them. */
function checkNoRowInside(row: readonly string[], line: number, { headings, delimiter }: Header): void {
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

/** A path with no header: a state on each line, or all of them on one. */
function tableFromBarePath(text: string, delimiter: string | undefined): Table {
  const isOneLine = !text.trim().includes('\n');
  const separator =
    delimiter ?? ['\t', ';', ',', ...(isOneLine ? [' '] : [])].find((mark) => text.includes(mark));
  if (isOneLine && separator !== undefined) checkTableSize(countOf(separator, text) + 1, 1);
  const cells: string[] = [];
  const lines: number[] = [];
  forEachRow(text, separator ?? ',', 1, (row, line) => {
    while (isBlank(row.at(-1))) row.pop();
    if (row.length > 1 && !isOneLine) {
      throw unexpected(`Line ${line}`, row, 'one state, unless options.state names a column', 'INVALID_DATA');
    }
    for (const cell of row) {
      cells.push(cell.trim());
      lines.push(line);
    }
  });
  const place = (row: number): string => `Line ${lines[row]}, column ${isOneLine ? row + 1 : 1},`;
  const column = { heading: '', cells, place };
  if (!isOneLine && cells.length > 0 && !cells.includes(cells[0], 1)) {
    const doubt =
      'which occurs only there and may be a header; start with a header, and name it in options.state';
    throw ambiguousCell(column, 0, doubt);
  }
  return tableOfPath(column, lines);
}

function countOf(part: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) count++;
  return count;
}
