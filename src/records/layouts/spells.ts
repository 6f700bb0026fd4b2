// One row a spell, with its own durations or with readings that run on from the unit's row before.
import type { Settings } from '../options.js';
import type { Spell } from '../spells.js';
import { badCell, type Table } from '../table.js';
import { countReader, elapsed, ORIGIN } from './clocks.js';
import { inTimeOrder } from './order.js';
import { makeSpell, type Reading, repeatedJumps, withCount, withEntry } from './reading.js';
import { SpellRows } from './spell-rows.js';

export function readSpellRows(table: Table, settings: Settings): Reading {
  const rows = new SpellRows(table, settings);
  const spells = (settings.cumulative ? betweenReadings : asWritten)(rows, table, settings);
  return { states: rows.states(), spells };
}

function asWritten(rows: SpellRows, table: Table, settings: Settings): Spell[] {
  const countAt = countReader(table, settings);
  const spells: Spell[] = [];
  for (let row = 0; row < table.rows; row++) {
    const count = countAt(row);
    if (count > 0) spells.push(withCount(rows.spellAt(row), count));
  }
  return spells;
}

/** Where one unit has got to. */
interface Progress {
  /** The row at which its present spell began. */
  began: number;
  /** Its latest row. */
  seen: number;
  entry: readonly number[];
  /** The place of its present spell in the list, once a row has shown it to be running. */
  running?: number;
}

/** As in a log, a count is so many jumps at once, and a censored row that is not the unit's last is only a reading. */
function betweenReadings(rows: SpellRows, table: Table, settings: Settings): Spell[] {
  const { durations: clocks, entries } = rows.times;
  const countAt = countReader(table, settings);
  const written = Array.from({ length: table.rows }, (_, row) => rows.spellAt(row));
  const nextAt = (row: number): string | null =>
    written[row].to !== null && countAt(row) > 0 ? written[row].to : null;
  const facts = { units: written.map(({ unit }) => unit), jumpAt: (row: number) => nextAt(row) ?? undefined };

  const fleet = new Map<string | undefined, Progress>();
  const spells: Spell[] = [];
  for (const row of inTimeOrder(table, settings, clocks, facts)) {
    const { from, unit, line, entry = [] } = written[row];
    const progress = fleet.get(unit) ?? { began: ORIGIN, seen: row, entry };
    fleet.set(unit, progress);
    const gap = entry.findIndex((x, u) => x > clocks[u].readings[progress.seen]);
    if (gap >= 0)
      throw badCell(
        entries[gap].column,
        row,
        "no later than the unit's previous reading, as jumps in a gap are not known",
      );
    if (progress.running !== undefined && spells[progress.running].from !== from) {
      Object.assign(progress, { began: progress.seen, entry: [], running: undefined });
    }

    const to = nextAt(row);
    const spell = withEntry(
      makeSpell(from, to, elapsed(clocks, progress.began, row), unit, line),
      progress.entry,
    );
    spells[(progress.running ??= spells.length)] = spell;
    progress.seen = row;
    if (to === null) continue;
    spells.push(...repeatedJumps(spell, settings.from === undefined ? from : to, to, countAt(row)));
    Object.assign(progress, { began: row, entry: [], running: undefined });
  }
  return spells;
}
