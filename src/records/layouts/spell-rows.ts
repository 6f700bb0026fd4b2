// What one row says of its spell. The layouts with a row for each spell or each risk build on this.
import { show } from '../../base/errors.js';
import type { Settings } from '../options.js';
import type { Spell } from '../spells.js';
import { foldStatus, listedValues, meansRunning, type Status, statusReader, valuesOf } from '../status.js';
import { badCell, citeCell, type Column, columnOf, type Table } from '../table.js';
import { isMissing, nameIn, ONLY_STATE, States, unitIn, unitReader } from '../words.js';
import { countReader, entryAt } from './clocks.js';
import { detailReader, type Details } from './details.js';
import { makeSpell, withDetails, withEntry } from './reading.js';
import { readTimes, type Times } from './times.js';

export class SpellRows {
  readonly times: Times;
  readonly unitAt: (row: number) => string | undefined;
  /** 0 for a row that holds no spell. */
  readonly countAt: (row: number) => number;
  readonly detailsAt: ((row: number) => Details) | undefined;
  private readonly names: States;
  private readonly from: Column | undefined;
  private readonly to: Column | undefined;
  private readonly statusAt: ((row: number) => Status) | undefined;
  /** The cells of `to` that `censoredValues` lists. */
  private readonly runningCells: ReadonlySet<unknown>;

  constructor(
    private readonly table: Table,
    private readonly settings: Settings,
  ) {
    const { layout, cumulative, start, repair } = settings;
    const unit = columnOf(table, settings.unit);
    const rowsStandAlone = layout === 'spells' && !cumulative && start === undefined && repair !== 'minimal';
    this.unitAt = rowsStandAlone ? (row) => unit && unitIn(unit, row) : unitReader(table, settings);
    this.times = readTimes(table, settings);
    this.names = new States(settings);
    this.from = columnOf(table, settings.from);
    this.to = nextStateColumn(table, settings);
    this.statusAt = statusReader(table, settings);
    this.runningCells = runningCells(this.to, table, settings);
    this.detailsAt = detailReader(table, settings);
    const countAt = countReader(table, settings);
    const { unborn } = this.times;
    this.countAt = unborn.size === 0 ? countAt : (row) => (unborn.has(row) ? 0 : countAt(row));
  }

  /** The states, once every row has been read. */
  states(): string[] {
    this.names.checkEndWasSeen();
    return this.from === undefined ? [...new Set([ONLY_STATE, ...this.names.list])] : this.names.list;
  }

  /** The spell of a row, without its count. */
  spellAt(row: number): Spell {
    const { durations, entries, uppers, truncations, cut } = this.times;
    const from = this.from === undefined ? ONLY_STATE : this.names.read(this.from, row);
    const status = this.statusAt?.(row);
    const to = cut.has(row) ? null : this.nextState(row, from, status);
    const readings = durations.map((clock) => clock.readings[row]);
    const make = (duration: number[]): Spell =>
      withDetails(
        makeSpell(from, to, duration, this.unitAt(row), this.table.lines?.[row]),
        this.detailsAt?.(row),
      );

    let spell: Spell;
    if (status === 'left' && to !== null) {
      const upper = readings.map((x, u) => (uppers[u]?.readings[row] >= 0 ? uppers[u].readings[row] : x));
      spell = this.withinBounds(
        row,
        to,
        readings.map(() => NaN),
        upper,
        make,
      );
    } else if (uppers.length > 0)
      spell = this.withinBounds(row, to, readings, this.upperAt(row, to, readings), make);
    else
      spell =
        entries.length === 0 ? make(readings) : withEntry(make(readings), entryAt(entries, row, readings));
    return truncations.length === 0 ? spell : this.truncated(spell, row);
  }

  private nextState(row: number, from: string, status: Status | undefined): string | null {
    const { to, names } = this;
    const hasEnded = status === 'ended' || status === 'left';
    // Under a code for left censoring, the one reading may be in either column of bounds.
    const open = status === 'left' && this.times.uppers.length > 0 ? undefined : this.times.openAt(row);
    if (open !== undefined && hasEnded) throw badCell(open, row, 'filled in, as the row is marked as a jump');
    const isRunning = status === 'running' || open !== undefined;
    if (to === undefined) return isRunning ? null : ONLY_STATE;
    const name = nameIn(to, row);
    // Among failure modes, "suspended" and its like are none. A single letter may well be one.
    const isNoMode =
      this.from === undefined &&
      !hasEnded &&
      name !== undefined &&
      name.length > 1 &&
      meansRunning(foldStatus(name));
    const isBlank =
      names.isEnd(to, row) || name === undefined || isNoMode || this.runningCells.has(to.cells[row]);
    if (isBlank && hasEnded) throw badCell(to, row, 'the name of a state, as the row is marked as a jump');
    if (isBlank || isRunning) return null;
    const state = names.read(to, row);
    return state === from && this.settings.sameState === 'censored' ? null : state;
  }

  private upperAt(row: number, to: string | null, given: readonly number[]): number[] {
    const { durations, uppers, cut } = this.times;
    if (cut.has(row)) return given.map((least) => (Number.isNaN(least) ? NaN : Infinity));
    return uppers.map(({ column, readings }, u) => {
      const [least, most] = [given[u], readings[row]];
      if (most < least)
        throw badCell(column, row, `at least the lower bound, ${citeCell(durations[u].column, row)}`);
      if (to === null && most > least && least > 0) {
        throw badCell(
          column,
          row,
          'blank or equal to the lower bound, as the row is marked as still running',
        );
      }
      return Number.isNaN(most) && !Number.isNaN(least) ? Infinity : most;
    });
  }

  /** A spell that was seen at inspections. A blank lower bound is 0, or the entry where that is later. */
  private withinBounds(
    row: number,
    to: string | null,
    given: readonly number[],
    upper: readonly number[],
    make: (lower: number[]) => Spell,
  ): Spell {
    const last = upper.map((most, u) => (most === Infinity ? given[u] : most));
    const entry = entryAt(this.times.entries, row, last);
    if (to === null) return withEntry(make(last), entry);
    const lower = last.map((x, u) => (Number.isNaN(x) ? NaN : Math.max(given[u] || 0, entry[u] ?? 0)));
    const spell = withEntry(make(lower), entry);
    return upper.some((most, u) => most > lower[u]) ? { ...spell, upper } : spell;
  }

  /** A blank is no bound. */
  private truncated(spell: Spell, row: number): Spell {
    const truncation = this.times.truncations.map(({ column, readings }, u) => {
      if (Number.isNaN(readings[row])) return Infinity;
      if (spell.to === null)
        throw badCell(column, row, 'blank, as the unit is in the records though it is still running');
      const end = spell.upper?.[u] === Infinity ? spell.duration[u] : (spell.upper ?? spell.duration)[u];
      if (readings[row] < end) throw badCell(column, row, `no earlier than the end of its spell, at ${end}`);
      return readings[row];
    });
    return truncation.some(Number.isFinite) ? { ...spell, truncation } : spell;
  }
}

/** A column that was never filled in does not say that every unit is running, nor which mode a failure had. */
function nextStateColumn(table: Table, { to, from, event, censored, layout }: Settings): Column | undefined {
  const column = columnOf(table, to);
  if (column === undefined || layout === 'at-risk' || !column.cells.every(isMissing)) return column;
  const isPassedOver = from === undefined && (event ?? censored) !== undefined;
  const outcome = isPassedOver
    ? 'all failures were read as of one kind'
    : 'every row was read as still running';
  const text = `The column ${show(column.heading)} is blank throughout, so ${outcome}; options.to must name the column of next states or failure modes.`;
  table.warnings.add({ code: 'blank-column', text, option: 'to', column: column.heading });
  return isPassedOver ? undefined : column;
}

function runningCells(to: Column | undefined, table: Table, settings: Settings): Set<unknown> {
  if (to === undefined || settings.censoredValues === undefined) return new Set();
  const values = valuesOf(to);
  const listed = listedValues('censoredValues', to, [...new Set(values.values())], table, settings);
  return new Set([...values].flatMap(([cell, value]) => (listed.includes(value) ? [cell] : [])));
}
