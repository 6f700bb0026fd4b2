// What one row says of its spell. The layouts with a row for each spell or each risk build on this.
import { show } from '../../base/errors.js';
import type { ReadSettings } from '../options.js';
import type { Spell } from '../spells.js';
import { foldStatus, listedValues, meansRunning, type Status, statusReader, valuesOf } from '../status.js';
import { badCell, type Column, columnOf, type Table } from '../table.js';
import { isMissing, nameIn, ONLY_STATE, States, unitIn, unitReader } from '../words.js';
import { boundsAt, withTruncation } from './bounds.js';
import { countReader } from './clocks.js';
import { detailReader, type Details } from './details.js';
import { makeSpell, withDetails, withEntry } from './reading.js';
import { readTimes, type RowTimes } from './times.js';

export class SpellRows {
  readonly times: RowTimes;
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
    private readonly settings: ReadSettings,
  ) {
    const { layout, cumulative, start, repair, entry, similarNames } = settings;
    const unit = columnOf(table, settings.unit);
    const joinsSpellings = entry !== undefined && similarNames === 'same';
    const rowsStandAlone =
      layout === 'spells' && !cumulative && start === undefined && repair !== 'minimal' && !joinsSpellings;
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
    const { times } = this;
    const from = this.from === undefined ? ONLY_STATE : this.names.read(this.from, row);
    const status = this.statusAt?.(row);
    if (status === 'left' && times.cut.has(row)) {
      throw badCell(
        times.durations[0].column,
        row,
        'no later than options.until, as the unit may have failed before that',
      );
    }
    const to = times.cut.has(row) ? null : this.nextState(row, from, status);
    const { duration, entry, upper } = boundsAt(times, row, to === null ? 'running' : (status ?? 'ended'));
    let spell = makeSpell(from, to, duration, this.unitAt(row), this.table.lines?.[row]);
    if (entry !== undefined) spell = withEntry(spell, entry);
    if (upper !== undefined) spell = { ...spell, upper };
    return withDetails(withTruncation(spell, times, row), this.detailsAt?.(row));
  }

  private nextState(row: number, from: string, status: Status | undefined): string | null {
    const { to, names } = this;
    const hasEnded = status === 'ended' || status === 'left';
    const open = status === 'left' && this.times.uppers.length > 0 ? undefined : this.times.openAt(row);
    if (open !== undefined && hasEnded) throw badCell(open, row, 'filled in, as the row is marked as ended');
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
    if (isBlank && hasEnded) throw badCell(to, row, 'the name of a state, as the row is marked as ended');
    if (isBlank || isRunning) return null;
    const state = names.read(to, row);
    return state === from && this.settings.sameState === 'censored' ? null : state;
  }
}

/** A column that was never filled in does not say that every unit is running, nor which mode a failure had. */
function nextStateColumn(
  table: Table,
  { to, from, event, censored, layout }: ReadSettings,
): Column | undefined {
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

function runningCells(to: Column | undefined, table: Table, settings: ReadSettings): Set<unknown> {
  if (to === undefined || settings.censoredValues === undefined) return new Set();
  const values = valuesOf(to);
  const listed = listedValues('censoredValues', to, [...new Set(values.values())], table, settings);
  return new Set([...values].flatMap(([cell, value]) => (listed.includes(value) ? [cell] : [])));
}
