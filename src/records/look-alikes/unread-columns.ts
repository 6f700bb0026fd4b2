// Columns that the options leave out, though their headings and their cells both say that they matter.
import { show } from '../../base/errors.js';
import type { Notice } from '../../base/notice.js';
import { roleOf } from '../headings.js';
import { roughNumber } from '../numbers.js';
import { appliesTo, axisNames, type ReadOptions, type ReadSettings } from '../options.js';
import type { Spell } from '../spells.js';
import { type Column, columnOf, foldHeading, type Table } from '../table.js';
import { isMissing } from '../words.js';

/** A status has no more values than this. */
const MOST_STATUSES = 4;
const WEIGHTS = /^(weights?|wt?)$/;

/** What a column looks like, and the options that would read it so. */
type Sign = readonly [looks: string, remedy: ReadOptions];

export function unreadColumns(table: Table, settings: ReadSettings, spells: readonly Spell[]): Notice[] {
  return table.others.flatMap((column) => {
    const [looks, remedy] = signOf(column, table, settings, spells) ?? [];
    if (remedy === undefined) return [];
    const [option] = Object.keys(remedy) as (keyof ReadOptions)[];
    if (!appliesTo(settings.layout, option)) return [];
    const code = option === 'event' ? 'unread-status' : 'unread-column';
    const text = `The column ${show(column.heading)} was not read, but looks like ${looks}.`;
    // Whether 1 is a failure, and which bounds the other clocks have, is for the user to say.
    const isSettled =
      option !== 'event' && (axisNames(settings).length === 1 || !Array.isArray(remedy[option]));
    return { code, text, option, column: column.heading, remedy: isSettled ? { ...remedy } : undefined };
  });
}

function signOf(
  column: Column,
  table: Table,
  settings: ReadSettings,
  spells: readonly Spell[],
): Sign | undefined {
  const { layout, count, weight, entry, upper, truncation, unit, cumulative } = settings;
  const { heading } = column;
  const clock = layout === 'events' || settings.dates ? undefined : columnOf(table, settings.axes[0]);
  switch (roleOf(heading)) {
    case 'count':
      if (count === undefined && holdsCounts(column, table)) {
        return ['counts, and each row was taken once; name it in options.count', { count: heading }];
      }
      if (weight !== undefined || !holdsWeights(column, table)) return undefined;
      return ['weights, and each row was taken once; name it in options.weight', { weight: heading }];
    case 'entry':
      if (clock && truncation === undefined && /trunc?/i.test(heading) && liesBelow(clock, column, table)) {
        const looks =
          'the ages by which a unit had to fail to be in the records (right truncation), without which lives look too short';
        return [`${looks}; name it in options.truncation`, { truncation: [heading] }];
      }
      if (entry !== undefined || !(clock ? liesBelow(column, clock, table) : /entry|trunc/i.test(heading)))
        return undefined;
      return [
        'ages at late entry (left truncation), without which lives look too long; name it in options.entry',
        { entry: [heading] },
      ];
    case 'lower':
      if (upper !== undefined || !clock || !liesBelow(column, clock, table)) return undefined;
      return [
        `the lower bounds of intervals; name it in options.axes, and ${show(clock.heading)} in options.upper`,
        { upper: [clock.heading], axes: [heading] },
      ];
    case 'upper':
      if (upper !== undefined || !clock || !liesBelow(clock, column, table)) return undefined;
      return ['the upper bounds of intervals; name it in options.upper', { upper: [heading] }];
    case 'status': {
      const isRead =
        (settings.event ?? settings.censored ?? upper) !== undefined || spells.some(({ to }) => to === null);
      const values = isRead ? 0 : new Set(column.cells).size;
      if (values < 2 || values > MOST_STATUSES) return undefined;
      return [
        'a status, and every row was taken as a failure; name it in options.event or options.censored',
        { event: heading },
      ];
    }
    case 'unit':
      if (unit !== undefined || (layout !== 'events' && !cumulative) || new Set(column.cells).size < 2)
        return undefined;
      return ['units, and all rows were taken for one; name it in options.unit', { unit: heading }];
    default:
      return undefined;
  }
}

/** Numbers that are not all whole. Unlike masses, some are just 1. */
function holdsWeights({ heading, cells }: Column, table: Table): boolean {
  const weights = WEIGHTS.test(foldHeading(heading)) ? cells.map((cell) => roughNumber(cell, table)) : [];
  return weights.includes(1) && weights.some((x) => x % 1 > 0);
}

/** Whole numbers, not all 1. Under a heading that could mean something else, they must not be serial numbers or masses. */
export function holdsCounts(
  { heading, cells }: Pick<Column, 'heading' | 'cells'>,
  table: Pick<Table, 'pointIsDecimal'>,
): boolean {
  const counts = cells.filter((cell) => !isMissing(cell)).map((cell) => roughNumber(cell, table));
  if (!counts.every((x) => Number.isInteger(x) && x >= 0) || counts.every((x) => x === 1)) return false;
  const folded = foldHeading(heading);
  if (WEIGHTS.test(folded)) return counts.includes(1);
  const isSerial = counts.length > 3 && new Set(counts).size === counts.length && isDense(counts);
  return !(isSerial && /^(n|num|number)$/.test(folded));
}

function isDense(values: readonly number[]): boolean {
  const sorted = Float64Array.from(values).sort();
  return sorted[sorted.length - 1] - sorted[0] < 2 * sorted.length;
}

/** Whether one column is above 0 and below the other somewhere, and hardly ever above it. */
export function liesBelow(
  low: Pick<Column, 'cells'>,
  high: Pick<Column, 'cells'>,
  table: Pick<Table, 'pointIsDecimal'>,
): boolean {
  let [below, above] = [0, 0];
  low.cells.forEach((cell, row) => {
    const [a, b] = [roughNumber(cell, table), roughNumber(high.cells[row], table)];
    if (a > 0 && a < b) below++;
    else if (a > b) above++;
  });
  return below > 0 && above <= below / 20;
}
