// Columns of numbers. Whether "," or "." is the decimal mark is decided for a column at a time, never for a cell.
import { show } from '../base/errors.js';
import { forEachOf } from './invalid-rows.js';
import type { ReadSettings } from './options.js';
import { ambiguousCell, badCell, citeCell, type Column, narrow, type Table } from './table.js';
import { splitUnits } from './units.js';
import { isMissing } from './words.js';

type Mark = '.' | ',';

/** Digits in groups of three, or in Indian groups of two and a last of three, then a fraction and an exponent. */
function spelling(decimal: string, group: string): RegExp {
  const grouped = `[1-9]\\d{0,2}([${group}\\s'’])(?:(?:\\d{3}\\1)*|(?:\\d{2}\\1)+)\\d{3}`;
  return new RegExp(
    `^[+−-]?(?:(?:${grouped}|\\d+)(?:[${decimal}]\\d*)?|[${decimal}]\\d+)(?:[eE][+−-]?\\d+)?$`,
  );
}

const SPELLING = { '.': /* @__PURE__ */ spelling('.', ','), ',': /* @__PURE__ */ spelling(',', '.') };
/** Most cells are written as JavaScript reads them, which is much the quickest way. */
const PLAIN = { '.': /^-?\d+(\.\d+)?$/, ',': /^-?\d+$/ };
const LONGEST_NUMBER = 400;

/** The columns' values, each finite and 0 or more, or NaN for a blank; `kind` is what they are, for messages. */
export function readNumbers(
  table: Table,
  columns: readonly Column[],
  kind: 'duration' | 'reading' | 'count' | 'weight',
  settings: ReadSettings,
): Float64Array[] {
  const { decimal } = settings;
  const measures = columns.map((column) =>
    kind === 'count' || kind === 'weight' ? undefined : splitUnits(column, table, settings),
  );
  const bare = columns.map((column, c) => measures[c]?.numbers ?? column);
  const shown = bare.map((column) => decimal ?? shownMark(column, kind === 'count'));
  // A column that does not show its mark follows the others, if they agree.
  const marks = new Set(shown.filter((mark) => mark !== undefined));
  const common = marks.size === 1 ? [...marks][0] : undefined;
  return bare.map((column, c) => {
    const mark = shown[c] ?? common ?? (measures[c] && assumedMark(column, table));
    if (mark === undefined && table.pointIsDecimal) warnOfPoints(column, table);
    const values = new Float64Array(table.rows);
    forEachOf(table.rows, table, (row) => {
      const cell = column.cells[row];
      // A negative number is refused under either mark.
      const value = numberAt(table, column, row, typeof cell === 'string' && cell[0] === '-' ? '.' : mark);
      const isSound = value >= 0 && (kind === 'count' ? Number.isSafeInteger(value) : value < Infinity);
      if (!isSound && !isMissing(cell)) {
        const spelt =
          Number.isNaN(value) && decimal !== undefined ? `, with the decimal mark ${show(decimal)}` : '';
        if (kind === 'count' && value > 0 && value % 1 > 0) {
          throw badCell(
            columns[c],
            row,
            `${describeNumber(kind)}; name a column of weights in options.weight`,
            'weight',
          );
        }
        throw badCell(columns[c], row, describeNumber(kind) + spelt);
      }
      values[row] = Math.abs(measures[c]?.convert(value, row) ?? value); // not −0
    });
    return values;
  });
}

/** The values of a column that may hold words too, which are NaN. */
export function readSignedNumbers(table: Table, written: Column, { decimal }: ReadSettings): Float64Array {
  // Accounts write −5 as (5) or 5-.
  const cells = written.cells.map((cell) =>
    typeof cell === 'string' && /[)-]$/.test(cell) ? cell.replace(/^\((.+)\)$|^(.+)-$/, '-$1$2') : cell,
  );
  const column = { ...written, cells };
  const mark = decimal ?? shownMark(column, false);
  return new Float64Array(table.rows).map((_, row) => numberAt(table, column, row, mark));
}

export function describeNumber(kind: string): string {
  return `a ${kind}: a ${kind === 'count' ? 'whole ' : ''}number, 0 or more`;
}

/** A cell's likeliest value, or NaN, for a column that is looked at but not read. */
export function roughNumber(cell: unknown, { pointIsDecimal }: Pick<Table, 'pointIsDecimal'>): number {
  const value = toNumber(cell, pointIsDecimal ? '.' : ',');
  return Number.isNaN(value) ? toNumber(cell, pointIsDecimal ? ',' : '.') : value;
}

/** The decimal mark that a column shows, by a cell such as 1,5 or 1,234,567 that has one meaning only. */
function shownMark(column: Column, isWhole: boolean): Mark | undefined {
  const fits = (cell: string, mark: Mark): boolean =>
    isWhole ? Number.isInteger(toNumber(cell, mark)) : isSpelt(cell, mark);
  let first: { mark: Mark; row: number } | undefined;
  for (let row = 0; row < column.cells.length; row++) {
    const cell = column.cells[row];
    if (typeof cell !== 'string' || !/[.,．，]/.test(cell)) continue;
    if (first !== undefined && fits(cell, first.mark)) continue;
    const fitsPoint = fits(cell, '.');
    if (fitsPoint === fits(cell, ',')) continue;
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

/** "10,260 km" in a comma-separated file comes from a spreadsheet's English number format. */
function assumedMark(column: Column, { pointIsDecimal, warnings }: Table): Mark | undefined {
  const row = column.cells.findIndex((cell) => typeof cell === 'string' && cell.includes(','));
  if (!pointIsDecimal || row < 0) return undefined;
  warnings.add(
    `The number ${citeCell(column, row)} was read as ${toNumber(column.cells[row], '.')}; if its comma is a decimal mark, ` +
      'set options.decimal to ",".',
  );
  return '.';
}

/** In a column that shows no mark, every point has three digits after it, as one between thousands would. */
function warnOfPoints(column: Column, { warnings }: Table): void {
  const row = column.cells.findIndex((cell) => typeof cell === 'string' && /^\d+\.\d{3}$/.test(cell));
  if (row < 0) return;
  const text = `The number ${citeCell(column, row)} was read as ${Number(column.cells[row])}, and no cell shows whether its point parts thousands. If it does, set options.decimal to ","; "." confirms this reading.`;
  warnings.add({
    code: 'doubtful-point',
    text,
    option: 'decimal',
    remedy: { decimal: ',' },
    column: column.heading,
  });
}

/** Where no mark is known, a cell must mean the same under both, unless the source follows English conventions. */
function numberAt({ pointIsDecimal }: Table, column: Column, row: number, mark: Mark | undefined): number {
  const cell = column.cells[row];
  const value = toNumber(cell, mark ?? '.');
  if (mark !== undefined || typeof cell !== 'string' || !(pointIsDecimal ? /[,，]/ : /[.,．，]/).test(cell))
    return value;
  const comma = toNumber(cell, ',');
  if (!(Math.abs(value - comma) > 0)) return value;
  throw ambiguousCell(
    column,
    row,
    `which is ${value} if options.decimal is "." and ${comma} if it is ","; set one`,
    'decimal',
  );
}

function isSpelt(cell: string, mark: Mark): boolean {
  if (PLAIN[mark].test(cell)) return true;
  return cell.length <= LONGEST_NUMBER && SPELLING[mark].test(narrow(cell).trim());
}

/** NaN for what is not a number. */
function toNumber(cell: unknown, mark: Mark): number {
  if (typeof cell === 'number' || typeof cell === 'bigint') return Number(cell);
  if (typeof cell !== 'string') return NaN;
  if (PLAIN[mark].test(cell)) return Number(cell);
  if (!isSpelt(cell, mark)) return NaN;
  const digits = narrow(cell).replace(mark === '.' ? /[,\s'’]/g : /[.\s'’]/g, '');
  return Number(digits.replace(',', '.').replaceAll('−', '-'));
}
