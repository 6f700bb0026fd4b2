// The one place that knows read-excel-file. It sets no limits, so the archive is opened and measured here first.
import { strFromU8, unzipSync, zipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/universal';
import { MarkovRenewalError } from '../base/errors.js';
import { checkHeap } from '../base/heap.js';
import { MAX_CELLS } from '../records/table.js';

const MAX_UNPACKED_BYTES = 128 * 2 ** 20;
/** The start of a row, or of a cell that is not empty, with its address. */
const ADDRESS = /<(?:\w+:)?(?:row|c(?![^<>]*\/>))\s[^<>]*?\br=["']([A-Z]*)(\d+)/g;

export interface Unpacked {
  readonly sheets: readonly { readonly name: string; readonly rows: readonly (readonly unknown[])[] }[];
  /** The time that the serial number 0 stands for. */
  readonly epoch: number;
}

export async function unpackWorkbook(bytes: Uint8Array): Promise<Unpacked> {
  try {
    const parts = unpackParts(bytes);
    if (!Object.hasOwn(parts, 'xl/workbook.xml')) {
      throw new MarkovRenewalError(
        'INVALID_DATA',
        'The file is a zip archive, but must be an .xlsx workbook or CSV text.',
      );
    }
    checkCells(parts);
    // Stored without compression, the parts are just those that were measured, and need no worker to inflate them.
    const sheets = await readXlsxFile(zipSync(parts, { level: 0 }).buffer as ArrayBuffer);
    const is1904 = /\bdate1904=["'](1|true)/.test(strFromU8(parts['xl/workbook.xml']));
    return {
      sheets: sheets.map(({ sheet, data }) => ({ name: sheet, rows: data })),
      epoch: is1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30),
    };
  } catch (error) {
    if (error instanceof MarkovRenewalError) throw error;
    const reason = String(error instanceof Error ? error.message : error).slice(0, 100);
    throw new MarkovRenewalError(
      'INVALID_DATA',
      `The workbook is damaged (${reason}); save it again, or as CSV.`,
    );
  }
}

/** No part is inflated past the size that it declares, so the sum of those bounds the memory. */
function unpackParts(bytes: Uint8Array): Record<string, Uint8Array> {
  const isNeeded = ({ name }: { name: string }): boolean =>
    /^xl\/.*\.(xml|rels)$/.test(name) && !/\/(pivotCache|drawings|charts)\/|calcChain/.test(name);
  let total = 0;
  unzipSync(bytes, {
    filter(part) {
      if (isNeeded(part)) total += Math.max(part.size, part.originalSize);
      return false;
    },
  });
  if (total > MAX_UNPACKED_BYTES) {
    throw new MarkovRenewalError(
      'LIMIT_EXCEEDED',
      `The workbook unpacks to ${Math.ceil(total / 2 ** 20)} MiB, but the limit is ${MAX_UNPACKED_BYTES / 2 ** 20} MiB; save the sheet as CSV.`,
    );
  }
  checkHeap(4 * total, 'The workbook');
  return unzipSync(bytes, { filter: isNeeded });
}

/** Each sheet becomes a full rectangle, so one stray cell far away could take gigabytes. */
function checkCells(parts: Record<string, Uint8Array>): void {
  let cells = 0;
  for (const part of Object.values(parts)) {
    let [height, width] = [0, 0];
    for (const [, letters, row] of strFromU8(part).matchAll(ADDRESS)) {
      height = Math.max(height, Number(row));
      width = Math.max(
        width,
        [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0),
      );
    }
    // An empty row takes the room of about eight cells.
    cells += height * (width + 8);
  }
  if (cells <= MAX_CELLS) return checkHeap(16 * cells, 'The workbook');
  throw new MarkovRenewalError(
    'LIMIT_EXCEEDED',
    `The workbook's sheets span more than the limit of ${MAX_CELLS} cells; clear any stray cell far from the records, or save the sheet as CSV.`,
  );
}
