// The cells of one worksheet, with their types.
import { MarkovRenewalError, show } from '../../base/errors.js';
import { checkHeap } from '../../base/heap.js';
import type { Notice } from '../../base/notice.js';
import { DAY } from '../../records/dates.js';
import { MERGED, type Sheet, type SheetCell, UNCALCULATED } from '../../records/sheet.js';
import { isBlank, MAX_CELLS, MAX_ROWS } from '../../records/table.js';
import { type Book, isTrue, type NumberKind, richText } from './book.js';
import type { XmlReader } from './xml.js';

/** A time of so many days is a date whose format shows only its time of day. */
const LONGEST_DURATION = 7300;
/** The heap is weighed each time that so many more cells have been read. */
const CELLS_A_CHECK = 2 ** 18;
const BYTES_A_CELL = 48;

export function readWorksheet(book: Book, part: string): { sheet: Sheet; notices: Notice[] } {
  return new WorksheetReader(book, book.open(part)).read();
}

class WorksheetReader {
  private readonly rows: (SheetCell[] | undefined)[] = [];
  private readonly notices: Notice[] = [];
  /** The row being read, which is copied to an array of its own length. */
  private readonly cells: SheetCell[] = [];
  private cellCount = 0;
  /** By column, the rows of formulas whose result is 0 or nothing; and the columns in which one has any other. */
  private readonly idleFormulas = new Map<number, number[]>();
  private readonly calculated = new Set<number>();
  /** The cells of one day share an object. */
  private readonly days = new Map<number, Date>();

  constructor(
    private readonly book: Book,
    private readonly xml: XmlReader,
  ) {}

  read(): { sheet: Sheet; notices: Notice[] } {
    const { xml, rows, notices, book } = this;
    const merges: string[] = [];
    const hidden: number[] = [];
    let line = 0;
    while (xml.nextIn('worksheet')) {
      if (xml.is('worksheet') && xml.isEmpty) break;
      if (xml.is('mergeCell')) merges.push(xml.attribute('ref') ?? '');
      if (!xml.is('row')) continue;
      line = Number(xml.attribute('r') ?? line + 1);
      if (!Number.isInteger(line) || line < 1) throw new Error('a row has no number');
      const isHidden = isTrue(xml.attribute('hidden'));
      if (!xml.isEmpty) this.readRow(line);
      if (isHidden && rows[line - 1]) hidden.push(line);
    }
    if (book.awaitsCalculation) this.markIdleFormulas();
    const repeated = merges.filter((range) => this.fillMerge(range));
    if (repeated.length > 0) {
      const text = `The number or date in merged cells, such as ${show(repeated[0])}, was read on each of their rows; if those rows are one record, unmerge them.`;
      notices.push({ code: 'merged-values', text });
    }
    if (hidden.length > 0) {
      const text = `Rows that the sheet hides were read too: ${hidden.length}, from line ${hidden[0]} on; options.where chooses rows.`;
      notices.push({ code: 'hidden-rows', text, option: 'where', line: hidden[0] });
    }
    return { sheet: { kind: 'sheet', rows, epoch: book.epoch }, notices };
  }

  private readRow(line: number): void {
    const { xml, cells } = this;
    let [column, width] = [-1, 0];
    while (xml.nextIn('row')) {
      if (!xml.is('c')) continue;
      const address = xml.attribute('r');
      column = address === undefined ? column + 1 : columnAt(address);
      const cell = xml.isEmpty ? undefined : this.readCell(line, column);
      if (cell === undefined) continue;
      if (column >= width) this.count(column + 1 - width, line);
      while (width <= column) cells[width++] = undefined;
      cells[column] = cell;
    }
    if (width > 0) this.rows[line - 1] = cells.slice(0, width);
  }

  private readCell(line: number, column: number): SheetCell {
    const { xml } = this;
    const type = xml.attribute('t') ?? 'n';
    const style = type === 'n' ? xml.attribute('s') : undefined;
    let [isFormula, hasResult] = [false, false];
    let cell: SheetCell;
    while (xml.nextIn('c')) {
      if (xml.is('v')) {
        cell = this.readValue(type, this.book.kinds[Number(style ?? 0)]);
        hasResult = cell !== undefined || type === 'str';
      } else if (xml.is('f')) isFormula = true;
      else if (xml.is('is')) {
        cell = richText(xml, 'is') || undefined;
        hasResult = true;
      }
    }
    if (!isFormula) return cell;
    if (!hasResult) return UNCALCULATED;
    if (cell && cell !== '0:00:00') this.calculated.add(column);
    else if (!this.idleFormulas.get(column)?.push(line)) this.idleFormulas.set(column, [line]);
    return cell;
  }

  private readValue(type: string, kind: NumberKind = 'number'): SheetCell {
    const { xml } = this;
    if (type === 'n' || type === 's') {
      const number = xml.number();
      if (Number.isNaN(number)) return xml.text().trim() || undefined;
      if (type === 'n') return kind === 'number' ? number : this.timeOf(number, kind);
      const text = this.book.strings[number];
      if (text === undefined) throw new Error('a cell has lost its text');
      return text || undefined;
    }
    const text = xml.text().trim();
    if (text === '') return undefined;
    if (type === 'b') return isTrue(text);
    if (type === 'e') return /^#.*[!?]$|^#N\/A$/.test(text) ? text : '#ERROR!';
    if (type !== 'd' || !/^\d{4}-/.test(text)) return text;
    // Without a zone, `Date` would take the machine's.
    const date = new Date(/T[\d:.]+$/.test(text) ? `${text}Z` : text);
    return Number.isNaN(date.getTime()) ? text : date;
  }

  /** A serial number's fraction is good to the second in a date, and to the millisecond in a duration. */
  private timeOf(serial: number, kind: NumberKind): SheetCell {
    if (kind === 'elapsed' || (kind === 'time' && serial < LONGEST_DURATION))
      return durationText(serial * DAY);
    // A 0 that is shown as a date is none.
    if (serial < 1) return serial;
    const date = this.days.get(serial) ?? new Date(this.book.epoch + 1000 * Math.round(serial * 86_400));
    if (Number.isInteger(serial)) this.days.set(serial, date);
    return date;
  }

  /** Such a writer puts 0 for the result of every formula, unless it is told the true one. */
  private markIdleFormulas(): void {
    for (const [column, lines] of this.idleFormulas) {
      if (this.calculated.has(column)) continue;
      for (const line of lines) this.put((this.rows[line - 1] ??= []), column, UNCALCULATED);
    }
  }

  /** A merge's value holds for each of its rows that has a cell of its own. Returns whether that repeated a number or a date. */
  private fillMerge(range: string): boolean {
    const [first, last = first] = range.replaceAll('$', '').split(':');
    const [top, bottom] = [first, last].map((address) => Number(address.replace(/\D/g, '')) - 1);
    const [left, right] = [columnAt(first), columnAt(last)];
    const value = this.rows[top]?.[left];
    if (isBlank(value)) return false;
    let isRepeated = false;
    for (let at = top; at <= bottom && at < this.rows.length; at++) {
      const row = this.rows[at];
      this.count(1, 1);
      if (row === undefined) continue;
      for (let column = left; column <= right; column++)
        this.put(row, column, column === left ? value : MERGED);
      isRepeated ||= at > top && typeof value !== 'string';
    }
    return isRepeated;
  }

  private put(row: SheetCell[], column: number, cell: SheetCell): void {
    this.count(Math.max(column + 1 - row.length, 1), 1);
    row[column] = cell;
  }

  /** A row is kept up to its last cell, so stray cells far away could take gigabytes. */
  private count(more: number, line: number): void {
    const before = this.cellCount;
    this.cellCount += more;
    if (this.cellCount > MAX_CELLS || line > MAX_ROWS) {
      throw new MarkovRenewalError(
        'LIMIT_EXCEEDED',
        `The sheet spans more than the limit of ${MAX_CELLS} cells or ${MAX_ROWS} rows; clear any stray cell far from the records, or save the sheet as CSV.`,
      );
    }
    if ((before % CELLS_A_CHECK) + more >= CELLS_A_CHECK)
      checkHeap(BYTES_A_CELL * this.cellCount, 'The workbook');
  }
}

/** The column, from 0, of an address such as AB12. */
function columnAt(address: string): number {
  let column = 0;
  for (let n = 0; address.charCodeAt(n) >= 65; n++) column = 26 * column + (address.charCodeAt(n) & 31);
  if (column === 0) throw new Error('a cell has no column');
  return column - 1;
}

function durationText(milliseconds: number): string {
  const whole = Math.round(Math.abs(milliseconds));
  const minutesAndSeconds = new Date(whole % 3_600_000).toJSON().slice(14, -1).replace('.000', '');
  return `${milliseconds < 0 ? '-' : ''}${Math.floor(whole / 3_600_000)}:${minutesAndSeconds}`;
}
