// The column that says whether a spell ended. Its coding is decided for the whole column: F is false beside T, and
// failed beside S.
import { show } from '../base/errors.js';
import type { ReadSettings } from './options.js';
import { forEachOf } from './invalid-rows.js';
import { badCell, type Column, columnOf, type Table, tidyName } from './table.js';
import { nameIn } from './words.js';

const YES = /^(1|true|t|yes|y|wahr|ja|vrai|oui|verdadero|verdadeiro|vero|waar|s[íì]|si|sim)$/;
const NO = /^(0|false|f|no|n|falsch|nein|faux|non|falso|onwaar|nee|não)$/;
const FAILED =
  /^([fde]|fail(s|ed|ure)?|dead|death|died|deceased|event|broken?|replace(d|ment)|repair(ed)?|claim(ed)?|returned|ausfall|ausgefallen|defekt|défaillant|défaillance|panne|fall[oa]|guasto)$/;
const RUNNING =
  /^([sca]|susp(ended|ension)?|(right ?)?cens(ored)?|alive|surviv(ed|or|ing)|(still )?(running|working|operating)|operational|in ?service|active|ok|end|terminated|unfailed|not? ?(fail(ed|ure)|claim|event)|none|zensiert|intakt|censuré|suspendu|censurado|suspendido)$/;
/** Codes for a unit that had already failed when first seen, and for one of which nothing is known. */
const LEFT = /^(-1|l|lc|left|left ?cens(ored)?)$/;
const UNKNOWN = /^(unknown|unk|lost|missing|pending|tbd|interval( ?censored)?|i)$/;

/** What a row's status says: its spell ended at its reading, was still running then, or had ended before. */
export type Status = 'ended' | 'running' | 'left';

/**
 * How a column's values are written: as `'flags'`, 1 and 0 or their like, whose meaning depends on what the column is
 * said to be, or as `'words'`, such as failed and suspended, which speak for themselves.
 */
export function codingOf(values: readonly string[]): 'flags' | 'words' | undefined {
  if (values.every(isFlag)) return 'flags';
  // Beside S alone, C would be "complete".
  const isCompleteOrSuspended = values.includes('c') && values.includes('s') && !values.some(meansFailed);
  return values.every(isWord) && !isCompleteOrSuspended ? 'words' : undefined;
}

export function meansYes(value: string): boolean {
  return YES.test(value);
}

function meansFailed(value: string): boolean {
  return FAILED.test(value);
}

export function meansRunning(value: string): boolean {
  return RUNNING.test(value);
}

/** A status without what does not matter in it: letter case, the sign between words, and the .0 of 1.0 or 1.0E+00. */
export function foldStatus(name: string): string {
  return name
    .toLowerCase()
    .replace(/(?<=\p{L})\.$/u, '')
    .replace(/^(-?\d+)(?:[.,]0+)?(?:e[+-]?0+)?$/, '$1')
    .replace(/(?<=\p{L})[_-](?=\p{L})/gu, ' ');
}

/** A value that an option lists, folded as the cells are. */
export function foldValue(value: string | number | boolean): string {
  return foldStatus(tidyName(String(value))).replace(/^(-?\d+)[.,](\d*[1-9])0*$/, '$1.$2');
}

/** Each distinct cell's folded value, which is empty for a missing one. */
export function valuesOf(column: Column): Map<unknown, string> {
  const values = new Map<unknown, string>();
  column.cells.forEach((cell, row) => {
    if (!values.has(cell)) values.set(cell, foldValue(nameIn(column, row) ?? ''));
  });
  return values;
}

/** The folded values of an option's list. One that the column does not hold may be misspelt, which is worth a warning. */
export function listedValues(
  key: 'eventValues' | 'leftValues' | 'censoredValues',
  { heading }: Column,
  present: readonly string[],
  { warnings }: Table,
  settings: ReadSettings,
): string[] {
  const given = settings[key] ?? [];
  const absent = given.find((value) => !present.includes(foldValue(value)));
  if (absent !== undefined) {
    const text = `No row has ${show(absent)} in the column ${show(heading)}, though options.${key} lists it; the column holds ${show(present)}.`;
    warnings.add({ code: 'absent-value', text, option: key, column: heading });
  }
  return given.map(foldValue);
}

/** Reads the `event` or `censored` column; undefined where there is neither. */
export function statusReader(table: Table, settings: ReadSettings): ((row: number) => Status) | undefined {
  const column = columnOf(table, settings.event ?? settings.censored);
  if (column === undefined) return undefined;
  const byCell = valuesOf(column);
  const present = [...new Set(byCell.values())];
  const listed = (key: Parameters<typeof listedValues>[0]): string[] =>
    listedValues(key, column, present, table, settings);
  const left = listed('leftValues');
  // Beside a column of states or modes, `censoredValues` are of that.
  const running = settings.to === undefined ? listed('censoredValues') : [];
  const rest = present.filter((value) => !left.includes(value) && !running.includes(value));

  let ended: string[];
  if (settings.eventValues !== undefined) {
    ended = listed('eventValues');
    const others = rest.filter((value) => !ended.includes(value));
    if (ended.every((value) => present.includes(value))) warnOfOthers(others, column, table, settings);
  } else if (running.length > 0 && !rest.some((value) => value === '' || isDoubtful(value))) {
    ended = rest.filter((value) => value.length === 1 || !meansRunning(value));
  } else {
    const coding = codingOf(rest);
    if (coding === undefined) refuseStrays(rest, byCell, column, table, settings);
    ended = rest.filter(
      coding === 'words' ? meansFailed : (value) => meansYes(value) === (settings.event !== undefined),
    );
    if (coding === 'flags' && settings.event !== undefined) warnOfFlags(rest, left, column, table);
  }
  const statusOf = (value: string): Status => {
    if (left.includes(value)) return 'left';
    return ended.includes(value) ? 'ended' : 'running';
  };
  const statuses = new Map([...byCell].map(([cell, value]) => [cell, statusOf(value)]));
  return (row) => statuses.get(column.cells[row]) as Status;
}

/** Values that `eventValues` leaves out are all censored, which is wrong if they mean different things. */
function warnOfOthers(
  others: readonly string[],
  { heading }: Column,
  { warnings }: Table,
  { to }: ReadSettings,
): void {
  const unexplained = others.filter((value) => value !== '' && !NO.test(value) && !meansRunning(value));
  const isMixed = to === undefined && unexplained.length > 0 && others.length > 1;
  if (!isMixed && !others.some(isDoubtful)) return;
  const text =
    `In the column ${show(heading)}, ${show(others)} were all read as still running. List a value that means "had already ` +
    'failed" in options.leftValues, and those that do mean running in options.censoredValues.';
  warnings.add({ code: 'mixed-survivors', text, option: 'leftValues', column: heading });
}

function warnOfFlags(
  values: readonly string[],
  left: readonly string[],
  { heading }: Column,
  { warnings }: Table,
): void {
  const notice = { code: 'doubtful-flags', option: 'eventValues', column: heading };
  if (values.includes('f') && values.every((value) => /^[ft]$/.test(value))) {
    const text =
      `In the column ${show(heading)}, F was read as false, so still running, and T as true, so failed. If F stands ` +
      'for failed, set options.eventValues to "F"; if not, set it to "T".';
    warnings.add({ ...notice, text, remedy: { eventValues: ['F'] } });
  } else if (left.includes('-1')) {
    const text =
      `In the column ${show(heading)}, 1 was read as failed, but beside -1 it often means still running, and 0 failed. ` +
      'Set options.eventValues to the one that means failed.';
    warnings.add({ ...notice, text, remedy: { eventValues: [0] } });
  }
}

/** Refuses the values that do not fit the coding of the first that fits any. */
function refuseStrays(
  values: readonly string[],
  byCell: ReadonlyMap<unknown, string>,
  column: Column,
  table: Table,
  { event }: ReadSettings,
): never {
  const fits = isWord(values.find((value) => isFlag(value) || isWord(value)) ?? '') ? isWord : isFlag;
  const strays = values.filter((value) => !fits(value));
  const rowOf = (value: string): number => column.cells.findIndex((cell) => byCell.get(cell) === value);
  const leftCode = strays.find((value) => LEFT.test(value));
  if (leftCode !== undefined) {
    const expected =
      'listed in options.leftValues if it means that the unit had already failed (left censoring)';
    throw badCell(column, rowOf(leftCode), expected, 'leftValues');
  }
  const expected =
    '1 or 0, true or false, yes or no, or a word such as failed or suspended, in one coding throughout; for any other, ' +
    `list the values that mean a failure in options.eventValues${event ? '' : ', with options.event'}, and any that mean "had already failed" in options.leftValues`;
  // Beside both a failure and a survivor a stray is a bad row. Otherwise the whole column has another coding.
  const kinds = new Set(
    values.filter(fits).map((value) => (fits === isWord ? meansFailed(value) : meansYes(value))),
  );
  if (kinds.size === 2 || strays.every((value) => value === '' || UNKNOWN.test(value))) {
    forEachOf(table.rows, table, (row) => {
      if (strays.includes(byCell.get(column.cells[row]) ?? '')) throw badCell(column, row, expected);
    });
  }
  throw badCell(column, rowOf(strays[0] ?? values[0]), expected, 'eventValues');
}

function isDoubtful(value: string): boolean {
  return LEFT.test(value) || UNKNOWN.test(value);
}

function isFlag(value: string): boolean {
  return YES.test(value) || NO.test(value);
}

function isWord(value: string): boolean {
  return meansFailed(value) || meansRunning(value);
}
