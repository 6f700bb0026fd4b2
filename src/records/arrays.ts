// Tables from records that are already in memory.
import { unexpected } from '../base/errors.js';
import { tableFromPath } from './bare-path.js';
import { checkTableHeap, chooseColumns } from './columns.js';
import { type ReadSettings, wantedColumns } from './options.js';
import { checkTableSize, type Column, isBlank, type Place, type Table } from './table.js';

export function isPath(records: unknown): boolean {
  return Array.isArray(records) && (typeof records[0] === 'string' || typeof records[0] === 'number');
}

export function tableFromArray(records: readonly unknown[], settings: ReadSettings): Table {
  const refuse = (key: keyof ReadSettings, array: string): void => {
    if (settings[key] !== undefined)
      throw unexpected(`options.${key}`, settings[key], `left out for ${array}`);
  };
  for (const key of ['headerLine', 'skipLines'] as const) refuse(key, 'an array, which has no lines');
  if (isPath(records)) {
    for (const key of ['state', 'where'] as const) refuse(key, 'an array of states, which has no columns');
    return tableFromPath(records);
  }
  if (records.length > 0 && settings.layout === 'path' && settings.state === undefined) {
    throw unexpected('options.state', undefined, 'the key that holds the state');
  }
  return tableFromObjects(records, settings);
}

function tableFromObjects(records: readonly unknown[], settings: ReadSettings): Table {
  checkTableSize(records.length, wantedColumns(settings).length);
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

  // An object lists keys such as "1" and "2" first, wherever they were written. They are a Nevada chart's periods.
  const headings = [...keys].sort((a, b) => Number(/^\d+$/.test(a)) - Number(/^\d+$/.test(b)));
  const { wanted, others } = chooseColumns(headings, settings, 'the records');
  checkTableHeap(filled.length, 0, settings);
  const columnAt = (at: number): Column => {
    const heading = headings[at];
    const cells = filled.map((index) => (records[index] as Record<string, unknown>)[heading]);
    const place = (row: number): Place => ({
      name: `records[${filled[row]}].${heading}`,
      column: heading,
      index: filled[row],
    });
    return { heading, cells, place };
  };
  return {
    rows: filled.length,
    columns: new Map([...wanted].map(([name, at]) => [name, columnAt(at)])),
    others: others.map(columnAt),
    warnings: new Set(),
    indices: filled,
    pointIsDecimal: true,
  };
}
