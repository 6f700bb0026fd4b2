// Start and stop rows, as R's survival and lifelines keep them: `entry` and `axes` are a unit's readings at the two ends of
// a row, and a row that begins where the unit's last one stopped goes on with the same history.
import { show } from '../../base/errors.js';
import { refusal } from '../../base/notice.js';
import { historiesOf, placeOf, spellsOfUnit } from '../histories.js';
import { forEachOf } from '../invalid-rows.js';
import type { ReadSettings } from '../options.js';
import type { Spell } from '../spells.js';
import type { Table } from '../table.js';
import { unitReader } from '../words.js';
import { difference } from './clocks.js';
import { type LayoutReading, withEntry, withUnknown } from './reading.js';

/** Start and stop rows may have gaps, but never overlap: so many gaps count against them as one overlap does. */
const GAPS_TO_AN_OVERLAP = 10;

/** The reading with such rows joined into lives. Records that have none stay as they are. */
export function joinStartStop(reading: LayoutReading, table: Table, settings: ReadSettings): LayoutReading {
  const { spells } = reading;
  if (settings.entry === undefined || settings.unit === undefined || settings.cumulative) return reading;
  const histories = historiesOf(spells, 0, {});
  const units = Array.from(histories.first, (_, unit) =>
    inOrder(spellsOfUnit(histories, unit).map((n) => spells[n])),
  );
  if (!areStartStop(units, settings)) return reading;
  // Now that a unit's rows build on each other, a second spelling of its name must not part them.
  forEachOf(table.rows, table, unitReader(table, settings));

  const lives: Spell[] = [];
  let renewal: Spell | undefined;
  forEachOf(units.length, table, (unit) => {
    /** The readings at which the present life began. */
    let origin: readonly number[] | undefined;
    let before: Spell | undefined;
    for (const row of units[unit]) {
      let isSameSpell = false;
      if (before === undefined || row.entry === undefined) origin = undefined;
      else if (gapBetween(before, row) < 0) throw overlap(before, row, spells);
      else if (before.to === null && before.from === row.from)
        isSameSpell = gapBetween(before, row) === 0 && areAlike(before, row);
      else {
        origin = before.duration;
        if (before.from === row.from) renewal ??= row;
      }
      const spell = countedFrom(origin, row);
      lives.push(isSameSpell ? enteringAt(spell, lives.pop()?.entry) : spell);
      before = row;
    }
  });
  if (renewal !== undefined && settings.repair === undefined) {
    table.warnings.add({
      code: 'start-stop-repair',
      text: `Units go on after a failure, as ${show(renewal.unit)} does, and each was then taken as new. If a repair leaves a unit as old as it was, as in a counting process, set options.repair to "minimal"; "replace" confirms this reading.`,
      option: 'repair',
      remedy: { repair: 'minimal' },
      line: renewal.line,
    });
  }
  return { ...reading, spells: lives, cumulative: 'from-zero' };
}

/** A unit with several rows from 0 has a clock for each life, and only the file's order tells which rows belong to which. */
function inOrder(rows: Spell[]): Spell[] {
  if (rows.filter(({ entry, duration }) => entry === undefined && duration[0] > 0).length > 1) return rows;
  return rows.sort((a, b) => (a.entry?.[0] ?? 0) - (b.entry?.[0] ?? 0) || a.duration[0] - b.duration[0]);
}

/** Otherwise `unit` only groups lives that each entered late, as a site does. */
function areStartStop(units: readonly (readonly Spell[])[], { repair }: ReadSettings): boolean {
  let [joins, others] = [0, 0];
  for (const rows of units) {
    for (let n = 1; n < rows.length; n++) {
      if (rows[n].entry === undefined) continue;
      const gap = gapBetween(rows[n - 1], rows[n]);
      if (gap === 0 || (gap > 0 && repair === 'minimal')) joins++;
      else others += gap > 0 ? 1 / GAPS_TO_AN_OVERLAP : 1;
    }
  }
  return joins > others;
}

/** From the end of one row to the start of another, on the first clock that both have. */
export function gapBetween({ duration }: Spell, { entry = [] }: Spell): number {
  const u = entry.findIndex((x, clock) => !Number.isNaN(x - duration[clock]));
  // Programs write the same reading to different numbers of digits.
  return Math.abs(entry[u] - duration[u]) <= 1e-12 * duration[u] ? 0 : entry[u] - duration[u];
}

function areAlike(a: Spell, b: Spell): boolean {
  const hasSameCovariates = Object.entries(a.covariates ?? {}).every(
    ([name, x]) => b.covariates?.[name] === x,
  );
  return a.count === b.count && a.weight === b.weight && hasSameCovariates;
}

function countedFrom(origin: readonly number[] | undefined, row: Spell): Spell {
  if (origin === undefined) return row;
  const shifted = (readings: readonly number[]): number[] =>
    readings.map((x, u) => Math.max(difference(x, origin[u]), 0));
  const { duration, entry, upper, truncation } = row;
  const spell = {
    ...row,
    duration: shifted(duration),
    ...(upper && { upper: shifted(upper) }),
    ...(truncation && { truncation: shifted(truncation) }),
  };
  return enteringAt(withUnknown(spell), entry && shifted(entry));
}

function enteringAt({ entry: _, ...spell }: Spell, entry: readonly number[] = []): Spell {
  return withEntry(spell, entry);
}

function overlap(before: Spell, row: Spell, spells: readonly Spell[]): Error {
  const place = placeOf(row, row.line === undefined ? spells.indexOf(row) : 0);
  return refusal('INVALID_DATA', {
    code: 'overlap',
    text: `${place} starts at ${row.entry?.[0]}, but must not start before the last row of the unit ${show(row.unit)} stops, at ${before.duration[0]}.`,
    line: row.line,
  });
}
