// One row a time step: each run of one state is a spell.
import type { Spell } from '../spells.js';
import { PATH_COLUMN } from '../arrays.js';
import type { Settings } from '../options.js';
import { columnOf, type Table } from '../table.js';
import { Names, States, unitIn } from '../words.js';
import { makeSpell, type Reading } from './reading.js';

interface Run {
  readonly state: string;
  readonly line: number | undefined;
  steps: number;
}

export function readPath(table: Table, settings: Settings): Reading {
  const stateColumn = columnOf(table, settings.state ?? PATH_COLUMN);
  const unitColumn = columnOf(table, settings.unit);
  const states = new States(settings);
  const units = new Names(settings.similarNames);
  const runs = new Map<string | undefined, Run>();
  const spells: Spell[] = [];
  for (let row = 0; row < table.rows; row++) {
    const unit = unitColumn && units.add(unitIn(unitColumn, row), unitColumn, row);
    const state = states.read(stateColumn, row);
    const run = runs.get(unit);
    if (run?.state === state) {
      run.steps++;
      continue;
    }
    if (run !== undefined) spells.push(makeSpell(run.state, state, [run.steps], unit, run.line));
    runs.set(unit, { state, steps: 1, line: table.lines?.[row] });
  }
  if (settings.lastSpell !== 'drop') {
    // A state seen at L steps may be left at the very next, so all that is known is X ≥ L, that is X > L − 1.
    for (const [unit, run] of runs) spells.push(makeSpell(run.state, null, [run.steps - 1], unit, run.line));
  }
  return { states: states.list, spells };
}
