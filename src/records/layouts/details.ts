// What a row says of its spell besides its states and times: its weight and its covariates.
import { describeNumber, readNumbers, readSignedNumbers } from '../numbers.js';
import type { ReadSettings } from '../options.js';
import type { Spell } from '../spells.js';
import { badCell, type Column, columnOf, type Table } from '../table.js';
import { nameIn, Names } from '../words.js';

export type Details = Pick<Spell, 'weight' | 'covariates'>;

/** Undefined where the options ask for neither. A cell is checked only when its row is asked for. */
export function detailReader(table: Table, settings: ReadSettings): ((row: number) => Details) | undefined {
  const { weight, covariates: names = [] } = settings;
  if (weight === undefined && names.length === 0) return undefined;
  const column = columnOf(table, weight);
  const [weights] = column ? readNumbers(table, [column], 'weight', settings) : [];
  const readers = names.map((name) => covariateReader(columnOf(table, name), table, settings));
  // Unlike an assignment, a copy keeps a name such as "__proto__" as a key.
  const blank = Object.fromEntries(names.map((name): [string, number | string] => [name, 0]));
  return (row) => {
    if (column && Number.isNaN(weights[row])) throw badCell(column, row, describeNumber('weight'));
    if (names.length === 0) return weights[row] === 1 ? {} : { weight: weights[row] };
    const covariates = { ...blank };
    for (let c = 0; c < names.length; c++) covariates[names[c]] = readers[c](row);
    return column && weights[row] !== 1 ? { weight: weights[row], covariates } : { covariates };
  };
}

function covariateReader(
  column: Column,
  table: Table,
  settings: ReadSettings,
): (row: number) => number | string {
  const numbers = readSignedNumbers(table, column, settings);
  const levels = new Names(settings.similarNames);
  return (row) => {
    const cell = column.cells[row];
    // A code such as 007 is a name.
    if (Number.isFinite(numbers[row]) && !(typeof cell === 'string' && /^0\d/.test(cell)))
      return numbers[row];
    const name = nameIn(column, row);
    if (name === undefined) throw badCell(column, row, 'a number or a name, as the column is a covariate');
    return levels.add(name, column, row);
  };
}
