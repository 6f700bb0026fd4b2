// Tables from delimited text.
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import { PATH_COLUMN } from './arrays.js';
import { findHeader, type Header } from './header.js';
import { type Settings, wantedColumns } from './options.js';
import { forEachRow } from './rows.js';
import { ambiguousCell, checkTableSize, type Column, isBlank, type Table } from './table.js';
import { lineAt } from './text.js';

const SUMMARY_LABEL = /^((grand|sub) ?)?(totals?|sum|summe|gesamt|average|mean):?$/i;

export function tableFromText(text: string, settings: Settings): Table {
  const wanted = wantedColumns(settings);
  checkTableSize(lineAt(text, text.length - 1) - 1, wanted.length);
  if (text.trim() === '')
    throw new MarkovRenewalError('INVALID_DATA', 'The file is empty, but must hold records.');
  if (/^.{1,250}\.(csv|tsv|txt|xlsx?)$/i.test(text)) {
    throw unexpected('records', text, 'the contents of a file rather than its name');
  }
  if (wanted.length === 0) return tableFromBarePath(text, settings.delimiter);

  const header = findHeader(text, settings);
  const cells = wanted.map((): (string | undefined)[] => []);
  const lines: number[] = [];
  const checkWidth = widthChecker(header);
  let label = '';
  forEachRow(text.slice(header.offset), header.delimiter, header.line, (row, line) => {
    if (line === header.line || repeatsHeader(row, header)) return;
    checkWidth(row, line);
    checkNoRowInside(row, line, header);
    header.positions.forEach((at, c) => cells[c].push(row[at]?.trim()));
    lines.push(line);
    label = row.find((cell) => !isBlank(cell))?.trim() ?? '';
  });
  if (lines.length === 0) {
    throw new MarkovRenewalError(
      'INVALID_DATA',
      `Line ${header.line} is the header, but no records follow it.`,
    );
  }
  if (SUMMARY_LABEL.test(label) && !cells.some((column) => column.slice(0, -1).includes(label))) {
    throw new MarkovRenewalError(
      'INVALID_DATA',
      `Line ${lines.at(-1)} starts with ${show(label)}, but must be a record: remove the summary row.`,
    );
  }

  const columns = header.positions.map((at, c): [string, Column] => {
    const place = (row: number): string => `Line ${lines[row]}, column ${show(header.headings[at])},`;
    return [wanted[c], { cells: cells[c], place }];
  });
  return { rows: lines.length, columns: new Map(columns), lines, pointIsDecimal: header.delimiter === ',' };
}

/** Files that were joined end to end have the header again. */
function repeatsHeader(row: readonly string[], { headings }: Header): boolean {
  return headings.every((heading, at) => heading === (row[at] ?? '').trim());
}

/**
 * Refuses rows whose cells may have slid into the wrong columns, as they do after an unquoted 1,234.
 * Empty cells past the header's end are harmless if every row has them.
 */
function widthChecker({
  headings,
  line: headerLine,
  delimiter,
}: Header): (row: string[], line: number) => void {
  let first: { width: number; line: number } | undefined;
  const tooWide = (width: number, line: number): MarkovRenewalError =>
    new MarkovRenewalError(
      'INVALID_DATA',
      `Line ${line} has ${width} cells, but the header on line ${headerLine} has ${headings.length}; ` +
        `a value that holds ${show(delimiter)} must be in double quotes.`,
    );
  return (row, line) => {
    first ??= { width: row.length, line };
    if (row.length > headings.length && !row.slice(headings.length).every(isBlank))
      throw tooWide(row.length, line);
    if (delimiter !== ',' || row.length === first.width) return;
    const widest = row.length > first.width ? { width: row.length, line } : first;
    if (widest.width > headings.length) throw tooWide(widest.width, widest.line);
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
  const column = { cells, place };
  if (!isOneLine && cells.length > 0 && !cells.includes(cells[0], 1)) {
    const doubt =
      'which occurs only there and may be a header; start with a header, and name it in options.state';
    throw ambiguousCell(column, 0, doubt);
  }
  return { rows: cells.length, columns: new Map([[PATH_COLUMN, column]]), lines, pointIsDecimal: true };
}

function countOf(part: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) count++;
  return count;
}
