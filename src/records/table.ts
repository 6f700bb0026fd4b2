// What every source of records is turned into: the wanted columns, their cells not yet interpreted.
import { MarkovRenewalError, show } from '../base/errors.js';
import { type Notice, refusal } from '../base/notice.js';

export const MAX_FILE_BYTES = 256 * 2 ** 20;
export const MAX_ROWS = 4_000_000;
/** Rows times wanted columns. The three limits are sized for a heap of 2 GiB. */
export const MAX_CELLS = 20_000_000;

/** Where a cell is. */
export interface Place {
  /** As the start of a message. */
  readonly name: string;
  readonly column?: string;
  /** Its line in a file, or its index in an array. */
  readonly line?: number;
  readonly index?: number;
}

export interface Column {
  readonly heading: string;
  readonly cells: readonly unknown[];
  place(row: number): Place;
}

export interface Table {
  readonly rows: number;
  /** By the names that the options give them. */
  readonly columns: ReadonlyMap<string, Column>;
  /** Columns that the options do not name: all of a Nevada chart's, and otherwise those that may deserve a warning. */
  readonly others: readonly Column[];
  /** Collects what may have been misread, as the table is interpreted. */
  readonly warnings: Set<Notice | string>;
  /** For an array of objects, the index of each row in it. */
  readonly indices?: readonly number[];
  /** The line of the file on which each row starts. */
  readonly lines?: readonly number[];
  /** Whether 1.234 is taken for a decimal when no other number tells: the source follows English conventions. */
  readonly pointIsDecimal: boolean;
  /** For a sheet, the time that a serial number of 0 stands for. */
  readonly epoch?: number;
  /** Where invalid rows are skipped, the refusal of each so far, by its line or else its index. */
  readonly invalid?: Map<number, MarkovRenewalError>;
}

/** Each row's line, or else its index. */
export function rowIds({ lines, indices, rows }: Table): readonly number[] {
  return lines ?? indices ?? Array.from({ length: rows }, (_, row) => row);
}

/** The table of the rows that `keeps` agrees to. */
export function withRows(table: Table, keeps: (row: number) => boolean): Table {
  const kept: number[] = [];
  for (let row = 0; row < table.rows; row++) if (keeps(row)) kept.push(row);
  const pick = <T>(list: readonly T[]): T[] => kept.map((row) => list[row]);
  const narrowed = ({ heading, cells, place }: Column): Column => ({
    heading,
    cells: pick(cells),
    place: (row) => place(kept[row]),
  });
  return {
    ...table,
    rows: kept.length,
    columns: new Map([...table.columns].map(([name, column]) => [name, narrowed(column)])),
    others: table.others.map(narrowed),
    warnings: new Set(table.warnings),
    [table.lines ? 'lines' : 'indices']: pick(rowIds(table)),
  };
}

export function columnOf(table: Table, name: string): Column;
export function columnOf(table: Table, name: string | undefined): Column | undefined;
export function columnOf(table: Table, name: string | undefined): Column | undefined {
  return name === undefined ? undefined : table.columns.get(name);
}

export function checkTableSize(rows: number, columns: number): void {
  const limit = Math.min(MAX_ROWS, Math.floor(MAX_CELLS / Math.max(columns, 1)));
  if (rows <= limit) return;
  const width = limit < MAX_ROWS ? ` where ${columns} columns are read` : '';
  throw new MarkovRenewalError(
    'LIMIT_EXCEEDED',
    `The records have ${rows} rows, but the limit is ${limit}${width}.`,
  );
}

/** A name without what cannot be seen: outer and doubled spaces, zero-width characters, ways to encode an accent. */
export function tidyName(name: string): string {
  if (/^[!-~]*$/.test(name)) return name;
  return narrow(name)
    .replace(/[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .normalize();
}

/** East Asian keyboards type digits and Latin letters in full-width forms. */
export function narrow(text: string): string {
  return text.replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0));
}

/** What is left of a heading when letter case, word separators and a comment sign are ignored. */
export function foldHeading(heading: string): string {
  return tidyName(heading)
    .toLowerCase()
    .replace(/^#|[ _.-]/g, '');
}

/** The place of each wanted name among the headings; `header` says where those are. */
export function findColumns(
  headings: readonly string[],
  wanted: readonly string[],
  header: string,
): number[] {
  return wanted.map((name) => {
    const alike = [...headings.keys()].filter((at) => foldHeading(headings[at]) === foldHeading(name));
    const exact = alike.filter((at) => headings[at].trim() === name);
    const matches = exact.length > 0 ? exact : alike;
    if (matches.length === 1) return matches[0];
    if (matches.length === 0) {
      const listed = headings.slice(0, 30).map((heading) => show(heading));
      const more = headings.length > listed.length ? ', …' : '';
      throw new MarkovRenewalError(
        'UNKNOWN_NAME',
        `There is no column ${show(name)} in ${header}, only ${listed.join(', ') || 'an unclosed quote'}${more}.`,
      );
    }
    throw new MarkovRenewalError(
      'INVALID_DATA',
      `Columns ${matches[0] + 1} and ${matches[1] + 1} of ${header} are both called ${show(name)}, ` +
        'but a column that is read must have a name of its own.',
    );
  });
}

export function isBlank(cell: unknown): boolean {
  return cell === undefined || cell === null || (typeof cell === 'string' && cell.trim() === '');
}

/** Unlike instanceof, the tag also knows a date that comes from another frame or a test sandbox. */
export function isDate(cell: unknown): cell is Date {
  return typeof cell === 'object' && Object.prototype.toString.call(cell) === '[object Date]';
}

/** The refusal of one cell. `option` is the one that would settle it, where the cell itself may be sound. */
export function badCell(column: Column, row: number, expected: string, option?: string): MarkovRenewalError {
  const { name, ...place } = column.place(row);
  const found = isBlank(column.cells[row]) ? 'missing' : showCell(column, row);
  return refusal('INVALID_DATA', { text: `${name} is ${found}, but must be ${expected}.`, option, ...place });
}

/** The refusal of a cell that has two meanings; `doubt` gives them, and `option` settles it. */
export function ambiguousCell(
  column: Column,
  row: number,
  doubt: string,
  option: string,
): MarkovRenewalError {
  const { name, ...place } = column.place(row);
  return refusal('AMBIGUOUS_DATA', {
    text: `${name} is ${showCell(column, row)}, ${doubt}.`,
    option,
    ...place,
  });
}

function showCell(column: Column, row: number): string {
  return show(shownCell(column.cells[row]));
}

/** A cell and its place, for the middle of a sentence. */
export function citeCell(column: Column, row: number): string {
  return `${showCell(column, row)} (${citePlace(column, row)})`;
}

export function citePlace(column: Column, row: number): string {
  return column.place(row).name.replace(/^Line/, 'line').replace(/,$/, '');
}

/** A value that an option gives, as a column of one cell. */
export function optionColumn(place: string, value: unknown): Column {
  return { heading: place, cells: [value], place: () => ({ name: place }) };
}

function shownCell(cell: unknown): unknown {
  return isDate(cell) ? (cell.toJSON() ?? 'Invalid Date') : cell;
}
