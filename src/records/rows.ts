// Delimited text as rows of cells. This is the one place that knows the parser, Papa Parse, which works on plain strings
// and so needs neither Buffer nor TextEncoder.
import Papa from 'papaparse/papaparse.min.js';
import { MarkovRenewalError } from '../base/errors.js';
import { isBlank } from './table.js';
import { countOf } from './text.js';

/** Text is parsed in pieces of about this many characters, so that unwanted columns are never all in memory. */
const PIECE = 2 ** 16;
/** The longest row. A quote that is not closed by then never will be. */
const MAX_ROW = 2 ** 24;

/** As a delimiter: any run of spaces, as between aligned columns. */
export const SPACES = 'spaces';

/** Whether a file with this delimiter follows English conventions. A sheet has none, and its text is taken to. */
export function hasDecimalPoint(delimiter: string | undefined): boolean {
  return delimiter === undefined || delimiter === ',' || delimiter === SPACES;
}

interface ParsedRows {
  /** The rows above any fault. */
  readonly rows: string[][];
  /** The first cell whose quotes are wrong. `isOpen` says that the text ended inside it. */
  readonly fault?: { readonly column: number; readonly isOpen: boolean };
}

/** Calls `visit` with the cells of each row that is not empty, and the line on which it starts. */
export function forEachRow(
  text: string,
  delimiter: string,
  firstLine: number,
  visit: (row: string[], line: number) => void,
): void {
  let line = firstLine;
  for (let start = 0, size = PIECE; start < text.length;) {
    const end = text.indexOf('\n', start + size) + 1 || text.length;
    if (end - start > 2 * MAX_ROW) throw tooLong(line);
    const { rows, fault } = parseRows(text.slice(start, end), delimiter);
    // The piece may end at a line break inside a quoted cell.
    if (fault?.isOpen && end < text.length && size < MAX_ROW) {
      size *= 2;
      continue;
    }
    for (const row of rows) {
      if (fault === undefined && !row.every(isBlank)) visit(row, line);
      line += linesOf(row);
    }
    if (fault !== undefined) throw badQuote(line, fault.column);
    [start, size] = [end, PIECE];
  }
}

/** The trimmed cells of the row that starts at `offset`; none where its quotes are unbalanced. */
export function rowAt(text: string, offset: number, delimiter: string): string[] {
  const piece = text.slice(offset, offset + PIECE);
  let parsed = parseRows(piece.slice(0, piece.indexOf('\n') + 1 || PIECE), delimiter, 1);
  if (parsed.fault?.isOpen) parsed = parseRows(piece, delimiter, 1);
  const [row = []] = parsed.rows;
  return row.map((cell) => cell.trim());
}

/** The first `most` rows, or all of them for 0. */
function parseRows(piece: string, delimiter: string, most = 0): ParsedRows {
  if (delimiter === SPACES) {
    const single = piece.replace(/("[^"]*")|^ +| +$|( ) */gm, (_, quoted = '', space = '') => quoted + space);
    return parseRows(single, ' ', most);
  }
  const text = closeUpQuotes(piece.endsWith('\n') ? piece : `${piece}\n`, delimiter);
  const options = { delimiter, newline: '\n', preview: most, fastMode: false } as const;
  const { data, errors } = Papa.parse<string[]>(text, options);
  if (errors.length === 0) return { rows: most === 0 ? data.slice(0, -1) : data };
  const { code, index = 0 } = errors[0];
  const rows = Papa.parse<string[]>(text.slice(0, index), options).data;
  return { rows, fault: { column: rows.pop()?.length ?? 1, isOpen: code === 'MissingQuotes' } };
}

/** Drops the spaces before an opening quote, which would make the parser take it for an inch mark, as in 12" pipe. */
function closeUpQuotes(text: string, delimiter: string): string {
  if (!/[^\S\n]"/.test(text)) return text;
  const mark = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  // A quoted cell is matched to its end, so that nothing inside it can pass for the start of another.
  const quotedCell = new RegExp(`(^|[\\n${mark}])[^\\S\\n${mark}]*("[^"]*(?:""[^"]*)*)`, 'g');
  return text.replace(quotedCell, '$1$2');
}

function linesOf(row: readonly string[]): number {
  let lines = 1;
  for (const cell of row) lines += countOf('\n', cell);
  return lines;
}

function badQuote(line: number, column: number): MarkovRenewalError {
  return new MarkovRenewalError(
    'INVALID_DATA',
    `Line ${line}, column ${column}, opens a double quote, but does not close it at the end of the cell.`,
  );
}

function tooLong(line: number): MarkovRenewalError {
  return new MarkovRenewalError(
    'LIMIT_EXCEEDED',
    `A row on or after line ${line} is longer than the limit of ${2 * MAX_ROW} characters.`,
  );
}
