// How the records are read and fitted: from the entries to the library's options.
import type { FitOptions, ReadOptions } from '../../fit/index.js';
import type { PageColumn, PageReading, PageSummary, PageSurvey } from '../protocol.js';
import {
  COLUMNS,
  columnsWith,
  countsSteps,
  type ListedRole,
  type ColumnMeaning,
  meaningsAsked,
  ofSheet,
  type Role,
  valuesThatMean,
} from './columns.js';
import { FAMILY, FITTING, optionsSet, READING } from './options.js';
import type { TypedValues } from './values.js';
import { type Entries, key, NO, option, YES } from './work.js';

const LONGEST_RANGE = 10_000;

export function readingOf(values: TypedValues, survey: PageSurvey): PageReading {
  const headings = (...roles: Role[]): string[] | undefined =>
    unlessEmpty(
      roles.flatMap((role) => columnsWith(role, values.entries, survey)).map(({ heading }) => heading),
    );
  const byClock = (role: ListedRole): string[] | undefined => headings(`${role}1`, `${role}2`, `${role}3`);
  const axes = countsSteps(values.text(option('layout')))
    ? [values.text(option('clockName')) || 'time']
    : byClock('clock');
  const options: ReadOptions = {
    ...Object.fromEntries(COLUMNS.map((role) => [role, headings(role)?.[0]])),
    ...optionsSet(values.entries, READING),
    ...meaningsOf(values, survey),
    axes,
    entry: values.text(option('beginsLate')) === YES ? axes : byClock('entry'),
    upper: byClock('upper'),
    truncation: byClock('truncation'),
    dates: headings('startDate', 'endDate'),
    covariates: headings('covariate'),
    headerLine: survey.headerLine,
    skipLines: linesIn(values),
  };
  const reading = {
    options,
    origins: byClock('origin'),
    failures: headings('failures')?.[0],
    suspensions: headings('suspensions')?.[0],
  };
  const [heading, text] = clashIn(reading) ?? [];
  if (text !== undefined) values.refuse(key('role', heading ?? survey.columns[0]?.heading), text);
  return reading;
}

/** What is fitted unless the user says otherwise. */
export function fittingDefaults(
  { clocks, states, hasStays, isPath }: PageSummary,
  covariates: readonly PageColumn[],
): Entries {
  const family = clocks.length === 2 && !hasStays ? 'usage-rate' : 'weibull';
  return {
    [option('family')]: isPath ? 'geometric' : family,
    [option('competing')]: states.length > 1 && !hasStays && clocks.length === 1 ? YES : NO,
    ...Object.fromEntries(
      covariates.map(({ heading, isNumeric }) => [key('effect', heading), isNumeric ? 'linear' : 'factor']),
    ),
  };
}

export function fittingOf(
  values: TypedValues,
  clocks: readonly string[],
  covariates: readonly PageColumn[],
): FitOptions {
  const byClock = (kind: 'rounding' | 'seen', read: (place: string) => number): number[] | undefined => {
    const places = clocks.map((clock) => key(kind, clock));
    return places.some((place) => values.text(place) !== '') ? places.map(read) : undefined;
  };
  const effects = covariates.map(({ heading }) => {
    const [effect, also] = [values.text(key('effect', heading)), values.text(key('also', heading))];
    return [heading, also === '' ? effect : { effect, also: [also] }];
  });
  return {
    ...optionsSet(values.entries, { ...FAMILY, ...FITTING }),
    ...(effects.length > 0 && { covariates: Object.fromEntries(effects) }),
    rounding: byClock('rounding', (place) => values.number(place, 'a number, or 0 if exact', (x) => x >= 0)),
    limits: byClock('seen', (place) => (values.text(place) === '' ? Infinity : values.limit(place))),
  };
}

function meaningsOf(values: TypedValues, survey: PageSurvey): ReadOptions {
  const said = meaningsAsked(values.entries, survey).map(([meaning, column]) => {
    const list = valuesThatMean(meaning, column, values.entries);
    if (meaning === 'kept' && !list?.length)
      values.refuse(key(meaning, column.heading), 'Choose the values to keep.');
    return { meaning, heading: column.heading, list };
  });
  const about = (wanted: ColumnMeaning): (typeof said)[number] | undefined =>
    said.find(({ meaning }) => meaning === wanted);
  const [failed, leftValues] = [about('failed'), unlessEmpty(about('left')?.list)];
  const eventValues = failed?.list?.filter((value) => !leftValues?.includes(value));
  if (failed && eventValues?.length === 0)
    values.refuse(key('failed', failed.heading), 'Choose the values that mean failed.');
  const kept = said.flatMap(({ meaning, heading, list }) => (meaning === 'kept' ? [[heading, list]] : []));
  return {
    eventValues,
    leftValues,
    censoredValues: unlessEmpty(about('unfailed')?.list),
    where: kept.length > 0 ? Object.fromEntries(kept) : undefined,
  };
}

/** What is wrong with these roles, in the page's words, and the column to blame. The reader finds any other clash. */
function clashIn({
  options,
  origins,
  failures,
  suspensions,
}: PageReading): [string | undefined, string] | undefined {
  const { axes, dates, date, entry, event, censored, count } = options;
  if (!axes && !dates && !date)
    return [undefined, 'Give one column the role “life”, or two the roles of dates.'];
  if (dates?.length === 1) return [dates[0], 'A life between dates needs a start date and an end date.'];
  if (origins && (entry || dates || origins.length !== axes?.length))
    return [origins[0], 'This needs a column of final readings for each clock, and no dates or late entry.'];
  if (suspensions && !failures) return [suspensions, 'Give a column the role “number failed” too.'];
  if (failures && (event ?? censored ?? count))
    return [failures, 'Numbers failed and suspended take the place of a status and a quantity.'];
  return undefined;
}

function linesIn(values: TypedValues): number[] | undefined {
  const place = ofSheet(values.entries, 'skip');
  const lines = linesOf(values.text(place));
  if (lines.some(Number.isNaN)) values.refuse(place, 'Type line numbers, such as 3, 26-28.');
  return unlessEmpty(lines);
}

/** The lines in a list of numbers and ranges, with NaN for an item that is neither. */
export function linesOf(text: string): number[] {
  const items = text
    .replace(/\s*[-–]\s*/g, '-')
    .split(/[\s,;]+/)
    .filter(Boolean);
  return items.flatMap((item) => {
    const [, first, last = first] = /^([1-9]\d*)(?:-(\d+))?$/.exec(item) ?? [];
    const length = Number(last) - Number(first) + 1;
    return length > 0 && length <= LONGEST_RANGE ? Array.from({ length }, (_, n) => Number(first) + n) : NaN;
  });
}

function unlessEmpty<T>(list: T[] | undefined): T[] | undefined {
  return list?.length ? list : undefined;
}
