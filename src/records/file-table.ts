// Tables from files: delimited text, or a workbook's sheet.
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import { refusal } from '../base/notice.js';
import { tableOfPath } from './arrays.js';
import { checkTableHeap, chooseColumns } from './columns.js';
import { isWrittenDate } from './dates.js';
import { findHeader, forEachRecord, type Header } from './header.js';
import { isSummaryLabel } from './headings.js';
import { type InvalidRows, setAside } from './invalid-rows.js';
import { describeNumber } from './numbers.js';
import { clockColumns, type Settings, wantedColumns } from './options.js';
import { forEachRow, hasDecimalPoint, SPACES } from './rows.js';
import { type Sheet, sheetText } from './sheet.js';
import {
  ambiguousCell,
  badCell,
  checkTableSize,
  type Column,
  isBlank,
  type Place,
  type Table,
} from './table.js';
import { lineAt } from './text.js';

export function tableFromFile(source: string | Sheet, settings: Settings, invalid?: InvalidRows): Table {
  const isText = typeof source === 'string';
  const names = wantedColumns(settings);
  const rows = (isText ? lineAt(source, source.length - 1) : source.rows.length) - 1;
  checkTableSize(rows, names.length);
  if (isText) checkIsContents(source);
  if (names.length === 0 && settings.layout === 'path') return tableFromBarePath(source, settings.delimiter);

  const header = findHeader(source, settings, names);
  const { headings, line } = header;
  const where = line > 0 ? `the header on line ${line}` : 'the file, which has no header';
  const { wanted, others } = chooseColumns(headings, settings, where);
  const clocks = clockColumns(settings).flatMap((name) => wanted.get(name) ?? []);
  if (settings.headerLine === undefined) checkTitle(header, clocks, settings);
  const positions = [...wanted.values(), ...others];
  if (settings.layout === 'nevada') checkTableSize(rows, positions.length);
  checkTableHeap(rows, positions.length, settings, isText ? source.length : 0);

  const { cells, lines } = readCells(header, positions, settings, invalid);
  const columns = positions.map((at, c): Column => {
    const heading = headings[at];
    const place = (row: number): Place => cellPlace(lines[row], heading);
    return { heading, cells: cells[c], place };
  });
  const table = {
    rows: lines.length,
    columns: new Map([...wanted.keys()].map((name, c) => [name, columns[c]])),
    others: columns.slice(wanted.size),
    warnings: new Set<string>(),
    lines,
    pointIsDecimal: hasDecimalPoint(header.grid.delimiter),
    epoch: isText ? undefined : source.epoch,
  };
  const cut = isText ? cutOffRow(table, settings) : undefined;
  if (cut) setAside(invalid, cut);
  return table;
}

function cellPlace(line: number, column: string): Place {
  return { name: `Line ${line}, column ${show(column)},`, column, line };
}

function checkIsContents(text: string): void {
  if (text.trim() === '')
    throw new MarkovRenewalError('INVALID_DATA', 'The file is empty, but must hold records.');
  if (/^.{1,250}\.(csv|tsv|txt|xlsx?)$/i.test(text)) {
    throw unexpected('records', text, 'the contents of a file rather than its name');
  }
}

/** Sorting a sheet can move its header down; the records above it must not pass for a title. */
function checkTitle(
  { grid, line, headings }: Header,
  clocks: readonly number[],
  { skipLines }: Settings,
): void {
  const record = grid.top.find(
    (row) =>
      row.line < line &&
      !skipLines?.includes(row.line) &&
      (row.cells.length === headings.length || grid.delimiter === undefined) &&
      clocks.every((at) => /^\d[\d\s.,:/T-]*$/.test(row.cells[at]) && isAlike(row.cells[at], at)),
  );
  if (record === undefined || clocks.length === 0) return;
  throw refusal('INVALID_DATA', {
    code: 'record-in-title',
    text: `Line ${record.line} looks like a record, but records must come below the header on line ${line}; if it is part of a title, set options.headerLine to ${line}.`,
    option: 'headerLine',
    remedy: { headerLine: line },
    line: record.line,
  });

  /** A date above a column of numbers is the date of a report. */
  function isAlike(cell: string, at: number): boolean {
    const below = grid.top.find((row) => row.line > line && !isBlank(row.cells[at]));
    return isWrittenDate(cell) === isWrittenDate(below?.cells[at]);
  }
}

/** The cells at `positions` of each record, by column, and the line of each record. */
function readCells(
  header: Header,
  positions: readonly number[],
  { skipLines }: Settings,
  invalid: InvalidRows | undefined,
): { cells: unknown[][]; lines: number[] } {
  const cells = positions.map((): unknown[] => []);
  const lines: number[] = [];
  const skipped = new Set(skipLines);
  const { delimiter } = header.grid;
  const checkWidth = delimiter === undefined ? undefined : widthChecker(header, delimiter);
  /** The labels of the last rows, where each is such as "Total". */
  const footer: string[] = [];
  forEachRecord(header, (row, line) => {
    if (skipped.has(line)) return;
    if (delimiter !== undefined) checkNoRowInside(row as string[], line, header, delimiter);
    const misfit = checkWidth?.(row, line);
    if (misfit) return setAside(invalid, misfit);
    const label = row.find((cell) => !isBlank(cell));
    if (typeof label === 'string' && isSummaryLabel(label.trim())) footer.push(label.trim());
    else if (footer.length > 0) footer.length = 0;
    for (let c = 0; c < positions.length; c++) {
      const cell = row[positions[c]];
      cells[c].push(typeof cell === 'string' ? cell.trim() : cell);
    }
    lines.push(line);
  });
  if (lines.length === 0) {
    const [refused] = invalid?.values() ?? [];
    throw (
      refused ??
      new MarkovRenewalError('INVALID_DATA', `Line ${header.line} is the header, but no records follow it.`)
    );
  }
  const records = lines.length - footer.length;
  footer.forEach((label, n) => {
    if (cells.some((column) => column.slice(0, records).includes(label))) return;
    const line = lines[records + n];
    const text = `Line ${line} starts with ${show(label)}, but must be a record: remove the summary row, or list it in options.skipLines.`;
    const remedy = { skipLines: [...skipped, ...lines.slice(records)] };
    setAside(invalid, refusal('INVALID_DATA', { code: 'summary-row', text, remedy, line }));
  });
  return { cells, lines };
}

/** A blank clock is unknown, but a last row that alone stops short of it was cut off, perhaps in mid-number. */
function cutOffRow(table: Table, { axes, layout }: Settings): MarkovRenewalError | undefined {
  const last = table.rows - 1;
  const column = axes
    .map((name) => table.columns.get(name))
    .find((each) => each?.cells.indexOf(undefined) === last);
  return column && badCell(column, last, describeNumber(layout === 'events' ? 'reading' : 'duration'));
}

/**
 * Gives the refusal of a row whose cells may have slid into the wrong columns, as they do after an unquoted 1,234.
 * Empty cells past the header's end are harmless if every row has them.
 */
function widthChecker(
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
function checkNoRowInside(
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

/** A path with no header: a state on each line, or all of them on one. */
function tableFromBarePath(source: string | Sheet, delimiter: string | undefined): Table {
  const text = typeof source === 'string' ? source : sheetText(source);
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
  const place = (row: number): Place => ({ name: `Line ${lines[row]}, column ${isOneLine ? row + 1 : 1},` });
  const column = { heading: '', cells, place };
  if (!isOneLine && cells.length > 0 && !cells.includes(cells[0], 1)) {
    const doubt =
      'which occurs only there and may be a header; start with a header, and name it in options.state';
    throw ambiguousCell(column, 0, doubt, 'state');
  }
  return tableOfPath(column, lines);
}

function countOf(part: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) count++;
  return count;
}
