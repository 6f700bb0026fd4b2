// What the page calls the library's options, in its forms and in the sentences that name them.
import { type Notice, sentenceOf } from '../../base/notice.js';
import { CHOICES } from '../../records/options.js';
import type { Role } from '../document/columns.js';
import type { Fault } from '../document/values.js';
import { key, option } from '../document/work.js';
import type { Choice } from './form.js';

/** In the order of the menu: the usual ones first. */
export const ROLES: Record<Role, string> = {
  '': 'not used',
  clock1: 'life',
  event: 'status',
  count: 'quantity',
  unit: 'unit or serial',
  clock2: 'usage (clock 2)',
  to: 'failure mode or next state',
  covariate: 'covariate (stress, group)',
  filter: 'filter: keep some rows',
  startDate: 'start date',
  endDate: 'end date',
  origin1: 'reading at installation',
  upper1: 'failed by (upper bound)',
  entry1: 'age at entry (late entry)',
  failures: 'number failed',
  suspensions: 'number suspended',
  censored: 'suspension flag: 1 if running',
  truncation1: 'listed only if failed by',
  weight: 'weight',
  from: 'state left',
  state: 'state entered, in a log',
  date: 'date, in a log',
  origin2: 'usage at installation',
  upper2: 'usage: upper bound',
  entry2: 'usage at entry',
  truncation2: 'usage: listed only if failed by',
  clock3: 'third clock',
  origin3: 'third clock at installation',
  upper3: 'third clock: upper bound',
  entry3: 'third clock at entry',
  truncation3: 'third clock: listed only if failed by',
};

/** Its name, its label, and its values, or for one that takes any text an example, or true for a switch. */
export type Option = readonly [name: string, label: string, values?: readonly Choice[] | string | true];

const SWITCH = true;
const plain = (names: readonly string[] = []): Choice[] => names.map((name) => [name, name]);

export const READING: readonly Option[] = [
  ['layout', 'Layout', plain(CHOICES.layout)],
  ['repair', 'Repairs in the records', plain(CHOICES.repair)],
  ['cumulative', 'Readings run on', SWITCH],
  ['beginsLate', 'Log begins with late entry', SWITCH],
  ['sameState', 'A row to the same state', plain(CHOICES.sameState)],
  ['end', 'Word for still running'],
  ['start', 'First state'],
  ['lastSpell', 'Unfinished last stay', plain(CHOICES.lastSpell)],
  ['until', 'Observed until', 'e.g. 2024-12-31'],
  ['dateUnit', 'Date unit', plain(CHOICES.dateUnit)],
  ['dateOrder', 'Date order', plain(CHOICES.dateOrder)],
  [
    'decimal',
    'Decimal mark',
    [
      ['.', 'point'],
      [',', 'comma'],
    ],
  ],
  ['skipInvalid', 'Leave out faulty rows', SWITCH],
  ['similarNames', 'Similar names', plain(CHOICES.similarNames)],
];

export const USAGE_RATES: readonly Choice[] = [
  ['', 'not stated'],
  ['per-unit', 'stays with the unit'],
  ['per-life', 'is drawn anew for each life'],
];

export const FITTING: readonly Option[] = [
  ['cure', 'A share never fails (cure)', SWITCH],
  ['threshold', 'Failure-free time (threshold)', SWITCH],
  [
    'dependsOn',
    'A distribution for each',
    [
      ['transition', 'transition'],
      ['from', 'state left'],
      ['to', 'next state'],
      ['none', 'one for all'],
    ],
  ],
  [
    'roundingMode',
    'Readings were rounded',
    [
      ['nearest', 'to the nearest'],
      ['down', 'down'],
      ['up', 'up'],
    ],
  ],
  ['censoring', 'Censoring', plain(['outlasted', 'horizon', 'proportional'])],
];

export const LABELS = {
  family: 'Distribution',
  competing: 'Competing risks',
  sheet: 'Sheet',
  headerLine: 'Headings are on',
  skipLines: 'Leave out lines',
  eventValues: 'Values that mean failed',
  leftValues: 'Values that mean found failed',
  censoredValues: 'Values that mean still running',
  usageRate: 'Rate of use',
  proRata: 'Pro rata',
  renewing: 'Renewing',
  excluding: 'Extension',
  rounding: 'Rounded to',
  limits: 'Claims seen up to',
};

const OPTIONS = new Map([
  ...Object.entries(LABELS),
  ...[...READING, ...FITTING].map(([name, label]) => [name, label] as const),
]);
const ROLES_BY_OPTION = new Map(
  Object.entries({
    ...ROLES,
    axes: ROLES.clock1,
    entry: ROLES.entry1,
    upper: ROLES.upper1,
    dates: ROLES.startDate,
    truncation: ROLES.truncation1,
    covariates: ROLES.covariate,
    where: ROLES.filter,
  }),
);

const ADVICE = {
  'usage-rate-unstated': `say which under “${LABELS.usageRate}”.`,
  'swapped-clocks': 'check the two fields.',
};

/** A sentence of the library's, with its options called as on the page, and a part of the model by its `label`. */
export function inLabels(notice: Fault | string, label?: string): string {
  const fault: Fault = typeof notice === 'string' ? { text: notice } : notice;
  const sentence = sentenceOf(fault, {
    advice: ADVICE,
    option(name) {
      if (OPTIONS.has(name)) return `“${OPTIONS.get(name)}”`;
      return ROLES_BY_OPTION.has(name) ? `the role “${ROLES_BY_OPTION.get(name)}”` : undefined;
    },
  });
  return label === undefined
    ? sentence
    : sentence.replace(/^(transitions|states|axes)\[\S*/, () => `“${label}”`);
}

/** The controls that may be to blame for a fault: that of the option which would settle it, or else of its column. */
export function placesOf(fault: Fault): string[] {
  if (fault.place !== undefined) return [fault.place];
  const settling = optionsIn(fault).find((name) => OPTIONS.has(name));
  if (settling !== undefined) return [option(settling)];
  return fault.column === undefined ? [] : [key('role', fault.column)];
}

function optionsIn(notice: Notice): string[] {
  const names = notice.option === undefined ? [] : [notice.option];
  sentenceOf(notice, { option: (name) => void names.push(name) });
  return names;
}
