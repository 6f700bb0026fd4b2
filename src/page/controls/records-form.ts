// What each column of a file holds, and what to fit.
import { type Recipe, type Role, roleIn } from '../../report/guess-recipe.js';
import { html } from '../dom.js';
import type { Sheet } from '../protocol.js';
import { type Choice, named, row, selectField, textField } from './fields.js';
import { FITTING, type Option, READING, ROLE_LABELS } from './labels.js';

/** Takes a change to the recipe, and the control that made it. */
type Edit = (patch: Recipe, control: HTMLElement) => void;

const ROLES: readonly Choice[] = [['', 'not used'], ...Object.entries(ROLE_LABELS)];
const FAMILIES = [
  ...['weibull', 'exponential', 'gamma', 'lognormal', 'mixture'],
  ...['geometric', 'poisson', 'negative-binomial', 'discrete-weibull', 'discrete-uniform'],
  ...['usage-rate', 'accelerated-usage', 'downton', 'bivariate-poisson'],
  ...['independent', 'clayton', 'frank', 'gumbel', 'empirical'],
];

export function recordsForm(
  { headings, workbook }: Sheet,
  recipe: Recipe,
  edit: Edit,
  openSheet: (name: string) => void,
): HTMLElement[] {
  const roleOf = (heading: string): Role | '' => roleIn(recipe, heading) ?? '';
  const roles = row(
    ...headings.map((heading, c) =>
      selectField(heading, `columns[${c}]`, ROLES, roleOf(heading), (role, control) => {
        edit(role === '' ? { [roleOf(heading)]: '' } : { [role]: heading }, control);
        // The column that had this role has lost it.
        roles.querySelectorAll('select').forEach((select, n) => (select.value = roleOf(headings[n])));
      }),
    ),
  );
  roles.classList.add('pairs');
  const sheets =
    workbook && workbook.sheets.length > 1
      ? [row(selectField('Sheet', 'options.sheet', named(workbook.sheets), workbook.sheet, openSheet))]
      : [];
  return [...sheets, roles, moreOptions('Reading options', READING, recipe, edit)];
}

export function familyForm(recipe: Recipe, edit: Edit): HTMLElement[] {
  const family = selectField(
    'Family',
    'options.family',
    named(FAMILIES),
    recipe.family ?? '',
    (name, control) => edit({ family: name }, control),
  );
  return [row(family), moreOptions('Fitting options', FITTING, recipe, edit)];
}

/** The heading counts those that are set, as an answer to a question may have set one. */
function moreOptions(title: string, options: readonly Option[], recipe: Recipe, edit: Edit): HTMLElement {
  const summary = html('summary');
  const count = (): void => {
    const set = options.filter(([key]) => recipe[key] !== undefined).length;
    summary.textContent = set === 0 ? title : `${title} (${set} set)`;
  };
  const fields = options.map(([key, label, values]) => {
    const set = (value: string, control: HTMLElement): void => {
      edit({ [key]: value }, control);
      count();
    };
    const [place, value] = [`options.${key}`, recipe[key] ?? ''];
    return typeof values === 'object'
      ? selectField(label, place, [['', 'default'], ...values], value, set)
      : textField(label, place, value, set, values);
  });
  count();
  return html(
    'details',
    {},
    summary,
    ...fields.flatMap((_, n) => (n % 2 === 0 ? [row(...fields.slice(n, n + 2))] : [])),
  );
}
