// Columns that the options leave out, though their headings and their cells both say that they matter.
import { show } from '../../base/errors.js';
import { roleOf } from '../headings.js';
import { roughNumber } from '../numbers.js';
import type { Settings } from '../options.js';
import type { Spell } from '../spells.js';
import { type Column, columnOf, foldHeading, type Table } from '../table.js';
import { isMissing } from '../words.js';

/** A status has no more values than this. */
const MOST_STATUSES = 4;

export function unreadColumns(table: Table, settings: Settings, spells: readonly Spell[]): string[] {
  return table.others.flatMap((column) => {
    const found = signOf(column, table, settings, spells);
    return found === undefined
      ? []
      : `The column ${show(column.heading)} was not read, but looks like ${found}.`;
  });
}

function signOf(
  column: Column,
  table: Table,
  settings: Settings,
  spells: readonly Spell[],
): string | undefined {
  const { layout, count, entry, upper, unit, cumulative } = settings;
  const clock = layout === 'events' || settings.dates ? undefined : columnOf(table, settings.axes[0]);
  switch (roleOf(column.heading)) {
    case 'count':
      if (count !== undefined || !holdsCounts(column, table)) return undefined;
      return 'counts, and each row was taken once; name it in options.count';
    case 'entry':
      if (
        entry !== undefined ||
        !(clock ? liesBelow(column, clock, table) : /entry|trunc/i.test(column.heading))
      )
        return undefined;
      return 'ages at late entry (left truncation), without which lives look too long; name it in options.entry';
    case 'lower':
      if (upper !== undefined || !clock || !liesBelow(column, clock, table)) return undefined;
      return `the lower bounds of intervals; name it in options.axes, and ${show(clock.heading)} in options.upper`;
    case 'upper':
      if (upper !== undefined || !clock || !liesBelow(clock, column, table)) return undefined;
      return 'the upper bounds of intervals; name it in options.upper';
    case 'status': {
      const isRead =
        (settings.event ?? settings.censored ?? upper) !== undefined || spells.some(({ to }) => to === null);
      const values = isRead ? 0 : new Set(column.cells).size;
      if (values < 2 || values > MOST_STATUSES) return undefined;
      return 'a status, and every spell was taken as finished; name it in options.event or options.censored';
    }
    case 'unit':
      if (unit !== undefined || (layout !== 'events' && !cumulative)) return undefined;
      return new Set(column.cells).size > 1
        ? 'units, and all rows were taken for one; name it in options.unit'
        : undefined;
    default:
      return undefined;
  }
}

/** Whole numbers, not all 1. Under a heading that could mean something else, they must not be serial numbers or masses. */
export function holdsCounts(
  { heading, cells }: Pick<Column, 'heading' | 'cells'>,
  table: Pick<Table, 'pointIsDecimal'>,
): boolean {
  const counts = cells.filter((cell) => !isMissing(cell)).map((cell) => roughNumber(cell, table));
  if (!counts.every((x) => Number.isInteger(x) && x >= 0) || counts.every((x) => x === 1)) return false;
  const folded = foldHeading(heading);
  if (/^(weights?|wt)$/.test(folded)) return counts.includes(1);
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
