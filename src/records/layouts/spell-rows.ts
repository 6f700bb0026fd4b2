// What one row says of its spell. The layouts with a row for each spell or each risk build on this.
import type { Settings } from '../options.js';
import type { Spell } from '../spells.js';
import { foldStatus, jumpFlags, meansRunning } from '../status.js';
import { badCell, citeCell, type Column, columnOf, type Table } from '../table.js';
import { nameIn, ONLY_STATE, States, unitIn, unitReader } from '../words.js';
import { entryAt } from './clocks.js';
import { makeSpell, withEntry } from './reading.js';
import { readTimes, type Times } from './times.js';

export class SpellRows {
  readonly times: Times;
  readonly unitAt: (row: number) => string | undefined;
  private readonly names: States;
  private readonly from: Column | undefined;
  private readonly to: Column | undefined;
  private readonly flagAt: ((row: number) => boolean) | undefined;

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
    this.to = columnOf(table, settings.to);
    this.flagAt = jumpFlags(table, settings);
  }

  /** The states, once every row has been read. */
  states(): string[] {
    this.names.checkEndWasSeen();
    return this.from === undefined ? [...new Set([ONLY_STATE, ...this.names.list])] : this.names.list;
  }

  /** The spell of a row, without its count. */
  spellAt(row: number): Spell {
    const { durations, entries, uppers } = this.times;
    const from = this.from === undefined ? ONLY_STATE : this.names.read(this.from, row);
    const to = this.nextState(row, from);
    const [unit, line] = [this.unitAt(row), this.table.lines?.[row]];
    const duration = durations.map(({ readings }) => readings[row]);
    if (uppers.length > 0)
      return this.withinBounds(row, to, duration, (lower) => makeSpell(from, to, lower, unit, line));
    const spell = makeSpell(from, to, duration, unit, line);
    return entries.length === 0 ? spell : withEntry(spell, entryAt(entries, row, duration));
  }

  private nextState(row: number, from: string): string | null {
    const { to, names } = this;
    const flag = this.flagAt?.(row);
    const open = this.times.openAt(row);
    if (open !== undefined && flag === true)
      throw badCell(open, row, 'filled in, as the row is marked as a jump');
    const isRunning = flag === false || open !== undefined;
    if (to === undefined) return isRunning ? null : ONLY_STATE;
    const name = nameIn(to, row);
    // Among failure modes, "suspended" and its like are none. A single letter may well be one.
    const isNoMode =
      this.from === undefined &&
      flag !== true &&
      name !== undefined &&
      name.length > 1 &&
      meansRunning(foldStatus(name));
    const isBlank = names.isEnd(to, row) || name === undefined || isNoMode;
    if (isBlank && flag === true)
      throw badCell(to, row, 'the name of a state, as the row is marked as a jump');
    if (isBlank || isRunning) return null;
    const state = names.read(to, row);
    return state === from && this.settings.sameState === 'censored' ? null : state;
  }

  /** A spell that was seen at inspections. A blank lower bound is 0, or the entry where that is later. */
  private withinBounds(
    row: number,
    to: string | null,
    given: readonly number[],
    make: (lower: number[]) => Spell,
  ): Spell {
    const { durations, entries, uppers } = this.times;
    const upper = uppers.map(({ column, readings }, u) => {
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
    const last = upper.map((most, u) => (most === Infinity ? given[u] : most));
    const entry = entryAt(entries, row, last);
    if (to === null) return withEntry(make(last), entry);
    const lower = last.map((x, u) => (Number.isNaN(x) ? NaN : Math.max(given[u] || 0, entry[u] ?? 0)));
    const spell = withEntry(make(lower), entry);
    return upper.some((most, u) => most > lower[u]) ? { ...spell, upper } : spell;
  }
}
