// Columns of numbers. Whether "," or "." is the decimal mark is decided for a column at a time, never for a cell.
import { show } from '../base/errors.js';
import { ambiguousCell, badCell, citeCell, type Column, columnOf, narrow, type Table } from './table.js';

type Mark = '.' | ',';

/** Digits in groups of three, or in Indian groups of two and a last of three, then a fraction and an exponent. */
function spelling(decimal: string, group: string): RegExp {
  const grouped = `[1-9]\\d{0,2}([${group}\\s'’])(?:(?:\\d{3}\\1)*|(?:\\d{2}\\1)+)\\d{3}`;
  return new RegExp(
    `^[+−-]?(?:(?:${grouped}|\\d+)(?:[${decimal}]\\d*)?|[${decimal}]\\d+)(?:[eE][+−-]?\\d+)?$`,
  );
}

const SPELLING = { '.': /* @__PURE__ */ spelling('.', ','), ',': /* @__PURE__ */ spelling(',', '.') };
const LONGEST_NUMBER = 400;

/** The values of the named columns, each finite and 0 or more; `kind` is what they are, for messages. */
export function readNumbers(
  table: Table,
  names: readonly string[],
  kind: string,
  decimal?: Mark,
): Float64Array[] {
  const columns = names.map((name) => columnOf(table, name));
  const shown = columns.map((column) => decimal ?? shownMark(column));
  // A column that does not show its mark follows the others, if they agree.
  const marks = new Set(shown.filter((mark) => mark !== undefined));
  const common = marks.size === 1 ? [...marks][0] : undefined;
  return columns.map((column, c) => {
    const mark = shown[c] ?? common;
    const values = new Float64Array(table.rows);
    for (let row = 0; row < table.rows; row++) {
      const cell = column.cells[row];
      const value = toNumber(cell, mark ?? '.');
      if (
        mark === undefined &&
        typeof cell === 'string' &&
        (table.pointIsDecimal ? /[,，]/ : /[.,．，]/).test(cell)
      ) {
        checkOneMeaning(column, row);
      }
      if (!(value >= 0 && value < Infinity)) {
        const spelt =
          Number.isNaN(value) && decimal !== undefined ? `, with the decimal mark ${show(decimal)}` : '';
        throw badCell(column, row, `a ${kind}: a number, 0 or more${spelt}`);
      }
      values[row] = Math.abs(value); // not −0
    }
    return values;
  });
}

/** The decimal mark that a column shows, by a cell such as 1,5 or 1,234,567 that has one meaning only. */
function shownMark(column: Column): Mark | undefined {
  let first: { mark: Mark; row: number } | undefined;
  for (let row = 0; row < column.cells.length; row++) {
    const cell = column.cells[row];
    if (typeof cell !== 'string' || !/[.,．，]/.test(cell)) continue;
    const fitsPoint = isSpelt(cell, '.');
    if (fitsPoint === isSpelt(cell, ',')) continue;
    const mark = fitsPoint ? '.' : ',';
    first ??= { mark, row };
    if (mark === first.mark) continue;
    throw badCell(
      column,
      row,
      `written with the decimal mark ${show(first.mark)}, like ${citeCell(column, first.row)}`,
    );
  }
  return first?.mark;
}

function checkOneMeaning(column: Column, row: number): void {
  const [point, comma] = [toNumber(column.cells[row], '.'), toNumber(column.cells[row], ',')];
  if (!(point >= 0 && comma >= 0) || point === comma) return;
  throw ambiguousCell(
    column,
    row,
    `which is ${point} if options.decimal is "." and ${comma} if it is ","; set one`,
  );
}

function isSpelt(cell: string, mark: Mark): boolean {
  return cell.length <= LONGEST_NUMBER && SPELLING[mark].test(narrow(cell).trim());
}

/** NaN for what is not a number. */
function toNumber(cell: unknown, mark: Mark): number {
  if (typeof cell === 'number' || typeof cell === 'bigint') return Number(cell);
  if (typeof cell !== 'string') return NaN;
  if (/^\d+$/.test(cell)) return Number(cell);
  if (!isSpelt(cell, mark)) return NaN;
  const digits = narrow(cell).replace(mark === '.' ? /[,\s'’]/g : /[.\s'’]/g, '');
  return Number(digits.replace(',', '.').replaceAll('−', '-'));
}
