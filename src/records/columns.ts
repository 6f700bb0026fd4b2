// Which of a source's columns go into the table, and whether there is room for them.
import { show, unexpected } from '../base/errors.js';
import { namesShipments, roleOf } from './headings.js';
import { checkHeap } from '../base/heap.js';
import { axisNames, type Settings, wantedColumns } from './options.js';
import { findColumns } from './table.js';

/** The name under which a Nevada chart keeps its shipments. */
export const SHIPMENTS_COLUMN = 'shipments';
/** How many unread columns are looked at for warnings. */
const MOST_OTHERS = 6;

/** Places among the headings. */
export interface Chosen {
  /** By the names that the options give them. */
  readonly wanted: ReadonlyMap<string, number>;
  /** As `Table.others`. A Nevada chart's are its labels, if it has any, and then its returns. */
  readonly others: readonly number[];
}

/** `header` says where the headings are, for messages. */
export function chooseColumns(headings: readonly string[], settings: Settings, header: string): Chosen {
  const names = wantedColumns(settings);
  const found = findColumns(headings, names, header);
  if (settings.layout === 'nevada') {
    const shipments = found[0] ?? headings.findIndex(namesShipments);
    if (shipments < 0) {
      throw unexpected(
        'options.count',
        undefined,
        `the column of shipments in ${header}: one of ${show(headings)}`,
      );
    }
    // The first column stands for the labels even where it is that of the shipments, so that the returns follow it.
    const others = [Math.max(shipments - 1, 0), ...[...headings.keys()].slice(shipments + 1)];
    return { wanted: new Map([[SHIPMENTS_COLUMN, shipments]]), others };
  }
  const others = [...headings.keys()].filter(
    (at) => !found.includes(at) && roleOf(headings[at]) !== undefined,
  );
  return {
    wanted: new Map(names.map((name, c) => [name, found[c]])),
    others: settings.layout === 'path' ? [] : others.slice(0, MOST_OTHERS),
  };
}

/** Refuses a table whose text, cells and spells will not fit in the heap together. */
export function checkTableHeap(rows: number, columns: number, settings: Settings, characters = 0): void {
  const { layout, unit, count, entry, upper, repair, cumulative } = settings;
  // Bytes a row, from the smallest heap in which V8 read each kind of file.
  const lists = 1 + [entry, upper, repair].filter(Boolean).length;
  const spell = 90 + lists * (48 + 8 * axisNames(settings).length) + (lists > 1 || count ? 90 : 0);
  const grouping = (unit ? 75 : 0) + (cumulative || layout === 'at-risk' ? 250 : 0);
  const row = 32 * columns + (layout === 'path' ? 0 : spell + grouping);
  checkHeap(characters + rows * row, `Reading ${rows} rows`);
}
