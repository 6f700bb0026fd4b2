import { MarkovRenewalError, unexpected } from '../base/errors.js';
import type { Spells } from './spells.js';
import { tableFromObjects, tableFromPath } from './arrays.js';
import { tableFromText } from './csv.js';
import { readEventLog } from './layouts/events.js';
import { readPath } from './layouts/path.js';
import { readSpellRows } from './layouts/spells.js';
import { axisNames, checkOptions, type ReadOptions, type Settings, wantedColumns } from './options.js';
import { MAX_FILE_BYTES, type Table } from './table.js';
import { decodeText } from './text.js';

/** A delimited file's bytes or text, an array with an object for each row, or a path as an array of states. */
export type Records = Uint8Array | ArrayBuffer | string | readonly object[] | readonly (string | number)[];

const READERS = { spells: readSpellRows, events: readEventLog, path: readPath };

/**
 * Reads records into spells, ready for `fit`. A row is a spell, an event in a log, or a step of a path.
 * A row that cannot be read, or can be read in two ways, is an error that gives its line and column.
 *
 * @example
 * readSpells(bytes, { axes: ['months', 'miles'], event: 'replaced' });
 */
export function readSpells(records: Records, options: ReadOptions = {}): Spells {
  const settings = checkOptions(options, isPath(records));
  const { states, spells } = READERS[settings.layout](toTable(records, settings), settings);
  if (spells.length === 0) {
    throw new MarkovRenewalError(
      'INVALID_DATA',
      'The records hold no finished spell, but at least one spell is needed.',
    );
  }
  return { states, axes: axisNames(settings), spells };
}

function isPath(records: unknown): boolean {
  return Array.isArray(records) && (typeof records[0] === 'string' || typeof records[0] === 'number');
}

function toTable(records: unknown, settings: Settings): Table {
  if (Array.isArray(records)) {
    if (records.length === 0) throw unexpected('records', records, 'at least one record', 'INVALID_DATA');
    if (isPath(records)) {
      if (settings.state === undefined) return tableFromPath(records);
      throw unexpected(
        'options.state',
        settings.state,
        'left out for an array of states, which has no columns',
      );
    }
    const wanted = wantedColumns(settings);
    if (wanted.length === 0) throw unexpected('options.state', undefined, 'the key that holds the state');
    return tableFromObjects(records, wanted);
  }
  const text = decodeText(toContents(records), {
    name: 'The file',
    format: 'CSV text',
    code: 'INVALID_DATA',
    maxBytes: MAX_FILE_BYTES,
    encoding: settings.encoding,
  });
  return tableFromText(text, settings);
}

function toContents(records: unknown): Uint8Array | string {
  if (typeof records === 'string') return records;
  // Unlike instanceof, the tag also knows bytes that come from another frame or a test sandbox.
  const tag = Object.prototype.toString.call(records);
  if (tag === '[object Uint8Array]') return records as Uint8Array;
  if (tag === '[object ArrayBuffer]') return new Uint8Array(records as ArrayBuffer);
  throw unexpected('records', records, "a file's bytes or text, an array of objects or an array of states");
}
