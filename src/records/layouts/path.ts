// One row a time step: each run of one state is a spell.
import type { Spell } from '../spells.js';
import { PATH_COLUMN } from '../bare-path.js';
import type { ReadSettings } from '../options.js';
import { citePlace, columnOf, type Table } from '../table.js';
import { States, unitReader } from '../words.js';
import { makeSpell, type LayoutReading } from './reading.js';

interface StateRun {
  readonly state: string;
  readonly line: number | undefined;
  steps: number;
}

export function readPath(table: Table, settings: ReadSettings): LayoutReading {
  const stateColumn = columnOf(table, settings.state ?? PATH_COLUMN);
  const states = new States(settings);
  const unitAt = unitReader(table, settings);
  const runs = new Map<string | undefined, StateRun>();
  const spells: Spell[] = [];
  for (let row = 0; row < table.rows; row++) {
    const unit = unitAt(row);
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
  const gaps = rowsAfterGaps(table, unitAt);
  if (gaps.length > 0) {
    table.warnings.add(
      `The path has empty rows in ${gaps.length === 1 ? 'one place,' : `${gaps.length} places, first`} above ` +
        `${citePlace(stateColumn, gaps[0])}. They were passed over, as if no time went by; fill them in, or give ` +
        'each unbroken stretch a name of its own in options.unit.',
    );
  }
  return { states: states.list, spells };
}

/** The rows that follow an empty one within a unit's path. A file that is double-spaced throughout has none. */
function rowsAfterGaps({ lines, indices }: Table, unitAt: (row: number) => string | undefined): number[] {
  const places = lines ?? indices ?? [];
  let spacing = Infinity;
  for (let row = 1; row < places.length; row++) spacing = Math.min(spacing, places[row] - places[row - 1]);
  if (spacing > 2 || places.length < 4) spacing = 1;
  const gaps: number[] = [];
  for (let row = 1; row < places.length; row++) {
    if (places[row] - places[row - 1] > spacing && unitAt(row) === unitAt(row - 1)) gaps.push(row);
  }
  return gaps;
}
