// A row's readings on each clock, and the bounds that inspections, late entry and truncation put around them.
import type { Spell } from '../spells.js';
import type { Status } from '../status.js';
import { badCell, citeCell } from '../table.js';
import { entryAt } from './clocks.js';
import type { RowTimes } from './times.js';

export function boundsAt(
  times: RowTimes,
  row: number,
  status: Status,
): Pick<Spell, 'entry' | 'upper'> & { duration: number[] } {
  const { durations, entries, uppers } = times;
  const readings = durations.map((clock) => clock.readings[row]);
  if (uppers.length === 0 && status !== 'left') {
    return { duration: readings, entry: entries.length > 0 ? entryAt(entries, row, readings) : undefined };
  }
  // Under a code for left censoring, the one reading may be in either column of bounds.
  const upper =
    status === 'left'
      ? readings.map((x, u) => (uppers[u]?.readings[row] >= 0 ? uppers[u].readings[row] : x))
      : upperAt(times, row, status, readings);
  const last = upper.map((most, u) => (most === Infinity ? readings[u] : most));
  const entry = entryAt(entries, row, last);
  if (status === 'running') return { duration: last, entry };

  // A lower bound that is not given is 0, or the entry where that is later.
  const least = (u: number): number => (status === 'left' ? 0 : readings[u] || 0);
  const lower = last.map((x, u) => (Number.isNaN(x) ? NaN : Math.max(least(u), entry[u] ?? 0)));
  return { duration: lower, entry, upper: upper.some((most, u) => most > lower[u]) ? upper : undefined };
}

function upperAt(
  { durations, uppers, cut }: RowTimes,
  row: number,
  status: Status,
  lower: readonly number[],
): number[] {
  return uppers.map(({ column, readings }, u) => {
    const [least, most] = [lower[u], cut.has(row) ? NaN : readings[row]];
    if (most < least)
      throw badCell(column, row, `at least the lower bound, ${citeCell(durations[u].column, row)}`);
    if (status === 'running' && most > least && least > 0) {
      throw badCell(column, row, 'blank or equal to the lower bound, as the row is marked as still running');
    }
    return Number.isNaN(most) && !Number.isNaN(least) ? Infinity : most;
  });
}

/** A blank is no bound. */
export function withTruncation(spell: Spell, { truncations }: RowTimes, row: number): Spell {
  if (truncations.length === 0) return spell;
  const truncation = truncations.map(({ column, readings }, u) => {
    if (Number.isNaN(readings[row])) return Infinity;
    if (spell.to === null)
      throw badCell(column, row, 'blank, as the unit is in the records though it is still running');
    const end = spell.upper?.[u] === Infinity ? spell.duration[u] : (spell.upper ?? spell.duration)[u];
    if (readings[row] < end) throw badCell(column, row, `no earlier than the end of its life, at ${end}`);
    return readings[row];
  });
  return truncation.some(Number.isFinite) ? { ...spell, truncation } : spell;
}
