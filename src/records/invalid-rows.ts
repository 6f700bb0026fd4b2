// Rows that `skipInvalid` leaves out. The table is read as ever; the rows that its refusals name are set aside, and it is
// read again without them.
import { MarkovRenewalError } from '../base/errors.js';
import { type Notice, noticeOf } from '../base/notice.js';
import { type Place, rowIds, type Table, withRows } from './table.js';

const MOST_LISTED = 20;

/** The refusal of each row, by its line or else its index. */
export type InvalidRows = Map<number, MarkovRenewalError>;

/** Notes a refusal that is one row's fault, and throws any other. One that an option would settle is no row's fault. */
export function setAside(invalid: InvalidRows | undefined, error: unknown): void {
  if (invalid === undefined || !(error instanceof MarkovRenewalError)) throw error;
  const { line, index, option }: Notice & Partial<Place> = noticeOf(error);
  const id = line ?? index;
  if (error.code !== 'INVALID_DATA' || id === undefined || option !== undefined) throw error;
  if (!invalid.has(id)) invalid.set(id, error);
}

/** A loop that goes on past invalid rows, where those are skipped, so that one pass finds them all. It then fails. */
export function forEachOf(
  count: number,
  { invalid }: Pick<Table, 'invalid'>,
  visit: (n: number) => void,
): void {
  let refused: unknown;
  for (let n = 0; n < count; n++) {
    try {
      visit(n);
    } catch (error) {
      setAside(invalid, error);
      refused = error;
    }
  }
  if (refused !== undefined) throw refused;
}

/** What `read` makes of the rows that are valid. */
export function readValidRows<T>(table: Table, read: (valid: Table) => T): T {
  const { invalid } = table;
  if (invalid === undefined) return read(table);
  const ids = rowIds(table);
  for (;;) {
    const known = invalid.size;
    const valid = withRows(table, (row) => !invalid.has(ids[row]));
    if (valid.rows === 0) throw [...invalid.values()][0];
    if (known > 0) valid.warnings.add(skippedRows(invalid, valid));
    try {
      return read(valid);
    } catch (error) {
      setAside(invalid, error);
      if (invalid.size === known) throw error;
    }
  }
}

function skippedRows(invalid: InvalidRows, { rows, lines }: Table): Notice {
  const ids = [...invalid.keys()].sort((a, b) => a - b);
  const list = ids.slice(0, MOST_LISTED).join(', ') + (ids.length > MOST_LISTED ? ' and more' : '');
  const isOne = ids.length === 1;
  const where = lines ? `on line${isOne ? '' : 's'}` : `at the ${isOne ? 'index' : 'indices'}`;
  return {
    code: 'skipped-rows',
    text:
      `${ids.length} of ${rows + ids.length} rows ${isOne ? 'was' : 'were'} left out as invalid, ${where} ${list}; ` +
      `the fit is biased if those differ from the rest. ${invalid.get(ids[0])?.message}`,
    line: lines && ids[0],
  };
}
