// Finds a file's column names, for the form to offer. `readSpells` then reads the whole file for itself.
import { rowAt } from '../../records/rows.js';

export interface Column {
  readonly heading: string;
  /** The first few that are not empty. */
  readonly cells: readonly string[];
}

/** The comma comes last, as it may be a decimal mark in a file that uses one of the others. */
const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLE_LINES = 200;

export function firstColumns(text: string): Column[] {
  const lines = text.split('\n', 5 * SAMPLE_LINES).filter((line) => /[\p{L}\d]/u.test(line));
  lines.length = Math.min(lines.length, SAMPLE_LINES);
  for (const delimiter of DELIMITERS) {
    const rows = lines.map((line) => rowAt(line, 0, delimiter));
    const split = rows.filter((row) => row.length > 1);
    if (2 * split.length < rows.length) continue;
    const columns = underHeader(split);
    if (columns.length > 1) return columns;
  }
  // One column: its name stands just above the first number, or else at the top.
  const cells = lines.map((line) => rowAt(line, 0, '\t').filter(Boolean));
  const firstNumber = cells.findIndex((row) => wordsIn(row) === 0);
  return underHeader(cells.slice(Math.max(firstNumber - 1, 0)));
}

/** The header is the first of the lines with most words. A title that happens to have more is narrower or wider. */
function underHeader(rows: readonly string[][]): Column[] {
  const width = rows.map((row) => row.length).sort((a, b) => a - b)[rows.length >> 1];
  const scores = rows.map((row) => Math.min(wordsIn(row), width) + (row.length === width ? 0.5 : 0));
  const at = scores.indexOf(Math.max(...scores));
  if (at < 0 || wordsIn(rows[at]) === 0) return [];
  const records = rows.slice(at + 1).filter((row) => String(row) !== String(rows[at]));
  return rows[at]
    .map((heading, c) => ({ heading, cells: records.map((row) => row[c]).filter(Boolean) }))
    .filter(({ heading }, c) => heading !== '' && rows[at].indexOf(heading) === c);
}

function wordsIn(row: readonly string[]): number {
  return row.filter((cell) => /\p{L}/u.test(cell) && !/^[\d.,]+e[+-]?\d+$/i.test(cell)).length;
}
