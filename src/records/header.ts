// The one place that finds a file's delimiter and header, for the library, the command and the page. The header is the
// first line that has all the wanted names, or with no names the line of words above the values. Above it is a title.
import { unexpected } from '../base/errors.js';
import { isWrittenDate } from './dates.js';
import { type CellGrid, type GridOptions, gridsOf, type TextRow } from './grid.js';
import { namesShipments } from './headings.js';
import { roughNumber } from './numbers.js';
import { SPACES } from './rows.js';
import { cellText, type Sheet } from './sheet.js';
import { foldHeading, isBlank } from './table.js';
import { isMeasure } from './units.js';
import { isMissing } from './words.js';

/** A line of words with more records than this above it is a footer or a slip. */
const MOST_RECORDS_ABOVE = 5;

export interface Header {
  readonly grid: CellGrid;
  /** 0 where the file has none, and its columns are called A, B and so on. */
  readonly line: number;
  readonly headings: readonly string[];
  /** Whether each record starts with a name that has no heading, as R's write.table has it. */
  readonly hasRowNames: boolean;
}

/** `wanted` are the names of columns; for a Nevada chart, that of its shipments may be left to its heading. */
export function findHeader(
  source: string | Sheet,
  options: GridOptions & { readonly layout?: string },
  wanted: readonly string[] = [],
): Header {
  const { headerLine } = options;
  const grids = gridsOf(source, options);
  const candidates = (grid: CellGrid): readonly TextRow[] =>
    headerLine === undefined ? grid.top : grid.top.filter(({ line }) => line === headerLine);
  const seeksShipments = options.layout === 'nevada' && wanted.length === 0;
  const folded = wanted.map(foldHeading);
  const matches = ({ cells }: TextRow): number => {
    if (seeksShipments) return Number(cells.length > 1 && cells.some(namesShipments));
    const present = new Set(cells.map(foldHeading));
    return folded.filter((name) => present.has(name)).length;
  };

  let best: { grid: CellGrid; row: TextRow; found: number } | undefined;
  for (const grid of wanted.length > 0 || seeksShipments ? grids : []) {
    // Spaces are the last resort, as a title may well have the wanted names among its words.
    if (grid.delimiter === SPACES && best !== undefined) break;
    for (const row of candidates(grid)) {
      const found = matches(row);
      const lead = best
        ? found - best.found || best.row.line - row.line || row.cells.length - best.row.cells.length
        : found;
      if (lead > 0) best = { grid, row, found };
    }
  }
  if (best !== undefined) return headerAt(best.grid, best.row);

  const grid = grids.find(splitsRows) ?? grids[0];
  if (headerLine === undefined || headerLine === 0)
    return headerAt(grid, headerLine === 0 ? undefined : rowAboveValues(grid.top));
  const [row] = candidates(grid);
  if (row === undefined)
    throw unexpected('options.headerLine', headerLine, 'a line that is not empty, or 0 for no header');
  return headerAt(grid, row);
}

/** Visits each row below the header, but for its repeats in files that were joined end to end. */
export function forEachRecord(
  { grid, line: headerLine, headings, hasRowNames }: Header,
  visit: (cells: readonly unknown[], line: number) => void,
): void {
  grid.forEachRow(Math.max(headerLine, 1), (cells, line) => {
    const mayRepeat = typeof (cells[0] ?? '') === 'string';
    if (
      line === headerLine ||
      (mayRepeat && headings.every((heading, at) => heading === cellText(cells[at])))
    )
      return;
    visit(hasRowNames ? cells.slice(1) : cells, line);
  });
}

/** Whether a cell's text is a number, with or without a unit, or a date. */
function isValue(cell: string): boolean {
  return isNumeric(cell) || isWrittenDate(cell);
}

export function isNumeric(cell: string): boolean {
  return !Number.isNaN(roughNumber(cell, { pointIsDecimal: true })) || isMeasure(cell);
}

/** A column's name in a spreadsheet: A to Z, and then AA. */
function columnLetters(at: number): string {
  return (at < 26 ? '' : columnLetters(Math.floor(at / 26) - 1)) + String.fromCharCode(65 + (at % 26));
}

function headerAt(grid: CellGrid, row: TextRow | undefined): Header {
  if (row === undefined) {
    const length = Math.max(0, ...grid.top.map(({ cells }) => cells.length));
    return {
      grid,
      line: 0,
      headings: Array.from({ length }, (_, at) => columnLetters(at)),
      hasRowNames: false,
    };
  }
  const { line, cells: headings } = row;
  const next = grid.top[grid.top.indexOf(row) + 1];
  const isWider =
    grid.delimiter !== undefined && next?.cells.length === headings.length + 1 && !isBlank(next.cells.at(-1));
  // The names are in quotes, or count from 1.
  const hasRowNames =
    isWider &&
    ((row.startsWithQuote && next.startsWithQuote) || (grid.delimiter !== ',' && next.cells[0] === '1'));
  return { grid, line, headings, hasRowNames };
}

/** Whether the grid's delimiter parts the rows into cells. */
function splitsRows({ delimiter, top }: CellGrid): boolean {
  const split = top.filter(({ cells }) => cells.length > 1);
  if (delimiter === SPACES)
    return (
      split.length > 0 &&
      split.length === top.length &&
      2 * split.filter(({ cells }) => isMeasure(cells.join(' '))).length < top.length
    );
  // Under a single heading, commas between digits are decimal marks.
  const isOneColumn =
    delimiter === ',' && top[0]?.cells.length === 1 && split.every(({ cells }) => isNumeric(cells.join(',')));
  return split.length > 0 && 2 * split.length >= top.length && !isOneColumn;
}

/** The row that has words where most rows have values. Of several, the fullest, and then one that records follow. */
function rowAboveValues(top: readonly TextRow[]): TextRow | undefined {
  const width = top.map(({ cells }) => cells.length).sort((a, b) => a - b)[top.length >> 1] ?? 0;
  const filled = (cells: readonly string[]): string[] => cells.filter((cell) => !isMissing(cell));
  const lower = top.slice(top.length >> 1);
  const valued = Array.from({ length: width }, (_, at) => at).filter((at) => {
    const cells = filled(lower.map((row) => row.cells[at]));
    return 2 * cells.filter(isValue).length > cells.length;
  });
  if (valued.length === 0) return top.find(({ cells }) => cells.length >= width);

  const counts = top.map(({ cells }) => {
    const own = filled(valued.map((at) => cells[at]));
    const values = own.filter(isValue).length;
    return { words: own.length - values, isRecord: values > 0 && values === own.length };
  });
  let best: { row?: TextRow; score: number } = { score: 0 };
  for (let n = 0, records = 0; n < top.length && records <= MOST_RECORDS_ABOVE; n++) {
    const { words, isRecord } = counts[n];
    if (isRecord) records++;
    const fullness = filled(top[n].cells.slice(0, width)).length;
    const score = words === 0 ? 0 : words + fullness + (counts[n + 1]?.isRecord ? 0.5 : 0);
    if (score > best.score) best = { row: top[n], score };
  }
  return best.row;
}
