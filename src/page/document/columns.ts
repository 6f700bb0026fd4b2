// What each column of the records holds: its role, and which of its values mean what. Proposals come as the reader's options.
import type { ReadOptions } from '../../fit/index.js';
import { foldStatus } from '../../records/status.js';
import type { PageColumn, PageSurvey } from '../protocol.js';
import { READING } from './options.js';
import { type Changes, type Entries, key, option, partsOf, YES } from './work.js';

/** Each is the option of `readSpells` by that name. */
export const COLUMNS = [
  'event',
  'censored',
  'count',
  'weight',
  'from',
  'to',
  'unit',
  'state',
  'date',
] as const;
/** The options that list a column for each clock. Their roles are numbered, as `entry2` is. */
const LISTS = { axes: 'clock', entry: 'entry', upper: 'upper', truncation: 'truncation' } as const;
/** The roles that several columns can have at once. */
const SHARED = ['', 'covariate', 'filter'] as const;

export type ListedRole = (typeof LISTS)[keyof typeof LISTS] | 'origin';
export type Role =
  | (typeof COLUMNS | typeof SHARED)[number]
  | `${ListedRole}${1 | 2 | 3}`
  | ('startDate' | 'endDate' | 'failures' | 'suspensions');

/** The values of a column that mean failed, failed at some time before, and still running; and those of the rows to keep. */
export type ColumnMeaning = 'failed' | 'left' | 'unfailed' | 'kept';

/** The key of an entry about the sheet that is open. */
export function ofSheet(entries: Entries, kind: 'header' | 'skip' | 'confirmed'): string {
  return key(kind, entries[key('sheet')] ?? '');
}

export function isConfirmed(entries: Entries): boolean {
  return entries[ofSheet(entries, 'confirmed')] === YES;
}

/** Whether the one clock counts rows or columns, so that no column holds it. */
export function countsSteps(layout: string | undefined): boolean {
  return layout === 'path' || layout === 'nevada';
}

/** The user's entries, with the proposal for whatever they leave open until it is confirmed. A role has one column. */
export function withProposal(entries: Entries, { columns, proposal, headerLine }: PageSurvey): Entries {
  const proposed = isConfirmed(entries) ? {} : entriesFor(proposal, entries);
  const shown = { [ofSheet(entries, 'header')]: String(headerLine), ...proposed, ...entries };
  const places = columns.map(({ heading }) => key('role', heading));
  const taken = new Set<string>();
  for (const place of [...places.filter((at) => at in entries), ...places.filter((at) => !(at in entries))]) {
    const role = shown[place] ?? '';
    shown[place] = taken.has(role) ? '' : role;
    if (!isShared(role)) taken.add(role);
  }
  for (const { heading, failed } of columns) {
    if (failed && shown[key('role', heading)] === 'event')
      shown[key('failed', heading)] ??= JSON.stringify(failed);
  }
  return shown;
}

/** To confirm is to make the proposal one's own, so that no later proposal can change it. */
export function confirming(entries: Entries, survey: PageSurvey): Changes {
  return { ...withProposal(entries, survey), [ofSheet(entries, 'confirmed')]: YES };
}

/** Other headings make another reading, which must be confirmed in its turn. */
export function movingHeader(entries: Entries, line: string): Changes {
  return { [ofSheet(entries, 'header')]: line, [ofSheet(entries, 'confirmed')]: undefined };
}

export function columnsWith(role: Role, shown: Entries, { columns }: PageSurvey): PageColumn[] {
  return columns.filter(({ heading }) => shown[key('role', heading)] === role);
}

/** Gives a column a role, which the column that had it loses. */
export function givingRole(heading: string, role: Role, shown: Entries, survey: PageSurvey): Changes {
  const losers = isShared(role) ? [] : columnsWith(role, shown, survey);
  return {
    ...Object.fromEntries(losers.map((other) => [key('role', other.heading), ''])),
    [key('role', heading)]: role,
  };
}

/** The meanings that are asked of each column, by its role. */
export function meaningsAsked(shown: Entries, survey: PageSurvey): [ColumnMeaning, PageColumn][] {
  const [[status], [flag], [mode]] = (['event', 'censored', 'to'] as const).map((role) =>
    columnsWith(role, shown, survey),
  );
  const asked: [ColumnMeaning, PageColumn][] = [];
  if (status) asked.push(['failed', status]);
  if (status?.values.filter(Boolean).length > 2) asked.push(['left', status], ['unfailed', status]);
  if (mode && !status && !flag) asked.push(['unfailed', mode]);
  for (const column of columnsWith('filter', shown, survey)) asked.push(['kept', column]);
  return asked;
}

/** Undefined where the user has said nothing. Of a column with too many values to tick, they are typed. */
export function valuesThatMean(
  meaning: ColumnMeaning,
  { heading, values }: PageColumn,
  shown: Entries,
): string[] | undefined {
  const given: string[] | null = JSON.parse(shown[key(meaning, heading)] ?? 'null');
  if (given === null) return undefined;
  if (values.length === 0) return given.map((value) => value.trim()).filter(Boolean);
  // The reader takes "Failed" and "failed" for one value.
  const folded = given.map(foldStatus);
  return values.filter((value) => folded.includes(foldStatus(value)));
}

/** The changes that make a setting which the reader has asked for. Undefined if the page has no control for it. */
export function remedying(remedy: ReadOptions, shown: Entries, survey: PageSurvey): Changes | undefined {
  if (remedy.headerLine !== undefined) return movingHeader(shown, String(remedy.headerLine));
  if (remedy.entry?.some((heading) => shown[key('role', heading)]?.startsWith('clock')))
    return { [option('beginsLate')]: YES };
  const event = remedy.eventValues && columnsWith('event', shown, survey)[0]?.heading;
  const changes = Object.entries(entriesFor({ event, ...remedy }, shown)).map(([place, text]) => {
    const [kind, heading] = partsOf(place);
    return kind === 'role' ? givingRole(heading, text as Role, shown, survey) : { [place]: text };
  });
  return changes.length > 0 ? Object.assign({}, ...changes) : undefined;
}

function isShared(role: string): boolean {
  return SHARED.some((other) => other === role);
}

/** The entries that would give these options. */
function entriesFor(options: ReadOptions, entries: Entries): Entries {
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
  for (const [name, value] of Object.entries(options)) {
    if (name in READING && value) found[option(name)] = value === true ? YES : String(value);
  }
  if (options.skipLines) found[ofSheet(entries, 'skip')] = options.skipLines.join(', ');
  return found;
}
