// From a file to the text of a model, or to a survey of its records. Bytes are decoded by the command's own code.
import { MarkovRenewalError } from '../../base/errors.js';
import type { ReadOptions } from '../../fit/index.js';
import { parseModelFile } from '../../formats/model-file.js';
import { isWorkbook, openRecordsFile } from '../../formats/records-file.js';
import { propose } from '../../records/propose.js';
import { codingOf, foldStatus, meansRunning, meansYes } from '../../records/status.js';
import { survey } from '../../records/survey.js';
import { decodeText } from '../../records/text.js';
import type { PageColumn, PageSource, PageSurvey } from '../protocol.js';

const FORMAT = 'a model, a workbook or a CSV file';

export async function openFile(
  source: PageSource & { headerLine?: number },
): Promise<{ text: string } | PageSurvey> {
  const { name, bytes } = source.file;
  // Past any byte order mark, and the zeros of UTF-16.
  const start = String.fromCharCode(...bytes.subarray(0, 400).filter((byte) => byte > 0 && byte < 128));
  if (/\.jsonc?$/i.test(name) || /^\s*(\{\s*["/]|\/[/*])/.test(start)) {
    const value = parseModelFile(bytes, name);
    if (typeof value !== 'object' || value === null || !('transitions' in value)) throw notOurs(name);
    return { text: decodeText(bytes, { name, format: FORMAT, code: 'INVALID_MODEL', maxBytes: Infinity }) };
  }

  const { records, sheet, sheets, notices } = await openRecordsFile(bytes, { sheet: source.sheet }).catch(
    (error) => {
      // The reader's advice on encodings is for text that is known to be text, and names an option that the page lacks.
      if (isWorkbook(bytes)) throw error;
      throw new MarkovRenewalError(
        'INVALID_DATA',
        `${name} is not ${FORMAT}. If it is CSV, save it as UTF-8.`,
      );
    },
  );
  const found = survey(records, { headerLine: source.headerLine });
  const proposal = propose(found);
  // Records have numbers, dates, or states that recur. A letter has none of them.
  const hasTimes =
    found.columns.some(({ kind, cells }) => kind !== 'words' || recur(cells.filter(Boolean))) ||
    proposal.layout !== undefined;
  if (!hasTimes && sheets.length <= 1 && source.headerLine === undefined) throw notOurs(name);
  const columns = found.columns.map(({ heading, at, kind, values }) => ({
    isNumeric: kind === 'numbers',
    heading,
    at,
    values,
    failed: failedAmong(values),
  }));
  return {
    sheets,
    sheet,
    headerLine: found.headerLine,
    lines: found.lines,
    columns,
    proposal: asStatus(proposal, columns),
    notices,
  };
}

/** A flag of suspensions is proposed as a status, so that the user sees which of its values mean failed. */
function asStatus({ censored, ...others }: ReadOptions, columns: readonly PageColumn[]): ReadOptions {
  const flag = columns.find(({ heading }) => heading === censored);
  if (flag === undefined) return others;
  return {
    ...others,
    event: censored,
    eventValues: flag.values.filter((value) => !flag.failed?.includes(value)),
  };
}

function recur(cells: readonly string[]): boolean {
  return 2 * new Set(cells).size < cells.length;
}

function notOurs(name: string): Error {
  return new MarkovRenewalError('INVALID_DATA', `${name} holds no model, and no column of numbers or dates.`);
}

/** Flags are failures where they say yes, and words unless they say running. Of other values nothing is proposed. */
function failedAmong(values: readonly string[]): string[] | undefined {
  if (values.length === 0) return undefined;
  const filled = values.filter((value) => value !== '');
  const folded = filled.map(foldStatus);
  if (codingOf(folded) === 'flags') return filled.filter((_, n) => meansYes(folded[n]));
  return folded.some(meansRunning) || codingOf(folded)
    ? filled.filter((_, n) => !meansRunning(folded[n]))
    : [];
}
