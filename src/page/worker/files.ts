// From a file to a model, or to records and a guess at their columns. Bytes are decoded by the command's own code.
import { parseModelFile } from '../../formats/model-file.js';
import { isWorkbook, openRecordsFile } from '../../formats/records-file.js';
import { sheetText } from '../../records/sheet.js';
import { MarkovRenewalChain } from '../../index.js';
import { decodeText } from '../../records/text.js';
import { guessRecipe } from '../../report/guess.js';
import { sampleColumns } from '../../report/guess-columns.js';
import type { Model, Sheet, Upload } from '../protocol.js';

const FORMAT = 'a model, a workbook or a CSV file';
export const ROWS_SHOWN = 8;

export async function openUpload({
  upload: { name, bytes },
  sheet,
}: {
  upload: Upload;
  sheet?: string;
}): Promise<{ model: Model } | Sheet> {
  if (isWorkbook(bytes)) {
    const { records, sheet: chosen = '', sheets, notices } = await openRecordsFile(bytes, { sheet });
    const text = typeof records === 'string' ? records : sheetText(records);
    const workbook = { sheet: chosen, sheets, warnings: notices.map((notice) => notice.text) };
    return { ...sheetOf(text, name), workbook };
  }
  if (/\.jsonc?$/i.test(name)) return { model: readModel(bytes, name) };
  const text = decodeText(bytes, { name, format: FORMAT, code: 'INVALID_MODEL', maxBytes: Infinity });
  return /^\s*(\{|\/[/*])/.test(text) ? { model: readModel(bytes, name) } : sheetOf(text, name);
}

export function parseModelText(text: string): Model {
  return readModel(new TextEncoder().encode(text), 'The model');
}

function readModel(bytes: Uint8Array, name: string): Model {
  return new MarkovRenewalChain(parseModelFile(bytes, name) as Model).toJSON();
}

function sheetOf(text: string, name: string): Sheet {
  const sample = sampleColumns(text);
  const { columns } = sample;
  if (columns.length === 0) throw new Error(`${name} has no line of column names, but must be ${FORMAT}.`);
  const headings = columns.map(({ heading }) => heading);
  const rows = columns[0].cells.slice(0, ROWS_SHOWN).map((_, row) => columns.map(({ cells }) => cells[row]));
  return { text, headings, lines: [headings, ...rows], ...guessRecipe(sample) };
}
