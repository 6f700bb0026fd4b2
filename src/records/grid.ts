// A file as rows of cells, before any row is taken for the header. Text is one grid under each delimiter that it may have.
import { forEachRow, rowAt, SPACES } from './rows.js';
import { cellText, type Sheet } from './sheet.js';
import { isBlank } from './table.js';

/** The comma comes after the others, as it may be a decimal mark in a file that uses one of them. */
const DELIMITERS = ['\t', ';', '|', ',', SPACES];
const MAX_TITLE_LINES = 100;

export interface TextRow {
  readonly line: number;
  readonly cells: readonly string[];
  readonly startsWithQuote?: boolean;
}

export interface CellGrid {
  /** Undefined for a sheet. */
  readonly delimiter?: string;
  /** The first rows that are not empty, enough to hold a title, the header and some records. */
  readonly top: readonly TextRow[];
  /** Visits each row that is not empty, from the line `first` on. */
  forEachRow(first: number, visit: (cells: readonly unknown[], line: number) => void): void;
}

export interface GridOptions {
  readonly delimiter?: string;
  readonly headerLine?: number;
}

export function gridsOf(source: string | Sheet, { delimiter, headerLine = 0 }: GridOptions): CellGrid[] {
  const depth = headerLine + MAX_TITLE_LINES + 1;
  if (typeof source !== 'string') return [sheetGrid(source, depth)];
  return (delimiter === undefined ? DELIMITERS : [delimiter]).map((mark) => textGrid(source, mark, depth));
}

function textGrid(text: string, delimiter: string, depth: number): CellGrid {
  const nextLine = (offset: number): number => text.indexOf('\n', offset) + 1 || text.length;
  let top: TextRow[] | undefined;
  return {
    delimiter,
    get top() {
      if (top !== undefined) return top;
      top = [];
      for (let offset = 0, line = 1; offset < text.length && top.length < depth; line++) {
        const cells = rowAt(text, offset, delimiter);
        if (!cells.every(isBlank)) top.push({ line, cells, startsWithQuote: text[offset] === '"' });
        offset = nextLine(offset);
      }
      return top;
    },
    forEachRow(first, visit) {
      let offset = 0;
      for (let line = 1; line < first; line++) offset = nextLine(offset);
      forEachRow(text.slice(offset), delimiter, first, visit);
    },
  };
}

function sheetGrid({ rows }: Sheet, depth: number): CellGrid {
  const top: TextRow[] = [];
  for (let at = 0; at < rows.length && top.length < depth; at++) {
    const cells = Array.from(rows[at] ?? [], cellText);
    if (!cells.every(isBlank)) top.push({ line: at + 1, cells });
  }
  return {
    top,
    forEachRow(first, visit) {
      for (let at = first - 1; at < rows.length; at++) {
        const cells = rows[at];
        if (cells !== undefined && !cells.every(isBlank)) visit(cells, at + 1);
      }
    },
  };
}
