import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import type { Spell, Spells } from './spells.js';
import { tableFromObjects, tableFromPath } from './arrays.js';
import { tableFromText } from './csv.js';
import { readAtRisk } from './layouts/at-risk.js';
import { readEventLog } from './layouts/events.js';
import { readNevada } from './layouts/nevada.js';
import { readPath } from './layouts/path.js';
import { readSpellRows } from './layouts/spells.js';
import { withFirstState, withMinimalRepair } from './layouts/histories.js';
import { warnOfLookAlikes } from './look-alikes/index.js';
import { axisNames, checkOptions, hasModes, type ReadOptions, type Settings } from './options.js';
import { MAX_FILE_BYTES, type Table } from './table.js';
import { decodeText } from './text.js';

/** A delimited file's bytes or text, an array with an object for each row, or a path as an array of states. */
export type Records = Uint8Array | ArrayBuffer | string | readonly object[] | readonly (string | number)[];

const READERS = {
  spells: readSpellRows,
  events: readEventLog,
  path: readPath,
  'at-risk': readAtRisk,
  nevada: readNevada,
};

/**
 * Reads records into spells, ready for `fit`. A row is a spell or a life, unless `layout` says otherwise.
 * A row that cannot be read, or can be read in two ways, is an error that gives its line and column. A file that
 * looks as if it needed another option is read as asked, with `warnings`.
 *
 * @example
 * readSpells(bytes, { axes: ['months', 'miles'], event: 'replaced' });
 */
export function readSpells(records: Records, options: ReadOptions = {}): Spells {
  const settings = checkOptions(options, isPath(records));
  const table = toTable(records, settings);
  let reading = READERS[settings.layout](table, settings);
  if (reading.spells.length === 0) {
    throw new MarkovRenewalError(
      'INVALID_DATA',
      'The records hold no finished spell, but at least one spell is needed.',
    );
  }
  warnOfLookAlikes(table, settings, reading.spells);
  if (settings.layout === 'spells' && settings.start !== undefined)
    reading = withFirstState(reading, settings.start);
  const isMinimal = settings.repair === 'minimal';
  const { states, spells } = isMinimal ? withMinimalRepair(reading) : reading;
  const axes = axisNames(settings);
  const warnings = [...table.warnings, ...unknownClocks(spells, axes)];
  const absorbing = hasModes(settings) ? neverLeft(states, spells) : [];
  return {
    states,
    axes,
    spells,
    ...(isMinimal && { repair: 'minimal' }),
    ...(absorbing.length > 0 && { absorbing }),
    warnings,
  };
}

function neverLeft(states: readonly string[], spells: readonly Spell[]): string[] {
  const left = new Set(spells.map(({ from }) => from));
  return states.filter((state) => !left.has(state));
}

function unknownClocks(spells: readonly Spell[], axes: readonly string[]): string[] {
  const partial = spells.filter(({ unknown }) => unknown !== undefined);
  return axes.flatMap((name, u) => {
    const own = partial.filter(({ unknown }) => unknown?.includes(u));
    if (own.length === 0) return [];
    const first = own[0].line === undefined ? '' : `, first on line ${own[0].line}`;
    return `The clock ${show(name)} is blank in ${own.length} of ${spells.length} rows${first}; it is taken as unknown there, not as 0.`;
  });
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
    if (settings.layout === 'path' && settings.state === undefined) {
      throw unexpected('options.state', undefined, 'the key that holds the state');
    }
    return tableFromObjects(records, settings);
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
