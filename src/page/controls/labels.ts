// What the page calls the library's options, in its forms and in the sentences that name them.
import { CHOICES } from '../../records/options.js';
import type { RecipeKey, Role } from '../../report/guess-recipe.js';
import { type Choice, named } from './fields.js';

export const ROLE_LABELS: Record<Role, string> = {
  clock1: 'first clock',
  clock2: 'second clock',
  clock3: 'third clock',
  event: 'status: 1 if failed',
  censored: 'status: 1 if running',
  count: 'count',
  unit: 'unit',
  startDate: 'start date',
  endDate: 'end date',
  from: 'state left',
  to: 'next state or mode',
  state: 'log: state',
  date: 'log: date',
  entry1: 'late entry',
  upper1: 'upper bound',
  entry2: 'late entry, second clock',
  upper2: 'upper bound, second clock',
  entry3: 'late entry, third clock',
  upper3: 'upper bound, third clock',
};

/** Its key, its label, and its values, or for one that takes any text an example. */
export type Option = readonly [key: RecipeKey, label: string, values?: readonly Choice[] | string];

const YES: Choice[] = [['yes', 'yes']];
const choicesOf = (key: keyof typeof CHOICES): Choice[] => named(CHOICES[key] ?? []);

export const READING: readonly Option[] = [
  ['layout', 'Layout', choicesOf('layout')],
  ['eventValues', 'Values that mean failed'],
  ['cumulative', 'Readings run on', YES],
  ['repair', 'Repairs in the records', choicesOf('repair')],
  ['sameState', 'Jump to the same state', choicesOf('sameState')],
  ['end', 'Word for censored'],
  ['start', 'First state'],
  ['beginsLate', 'Log begins with late entry', YES],
  ['until', 'Observed until', 'e.g. 2024-12-31'],
  ['lastSpell', 'Last spell', choicesOf('lastSpell')],
  ['dateUnit', 'Date unit', choicesOf('dateUnit')],
  ['dateOrder', 'Date order', choicesOf('dateOrder')],
  [
    'decimal',
    'Decimal mark',
    [
      ['.', 'point'],
      [',', 'comma'],
    ],
  ],
  ['similarNames', 'Similar names', choicesOf('similarNames')],
  ['skipLine', 'Leave out line'],
];

export const FITTING: readonly Option[] = [
  ['competing', 'Competing risks', YES],
  ['dependsOn', 'A law for each', named(['transition', 'from', 'to', 'none'])],
  ['rounding', 'Rounded to', '0 if exact'],
  ['roundingMode', 'Rounded', named(['nearest', 'down', 'up'])],
  ['limits', 'Claims seen up to', 'e.g. 36; 60,000'],
  ['censoring', 'Censoring', named(['outlasted', 'horizon', 'proportional'])],
];

export const SALES_LABEL = 'New in each later period';

const OPTIONS = new Map<string, string>([
  ['family', 'Family'],
  ['sheet', 'Sheet'],
  ['sales', SALES_LABEL],
  ...[...READING, ...FITTING].map(([key, label]): [string, string] => [key, label]),
]);
const ROLES = new Map([
  ...Object.entries(ROLE_LABELS),
  ...Object.entries({
    axes: ROLE_LABELS.clock1,
    entry: ROLE_LABELS.entry1,
    upper: ROLE_LABELS.upper1,
    dates: ROLE_LABELS.startDate,
  }),
]);

/** A sentence of the library's, with its options called as on the page. Quoted text is the user's, and stays. */
export function inLabels(sentence: string): string {
  return sentence.replace(/"(?:[^"\\]|\\.)*"|(name it in )?\boptions\.(\w+)/g, (found, naming, key = '') => {
    if (OPTIONS.has(key)) return `${naming ?? ''}“${OPTIONS.get(key)}”`;
    return ROLES.has(key) ? `${naming ? 'give it ' : ''}the role “${ROLES.get(key)}”` : found;
  });
}
