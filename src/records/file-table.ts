// Tables from files: delimited text, or a workbook's sheet.
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import { refusal } from '../base/notice.js';
import { tableFromBarePath } from './bare-path.js';
import { checkTableHeap, chooseColumns } from './columns.js';
import { isWrittenDate } from './dates.js';
import { findHeader, forEachRecord, type Header } from './header.js';
import { isSummaryLabel } from './headings.js';
import { type InvalidRows, setAside } from './invalid-rows.js';
import { describeNumber } from './numbers.js';
import { clockColumns, type ReadSettings, wantedColumns } from './options.js';
import { hasDecimalPoint } from './rows.js';
import type { Sheet } from './sheet.js';
import { checkNoRowInside, widthChecker } from './slid-rows.js';
import { badCell, checkTableSize, type Column, isBlank, type Place, type Table } from './table.js';
import { lineAt } from './text.js';

export function tableFromFile(source: string | Sheet, settings: ReadSettings, invalid?: InvalidRows): Table {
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
    const place = (row: number): Place => ({
      name: `Line ${lines[row]}, column ${show(heading)},`,
      column: heading,
      line: lines[row],
    });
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
  { skipLines }: ReadSettings,
): void {
  // A date above a column of numbers is the date of a report.
  const isLikeThoseBelow = (cell: string, at: number): boolean => {
    const below = grid.top.find((row) => row.line > line && !isBlank(row.cells[at]));
    return /^\d[\d\s.,:/T-]*$/.test(cell) && isWrittenDate(cell) === isWrittenDate(below?.cells[at]);
  };
  const record = grid.top.find(
    (row) =>
      row.line < line &&
      !skipLines?.includes(row.line) &&
      (row.cells.length === headings.length || grid.delimiter === undefined) &&
      clocks.every((at) => isLikeThoseBelow(row.cells[at], at)),
  );
  if (record === undefined || clocks.length === 0) return;
  throw refusal('INVALID_DATA', {
    code: 'record-in-title',
    text: `Line ${record.line} looks like a record, but records must come below the header on line ${line}; if it is part of a title, set options.headerLine to ${line}.`,
    option: 'headerLine',
    remedy: { headerLine: line },
    line: record.line,
  });
}

/** The cells at `positions` of each record, by column, and the line of each record. */
function readCells(
  header: Header,
  positions: readonly number[],
  { skipLines }: ReadSettings,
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
function cutOffRow(table: Table, { axes, layout }: ReadSettings): MarkovRenewalError | undefined {
  const last = table.rows - 1;
  const column = axes
    .map((name) => table.columns.get(name))
    .find((each) => each?.cells.indexOf(undefined) === last);
  return column && badCell(column, last, describeNumber(layout === 'events' ? 'reading' : 'duration'));
}
