// A first guess at what each column holds. The form shows it, and the user has the last word.
import { foldHeading } from '../../records/table.js';
import { CLOCK_ROLES, type Recipe, type Role } from '../protocol.js';
import type { Column } from './columns.js';

const NAMED: readonly (readonly [Role, RegExp])[] = [
  ['from', /^from(state)?$/],
  ['to', /^(to|next)(state)?$/],
  ['state', /^state$/],
  ['date', /^date$/],
  ['unit', /^(unit|vehicle|bus|machine|serial|id)(id|no|number)?$/],
  ['censored', /censor|suspend|running/],
  ['event', /^(event|status|failed|failure|replaced)$/],
];
const NUMBER = /^[+-]?[\d.,'’\s]+(e[+-]?\d+)?$/i;
const FLAG = /^([01]([.,]0+)?|true|false|yes|no|[tfyn])$/i;
const AGE = /year|month|week|day|^age/;
const USAGE = /mile|km|kilomet|cycle|usage/;

export function guessRecipe(all: readonly Column[]): Recipe {
  const columns = new Map<Role, string>();
  const isFree = ({ heading }: Column): boolean => ![...columns.values()].includes(heading);
  const assign = (role: Role, matches: (column: Column) => boolean): void => {
    const column = all.find((candidate) => isFree(candidate) && matches(candidate));
    if (column) columns.set(role, column.heading);
  };
  for (const [role, name] of NAMED) assign(role, ({ heading }) => name.test(foldHeading(heading)));
  if (!columns.has('censored') && !columns.has('event')) assign('event', (column) => mostly(column, FLAG));
  if (columns.has('event')) columns.delete('censored');

  // The age comes first, as the usage-rate family needs.
  const isNamed = (name: RegExp, heading = ''): boolean => name.test(foldHeading(heading));
  const clocks = all
    .filter((column) => isFree(column) && mostly(column, NUMBER) && !mostly(column, FLAG))
    .map(({ heading }) => heading)
    .sort((a, b) => Number(isNamed(AGE, b)) - Number(isNamed(AGE, a)))
    .slice(0, 2);
  clocks.forEach((heading, u) => columns.set(CLOCK_ROLES[u], heading));

  const family = isNamed(AGE, clocks[0]) && isNamed(USAGE, clocks[1]) ? 'usage-rate' : 'weibull';
  return { columns, reading: new Map(), fitting: new Map([['family', family]]) };
}

/** A few odd cells must not hide a column: reading it is what reports them. */
function mostly({ cells }: Column, pattern: RegExp): boolean {
  return cells.filter((cell) => pattern.test(cell.normalize('NFKC'))).length > 0.8 * cells.length;
}
