// One row a spell.
import type { Spell } from '../spells.js';
import { readNumbers } from '../numbers.js';
import type { Settings } from '../options.js';
import { badCell, columnOf, type Table } from '../table.js';
import { jumpFlags, nameIn, ONLY_STATE, States, unitIn } from '../words.js';
import { makeSpell, type Reading } from './reading.js';

export function readSpellRows(table: Table, settings: Settings): Reading {
  const durations = readNumbers(table, settings.axes, 'duration', settings.decimal);
  const [from, to, unit] = [settings.from, settings.to, settings.unit].map((name) => columnOf(table, name));
  const flagAt = jumpFlags(table, settings);
  const states = new States(settings);

  const nextState = (row: number): string | null => {
    const flag = flagAt?.(row);
    if (to === undefined) return flag === false ? null : ONLY_STATE;
    const isOpen = states.isEnd(to, row) || nameIn(to, row) === undefined;
    if (isOpen && flag === true)
      throw badCell(to, row, 'the name of a state, as the row is marked as a jump');
    return isOpen || flag === false ? null : states.read(to, row);
  };

  const spells: Spell[] = [];
  for (let row = 0; row < table.rows; row++) {
    const state = from === undefined ? ONLY_STATE : states.read(from, row);
    const duration = durations.map((values) => values[row]);
    spells.push(makeSpell(state, nextState(row), duration, unit && unitIn(unit, row), table.lines?.[row]));
  }
  states.checkEndWasSeen();
  return { states: from === undefined ? [ONLY_STATE] : states.list, spells };
}
