// The cumulative readings of an event log, and the time between two of its rows.
import { MILLISECONDS, readDates } from '../dates.js';
import { readNumbers } from '../numbers.js';
import type { Settings } from '../options.js';
import { badCell, citeCell, type Column, columnOf, type Table } from '../table.js';

/** Stands for the row before a unit's first, where every reading is 0. */
export const ORIGIN = -1;

export interface Clock {
  readonly column: Column;
  readonly readings: Float64Array;
  /** How many units of the readings make one of the durations. */
  readonly scale: number;
}

export function readClocks(table: Table, settings: Settings): Clock[] {
  const clocks = readNumbers(table, settings.axes, 'reading', settings.decimal).map((readings, u) => ({
    column: columnOf(table, settings.axes[u]),
    readings,
    scale: 1,
  }));
  const column = columnOf(table, settings.date);
  if (column === undefined) return clocks;
  const scale = MILLISECONDS[settings.dateUnit ?? 'days'];
  return [{ column, readings: readDates(column, settings.dateOrder), scale }, ...clocks];
}

export function checkForwards(clocks: readonly Clock[], earlier: number, later: number): void {
  for (const { column, readings } of clocks) {
    if (earlier === ORIGIN || readings[later] >= readings[earlier]) continue;
    const expected = `at least the unit's previous reading, ${citeCell(column, earlier)}, as its rows go forwards in time`;
    throw badCell(column, later, expected);
  }
}

export function elapsed(clocks: readonly Clock[], earlier: number, later: number): number[] {
  return clocks.map(
    ({ readings, scale }) => difference(readings[later], earlier === ORIGIN ? 0 : readings[earlier]) / scale,
  );
}

/** Rounded to the 15 digits that the readings hold, so that 1000.3 − 1000.1 is 0.2 and ties stay ties. */
function difference(later: number, earlier: number): number {
  const exact = later - earlier;
  const places = 14 - Math.floor(Math.log10(Math.abs(later)));
  if (Number.isInteger(exact) || earlier === 0 || places < 1 || places > 22) return exact;
  return Math.round(exact * 10 ** places) / 10 ** places;
}
