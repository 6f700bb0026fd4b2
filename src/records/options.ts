import { checkChoice, checkRecord } from '../base/checks.js';
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import { MAX_AXES } from '../base/limits.js';

const LAYOUTS = ['spells', 'events', 'path'] as const;
const DATE_UNITS = ['seconds', 'minutes', 'hours', 'days', 'weeks', 'months', 'years'] as const;
export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;

export type Layout = (typeof LAYOUTS)[number];
export type DateUnit = (typeof DATE_UNITS)[number];
export type DateOrder = (typeof DATE_ORDERS)[number];

/** Which columns hold what, and how to settle what a file leaves open. Column names match in any letter case. */
export interface ReadOptions {
  /**
   * What a row is: a spell, an event in a log, or one time step of a path. By default `'path'` for an array of
   * states, `'events'` where `state` or `date` is given, and `'spells'` otherwise.
   */
  readonly layout?: Layout;
  /** A column for each clock: durations, or cumulative readings in a log. For a path, the name of its clock. */
  readonly axes?: readonly string[];
  /** The column that says which unit a row belongs to. */
  readonly unit?: string;
  /** Spells: the column of the state that was left. Without `from` and `to` there is one state, `'working'`. */
  readonly from?: string;
  /** Spells: the column of the state entered next, empty where the spell is censored. */
  readonly to?: string;
  /** The column that is 1, true or yes where a jump was seen, and 0, false or no where the spell was still running. */
  readonly event?: string;
  /** The opposite of `event`: the column that is 1, true or yes where the spell was still running. */
  readonly censored?: string;
  /** Logs: the column of the state entered. Paths: the column of the state occupied. */
  readonly state?: string;
  /** The word that stands in place of a state where watching ended; `'censored'` by default. */
  readonly end?: string;
  /** Logs: the state in which every unit began, with all readings at 0. By default a unit begins at its first row. */
  readonly start?: string;
  /** Logs: a column of dates. It becomes the first clock, named after `dateUnit`. */
  readonly date?: string;
  /** Logs: the unit of the time between dates; `'days'` by default. A year is 365.25 days, or 12 months. */
  readonly dateUnit?: DateUnit;
  /** Logs whose only clock is `date`: the day, such as `'2024-12-31'`, up to which all units were watched. */
  readonly until?: string | Date;
  /** Logs and paths: keep each unit's unfinished last spell as `'censored'` (the default), or `'drop'` it. */
  readonly lastSpell?: 'censored' | 'drop';
  /** The order of day, month and year, where the dates do not show it. */
  readonly dateOrder?: DateOrder;
  /** The decimal mark, where the numbers do not show it. */
  readonly decimal?: '.' | ',';
  /** Whether states or units that differ only in letter case or a final full stop are the `'same'` or `'distinct'`. */
  readonly similarNames?: 'same' | 'distinct';
  /** The character between cells; by default a comma, semicolon, tab or bar, as in the header. */
  readonly delimiter?: string;
  /** The encoding of bytes that are not UTF-8, UTF-16 or Windows-1252, such as `'windows-1251'`. */
  readonly encoding?: string;
}

/** Checked options. */
export interface Settings extends ReadOptions {
  readonly layout: Layout;
  readonly axes: readonly string[];
}

type Key = keyof ReadOptions;

const COLUMN_KEYS = ['unit', 'from', 'to', 'event', 'censored', 'state', 'date'] as const;
const COMMON_KEYS = [
  'layout',
  'axes',
  'unit',
  'decimal',
  'dateOrder',
  'similarNames',
  'delimiter',
  'encoding',
] as const;
const LAYOUT_KEYS: Record<Layout, readonly Key[]> = {
  spells: ['from', 'to', 'event', 'censored', 'end'],
  events: ['state', 'event', 'censored', 'end', 'start', 'date', 'dateUnit', 'until', 'lastSpell'],
  path: ['state', 'lastSpell'],
};
const CHOICES: Partial<Record<Key, readonly string[]>> = {
  layout: LAYOUTS,
  dateUnit: DATE_UNITS,
  lastSpell: ['censored', 'drop'],
  dateOrder: DATE_ORDERS,
  decimal: ['.', ','],
  similarNames: ['same', 'distinct'],
};

export function checkOptions(value: unknown, isPath: boolean): Settings {
  const keys = [...new Set([...COMMON_KEYS, ...Object.values(LAYOUT_KEYS).flat()])];
  const record = checkRecord(value, 'options', keys);
  const given = keys.filter((key) => record[key] !== undefined);
  for (const key of given) checkOption(key, record[key]);

  const options = record as ReadOptions;
  const isLog = options.state !== undefined || options.date !== undefined;
  const layout = options.layout ?? (isPath ? 'path' : isLog ? 'events' : 'spells');
  if (isPath && layout !== 'path')
    throw unexpected('options.layout', layout, '"path" for an array of states');
  for (const key of given) {
    const homes = LAYOUTS.filter((name) => LAYOUT_KEYS[name].includes(key));
    if (homes.length === 0 || homes.includes(layout)) continue;
    const wanted = homes.map((name) => show(name)).join(' or ');
    throw unexpected('options.layout', layout, `${wanted} for options.${key} to apply`);
  }
  const settings = { ...options, layout, axes: [...(options.axes ?? [])] };
  checkAxes(settings);
  checkCombinations(settings);
  return settings;
}

/** The names of the columns that hold numbers or dates. */
export function clockColumns({ layout, axes, date }: Settings): string[] {
  return layout === 'path' ? [] : [...(date === undefined ? [] : [date]), ...axes];
}

/** The names of all the columns to read. */
export function wantedColumns(settings: Settings): string[] {
  const others = COLUMN_KEYS.flatMap((key) => (key === 'date' ? [] : (settings[key] ?? [])));
  return [...clockColumns(settings), ...others];
}

/** The names of the clocks in the result. */
export function axisNames({ layout, axes, date, dateUnit = 'days' }: Settings): string[] {
  if (layout === 'path' && axes.length === 0) return ['time'];
  return date === undefined ? [...axes] : [dateUnit, ...axes];
}

function checkOption(key: Key, value: unknown): void {
  const place = `options.${key}`;
  const choices = CHOICES[key];
  if (choices !== undefined) checkChoice(value, place, choices);
  else if (key === 'axes') {
    if (!Array.isArray(value)) throw unexpected(place, value, 'an array of column names');
    for (const [u, name] of value.entries()) checkName(name, `${place}[${u}]`);
  } else if (key === 'delimiter') {
    if (typeof value !== 'string' || !/^[^"\r\n]$/.test(value)) {
      throw unexpected(place, value, 'one character other than a quote or a line end');
    }
  } else if (key !== 'until') checkName(value, place);
}

function checkName(value: unknown, place: string): void {
  if (typeof value !== 'string' || value.trim() === '') throw unexpected(place, value, 'a name');
}

function checkAxes(settings: Settings): void {
  const { layout, axes } = settings;
  const names = axisNames(settings);
  if (layout === 'path' && axes.length > 1) throw unexpected('options.axes', axes, 'one name for a path');
  if (names.length === 0) {
    const otherwise = layout === 'events' ? ', unless options.date is given or options.layout is "path"' : '';
    throw unexpected('options.axes', undefined, `the name of a column for each clock${otherwise}`);
  }
  if (names.length > MAX_AXES) {
    throw new MarkovRenewalError(
      'LIMIT_EXCEEDED',
      `There are ${names.length} clocks, but the limit is ${MAX_AXES}.`,
    );
  }
  if (new Set(names).size < names.length) throw unexpected('The list of clocks', names, 'free of repeats');
}

function checkCombinations(settings: Settings): void {
  const needs = (key: Key, other: Key): void => {
    if (settings[key] === undefined || settings[other] !== undefined) return;
    throw unexpected(`options.${other}`, undefined, `given with options.${key}`);
  };
  const excludes = (key: Key, other: Key, reason: string): void => {
    if (settings[key] === undefined || settings[other] === undefined) return;
    throw unexpected(`options.${other}`, settings[other], `left out with options.${key}, ${reason}`);
  };
  needs('from', 'to');
  needs('to', 'from');
  needs('dateUnit', 'date');
  needs('until', 'date');
  needs('end', settings.layout === 'spells' ? 'to' : 'state');
  if (settings.layout === 'path') needs('unit', 'state');
  excludes('event', 'censored', 'which says the same');
  excludes('date', 'start', 'as a date has no zero');
  if (settings.axes.length > 0) excludes('axes', 'until', 'as the readings on that day are not known');

  const columns = wantedColumns(settings);
  const repeated = columns.find((name, at) => columns.indexOf(name) < at);
  if (repeated !== undefined) {
    throw new MarkovRenewalError(
      'INVALID_ARGUMENT',
      `The options name the column ${show(repeated)} twice, but each column can serve only once.`,
    );
  }
}
