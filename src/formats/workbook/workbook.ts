// One sheet of an .xlsx workbook. Libraries that read these hide what decides whether a cell is empty (merges, errors,
// formulas with no result, hidden sheets), so the XML is read here.
import { unknownName } from '../../base/checks.js';
import { MarkovRenewalError, show } from '../../base/errors.js';
import type { Notice } from '../../base/notice.js';
import type { Sheet } from '../../records/sheet.js';
import { type Book, openBook, type SheetEntry } from './book.js';
import { readWorksheet } from './worksheet.js';

/** A larger sheet is taken to hold something, without unpacking it. */
const LARGEST_EMPTY = 2 ** 20;

export interface OpenSheet {
  readonly records: Sheet;
  readonly sheet: string;
  /** The names of the sheets that show, and are not empty. */
  readonly sheets: readonly string[];
  readonly notices: readonly Notice[];
}

/** `wish` is a name, or a number from 1. By default the sheet is the first that shows and is not empty. */
export function readWorkbook(bytes: Uint8Array, wish?: string): OpenSheet {
  try {
    return readSheet(openBook(bytes), wish);
  } catch (error) {
    if (error instanceof MarkovRenewalError) throw error;
    const reason = String(error instanceof Error ? error.message : error).slice(0, 100);
    throw new MarkovRenewalError(
      'INVALID_DATA',
      `The workbook is damaged (${reason}); save it again, or as CSV.`,
    );
  }
}

function readSheet(book: Book, wish: string | undefined): OpenSheet {
  const filled = book.sheets.filter((entry) => holdsCells(book, entry));
  const shown = filled.filter(({ isHidden }) => !isHidden);
  const sheets = shown.map(({ name }) => name);
  const named = book.sheets.find(({ name }) => name.trim().toLowerCase() === wish?.trim().toLowerCase());
  const chosen = wish === undefined ? (shown[0] ?? filled[0]) : (named ?? book.sheets[Number(wish) - 1]);
  if (chosen === undefined && wish !== undefined) throw unknownName('options.sheet', 'sheet', wish, sheets);
  if (chosen?.part === undefined || !filled.includes(chosen)) {
    const subject = wish === undefined ? 'The workbook' : `The sheet ${show(chosen.name)}`;
    const fault = wish === undefined || chosen.part ? 'empty' : 'a chart';
    throw new MarkovRenewalError('INVALID_DATA', `${subject} is ${fault}, but must hold records.`);
  }

  const { sheet, notices } = readWorksheet(book, chosen.part);
  const name = show(chosen.name);
  if (wish === undefined && sheets.length > 1) {
    const text = `Of the sheets ${show(sheets)}, only ${name} was read; options.sheet chooses one.`;
    notices.unshift({ code: 'other-sheets', text, option: 'sheet' });
  }
  const isMiscounted =
    wish !== undefined && book.sheets.slice(0, Number(wish)).some(({ isHidden }) => isHidden);
  if (named === undefined && (chosen.isHidden || isMiscounted)) {
    const text = `The sheet ${name} was read, as hidden sheets count too; options.sheet also takes a name.`;
    notices.unshift({ code: 'hidden-sheet', text, option: 'sheet' });
  }
  return { records: sheet, sheet: chosen.name, sheets, notices };
}

function holdsCells(book: Book, { part, size }: SheetEntry): boolean {
  if (part === undefined) return false;
  return size > LARGEST_EMPTY || readWorksheet(book, part).sheet.rows.length > 0;
}
