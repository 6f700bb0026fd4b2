// The column that says whether a spell ended. Its coding is decided for the whole column: F is false beside T, and
// failed beside S.
import { show } from '../base/errors.js';
import type { Settings } from './options.js';
import { badCell, type Column, columnOf, type Table, tidyName } from './table.js';
import { nameIn } from './words.js';

const YES = /^(1|true|t|yes|y|wahr|ja|vrai|oui|verdadero|verdadeiro|vero|waar|s[íì]|si|sim)$/;
const NO = /^(0|false|f|no|n|falsch|nein|faux|non|falso|onwaar|nee|não)$/;
const FAILED =
  /^([fde]|fail(s|ed|ure)?|dead|death|died|deceased|event|broken?|replace(d|ment)|repair(ed)?|claim(ed)?|returned|ausfall|ausgefallen|defekt|défaillant|défaillance|panne|fall[oa]|guasto)$/;
const RUNNING =
  /^([sca]|susp(ended|ension)?|(right ?)?cens(ored)?|alive|surviv(ed|or|ing)|(still )?(running|working|operating)|operational|in ?service|active|ok|end|terminated|unfailed|not? ?(fail(ed|ure)|claim|event)|none|zensiert|intakt|censuré|suspendu|censurado|suspendido)$/;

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

/** The folded status of each distinct cell, which is empty for a missing one, and the first row that has it. */
function statusesOf(column: Column): Map<unknown, { readonly value: string; readonly row: number }> {
  const statuses = new Map<unknown, { value: string; row: number }>();
  column.cells.forEach((cell, row) => {
    if (!statuses.has(cell)) statuses.set(cell, { value: foldStatus(nameIn(column, row) ?? ''), row });
  });
  return statuses;
}

/** Whether a row ends in a jump, by the `event` or `censored` column; undefined where there is neither. */
export function jumpFlags(table: Table, settings: Settings): ((row: number) => boolean) | undefined {
  const column = columnOf(table, settings.event ?? settings.censored);
  if (column === undefined) return undefined;
  const statuses = statusesOf(column);
  const values = [...statuses.values()].map(({ value }) => value);
  const isJump = meaningOf(values, column, table, settings);
  if (isJump === undefined) {
    // The cell to blame is the first that fits no coding, or else the first that does not fit that of the first row.
    const found = [...statuses.values()];
    const stray =
      found.find(({ value }) => !isFlag(value) && !isWord(value)) ??
      found.find(({ value }) => !(isWord(values[0]) ? isWord : isFlag)(value));
    throw badCell(
      column,
      stray?.row ?? 0,
      '1 or 0, true or false, yes or no, or a word such as failed or suspended, in one coding throughout; for any other, ' +
        `list the values that mean a failure in options.eventValues${settings.event ? '' : ', with options.event'}`,
    );
  }
  const jumps = new Set([...statuses].filter(([, { value }]) => isJump(value)).map(([cell]) => cell));
  return (row) => jumps.has(column.cells[row]);
}

function meaningOf(
  values: readonly string[],
  { heading }: Column,
  { warnings }: Table,
  { event, eventValues }: Settings,
): ((value: string) => boolean) | undefined {
  if (eventValues !== undefined) {
    const listed = eventValues.map((value) => foldStatus(tidyName(String(value))));
    const absent = eventValues.filter((_, n) => !values.includes(listed[n]));
    if (absent.length > 0) {
      warnings.add(
        `No row has ${show(absent[0])} in the column ${show(heading)}, though options.eventValues lists it; ` +
          `the column holds ${show([...new Set(values)])}.`,
      );
    }
    return (value) => listed.includes(value);
  }
  const coding = codingOf(values);
  if (coding !== 'flags') return coding && meansFailed;
  if (event !== undefined && values.includes('f') && values.every((value) => /^[ft]$/.test(value))) {
    warnings.add(
      `In the column ${show(heading)}, F was read as false, so still running, and T as true, so failed. If F stands ` +
        'for failed, set options.eventValues to "F"; if not, set it to "T".',
    );
  }
  return (value) => meansYes(value) === (event !== undefined);
}

function isFlag(value: string): boolean {
  return YES.test(value) || NO.test(value);
}

function isWord(value: string): boolean {
  return meansFailed(value) || meansRunning(value);
}
