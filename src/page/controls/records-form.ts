// What each column of a file holds, and what to fit. The fields write straight into the recipe.
import { html } from '../dom.js';
import type { Role, Sheet } from '../protocol.js';
import { type Choice, named, row, selectField, textField } from './fields.js';

const ROLES: readonly (readonly [Role | '', string])[] = [
  ['', 'not used'],
  ['clock1', 'first clock'],
  ['clock2', 'second clock'],
  ['clock3', 'third clock'],
  ['event', '1 if ended'],
  ['censored', '1 if censored'],
  ['from', 'state left'],
  ['to', 'next state'],
  ['unit', 'unit'],
  ['state', 'log: state'],
  ['date', 'log: date'],
];

const FAMILIES = [
  ...['weibull', 'exponential', 'gamma', 'lognormal', 'mixture'],
  ...['geometric', 'poisson', 'negative-binomial', 'discrete-weibull', 'discrete-uniform'],
  ...['usage-rate', 'downton', 'bivariate-poisson', 'independent', 'clayton', 'frank', 'gumbel', 'empirical'],
];

/** An option of the library's: its key, its label, and its values unless it takes any text. */
type Option = readonly [key: string, label: string, choices?: readonly Choice[]];

const READING: readonly Option[] = [
  ['layout', 'Layout', named(['spells', 'events', 'path'])],
  [
    'decimal',
    'Decimal mark',
    [
      ['.', 'point'],
      [',', 'comma'],
    ],
  ],
  ['dateOrder', 'Date order', named(['dmy', 'mdy', 'ymd'])],
  ['dateUnit', 'Date unit', named(['hours', 'days', 'weeks', 'months', 'years'])],
  ['similarNames', 'Similar names', named(['same', 'distinct'])],
  ['lastSpell', 'Last spell', named(['censored', 'drop'])],
  ['end', 'Word for censored'],
  ['start', 'First state'],
  ['until', 'Watched until'],
];
const FITTING: readonly Option[] = [
  ['dependsOn', 'A law for each', named(['transition', 'from', 'to', 'none'])],
  ['censoring', 'Censoring', named(['outlasted', 'horizon', 'proportional'])],
  ['roundingMode', 'Rounded', named(['nearest', 'down', 'up'])],
];

export function recordsForm({ headings, recipe }: Sheet): HTMLElement[] {
  const { columns, reading, fitting } = recipe;
  const roleOf = (heading: string): string => [...columns].find(([, name]) => name === heading)?.[0] ?? '';
  const roles = row(
    ...headings.map((heading, c) =>
      selectField(heading, `columns[${c}]`, ROLES, roleOf(heading), (role) => {
        columns.delete(roleOf(heading) as Role);
        if (role !== '') columns.set(role as Role, heading);
        // The column that had this role has lost it.
        roles.querySelectorAll('select').forEach((select, n) => (select.value = roleOf(headings[n])));
      }),
    ),
  );
  roles.classList.add('pairs');
  const family = selectField(
    'Family',
    'options.family',
    named(FAMILIES),
    fitting.get('family') ?? '',
    (name) => fitting.set('family', name),
  );
  const options = [
    ...READING.map((option) => optionField(option, reading)),
    ...FITTING.map((option) => optionField(option, fitting)),
  ];
  const pairs = options.flatMap((_, n) => (n % 2 === 0 ? [row(...options.slice(n, n + 2))] : []));
  return [roles, row(family), html('details', {}, html('summary', {}, 'More options'), ...pairs)];
}

function optionField([key, label, choices]: Option, values: Map<string, string>): HTMLElement {
  const set = (value: string): void => void (value === '' ? values.delete(key) : values.set(key, value));
  return choices
    ? selectField(label, `options.${key}`, [['', 'default'], ...choices], '', set)
    : textField(label, `options.${key}`, '', set);
}
