// The one place that knows csv-parse. Its browser build needs no Buffer global, and runs in Node too.
import { CsvError, type Options, parse } from 'csv-parse/browser/esm/sync';
import { MarkovRenewalError } from '../base/errors.js';
import { isBlank } from './table.js';

/** Text is parsed in pieces of about this many characters, so that unwanted columns are never all in memory. */
const PIECE = 2 ** 16;
/** The longest row. A quote that is not closed by then never will be. */
const MAX_ROW = 2 ** 24;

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
    const piece = text.slice(start, end);
    let rows: string[][];
    try {
      rows = piece.includes('"') ? parseRows(piece, delimiter) : splitRows(piece, delimiter);
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      // The piece may end at a line break inside a quoted cell.
      if (error.code === 'CSV_QUOTE_NOT_CLOSED' && end < text.length && size < MAX_ROW) {
        size *= 2;
        continue;
      }
      const before = error.records === 0 ? [] : parseRows(piece, delimiter, { to: Number(error.records) });
      throw badQuote(
        before.reduce((sum, row) => sum + linesOf(row), line),
        Number(error.index) + 1,
      );
    }
    for (const row of rows) {
      if (!row.every(isBlank)) visit(row, line);
      line += linesOf(row);
    }
    [start, size] = [end, PIECE];
  }
}

/** The trimmed cells of the row that starts at `offset`; none where its quotes are unbalanced. */
export function rowAt(text: string, offset: number, delimiter: string): string[] {
  try {
    const [row = []] = parseRows(text.slice(offset, offset + PIECE), delimiter, { to: 1 });
    return row.map((cell) => cell.trim());
  } catch (error) {
    if (error instanceof CsvError) return [];
    throw error;
  }
}

function parseRows(text: string, delimiter: string, options?: Options): string[][] {
  // The build's own conversion of a string is far slower than TextEncoder.
  return parse(new TextEncoder().encode(text), {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true, // 12" pipe
    trim: true, // a space before an opening quote
    ...options,
  });
}

/** What `parseRows` would give for text without quotes, but for spaces, and much sooner. */
function splitRows(text: string, delimiter: string): string[][] {
  const lines = text.split('\n');
  if (text.endsWith('\n')) lines.pop();
  return lines.map((line) => line.split(delimiter));
}

function linesOf(row: readonly string[]): number {
  let lines = 1;
  for (const cell of row) if (cell.includes('\n')) lines += cell.split('\n').length - 1;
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
