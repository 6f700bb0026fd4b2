// The header is the first line that has all the wanted names, under some delimiter. What lies above it is a title.
import { MarkovRenewalError } from '../base/errors.js';
import { type Chosen, chooseColumns } from './columns.js';
import { namesShipments } from './headings.js';
import { clockColumns, type Settings, wantedColumns } from './options.js';
import { rowAt, SPACES } from './rows.js';
import { foldHeading } from './table.js';

/** The tab comes first, so that a file of one column is not split at its decimal commas. */
const DELIMITERS = ['\t', ';', ',', '|'];
const MAX_TITLE_LINES = 100;

interface Candidate {
  readonly offset: number;
  readonly line: number;
  readonly delimiter: string;
  readonly headings: readonly string[];
}

export interface Header extends Candidate, Chosen {}

export function findHeader(text: string, settings: Settings): Header {
  let found = search(text, settings.delimiter === undefined ? DELIMITERS : [settings.delimiter], settings);
  // Spaces are the last resort, as a title may well have the wanted names among its words.
  if (settings.delimiter === undefined && found.missing === Math.max(wantedColumns(settings).length, 1)) {
    const spaced = search(text, [SPACES], settings);
    if (spaced.missing < found.missing) found = spaced;
  }
  const { best, seen } = found;
  const header = { ...best, ...chooseColumns(best.headings, settings, `the header on line ${best.line}`) };
  checkTitle(seen, header, clockColumns(settings));
  return header;
}

/** The first line that lacks the fewest names, and all that were tried. */
function search(
  text: string,
  delimiters: readonly string[],
  settings: Settings,
): { best: Candidate; missing: number; seen: Candidate[] } {
  const folded = wantedColumns(settings).map(foldHeading);
  const seen: Candidate[] = [];
  let best = { index: 0, missing: Infinity, width: 0 };
  for (const { offset, line } of firstLines(text)) {
    for (const delimiter of delimiters) {
      const headings = rowAt(text, offset, delimiter);
      const present = new Set(headings.map(foldHeading));
      // Only a Nevada chart is read with no column named.
      const missing =
        folded.length > 0
          ? folded.filter((name) => !present.has(name)).length
          : Number(headings.length < 2 || !headings.some(namesShipments));
      // Failing a match, the likeliest header is kept for the message: the line with the most words.
      // A chart's headings may be dates or numbers, so there every cell counts.
      const isChart = folded.length === 0 && missing === 0;
      const width = headings.filter((heading) => isChart || /\p{L}/u.test(heading)).length;
      if (missing < best.missing || (missing === best.missing && width > best.width)) {
        best = { index: seen.length, missing, width };
      }
      seen.push({ offset, line, delimiter, headings });
    }
    if (best.missing === 0) break;
  }
  return { best: seen[best.index], missing: best.missing, seen };
}

export function* firstLines(text: string): Generator<{ offset: number; line: number }> {
  let count = 0;
  for (let offset = 0, line = 1; offset < text.length && count <= MAX_TITLE_LINES; line++) {
    const end = text.indexOf('\n', offset) + 1 || text.length;
    if (text.slice(offset, end).trim() !== '') {
      count++;
      yield { offset, line };
    }
    offset = end;
  }
}

/** Sorting a sheet can move its header down; the records above it must not pass for a title. */
function checkTitle(seen: readonly Candidate[], header: Header, clocks: readonly string[]): void {
  const isRecord = ({ line, delimiter, headings: cells }: Candidate): boolean =>
    line < header.line &&
    delimiter === header.delimiter &&
    cells.length === header.headings.length &&
    [...header.wanted].every(([name, at]) => !clocks.includes(name) || /^\d[\d\s.,:/T-]*$/.test(cells[at]));
  const record = clocks.length > 0 ? seen.find(isRecord) : undefined;
  if (record === undefined) return;
  throw new MarkovRenewalError(
    'INVALID_DATA',
    `Line ${record.line} looks like a record, but records must come below the header on line ${header.line}.`,
  );
}
