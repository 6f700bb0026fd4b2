// Columns that no option reads, and that sort the spells into a few groups. Lives may differ between those, which a check
// of the fit can test. They are read only if it asks.
import { findHeader, forEachRecord } from './header.js';
import { roleOf } from './headings.js';
import { type ReadSettings, wantedColumns } from './options.js';
import { cellText, type Sheet } from './sheet.js';
import type { Spells } from './spells.js';
import { foldStatus, meansRunning } from './status.js';
import { foldHeading, type Table } from './table.js';
import { isMissing } from './words.js';

const MOST_GROUPS = 12;
/** The source of larger records is not kept alive for this. */
const MOST_SPELLS = 200_000;

type GroupingSource = string | Sheet | readonly object[];
/** By a column's heading, each spell's value in it. */
export type Groupings = Map<string, string[]>;

const readers = /* @__PURE__ */ new WeakMap<object, () => Groupings>();

/** Those of the very object that the reader gave; a copy has none. */
export function groupingsOf(spells: Spells): Groupings {
  return readers.get(spells)?.() ?? new Map();
}

export function offerGroupings(
  result: Spells,
  source: GroupingSource,
  { indices }: Table,
  settings: ReadSettings,
): void {
  const { spells, cumulative } = result;
  if (settings.layout !== 'spells' || spells.length > MOST_SPELLS) return;
  // A spell has no index, so those of an array must be its rows.
  if (indices && (cumulative || indices.length !== spells.length)) return;
  const ids = indices ?? spells.map(({ line = 0 }) => line);
  readers.set(result, () =>
    spells.length === ids.length ? readGroupings(source, ids, settings) : new Map(),
  );
}

/** `ids` has each spell's line, or its index in an array. */
function readGroupings(source: GroupingSource, ids: readonly number[], settings: ReadSettings): Groupings {
  const wanted = wantedColumns(settings);
  let headings: readonly string[];
  const rows = new Map<number, readonly unknown[]>();
  if (Array.isArray(source)) {
    headings = Object.keys(source[ids[0]]);
    for (const id of ids)
      rows.set(
        id,
        headings.map((key) => source[id][key]),
      );
  } else {
    const header = findHeader(source as string | Sheet, settings, wanted);
    headings = header.headings;
    forEachRecord(header, (cells, line) => rows.set(line, cells));
  }

  const taken = wanted.map(foldHeading);
  const groupings: Groupings = new Map();
  headings.forEach((heading, at) => {
    if (heading === '' || taken.includes(foldHeading(heading)) || roleOf(heading) !== undefined) return;
    const groups = new Set<string>();
    const values: string[] = [];
    for (const id of ids) {
      const value = cellText(rows.get(id)?.[at]);
      if (isMissing(value) || groups.add(value).size > MOST_GROUPS) return;
      values.push(value);
    }
    // A column with a word for survivors tells how each life ended, not what the unit was.
    const isOutcome = [...groups].some((value) => value.length > 1 && meansRunning(foldStatus(value)));
    if (groups.size > 1 && !isOutcome) groupings.set(heading, values);
  });
  return groupings;
}
