// Which of a source's columns go into the table, and whether there is room for them.
import { show, unexpected } from '../base/errors.js';
import { namesPeriod, namesShipments, roleOf } from './headings.js';
import { checkHeap } from '../base/heap.js';
import { axisNames, roleColumns, type ReadSettings, wantedColumns } from './options.js';
import { findColumns } from './table.js';

/** The name under which a Nevada chart keeps its shipments. */
export const SHIPMENTS_COLUMN = '';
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
export function chooseColumns(headings: readonly string[], settings: ReadSettings, header: string): Chosen {
  const names = wantedColumns(settings);
  const found = findColumns(headings, names, header);
  const roles = found.slice(0, roleColumns(settings).length);
  if (new Set(roles).size < roles.length) throw unexpected('The list of columns', names, 'free of repeats');
  const wanted = new Map(names.map((name, c) => [name, found[c]]));
  if (settings.layout === 'nevada') {
    const shipments = roles[0] ?? headings.findIndex(namesShipments);
    if (shipments < 0) {
      throw unexpected(
        'options.count',
        undefined,
        `the column of shipments in ${header}: one of ${show(headings)}`,
      );
    }
    return {
      wanted: wanted.set(SHIPMENTS_COLUMN, shipments),
      others: chartColumns(headings, shipments, found),
    };
  }
  const others = [...headings.keys()].filter(
    (at) => !found.includes(at) && roleOf(headings[at]) !== undefined,
  );
  return { wanted, others: settings.layout === 'path' ? [] : others.slice(0, MOST_OTHERS) };
}

/** The labels and then the returns, which may be on either side of the shipments. Those stand in for missing labels. */
function chartColumns(headings: readonly string[], shipments: number, taken: readonly number[]): number[] {
  const free = [...headings.keys()].filter((at) => !taken.includes(at));
  const [before, after] = [free.filter((at) => at < shipments), free.filter((at) => at > shipments)];
  const periods = (list: readonly number[]): number[] => list.filter((at) => namesPeriod(headings[at]));
  if (periods(before).length <= Math.max(periods(after).length, after.length > 0 ? 1 : 0)) {
    return [before.at(-1) ?? shipments, ...after];
  }
  const first = before.indexOf(periods(before)[0]);
  return [before[first - 1] ?? shipments, ...before.slice(first)];
}

/** Refuses a table whose text, cells and spells will not fit in the heap together. */
export function checkTableHeap(rows: number, columns: number, settings: ReadSettings, characters = 0): void {
  const { layout, unit, count, entry, upper, repair, cumulative, truncation, covariates } = settings;
  // Bytes a row, from the smallest heap in which V8 read each kind of file.
  const lists = 1 + [entry, upper, repair, truncation, covariates].filter(Boolean).length;
  const spell = 90 + lists * (48 + 8 * axisNames(settings).length) + (lists > 1 || count ? 90 : 0);
  const grouping = (unit ? 75 : 0) + (cumulative || layout === 'at-risk' ? 250 : 0);
  const row = 32 * columns + (layout === 'path' ? 0 : spell + grouping);
  checkHeap(characters + rows * row, `Reading ${rows} rows`);
}
