// From a file's bytes to text, for records and for model files.
import { MarkovRenewalError, show } from '../base/errors.js';
import { decode, decodeRuns, fromWindows1252 } from './encodings.js';
import { MAX_FILE_BYTES } from './table.js';

/** How Cyrillic, Greek and East Asian text looks in Windows-1252, and western text does not. */
const OTHER_CODE_PAGE = /[^\xa0«»„“”‘’…–—]{4}|[¨¦¤¬¯¸].|ƒ/;

export const ZIP = [0x50, 0x4b, 0x03, 0x04];
/** The container of .xls workbooks, and of .xlsx ones that have a password. */
export const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0];

const NOT_TEXT: readonly (readonly [signature: readonly number[], kind: string])[] = [
  [ZIP, 'a workbook or a zip archive'],
  [COMPOUND_FILE, 'an Excel workbook'],
  [[0x1f, 0x8b], 'a gzip archive'],
  [[0x25, 0x50, 0x44, 0x46, 0x2d], 'a PDF document'],
  [[0xff, 0xfe, 0x00, 0x00], 'UTF-32'],
  [[0x00, 0x00, 0xfe, 0xff], 'UTF-32'],
];

export interface TextSource {
  /** What messages call the file. */
  readonly name: string;
  /** What the file should be, such as "CSV text". */
  readonly format: string;
  readonly code: 'INVALID_DATA' | 'INVALID_MODEL';
  readonly maxBytes: number;
  /** Used where the file has no byte-order mark. */
  readonly encoding?: string;
}

/** The text of a file of records. */
export function recordsText(input: Uint8Array | string, encoding?: string): string {
  const unreadable = (kind: string): MarkovRenewalError =>
    new MarkovRenewalError(
      'INVALID_DATA',
      `The file is ${kind}, which cannot be read; open it in a spreadsheet program, and save it as .xlsx with no password, or as CSV.`,
    );
  if (typeof input !== 'string' && startsWith(input, COMPOUND_FILE))
    throw unreadable('an .xls or protected workbook');
  const text = decodeText(input, {
    name: 'The file',
    format: 'CSV text',
    code: 'INVALID_DATA',
    maxBytes: MAX_FILE_BYTES,
    encoding,
  });
  // Many programs export these under the name of an .xls workbook.
  if (/^\s*<(\?xml|!doctype|html|table)\b/i.test(text)) throw unreadable('HTML or XML');
  return text;
}

/** The text of a file, without byte-order marks and with every line ended by "\n". */
export function decodeText(input: Uint8Array | string, source: TextSource): string {
  if (input.length > source.maxBytes) {
    throw new MarkovRenewalError(
      'LIMIT_EXCEEDED',
      `${source.name} has ${input.length} ${typeof input === 'string' ? 'characters' : 'bytes'}, ` +
        `but the limit is ${source.maxBytes} (${source.maxBytes / 2 ** 20} MiB).`,
    );
  }
  let text = typeof input === 'string' ? input : decodeBytes(input, source);
  if (text.endsWith('\x1a')) text = text.slice(0, -1); // the end-of-file mark of DOS programs
  if (text.includes('\0')) {
    throw notText(source, `binary or damaged (line ${lineAt(text, text.indexOf('\0'))} has a zero byte)`);
  }
  // Joining files leaves a mark at the start of each, and converting line ends twice leaves "\r\r\n".
  return text.replace(/\r\r\n|\r\n?/g, '\n').replace(/^\ufeff+/gm, '');
}

/** The line, counted from 1, on which `offset` lies. */
export function lineAt(text: string, offset: number): number {
  return 1 + countOf('\n', text.slice(0, Math.max(offset, 0)));
}

export function countOf(part: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) count++;
  return count;
}

function decodeBytes(bytes: Uint8Array, source: TextSource): string {
  for (const [signature, kind] of NOT_TEXT) if (startsWith(bytes, signature)) throw notText(source, kind);
  const encoding = markedEncoding(bytes) ?? source.encoding ?? unmarkedUtf16(bytes) ?? 'utf-8';
  const text = decode(bytes, encoding);
  if (text !== undefined) return text;
  if (encoding === 'utf-8' && source.encoding === undefined) return decodeLegacy(bytes, source);
  const damaged = decode(bytes, encoding, 'replace') ?? '';
  throw new MarkovRenewalError(
    source.code,
    `${source.name} has bytes on line ${lineAt(damaged, damaged.indexOf('\ufffd'))} that are not ${show(encoding)}.`,
  );
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, [0xef, 0xbb, 0xbf])) return 'utf-8';
  if (startsWith(bytes, [0xff, 0xfe])) return 'utf-16le';
  return startsWith(bytes, [0xfe, 0xff]) ? 'utf-16be' : undefined;
}

/** In UTF-16, every digit and separator has a zero byte, always on the same side. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at % 2] += byte === 0 ? 1 : 0));
  if (Math.abs(zeros[0] - zeros[1]) <= sample.length / 8) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** Windows-1252, except for runs of bytes that are valid UTF-8: two programs may have written to one file. */
function decodeLegacy(bytes: Uint8Array, source: TextSource): string {
  return decodeRuns(bytes, (run, offset, whole) => {
    const legacy = fromWindows1252(run);
    if (!OTHER_CODE_PAGE.test(legacy)) return legacy;
    const option = source.code === 'INVALID_DATA' ? ', or name its encoding in options.encoding' : '';
    throw new MarkovRenewalError(
      'AMBIGUOUS_DATA',
      `${source.name} is not UTF-8, and as Windows-1252 it has the unlikely ${show(legacy)} on line ` +
        `${lineAt(whole, offset)}; save it as UTF-8${option}.`,
    );
  });
}

export function startsWith(bytes: Uint8Array, signature: readonly number[]): boolean {
  return signature.every((byte, at) => bytes[at] === byte);
}

function notText({ name, format, code }: TextSource, kind: string): MarkovRenewalError {
  return new MarkovRenewalError(code, `${name} is ${kind}, but must be ${format} in UTF-8 or UTF-16.`);
}
