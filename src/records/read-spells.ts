import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import { asWarnings, type Notice } from '../base/notice.js';
import { isPath, tableFromArray } from './arrays.js';
import { checkNoErrorCells } from './error-cells.js';
import { tableFromFile } from './file-table.js';
import { offerGroupings } from './groupings.js';
import { type InvalidRows, readValidRows } from './invalid-rows.js';
import { readAtRisk } from './layouts/at-risk.js';
import { readEventLog } from './layouts/events.js';
import { withFirstState, withMinimalRepair } from './layouts/histories.js';
import { readNevada } from './layouts/nevada.js';
import { readPath } from './layouts/path.js';
import { readSpellRows } from './layouts/spells.js';
import { joinStartStop } from './layouts/start-stop.js';
import { warnOfLookAlikes } from './look-alikes/index.js';
import { axisNames, checkOptions, hasModes, type ReadOptions, type ReadSettings } from './options.js';
import { isSheet, type Sheet } from './sheet.js';
import type { Spell, Spells } from './spells.js';
import type { Table } from './table.js';
import { recordsText } from './text.js';
import { rowsWhere } from './where.js';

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
  return readRecords(records, options);
}

/** As `readSpells`, and also of a workbook's sheet. */
export function readRecords(records: Records | Sheet, options: ReadOptions): Spells {
  const settings = checkOptions(options, isPath(records));
  const invalid: InvalidRows | undefined = settings.skipInvalid ? new Map() : undefined;
  const source =
    Array.isArray(records) || isSheet(records)
      ? records
      : recordsText(toContents(records), settings.encoding);
  const table = Array.isArray(source)
    ? tableFromArray(source, settings)
    : tableFromFile(source, settings, invalid);
  return readValidRows(rowsWhere({ ...table, invalid }, settings), (valid) => {
    const spells = readTable(valid, settings);
    offerGroupings(spells, source, valid, settings);
    return spells;
  });
}

function readTable(table: Table, settings: ReadSettings): Spells {
  checkNoErrorCells(table, settings);
  const { layout, start, repair, date, dates, dateUnit = 'days' } = settings;
  let reading = READERS[layout](table, settings);
  warnOfLookAlikes(table, settings, reading.spells);
  if (layout !== 'events') reading = joinStartStop(reading, table, settings);
  if (layout === 'spells' && start !== undefined) reading = withFirstState(reading, start);
  if (repair === 'minimal') reading = withMinimalRepair(reading);

  const { states, cumulative } = reading;
  const spells =
    settings.weight === undefined ? reading.spells : reading.spells.filter(({ weight }) => weight !== 0);
  if (spells.length === 0) {
    throw new MarkovRenewalError(
      'INVALID_DATA',
      'The records hold no life or stay, but at least one is needed.',
    );
  }
  const axes = axisNames(settings);
  const warnings = asWarnings([...table.warnings, ...unknownClocks(spells, axes)]);
  const absorbing = hasModes(settings) ? neverLeft(states, spells) : [];
  return {
    states,
    axes,
    spells,
    ...(repair === 'minimal' && { repair }),
    ...(cumulative && { cumulative }),
    ...((date ?? dates) !== undefined && { dateUnit }),
    ...(absorbing.length > 0 && { absorbing }),
    warnings,
  };
}

function neverLeft(states: readonly string[], spells: readonly Spell[]): string[] {
  const left = new Set(spells.map(({ from }) => from));
  return states.filter((state) => !left.has(state));
}

function unknownClocks(spells: readonly Spell[], axes: readonly string[]): Notice[] {
  const partial = spells.filter(({ unknown }) => unknown !== undefined);
  return axes.flatMap((name, u) => {
    const own = partial.filter(({ unknown }) => unknown?.includes(u));
    if (own.length === 0) return [];
    const first = own[0].line === undefined ? '' : `, first on line ${own[0].line}`;
    const text = `The clock ${show(name)} is blank in ${own.length} of ${spells.length} rows${first}; it is taken as unknown there, not as 0.`;
    return { code: 'unknown-clock', text, column: name, line: own[0].line };
  });
}

function toContents(records: unknown): Uint8Array | string {
  if (typeof records === 'string') return records;
  // Unlike instanceof, the tag also knows bytes that come from another frame or a test sandbox.
  const tag = Object.prototype.toString.call(records);
  if (tag === '[object Uint8Array]') return records as Uint8Array;
  if (tag === '[object ArrayBuffer]') return new Uint8Array(records as ArrayBuffer);
  throw unexpected('records', records, "a file's bytes or text, an array of objects or an array of states");
}
