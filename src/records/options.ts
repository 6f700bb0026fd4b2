import { checkChoice, checkInteger, checkRecord } from '../base/checks.js';
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import { MAX_AXES } from '../base/limits.js';
import { DATE_UNITS, type DateUnit } from './spells.js';

const LAYOUTS = ['spells', 'events', 'path', 'at-risk', 'nevada'] as const;
export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;

export type Layout = (typeof LAYOUTS)[number];
export type DateOrder = (typeof DATE_ORDERS)[number];

/** A value that a cell may hold. It matches in any letter case, and 1 matches 1.0. */
type CellValue = string | number | boolean;

/** Which columns hold what, and how to settle what a file leaves open. Column names match in any letter case. */
export interface ReadOptions {
  /**
   * What a row is: a spell, an event in a log, one time step of a path, a transition that could have happened
   * (`'at-risk'`), or a period's shipments and their returns (`'nevada'`). By default `'path'` for an array of
   * states, `'events'` where `state` or `date` is given, and `'spells'` otherwise.
   */
  readonly layout?: Layout;
  /** A column for each clock: durations, or cumulative readings in a log. For a path or a Nevada chart, the clock's name. */
  readonly axes?: readonly string[];
  /** The column that says which unit a row belongs to. */
  readonly unit?: string;
  /** Spells: the column of the state that was left. Without it each spell starts in `'working'`. */
  readonly from?: string;
  /** Spells: the column of the state entered next, or of the failure mode; empty where the spell is censored. */
  readonly to?: string;
  /** The column that is 1, yes or failed where a jump was seen, and 0, no or suspended where the spell was still running. */
  readonly event?: string;
  /** The values of `event` that mean that the spell ended. Any other, or a blank, is censored. */
  readonly eventValues?: readonly CellValue[];
  /** Spells: the values of `event` or `censored` that mean that it had already ended by its reading (left censoring). */
  readonly leftValues?: readonly CellValue[];
  /** The values of `to`, or of `event` or `censored`, that mean that the spell was still running. */
  readonly censoredValues?: readonly CellValue[];
  /** The opposite of `event`: the column that is 1, true or yes where the spell was still running. */
  readonly censored?: string;
  /** The column of how many like spells a row stands for. In a log, how many jumps; in a Nevada chart, the shipments. */
  readonly count?: string;
  /** A column of weights, which need not be whole. Each multiplies its spell's log-likelihood. */
  readonly weight?: string;
  /** Columns whose values are kept with each spell. In a log, they are those of the row on which it began. */
  readonly covariates?: readonly string[];
  /**
   * Late entry: a column for each clock, of the readings from which the spell was seen. Logs read a unit's first row.
   * With `unit`, a row that begins where the unit's last one stopped goes on with its history.
   */
  readonly entry?: readonly string[];
  /** Spells: a column for each clock. The spell ended between `axes`, 0 if blank, and these; if these are blank it ran on. */
  readonly upper?: readonly string[];
  /** Spells: a column for each clock. The spell is in the records only because it ended by then (right truncation). */
  readonly truncation?: readonly string[];
  /** Spells: the columns of the start date and the end date. They become the first clock, named after `dateUnit`. */
  readonly dates?: readonly string[];
  /** Spells: a unit's readings run on from row to row, as an odometer's do. */
  readonly cumulative?: boolean;
  /** A row whose `to` equals its `from`, or that repeats a log's state, is `'censored'`. By default it is a `'jump'`. */
  readonly sameState?: 'censored' | 'jump';
  /** `'minimal'`: a repair leaves a unit as old as it was, so that a spell enters at the readings of the last failure. */
  readonly repair?: 'replace' | 'minimal';
  /** Logs: the column of the state entered. Paths: the column of the state occupied. */
  readonly state?: string;
  /** The word that stands in place of a state where observation ended; `'censored'` by default. */
  readonly end?: string;
  /**
   * Logs: the state in which every unit began, with all readings at 0; by default a unit begins at its first row.
   * Spells: the state of each unit's first spell, so that a first life has a law of its own.
   */
  readonly start?: string;
  /** Logs: a column of dates. It becomes the first clock, named after `dateUnit`. */
  readonly date?: string;
  /** The unit of the time between dates, `'days'` by default, and of durations such as `342:30`. A year is 365.25 days, or 12 months. */
  readonly dateUnit?: DateUnit;
  /** The day, such as `'2024-12-31'`, on which observation ended: for blank end `dates`, or a log whose only clock is `date`. */
  readonly until?: string | Date;
  /** Logs and paths: keep each unit's unfinished last spell as `'censored'` (the default), or `'drop'` it. */
  readonly lastSpell?: 'censored' | 'drop';
  /** The order of day, month and year, where the dates do not show it. */
  readonly dateOrder?: DateOrder;
  /** The decimal mark, where the numbers do not show it. */
  readonly decimal?: '.' | ',';
  /** Whether states or units that differ only in letter case or a final full stop are the `'same'` or `'distinct'`. */
  readonly similarNames?: 'same' | 'distinct';
  /** Only the rows that have one of these values in each of these columns are read. `''` stands for a blank. */
  readonly where?: Readonly<Record<string, CellValue | readonly CellValue[]>>;
  /** Rows that would be refused are left out, and one warning counts them and gives their lines. */
  readonly skipInvalid?: boolean;
  /** Lines of the file to leave out, such as totals. */
  readonly skipLines?: readonly number[];
  /** The line of the header, where it is not the first that has the names. With 0 there is none: the columns are A, B and so on. */
  readonly headerLine?: number;
  /** The character between cells; by default a comma, semicolon, tab or bar, as in the header. */
  readonly delimiter?: string;
  /** The encoding of bytes that are not UTF-8, UTF-16 or Windows-1252, such as `'windows-1251'`. */
  readonly encoding?: string;
}

/** Checked options. */
export interface ReadSettings extends ReadOptions {
  readonly layout: Layout;
  readonly axes: readonly string[];
}

type Key = keyof ReadOptions;

const COLUMN_KEYS = ['unit', 'from', 'to', 'event', 'censored', 'state', 'count', 'weight'] as const;
const LIST_KEYS: readonly Key[] = ['axes', 'entry', 'upper', 'truncation', 'dates', 'covariates'];
const VALUE_KEYS: readonly Key[] = ['eventValues', 'leftValues', 'censoredValues'];
const SWITCH_KEYS: readonly Key[] = ['cumulative', 'skipInvalid'];
const COMMON_KEYS: readonly Key[] = [
  ...(['layout', 'axes', 'where', 'skipInvalid', 'skipLines', 'headerLine'] as const),
  ...(['decimal', 'dateOrder', 'similarNames', 'delimiter', 'encoding'] as const),
];
const ROW_KEYS: readonly Key[] = [
  ...(['unit', 'event', 'eventValues', 'censored', 'censoredValues', 'count', 'weight'] as const),
  ...(['covariates', 'entry', 'dateUnit', 'until'] as const),
];
const HISTORY_KEYS: readonly Key[] = ['end', 'start', 'sameState', 'repair'];
const LAYOUT_KEYS: Record<Layout, readonly Key[]> = {
  spells: [
    ...ROW_KEYS,
    ...HISTORY_KEYS,
    'from',
    'to',
    'dates',
    'upper',
    'leftValues',
    'truncation',
    'cumulative',
  ],
  events: [...ROW_KEYS, ...HISTORY_KEYS, 'state', 'date', 'lastSpell'],
  path: ['unit', 'state', 'lastSpell'],
  'at-risk': [...ROW_KEYS, 'from', 'to', 'dates'],
  nevada: ['count'],
};
/** The values of the options that take one of a few. */
export const CHOICES: Partial<Record<Key, readonly string[]>> = {
  layout: LAYOUTS,
  dateUnit: DATE_UNITS,
  lastSpell: ['censored', 'drop'],
  sameState: ['censored', 'jump'],
  repair: ['replace', 'minimal'],
  dateOrder: DATE_ORDERS,
  decimal: ['.', ','],
  similarNames: ['same', 'distinct'],
};

export function checkOptions(value: unknown, isPath: boolean): ReadSettings {
  const keys = [...new Set([...COMMON_KEYS, ...Object.values(LAYOUT_KEYS).flat()])];
  const record = checkRecord(value, 'options', keys);
  const given = keys.filter(
    (key) => record[key] !== undefined && !(SWITCH_KEYS.includes(key) && record[key] === false),
  );
  for (const key of given) checkOption(key, record[key]);

  const options = record as ReadOptions;
  const layout = layoutOf(options, isPath);
  if (isPath && layout !== 'path')
    throw unexpected('options.layout', layout, '"path" for an array of states');
  for (const key of given) {
    if (appliesTo(layout, key)) continue;
    const homes = LAYOUTS.filter((name) => appliesTo(name, key));
    const wanted = homes.map((name) => show(name)).join(' or ');
    throw unexpected('options.layout', layout, `${wanted} for options.${key} to apply`);
  }
  const settings = { ...options, layout, axes: [...(options.axes ?? [])] };
  checkAxes(settings);
  checkCombinations(settings);
  return settings;
}

export function layoutOf({ layout, state, date }: ReadOptions, isPath = false): Layout {
  if (layout !== undefined) return layout;
  if (isPath) return 'path';
  return (state ?? date) === undefined ? 'spells' : 'events';
}

/** Whether an option means anything in a layout. */
export function appliesTo(layout: Layout, key: Key): boolean {
  return COMMON_KEYS.includes(key) || LAYOUT_KEYS[layout].includes(key);
}

/** The names of the columns that hold the clocks' numbers or dates. */
export function clockColumns(settings: ReadSettings): string[] {
  const { axes, date, dates = [] } = settings;
  return countsSteps(settings) ? [] : [...(date === undefined ? dates : [date]), ...axes];
}

/** The names of all the columns to read. Those with a role come first, and may also be covariates or choose the rows. */
export function wantedColumns(settings: ReadSettings): string[] {
  const { covariates = [], where = {} } = settings;
  return [...new Set([...roleColumns(settings), ...covariates, ...Object.keys(where)])];
}

export function roleColumns(settings: ReadSettings): string[] {
  const { layout, axes, entry = [], upper = [], truncation = [] } = settings;
  // In a log, a unit's first readings may themselves be the age at which it entered.
  const entries = layout === 'events' ? entry.filter((name) => !axes.includes(name)) : entry;
  return [
    ...clockColumns(settings),
    ...entries,
    ...upper,
    ...truncation,
    ...COLUMN_KEYS.flatMap((key) => settings[key] ?? []),
  ];
}

/** The names of the clocks in the result. */
export function axisNames(settings: ReadSettings): string[] {
  const { axes, date, dates, dateUnit = 'days' } = settings;
  if (countsSteps(settings) && axes.length === 0) return ['time'];
  return (date ?? dates) === undefined ? [...axes] : [dateUnit, ...axes];
}

/** Whether the one clock counts rows or columns, so that `axes` is only its name. */
function countsSteps({ layout }: ReadSettings): boolean {
  return layout === 'path' || layout === 'nevada';
}

function checkOption(key: Key, value: unknown): void {
  const place = `options.${key}`;
  const choices = CHOICES[key];
  if (choices !== undefined) checkChoice(value, place, choices);
  else if (LIST_KEYS.includes(key)) {
    if (!Array.isArray(value)) throw unexpected(place, value, 'an array of column names');
    for (const [u, name] of value.entries()) checkName(name, `${place}[${u}]`);
    if (key === 'dates' && value.length !== 2)
      throw unexpected(place, value, 'two columns: the start and the end');
  } else if (VALUE_KEYS.includes(key)) {
    // An empty `censoredValues` states that no value means so.
    const isList = Array.isArray(value) && (value.length > 0 || key === 'censoredValues');
    if (!isList || !Array.from(value).every((item) => isCellValue(item) && item !== '')) {
      throw unexpected(place, value, 'an array of one word or number or more');
    }
  } else if (key === 'where') checkWhere(value, place);
  else if (key === 'headerLine') checkInteger(value, place);
  else if (key === 'skipLines') {
    if (!Array.isArray(value)) throw unexpected(place, value, 'an array of line numbers');
    for (const [n, line] of value.entries()) checkInteger(line, `${place}[${n}]`, 1);
  } else if (SWITCH_KEYS.includes(key)) {
    if (value !== true) throw unexpected(place, value, 'true or false');
  } else if (key === 'delimiter') {
    if (typeof value !== 'string' || !/^[^"\r\n]$/.test(value)) {
      throw unexpected(place, value, 'one character other than a quote or a line end');
    }
  } else if (key !== 'until') checkName(value, place);
}

function isCellValue(value: unknown): boolean {
  return ['string', 'number', 'boolean'].includes(typeof value);
}

function checkWhere(value: unknown, place: string): void {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw unexpected(place, value, 'an object with the value, or the values, to keep in each column');
  }
  for (const [name, given] of Object.entries(value)) {
    const list: unknown[] = [given].flat();
    if (list.length > 0 && list.every(isCellValue)) continue;
    throw unexpected(`${place}[${show(name)}]`, given, 'a word or a number, or an array of one or more');
  }
}

function checkName(value: unknown, place: string): void {
  if (typeof value !== 'string' || value.trim() === '') throw unexpected(place, value, 'a name');
}

function checkAxes(settings: ReadSettings): void {
  const { layout, axes } = settings;
  const names = axisNames(settings);
  if (countsSteps(settings) && axes.length > 1) {
    throw unexpected('options.axes', axes, `one name for a ${layout === 'path' ? 'path' : 'Nevada chart'}`);
  }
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
  for (const key of ['entry', 'upper', 'truncation'] as const) {
    const list = settings[key];
    if (list === undefined || list.length === names.length) continue;
    throw unexpected(
      `options.${key}`,
      list,
      `a column for each of the clocks ${show(names)}`,
      'SHAPE_MISMATCH',
    );
  }
}

function checkCombinations(settings: ReadSettings): void {
  const { layout } = settings;
  const has = (key: Key): boolean =>
    settings[key] !== undefined &&
    settings[key] !== false &&
    !(key === 'repair' && settings.repair === 'replace');
  const needs = (key: Key, other: Key, otherwise = ''): void => {
    if (has(key) && !has(other))
      throw unexpected(`options.${other}`, undefined, `given with options.${key}${otherwise}`);
  };
  const excludes = (key: Key, other: Key, reason: string): void => {
    if (!has(key) || !has(other)) return;
    throw unexpected(`options.${other}`, settings[other], `left out with options.${key}, ${reason}`);
  };
  needs('from', 'to');
  needs('sameState', layout === 'events' ? 'state' : 'from');
  needs('eventValues', 'event');
  if (!has('censored')) needs('leftValues', 'event');
  if (!has('censored') && !has('to')) needs('censoredValues', 'event', ', unless options.to is');
  needs('until', layout === 'events' ? 'date' : 'dates');
  needs('end', layout === 'spells' ? 'to' : 'state');
  excludes('event', 'censored', 'which says the same');
  excludes('date', 'start', 'as a date has no zero');
  if (layout === 'path') needs('unit', 'state');
  if (layout === 'events' && settings.axes.length > 0)
    excludes('axes', 'until', 'as the readings on that day are not known');
  if (layout === 'at-risk') {
    needs('layout', 'to', ' "at-risk"');
    if (!has('censored')) needs('layout', 'event', ' "at-risk"');
  }
  if (layout === 'spells') {
    needs('start', 'unit', ', unless options.layout is "events" for options.start to begin a log');
    if (!has('cumulative')) needs('repair', 'unit');
    excludes('from', 'start', 'which names the state of every row');
    excludes('repair', 'start', 'under which a unit has one life');
    excludes('cumulative', 'dates', 'as each row has its own start');
    for (const key of ['cumulative', 'repair'] as const) {
      excludes(key, 'upper', 'as the next life would have no known start');
      excludes(key, 'leftValues', 'as the next life would have no known start');
      excludes(key, 'truncation', 'under which a unit is followed whether it fails or not');
    }
    if (!has('cumulative')) excludes('repair', 'count', 'unless options.cumulative is set');
  }

  const columns = roleColumns(settings);
  const repeated = columns.find((name, at) => columns.indexOf(name) < at);
  if (repeated !== undefined) {
    throw new MarkovRenewalError(
      'INVALID_ARGUMENT',
      `The options name the column ${show(repeated)} twice, but each column can serve only once.`,
    );
  }
}

/** Whether `to` is a column of failure modes. */
export function hasModes({ from, to }: ReadSettings): boolean {
  return to !== undefined && from === undefined;
}
