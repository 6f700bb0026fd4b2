// The rows that the option `where` keeps.
import { show } from '../base/errors.js';
import { refusal } from '../base/notice.js';
import type { ReadSettings } from './options.js';
import { foldValue, valuesOf } from './status.js';
import { citeCell, columnOf, type Table, withRows } from './table.js';
import { isNotKnown } from './words.js';

export function rowsWhere(table: Table, { where = {} }: ReadSettings): Table {
  let kept = table;
  for (const [name, given] of Object.entries(where)) {
    const column = columnOf(kept, name);
    const wanted = [given].flat();
    const folded = wanted.map(foldValue);
    const values = valuesOf(column);
    const present = new Set(values.values());
    const absent = wanted.filter((_, n) => !present.has(folded[n]));
    const notice = {
      code: 'absent-value',
      text: `No row${kept === table ? '' : ' that is left'} has ${show(absent[0])} in the column ${show(column.heading)}, though options.where asks for it; the column holds ${show([...present])}.`,
      option: 'where',
      column: column.heading,
    };
    if (absent.length === wanted.length) throw refusal('INVALID_DATA', notice);
    const unknown = column.cells.findIndex(isNotKnown);
    kept = withRows(
      kept,
      (row) => folded.includes(values.get(column.cells[row]) ?? '') && !isNotKnown(column.cells[row]),
    );
    if (absent.length > 0) kept.warnings.add(notice);
    if (unknown < 0) continue;
    const text = `Rows whose value for options.where is not known were left out, first ${citeCell(column, unknown)}.`;
    kept.warnings.add({ ...notice, code: 'unknown-value', text, line: column.place(unknown).line });
  }
  return kept;
}
