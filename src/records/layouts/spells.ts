// One row a spell, with its own durations or with readings that run on from the unit's row before.
import { forEachOf } from '../invalid-rows.js';
import type { ReadSettings } from '../options.js';
import type { Spell } from '../spells.js';
import { badCell, citePlace, columnOf, type Table } from '../table.js';
import { elapsed, ORIGIN } from './clocks.js';
import { inTimeOrder } from './order.js';
import {
  makeSpell,
  type LayoutReading,
  repeatedJumps,
  withCount,
  withDetails,
  withEntry,
} from './reading.js';
import { SpellRows } from './spell-rows.js';

export function readSpellRows(table: Table, settings: ReadSettings): LayoutReading {
  const rows = new SpellRows(table, settings);
  const spells = settings.cumulative ? betweenReadings(rows, table, settings) : asWritten(rows, table);
  return { states: rows.states(), spells, cumulative: settings.cumulative ? 'from-zero' : undefined };
}

function asWritten(rows: SpellRows, table: Table): Spell[] {
  const spells: Spell[] = [];
  forEachOf(table.rows, table, (row) => {
    const count = rows.countAt(row);
    if (count > 0) spells.push(withCount(rows.spellAt(row), count));
  });
  return spells;
}

/** Where one unit has got to. */
interface UnitProgress {
  /** The row at which its present spell began. */
  began: number;
  /** Its latest row. */
  seen: number;
  entry: readonly number[];
  /** The place of its present spell in the list, once a row has shown it to be running. */
  running?: number;
}

/** As in a log, a count is so many jumps at once, and a censored row that is not the unit's last is only a reading. */
function betweenReadings(rows: SpellRows, table: Table, settings: ReadSettings): Spell[] {
  const { durations: clocks, entries } = rows.times;
  const { countAt } = rows;
  const written: Spell[] = [];
  forEachOf(table.rows, table, (row) => {
    const spell = rows.spellAt(row);
    written.push(spell.to === null || countAt(row) > 0 ? spell : { ...spell, to: null });
  });
  const facts = {
    units: written.map(({ unit }) => unit),
    jumpAt: (row: number) => written[row].to ?? undefined,
  };

  const fleet = new Map<string | undefined, UnitProgress>();
  const spells: Spell[] = [];
  for (const row of inTimeOrder(table, settings, clocks, facts)) {
    const { from, to, unit, line, entry = [] } = written[row];
    const progress = fleet.get(unit) ?? { began: ORIGIN, seen: row, entry };
    fleet.set(unit, progress);
    const gap = entry.findIndex((x, u) => x > clocks[u].readings[progress.seen]);
    if (gap >= 0)
      throw badCell(
        entries[gap].column,
        row,
        "no later than the unit's previous reading, as failures in a gap are not known",
      );
    if (progress.running !== undefined && spells[progress.running].from !== from) {
      Object.assign(progress, { began: progress.seen, entry: [], running: undefined });
    }

    if (progress.running !== undefined) checkUnchanged(table, settings, written, progress.seen, row);

    const life = makeSpell(from, to, elapsed(clocks, progress.began, row), unit, line);
    const spell = withEntry(withDetails(life, rows.detailsAt?.(row)), progress.entry);
    spells[(progress.running ??= spells.length)] = spell;
    progress.seen = row;
    if (to === null) continue;
    spells.push(...repeatedJumps(spell, settings.from === undefined ? from : to, to, countAt(row)));
    Object.assign(progress, { began: row, entry: [], running: undefined });
  }
  return spells;
}

/** The rows of one life become one spell, which has one weight and one value of each covariate. */
function checkUnchanged(
  table: Table,
  settings: ReadSettings,
  written: readonly Spell[],
  earlier: number,
  row: number,
): void {
  const [before, now] = [written[earlier], written[row]];
  const covariate = settings.covariates?.find((name) => before.covariates?.[name] !== now.covariates?.[name]);
  const column = columnOf(table, before.weight === now.weight ? covariate : settings.weight);
  if (column === undefined) return;
  const expected = `as earlier in the same life, at ${citePlace(column, earlier)}; it may change only between start and stop rows, without options.cumulative`;
  throw badCell(column, row, expected, 'cumulative');
}
