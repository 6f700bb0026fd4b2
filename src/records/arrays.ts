// Tables from records that are already in memory.
import { unexpected } from '../base/errors.js';
import { checkTableSize, type Column, findColumns, isBlank, type Table } from './table.js';

/** The name under which a path without a header keeps its one column. */
export const PATH_COLUMN = 'state';

export function tableFromObjects(records: readonly unknown[], wanted: readonly string[]): Table {
  checkTableSize(records.length, wanted.length);
  // Converters leave out the key of an empty cell, so no single record need have them all.
  const keys = new Set<string>();
  const filled: number[] = [];
  for (let index = 0; index < records.length; index++) {
    const record = records[index];
    if (typeof record !== 'object' || record === null || Array.isArray(record)) {
      throw unexpected(`records[${index}]`, record, 'an object with a key for each column', 'INVALID_DATA');
    }
    for (const key of Object.keys(record)) keys.add(key);
    if (!Object.values(record).every(isBlank)) filled.push(index);
  }
  if (filled.length === 0) throw unexpected('records', records, 'at least one record', 'INVALID_DATA');

  const headings = [...keys];
  const columns = findColumns(headings, wanted, 'the records').map((at, c): [string, Column] => {
    const key = headings[at];
    const cells = filled.map((index) => (records[index] as Record<string, unknown>)[key]);
    return [wanted[c], { cells, place: (row) => `records[${filled[row]}].${key}` }];
  });
  return { rows: filled.length, columns: new Map(columns), pointIsDecimal: true };
}

export function tableFromPath(path: readonly unknown[]): Table {
  checkTableSize(path.length, 1);
  const column: Column = { cells: path, place: (row) => `records[${row}]` };
  return { rows: path.length, columns: new Map([[PATH_COLUMN, column]]), pointIsDecimal: true };
}
