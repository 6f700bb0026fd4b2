// How the records are read and fitted: from the roles of the columns to the library's options, and back for a proposal.
import type { FitOptions, ReadOptions } from '../../fit/index.js';
import { foldStatus } from '../../records/status.js';
import type { Column, Reading, Summary, Survey } from '../protocol.js';
import { Values } from './values.js';
import { type Changes, type Entries, key, NO, partsOf, YES } from './work.js';

/** Each is the option of `readSpells` by that name. */
const COLUMNS = ['event', 'censored', 'count', 'from', 'to', 'unit', 'state', 'date'] as const;
/** Each has a role for each clock, such as `entry2`. */
const LISTS = { axes: 'clock', entry: 'entry', upper: 'upper' } as const;
const CLOCKS = [1, 2, 3] as const;

export type Role =
  | (typeof COLUMNS)[number]
  | `${(typeof LISTS)[keyof typeof LISTS] | 'origin'}${(typeof CLOCKS)[number]}`
  | ('startDate' | 'endDate' | 'failures' | 'suspensions' | 'covariate');

/** The options whose text goes to the library as it is, and is checked there. */
const READ_TEXTS = [
  ...(['layout', 'end', 'start', 'dateUnit', 'until', 'lastSpell', 'sameState', 'repair'] as const),
  ...(['decimal', 'dateOrder', 'similarNames'] as const),
];
const READ_SWITCHES = ['cumulative'] as const;
const FIT_TEXTS = ['family', 'dependsOn', 'censoring', 'roundingMode'] as const;
const FIT_SWITCHES = ['competing'] as const;

export const option = (name: string): string => key('option', name);

/** The key of an entry about the sheet that is open. */
export function ofSheet(entries: Entries, kind: 'header' | 'skip' | 'confirmed'): string {
  return key(kind, entries[key('sheet')] ?? '');
}

export function isConfirmed(entries: Entries): boolean {
  return entries[ofSheet(entries, 'confirmed')] === YES;
}

/** The entries that would give these options. */
export function entriesFor(options: ReadOptions, entries: Entries): Entries {
  const found: Record<string, string> = {};
  const give = (role: string, heading?: string): void => {
    if (heading !== undefined) found[key('role', heading)] = role;
  };
  for (const role of COLUMNS) give(role, options[role]);
  if (countsSteps(options.layout)) found[option('clockName')] = options.axes?.[0] ?? '';
  else {
    for (const [list, role] of Object.entries(LISTS) as [keyof typeof LISTS, string][])
      options[list]?.forEach((heading, u) => give(`${role}${u + 1}`, heading));
  }
  give('startDate', options.dates?.[0]);
  give('endDate', options.dates?.[1]);
  if (options.event !== undefined && options.eventValues !== undefined)
    found[key('failed', options.event)] = JSON.stringify(options.eventValues.map(String));
  for (const name of READ_TEXTS) if (options[name] !== undefined) found[option(name)] = String(options[name]);
  for (const name of READ_SWITCHES) if (options[name]) found[option(name)] = YES;
  if (options.skipLines) found[ofSheet(entries, 'skip')] = options.skipLines.join(', ');
  return found;
}

/** The user's entries, with the proposal for whatever they leave open until it is confirmed. A role has one column. */
export function withProposal(entries: Entries, { columns, proposal, headerLine }: Survey): Entries {
  const proposed = isConfirmed(entries) ? {} : entriesFor(proposal, entries);
  const shown = { [ofSheet(entries, 'header')]: String(headerLine), ...proposed, ...entries };
  const places = columns.map(({ heading }) => key('role', heading));
  const taken = new Set<string>();
  for (const place of [...places.filter((at) => at in entries), ...places.filter((at) => !(at in entries))]) {
    const role = shown[place] ?? '';
    shown[place] = taken.has(role) ? '' : role;
    if (role !== 'covariate') taken.add(role);
  }
  for (const { heading, failed } of columns) {
    if (failed && shown[key('role', heading)] === 'event')
      shown[key('failed', heading)] ??= JSON.stringify(failed);
  }
  return shown;
}

/** To confirm is to make the proposal one's own, so that no later proposal can change it. */
export function confirming(entries: Entries, survey: Survey): Changes {
  return { ...withProposal(entries, survey), [ofSheet(entries, 'confirmed')]: YES };
}

export function columnsWith(role: Role | '', shown: Entries, { columns }: Survey): string[] {
  return columns.map(({ heading }) => heading).filter((heading) => shown[key('role', heading)] === role);
}

/** Gives a column a role, which the column that had it loses. */
export function givingRole(heading: string, role: Role | '', shown: Entries, survey: Survey): Changes {
  const losers = role === '' || role === 'covariate' ? [] : columnsWith(role, shown, survey);
  return Object.fromEntries([
    ...losers.map((other) => [key('role', other), '']),
    [key('role', heading), role],
  ]);
}

/** The values that are ticked as failures. Undefined where it is left to the reader to know them. */
export function failedValues(shown: Entries, { heading, values }: Column): string[] | undefined {
  const given: string[] | null = JSON.parse(shown[key('failed', heading)] ?? 'null');
  if (given === null || values.length === 0) return given ?? undefined;
  const folded = given.map(foldStatus);
  return values.filter((value) => folded.includes(foldStatus(value)));
}

/** The changes that make a setting which the reader has asked for. Undefined if the page has no control for it. */
export function remedying(remedy: ReadOptions, shown: Entries, survey: Survey): Changes | undefined {
  const skipLines = remedy.skipLines && [
    ...new Set([...(linesIn(new Values(shown)) ?? []), ...remedy.skipLines]),
  ];
  const isLate = remedy.entry?.some((heading) => shown[key('role', heading)]?.startsWith('clock'));
  const wanted = isLate ? { [option('beginsLate')]: YES } : entriesFor({ ...remedy, skipLines }, shown);
  const changes = Object.entries(wanted).map(([place, text]) => {
    const [kind, heading] = partsOf(place);
    return kind === 'role' ? givingRole(heading, text as Role, shown, survey) : { [place]: text };
  });
  return changes.length > 0 ? Object.assign({}, ...changes) : undefined;
}

export function readingOf(values: Values, survey: Survey): Reading {
  const { entries } = values;
  const column = (role: Role): string | undefined => columnsWith(role, entries, survey)[0];
  const listed = (roles: readonly Role[]): string[] | undefined => {
    const headings = roles.flatMap((role) => column(role) ?? []);
    return headings.length > 0 ? headings : undefined;
  };
  const [clocks, entry, upper, origins] = (['clock', 'entry', 'upper', 'origin'] as const).map((list) =>
    listed(CLOCKS.map((u) => `${list}${u}` as const)),
  );
  const [event, failures, suspensions] = (['event', 'failures', 'suspensions'] as const).map(column);
  const dates = listed(['startDate', 'endDate']);
  const status = survey.columns.find(({ heading }) => heading === event);
  const failed = status && failedValues(entries, status);
  const hasSteps = countsSteps(values.text(option('layout')));
  const axes = hasSteps ? [values.text(option('clockName')) || 'time'] : clocks;

  const blame = (heading = survey.columns[0]?.heading ?? '', text = ''): void =>
    void values.refuse(key('role', heading), text);
  if (!axes && !dates && !column('date'))
    blame(undefined, 'Give one column the role “life”, or two the roles of dates.');
  if (dates?.length === 1) blame(dates[0], 'A life between dates needs a start date and an end date.');
  if (event !== undefined && failed?.length === 0)
    values.refuse(key('failed', event), 'Tick the values that mean failed.');
  if (origins && (entry || dates || origins.length !== clocks?.length))
    blame(origins[0], 'This needs a column of final readings for each clock, and no dates or late entry.');
  if (
    (failures ?? suspensions) !== undefined &&
    (event ?? column('censored') ?? column('count')) !== undefined
  )
    blame(failures ?? suspensions, 'Numbers failed and suspended take the place of a status and a quantity.');
  if (suspensions !== undefined && failures === undefined)
    blame(suspensions, 'Choose the number failed too.');

  const options: ReadOptions = {
    ...Object.fromEntries(COLUMNS.map((role) => [role, column(role)])),
    ...picked(values, READ_TEXTS, READ_SWITCHES),
    axes,
    entry: values.text(option('beginsLate')) === YES ? axes : entry,
    upper,
    dates,
    eventValues: failed,
    headerLine: survey.headerLine,
    skipLines: linesIn(values),
  };
  return { options, origins, failures, suspensions };
}

/** What is fitted unless the user says otherwise. */
export function fittingDefaults({ clocks, states, hasStays, isPath }: Summary): Entries {
  const family = clocks.length === 2 && !hasStays ? 'usage-rate' : 'weibull';
  return {
    [option('family')]: isPath ? 'geometric' : family,
    [option('competing')]: states.length > 1 && !hasStays && clocks.length === 1 ? YES : NO,
  };
}

export function fittingOf(values: Values, clocks: readonly string[]): FitOptions {
  const byClock = (kind: 'rounding' | 'seen', read: (place: string) => number): number[] | undefined => {
    const places = clocks.map((clock) => key(kind, clock));
    return places.some((place) => values.text(place) !== '') ? places.map(read) : undefined;
  };
  return {
    ...picked(values, FIT_TEXTS, FIT_SWITCHES),
    rounding: byClock('rounding', (place) => values.number(place, 'a number, or 0 if exact', (x) => x >= 0)),
    limits: byClock('seen', (place) => (values.text(place) === '' ? Infinity : values.limit(place))),
  };
}

/** Whether the one clock counts rows or columns, so that no column holds it. */
export function countsSteps(layout: string | undefined): boolean {
  return layout === 'path' || layout === 'nevada';
}

function picked(values: Values, texts: readonly string[], switches: readonly string[]): object {
  return Object.fromEntries([
    ...texts.map((name) => [name, values.text(option(name))]).filter(([, text]) => text !== ''),
    ...switches.filter((name) => values.text(option(name)) === YES).map((name) => [name, true]),
  ]);
}

function linesIn(values: Values): number[] | undefined {
  const place = ofSheet(values.entries, 'skip');
  const lines = values
    .text(place)
    .split(/[\s,;]+/)
    .filter(Boolean);
  if (!lines.every((line) => /^[1-9]\d*$/.test(line)))
    values.refuse(place, 'Type line numbers, such as 26, 27.');
  return lines.length > 0 ? lines.map(Number) : undefined;
}
