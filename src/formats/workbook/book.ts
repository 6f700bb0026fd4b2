// The parts of an .xlsx workbook (ECMA-376) that say what its cells mean: the sheets, the epoch, the strings and the formats.
import { unzipSync } from 'fflate';
import { MarkovRenewalError } from '../../base/errors.js';
import { checkHeap } from '../../base/heap.js';
import { SPREADSHEET_EPOCH } from '../../records/dates.js';
import { XmlReader } from './xml.js';

const MAX_PART_MIB = 512;

/** What a number's format makes of it. A `'time'` is a duration or a date, by its size. */
export type NumberKind = 'number' | 'date' | 'time' | 'elapsed';

export interface SheetEntry {
  readonly name: string;
  readonly isHidden: boolean;
  /** The name of its part, and the size of that. A chart sheet has none. */
  readonly part?: string;
  readonly size: number;
}

export interface Book {
  readonly sheets: readonly SheetEntry[];
  readonly epoch: number;
  /** Whether its writer calculated nothing, and left that to the program that opens it. */
  readonly awaitsCalculation: boolean;
  readonly strings: readonly string[];
  /** By the index of a cell's style. */
  readonly kinds: readonly NumberKind[];
  open(part: string): XmlReader;
}

export function openBook(bytes: Uint8Array): Book {
  const sizes = new Map<string, number>();
  unzipSync(bytes, {
    filter({ name, size, originalSize }) {
      sizes.set(partName(name), Math.max(size, originalSize));
      return false;
    },
  });
  const open = (part: string): XmlReader => new XmlReader(unpack(bytes, part, sizes.get(part)));
  const main = [...sizes.keys()].find((name) => /^(xl\/)?workbook\d*\.xml$/.test(name));
  if (main === undefined) {
    throw new MarkovRenewalError(
      'INVALID_DATA',
      'The file is a zip archive, but must be an .xlsx workbook or CSV text; save an .ods or .xlsb workbook as .xlsx.',
    );
  }
  const folder = main.replace(/[^/]*$/, '');
  const relations = readRelations(open(`${folder}_rels/${main.slice(folder.length)}.rels`), folder);
  const partOf = (type: string): string | undefined =>
    [[...relations.values()].find((each) => each.type === type)?.part, `${folder}${type}.xml`].find((part) =>
      sizes.has(part ?? ''),
    );
  const [strings, styles] = [partOf('sharedstrings'), partOf('styles')];
  checkHeap(2 * (sizes.get(strings ?? '') ?? 0), 'The workbook');

  const sheets: SheetEntry[] = [];
  let [is1904, awaitsCalculation] = [false, false];
  for (const xml = open(main); xml.next();) {
    if (xml.opens('workbookPr')) is1904 ||= isTrue(xml.attribute('date1904'));
    if (xml.opens('calcPr')) awaitsCalculation = isTrue(xml.attribute('fullCalcOnLoad'));
    if (!xml.opens('sheet')) continue;
    const relation = relations.get(xml.attribute('id'));
    const part = relation?.type === 'worksheet' ? relation.part : undefined;
    const isHidden = (xml.attribute('state') ?? 'visible') !== 'visible';
    sheets.push({
      name: unescaped(xml.attribute('name') ?? ''),
      isHidden,
      part,
      size: sizes.get(part ?? '') ?? 0,
    });
  }
  return {
    sheets,
    epoch: is1904 ? Date.UTC(1904, 0, 1) : SPREADSHEET_EPOCH,
    awaitsCalculation,
    strings: strings === undefined ? [] : readStrings(open(strings)),
    kinds: styles === undefined ? [] : readKinds(open(styles)),
    open,
  };
}

export function isTrue(value: string | undefined): boolean {
  return value === '1' || value === 'true';
}

/** The text of the open element `parent`, without the guides to its pronunciation. */
export function richText(xml: XmlReader, parent: string): string {
  let text = '';
  if (xml.isEmpty) return text;
  while (xml.nextIn(parent)) {
    if (xml.is('t')) text += xml.text();
    else if (xml.is('rPh')) richText(xml, 'rPh');
  }
  return unescaped(text);
}

/** A character that XML cannot hold is written as in `_x000D_`. */
function unescaped(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** Some writers use backslashes, a leading slash or another letter case. */
function partName(path: string): string {
  return path.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();
}

/** No part is inflated past the size that it declares, so that bounds the memory. */
function unpack(bytes: Uint8Array, part: string, size: number | undefined): Uint8Array {
  if (size === undefined) throw new Error(`it has no ${part}`);
  if (size > MAX_PART_MIB * 2 ** 20) {
    throw new MarkovRenewalError(
      'LIMIT_EXCEEDED',
      `A part of the workbook unpacks to ${Math.ceil(size / 2 ** 20)} MiB, but the limit is ${MAX_PART_MIB} MiB; save the sheet as CSV.`,
    );
  }
  const [xml] = Object.values(unzipSync(bytes, { filter: ({ name }) => partName(name) === part }));
  if (xml[0] < 0xfe) return xml;
  return new TextEncoder().encode(new TextDecoder(xml[0] === 0xff ? 'utf-16le' : 'utf-16be').decode(xml));
}

function readRelations(
  xml: XmlReader,
  folder: string,
): Map<string | undefined, { type: string; part: string }> {
  const relations = new Map<string | undefined, { type: string; part: string }>();
  while (xml.next()) {
    if (!xml.opens('Relationship')) continue;
    const target = xml.attribute('Target') ?? '';
    const path = partName(/^[/\\]/.test(target) ? target : folder + target);
    relations.set(xml.attribute('Id'), {
      type: (xml.attribute('Type') ?? '').replace(/.*\//, '').toLowerCase(),
      part: path.replace(/[^/]+\/\.\.\/|\.\//g, ''),
    });
  }
  return relations;
}

function readStrings(xml: XmlReader): string[] {
  const strings: string[] = [];
  while (xml.next()) if (xml.opens('si')) strings.push(richText(xml, 'si'));
  return strings;
}

function readKinds(xml: XmlReader): NumberKind[] {
  const codes = new Map<string | undefined, string | undefined>();
  const ids: (string | undefined)[] = [];
  while (xml.next()) {
    if (xml.opens('numFmts') && !xml.isEmpty) {
      while (xml.nextIn('numFmts')) codes.set(xml.attribute('numFmtId'), xml.attribute('formatCode'));
    } else if (xml.opens('cellXfs') && !xml.isEmpty) {
      while (xml.nextIn('cellXfs')) if (xml.is('xf')) ids.push(xml.attribute('numFmtId'));
    }
  }
  return ids.map((id) => kindOfFormat(codes.get(id) ?? builtInFormat(Number(id))));
}

/** A format of the same kind as the built-in one (section 18.8.30), East Asian ones included. */
function builtInFormat(id: number): string {
  const within = (first: number, last: number): boolean => id >= first && id <= last;
  if (id === 46) return '[h]';
  if (within(18, 21) || within(32, 35) || within(45, 47) || within(55, 56)) return 'h';
  return within(14, 22) || within(27, 36) || within(50, 58) ? 'y' : '0';
}

function kindOfFormat(code: string): NumberKind {
  const bare = code.toLowerCase().replace(/"[^"]*"|[\\_*].|general/g, '');
  if (/\[(h+|m+|s+)\]/.test(bare)) return 'elapsed';
  const letters = bare.replace(/\[[^\]]*\]/g, '');
  // Letters beside the places of digits, as in 0.0 h, are a unit that the writer left unquoted.
  if (/[0#?]/.test(letters.replace(/s[.,]0+/g, 's'))) return 'number';
  if (/[hs]/.test(letters) && !letters.includes('y')) return 'time';
  return /[dmy]/.test(letters) ? 'date' : 'number';
}
