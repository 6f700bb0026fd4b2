// A file of records, text or a workbook, opened for the reader.
import type { Notice } from '../base/notice.js';
import type { Sheet } from '../records/sheet.js';
import { COMPOUND_FILE, recordsText, startsWith, ZIP } from '../records/text.js';

export interface RecordsFile {
  /** What `survey` and `readRecords` take. */
  readonly records: string | Sheet;
  /** For a workbook, the name of the sheet that was read, and of all that show and are not empty. */
  readonly sheet?: string;
  readonly sheets: readonly string[];
  readonly notices: readonly Notice[];
}

/** Whether the bytes are in a container that workbooks come in. */
export function isWorkbook(bytes: Uint8Array): boolean {
  return startsWith(bytes, ZIP) || startsWith(bytes, COMPOUND_FILE);
}

/** `sheet` is a name, or a number from 1. */
export async function openRecordsFile(
  contents: Uint8Array | string,
  { sheet, encoding }: { readonly sheet?: string; readonly encoding?: string } = {},
): Promise<RecordsFile> {
  if (typeof contents !== 'string' && startsWith(contents, ZIP)) {
    const { readWorkbook } = await import('./workbook/workbook.js');
    return readWorkbook(contents, sheet);
  }
  return { records: recordsText(contents, encoding), sheets: [], notices: [] };
}
