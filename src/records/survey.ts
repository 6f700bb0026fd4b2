// What a file holds, found with no name to look for, so that its columns can be shown and offered.
import { MarkovRenewalError } from '../base/errors.js';
import { isWrittenDate } from './dates.js';
import type { GridOptions, TextRow } from './grid.js';
import { findHeader, forEachRecord, isNumeric } from './header.js';
import { hasDecimalPoint } from './rows.js';
import { cellText, type Sheet } from './sheet.js';
import { isMissing } from './words.js';

const [FIRST_LINES, LAST_LINES] = [12, 3];
const SAMPLE_ROWS = 2000;
const MOST_VALUES = 20;

export interface SurveyedColumn {
  readonly heading: string;
  /** Its place among the cells of a line. */
  readonly at: number;
  readonly kind: 'numbers' | 'dates' | 'words';
  /** The different cells of the whole column, with `''` for a missing one; none where there are more than 20. */
  readonly values: readonly string[];
  /** The cells of the first rows. */
  readonly cells: readonly string[];
}

export interface Survey {
  /** 0 where there is no header. */
  readonly headerLine: number;
  readonly pointIsDecimal: boolean;
  /** The rows down to the header, the first below it, and the last. */
  readonly lines: readonly TextRow[];
  /** Those that have a heading of their own. */
  readonly columns: readonly SurveyedColumn[];
}

export function survey(source: string | Sheet, options: GridOptions = {}): Survey {
  const header = findHeader(source, options);
  const { grid, line: headerLine, headings } = header;
  const samples = headings.map((): string[] => []);
  const distinct = headings.map(() => new Set<string>());
  const records: { line: number; cells: readonly unknown[] }[] = [];
  try {
    forEachRecord(header, (cells, line) => {
      headings.forEach((_, at) => {
        if (samples[at].length < SAMPLE_ROWS) samples[at].push(cellText(cells[at]));
        if (distinct[at].size <= MOST_VALUES)
          distinct[at].add(isMissing(cells[at]) ? '' : cellText(cells[at]));
      });
      if (records.push({ line, cells }) > FIRST_LINES + LAST_LINES) records.splice(FIRST_LINES, 1);
    });
  } catch (error) {
    // The rows above a stray quote are sample enough. Reading the file will report it, with its line.
    if (!(error instanceof MarkovRenewalError)) throw error;
  }
  const columns = headings.map((heading, at) => ({
    heading,
    at,
    kind: kindOf(samples[at]),
    values: distinct[at].size > MOST_VALUES ? [] : [...distinct[at]],
    cells: samples[at],
  }));
  return {
    headerLine,
    pointIsDecimal: hasDecimalPoint(grid.delimiter),
    lines: [...grid.top.filter(({ line }) => line <= headerLine), ...records].map(({ line, cells }) => ({
      line,
      cells: Array.from(cells, cellText),
    })),
    columns: columns.filter(({ heading }, at) => heading !== '' && headings.indexOf(heading) === at),
  };
}

/** A few odd cells must not hide a column: reading it is what reports them. */
function kindOf(cells: readonly string[]): SurveyedColumn['kind'] {
  const filled = cells.filter((cell) => !isMissing(cell)).slice(0, 200);
  const mostly = (test: (cell: string) => boolean): boolean =>
    filled.filter(test).length > 0.7 * filled.length;
  return mostly(isNumeric) ? 'numbers' : mostly(isWrittenDate) ? 'dates' : 'words';
}
