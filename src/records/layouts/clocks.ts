// The readings of each clock on each row, and the time between two rows.
import { A_DATE, MILLISECONDS, readDates } from '../dates.js';
import { forEachOf } from '../invalid-rows.js';
import { describeNumber, readNumbers } from '../numbers.js';
import type { ReadSettings } from '../options.js';
import { badCell, type Column, columnOf, type Table } from '../table.js';

/** Stands for the row before a unit's first, where every reading is 0. */
export const ORIGIN = -1;

export interface ClockColumns {
  readonly column: Column;
  /** NaN where the cell is blank. */
  readonly readings: Float64Array;
  /** How many units of the readings make one of the durations. */
  readonly scale: number;
}

/** A log's clocks. Each row has a reading of at least one. */
export function readClocks(table: Table, settings: ReadSettings): ClockColumns[] {
  const clocks = numberClocks(table, settings.axes, 'reading', settings);
  const column = columnOf(table, settings.date);
  if (column !== undefined) {
    const scale = MILLISECONDS[settings.dateUnit ?? 'days'];
    clocks.unshift({ column, readings: readDates(column, settings.dateOrder, table), scale });
  }
  forEachOf(table.rows, table, (row) => {
    if (isUnread(clocks, row))
      throw badCell(clocks[0].column, row, column ? A_DATE : describeNumber('reading'));
  });
  return clocks;
}

export function numberClocks(
  table: Table,
  names: readonly string[],
  kind: 'duration' | 'reading',
  settings: ReadSettings,
): ClockColumns[] {
  const columns = names.map((name) => columnOf(table, name));
  return readNumbers(table, columns, kind, settings).map((readings, u) => ({
    column: columns[u],
    readings,
    scale: 1,
  }));
}

export function isUnread(clocks: readonly ClockColumns[], row: number): boolean {
  return clocks.every(({ readings }) => Number.isNaN(readings[row]));
}

/** Reads the `count` column, where there is one. */
export function countReader(table: Table, settings: ReadSettings): (row: number) => number {
  const column = columnOf(table, settings.count);
  if (column === undefined) return () => 1;
  const [counts] = readNumbers(table, [column], 'count', settings);
  return (row) => {
    if (Number.isNaN(counts[row])) throw badCell(column, row, describeNumber('count'));
    return counts[row];
  };
}

/** The readings at which the spell of `row` was first seen. A blank is 0, unless another clock shows a late entry. */
export function entryAt(
  entries: readonly ClockColumns[],
  row: number,
  duration: readonly number[],
): number[] {
  const isLate = entries.some(({ readings }) => readings[row] > 0);
  return entries.map(({ column, readings }, u) => {
    const entry = readings[row];
    if (Number.isNaN(duration[u])) return NaN;
    if (Number.isNaN(entry) && isLate)
      throw badCell(column, row, 'a reading, as the unit entered late on another clock');
    if (entry > duration[u])
      throw badCell(column, row, `no later than the end of its life, at ${duration[u]}`);
    return entry || 0;
  });
}

export function elapsed(clocks: readonly ClockColumns[], earlier: number, later: number): number[] {
  return clocks.map(
    ({ readings, scale }) => difference(readings[later], earlier === ORIGIN ? 0 : readings[earlier]) / scale,
  );
}

/** Rounded to the 15 digits that the readings hold, so that 1000.3 − 1000.1 is 0.2 and ties stay ties. */
export function difference(later: number, earlier: number): number {
  const exact = later - earlier;
  const places = 14 - Math.floor(Math.log10(Math.abs(later)));
  if (Number.isInteger(exact) || earlier === 0 || places < 1 || places > 22) return exact;
  return Math.round(exact * 10 ** places) / 10 ** places;
}

/** Rounded likewise, so that 0.1 + 0.2 is 0.3. */
export function sum(a: number, b: number): number {
  const exact = a + b;
  return a === 0 || b === 0 || Number.isInteger(exact) ? exact : Number(exact.toPrecision(15));
}
