// A sheet of an .xlsx workbook as CSV text, so that it is read by the same rules as any other file of records.
import { unknownName } from '../base/checks.js';
import { MarkovRenewalError, show } from '../base/errors.js';
import { isBlank, isDate } from '../records/table.js';

const DAY = 86_400_000;
/** A cell formatted as [h]:mm is stored as a date so many days after the workbook's epoch. */
const LONGEST_DURATION = 7300 * DAY;

export interface Workbook {
  /** The line of each record is its row number in the sheet. */
  readonly text: string;
  readonly sheet: string;
  /** The names of the sheets that are not empty. */
  readonly sheets: readonly string[];
  readonly warnings: readonly string[];
}

/** Whether the bytes are a zip archive, as a workbook is. */
export function isWorkbook(bytes: Uint8Array): boolean {
  return [0x50, 0x4b, 0x03, 0x04].every((byte, at) => bytes[at] === byte);
}

/** `sheet` is a name, or a number from 1. By default it is the first that is not empty. */
export async function readWorkbook(
  bytes: Uint8Array,
  options: { readonly sheet?: string } = {},
): Promise<Workbook> {
  const { unpackWorkbook } = await import('./workbook-archive.js');
  const { sheets: all, epoch } = await unpackWorkbook(bytes);
  const filled = all.filter(({ rows }) => rows.some((row) => !row.every(isBlank)));
  const sheets = filled.map(({ name }) => name);
  const wish = options.sheet;
  const chosen =
    wish === undefined
      ? (filled[0] ?? all[0])
      : (all.find(({ name }) => name.trim().toLowerCase() === wish.trim().toLowerCase()) ??
        all[Number(wish) - 1]);
  if (chosen === undefined && wish !== undefined) throw unknownName('options.sheet', 'sheet', wish, sheets);
  if (!filled.includes(chosen)) {
    const empty = wish === undefined ? 'The workbook' : `The sheet ${show(chosen.name)}`;
    throw new MarkovRenewalError('INVALID_DATA', `${empty} is empty, but must hold records.`);
  }
  const warnings =
    wish === undefined && sheets.length > 1
      ? [`Of the sheets ${show(sheets)}, only ${show(chosen.name)} was read; options.sheet chooses one.`]
      : [];
  return { text: toText(chosen.rows, epoch), sheet: chosen.name, sheets, warnings };
}

function toText(rows: readonly (readonly unknown[])[], epoch: number): string {
  const dated = new Set<number>();
  for (const row of rows) {
    row.forEach((cell, at) => isDate(cell) && cell.getTime() - epoch >= LONGEST_DURATION && dated.add(at));
  }
  const lines = rows.map((row) => {
    const cells = row.map((cell, at) => {
      if (isDate(cell)) return dated.has(at) ? dateText(cell) : durationText(cell.getTime() - epoch);
      // A spreadsheet shows 15 digits; the rest is rounding in its formulas.
      if (typeof cell === 'number') return String(Number(cell.toPrecision(15)));
      const text = String(cell ?? '').replace(/[\0\r\n]+/g, ' ');
      return /[",;|\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
    });
    // Even one column has a comma, which shows the reader that the point is the decimal mark.
    return cells.join(',') + (cells.length === 1 ? ',' : '');
  });
  return `${lines.join('\n')}\n`;
}

/** A serial number's fraction is good to the second. */
function dateText(date: Date): string {
  const text = new Date(1000 * Math.round(date.getTime() / 1000)).toJSON() ?? 'Invalid Date';
  return text.replace(/(T00:00:00)?\.000Z$/, '');
}

function durationText(milliseconds: number): string {
  const seconds = Math.round(Math.abs(milliseconds) / 1000);
  const [minute, second] = [Math.floor(seconds / 60) % 60, seconds % 60].map((n) =>
    String(n).padStart(2, '0'),
  );
  return `${milliseconds < 0 ? '-' : ''}${Math.floor(seconds / 3600)}:${minute}:${second}`;
}
