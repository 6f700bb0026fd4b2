// A file's columns, found with no name to look for, so that they can be offered. `readSpells` then reads it for itself.
import { hasRowNames } from '../records/csv.js';
import { firstLines } from '../records/header.js';
import { forEachRow, rowAt, SPACES } from '../records/rows.js';
import { isMeasure } from '../records/units.js';

export interface SampleColumn {
  readonly heading: string;
  /** Those of the first rows, blanks included. */
  readonly cells: readonly string[];
}

export interface Sample {
  readonly columns: readonly SampleColumn[];
  readonly pointIsDecimal: boolean;
}

interface Line {
  readonly offset: number;
  readonly cells: readonly string[];
}

/** The comma comes last, as it may be a decimal mark in a file that uses one of the others. */
const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLE_CHARACTERS = 2 ** 19;

export function sampleColumns(whole: string): Sample {
  const text = whole.slice(0, whole.indexOf('\n', SAMPLE_CHARACTERS) + 1 || whole.length);
  const linesUnder = (delimiter: string): Line[] =>
    Array.from(firstLines(text), ({ offset }) => ({ offset, cells: rowAt(text, offset, delimiter) })).filter(
      ({ cells }) => cells.some((cell) => /[\p{L}\d]/u.test(cell)),
    );
  for (const delimiter of DELIMITERS) {
    const lines = linesUnder(delimiter);
    const split = lines.filter(({ cells }) => cells.length > 1);
    if (split.length > 0 && 2 * split.length >= lines.length) {
      const sample = underHeader(text, split, delimiter);
      // Commas in a file of one column are decimal marks, unless its heading has one too.
      if (sample.columns.length > 0) return sample;
    }
  }
  const [single, spaced] = [linesUnder('\t'), linesUnder(SPACES)];
  const isSpaced = spaced.every(({ cells }) => cells.length > 1 && !isMeasure(cells.join(' ')));
  if (isSpaced && spaced.length > 1) return underHeader(text, spaced, SPACES);
  // One column: its name stands just above the first number, or else at the top.
  const firstNumber = single.findIndex(({ cells }) => wordsIn(cells) === 0);
  return underHeader(text, single.slice(Math.max(firstNumber - 1, 0)), '\t');
}

/** The header is the first of the lines with most words. A title that happens to have more is narrower or wider. */
function underHeader(text: string, lines: readonly Line[], delimiter: string): Sample {
  const pointIsDecimal = delimiter === ',' || delimiter === SPACES;
  const width = lines.map(({ cells }) => cells.length).sort((a, b) => a - b)[lines.length >> 1];
  const scores = lines.map(
    ({ cells }) => Math.min(wordsIn(cells), width) + (cells.length === width ? 0.5 : 0),
  );
  const header = lines[scores.indexOf(Math.max(...scores))];
  if (header === undefined || wordsIn(header.cells) === 0) return { columns: [], pointIsDecimal };

  const { offset, cells: headings } = header;
  const skipped = Number(hasRowNames(text, { offset, delimiter, headings }));
  const records: string[][] = [];
  try {
    forEachRow(text.slice(offset), delimiter, 1, (row, line) => {
      const cells = row.map((cell) => cell.trim());
      if (line > 1 && String(cells) !== String(headings)) records.push(cells.slice(skipped));
    });
  } catch {
    // The rows above a stray quote are sample enough. Reading the file will report it, with its line.
  }
  const columns = headings
    .map((heading, c) => ({ heading, cells: records.map((row) => row[c] ?? '') }))
    .filter(({ heading }, c) => heading !== '' && headings.indexOf(heading) === c);
  return { columns, pointIsDecimal };
}

function wordsIn(row: readonly string[]): number {
  return row.filter((cell) => /\p{L}/u.test(cell) && !/^[\d.,]+e[+-]?\d+$/i.test(cell) && !isMeasure(cell))
    .length;
}
