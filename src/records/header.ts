// The header is the first line that has all the wanted names, under some delimiter. What lies above it is a title.
import { MarkovRenewalError } from '../base/errors.js';
import { clockColumns, type Settings, wantedColumns } from './options.js';
import { rowAt } from './rows.js';
import { findColumns, foldHeading } from './table.js';

/** The tab comes first, so that a file of one column is not split at its decimal commas. */
const DELIMITERS = ['\t', ';', ',', '|'];
const MAX_TITLE_LINES = 100;

interface Candidate {
  readonly offset: number;
  readonly line: number;
  readonly delimiter: string;
  readonly headings: readonly string[];
}

export interface Header extends Candidate {
  /** Where each wanted column is. */
  readonly positions: readonly number[];
}

export function findHeader(text: string, settings: Settings): Header {
  const wanted = wantedColumns(settings);
  const folded = wanted.map(foldHeading);
  const delimiters = settings.delimiter === undefined ? DELIMITERS : [settings.delimiter];
  const seen: Candidate[] = [];
  let best = { index: 0, matches: -1, width: 0 };
  for (const { offset, line } of firstLines(text)) {
    for (const delimiter of delimiters) {
      const headings = rowAt(text, offset, delimiter);
      const present = new Set(headings.map(foldHeading));
      const matches = folded.filter((name) => present.has(name)).length;
      // Failing a match, the likeliest header is kept for the message: the line with the most words.
      const width = headings.filter((heading) => /\p{L}/u.test(heading)).length;
      if (matches > best.matches || (matches === best.matches && width > best.width)) {
        best = { index: seen.length, matches, width };
      }
      seen.push({ offset, line, delimiter, headings });
    }
    if (best.matches === wanted.length) break;
  }
  const candidate = seen[best.index];
  const positions = findColumns(candidate.headings, wanted, `the header on line ${candidate.line}`);
  const header = { ...candidate, positions };
  checkTitle(seen, header, clockColumns(settings).length);
  return header;
}

function* firstLines(text: string): Generator<{ offset: number; line: number }> {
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
function checkTitle(seen: readonly Candidate[], header: Header, clocks: number): void {
  const isRecord = ({ line, delimiter, headings: cells }: Candidate): boolean =>
    line < header.line &&
    delimiter === header.delimiter &&
    cells.length === header.headings.length &&
    header.positions.every((at, c) => c >= clocks || /^\d[\d\s.,:/T-]*$/.test(cells[at]));
  const record = clocks > 0 ? seen.find(isRecord) : undefined;
  if (record === undefined) return;
  throw new MarkovRenewalError(
    'INVALID_DATA',
    `Line ${record.line} looks like a record, but records must come below the header on line ${header.line}.`,
  );
}
