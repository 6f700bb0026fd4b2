// Cells that hold words: the names of states and units.
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import { MAX_STATES } from '../base/limits.js';
import type { ReadSettings } from './options.js';
import { cellText } from './sheet.js';
import { ambiguousCell, badCell, type Column, columnOf, isDate, type Table, tidyName } from './table.js';

/** The state of records that name none. */
export const ONLY_STATE = 'working';

/** What R, pandas and databases write for an empty cell. */
const EMPTY = /^(|NA|<NA>|\\N|[-–—.]|[nN]\/[aA]|NaN|nan|NULL|null)$/;
/** What spreadsheets write, in any language, for a value that they could not work out; and what people do. */
const NOT_KNOWN = /^(\?+|#+|#[nN]\/?[aAVDB]|#[¡¿]?[\p{Lu}/0_ -]+[!?]|Err:\d+)$/u;

/** The name in a cell, or undefined where it is missing. */
export function nameIn(column: Column, row: number): string | undefined {
  const cell = column.cells[row] ?? '';
  if (isDate(cell)) return cellText(cell);
  if (typeof cell === 'object' || typeof cell === 'function')
    throw badCell(column, row, 'a name or a number');
  const name = tidyName(String(cell));
  return isMissing(name) ? undefined : name;
}

/** Whether a cell that should hold a number or a date is empty, or says that its value is missing. */
export function isMissing(cell: unknown): boolean {
  if (typeof cell !== 'string') return cell == null || Number.isNaN(cell);
  return EMPTY.test(cell.trim()) || isNotKnown(cell);
}

/** Whether a missing cell is an error value or the like: there may be a value, but it is not known. */
export function isNotKnown(cell: unknown): boolean {
  return typeof cell === 'string' && NOT_KNOWN.test(cell);
}

/** Reads each row's unit, where a unit's rows build on each other and a second spelling would part them. */
export function unitReader(table: Table, settings: ReadSettings): (row: number) => string | undefined {
  const column = columnOf(table, settings.unit);
  const units = new Names(settings.similarNames);
  return (row) => column && units.add(unitIn(column, row), column, row);
}

export function unitIn(column: Column, row: number): string {
  const name = nameIn(column, row);
  if (name === undefined) throw badCell(column, row, 'the name of a unit');
  return name;
}

/** Names in order of first appearance, each under its first spelling. */
export class Names {
  readonly list: string[] = [];
  private readonly spellings = new Map<string, string>();

  constructor(private readonly similarNames: ReadSettings['similarNames']) {}

  add(name: string, column: Column, row: number): string {
    const key = this.similarNames === 'distinct' ? name : name.toLowerCase().replace(/\.$/, '');
    const known = this.spellings.get(key);
    if (known === undefined) {
      this.spellings.set(key, name);
      this.list.push(name);
    } else if (known !== name && this.similarNames === undefined) {
      const doubt = `which differs from ${show(known)} only in letter case or a full stop; set options.similarNames to "same" or "distinct"`;
      throw ambiguousCell(column, row, doubt, 'similarNames');
    }
    return known ?? name;
  }
}

/** Reads states, and tells them from the word that marks the end of observation. */
export class States extends Names {
  private readonly endWord: string | undefined;
  private sawEnd = false;

  constructor(private readonly settings: ReadSettings) {
    super(settings.similarNames);
    if (settings.layout !== 'path') this.endWord = tidyName(settings.end ?? 'censored').toLowerCase();
  }

  isEnd(column: Column, row: number): boolean {
    const name = stateIn(column, row) ?? tidyName(String(column.cells[row] ?? ''));
    const isEnd = name.toLowerCase() === this.endWord;
    this.sawEnd ||= isEnd;
    return isEnd;
  }

  read(column: Column, row: number): string {
    const name = stateIn(column, row);
    if (name === undefined || name.toLowerCase() === this.endWord)
      throw badCell(column, row, 'the name of a state');
    const state = this.add(name, column, row);
    if (this.list.length <= MAX_STATES) return state;
    throw new MarkovRenewalError(
      'LIMIT_EXCEEDED',
      `${column.place(row).name} is ${show(name)}, state number ${this.list.length}, but the limit is ${MAX_STATES} states.`,
    );
  }

  /** A misspelt `end` would turn every censored spell into a jump. */
  checkEndWasSeen(): void {
    if (this.settings.end === undefined || this.sawEnd) return;
    const expected = `a word found in the records, such as one of ${show(this.list)}, or left out`;
    throw unexpected('options.end', this.settings.end, expected, 'UNKNOWN_NAME');
  }
}

/** A column of whole numbers with gaps is saved by pandas as 1.0, 2.0: the same states as 1, 2. */
function stateIn(column: Column, row: number): string | undefined {
  return nameIn(column, row)?.replace(/^(\d+)[.,]0+$/, '$1');
}
