// One row an event: a spell runs from one jump of a unit to its next, or to the end of observation.
import { MarkovRenewalError, show } from '../../base/errors.js';
import type { Spell } from '../spells.js';
import { readDate } from '../dates.js';
import type { Settings } from '../options.js';
import { jumpFlags } from '../status.js';
import { badCell, citeCell, type Column, columnOf, optionColumn, type Table } from '../table.js';
import { nameIn, ONLY_STATE, States, unitReader } from '../words.js';
import {
  type Clock,
  countReader,
  elapsed,
  entryAt,
  numberClocks,
  ORIGIN,
  readClocks,
  sum,
} from './clocks.js';
import { warnOfLateStart } from './late-start.js';
import { inTimeOrder } from './order.js';
import { makeSpell, type Reading, repeatedJumps, withEntry } from './reading.js';

/** Where one unit has got to. */
interface Progress {
  readonly unit: string | undefined;
  /** Its earliest row. */
  readonly first: number;
  state: string;
  /** The row at which it entered `state`. */
  entered: number;
  /** Its latest row. */
  seen: number;
  hasJumped: boolean;
  hasEnded: boolean;
}

export function readEventLog(table: Table, settings: Settings): Reading {
  return new EventLog(table, settings).read();
}

class EventLog {
  private readonly clocks: Clock[];
  private readonly entries: Clock[];
  private readonly countAt: (row: number) => number;
  private readonly states: States;
  private readonly stateColumn: Column | undefined;
  private readonly flagAt: ((row: number) => boolean) | undefined;
  private readonly until: number | undefined;
  /** The state before a unit's first row, where the options give one. */
  private readonly start: string | undefined;
  private readonly spells: Spell[] = [];

  constructor(
    private readonly table: Table,
    private readonly settings: Settings,
  ) {
    const { start, until } = settings;
    this.until = until === undefined ? undefined : readDate(until, 'options.until', settings.dateOrder);
    this.clocks = readClocks(table, settings);
    this.entries = numberClocks(table, settings.entry ?? [], 'reading', settings);
    this.countAt = countReader(table, settings);
    this.states = new States(settings);
    this.stateColumn = columnOf(table, settings.state);
    this.flagAt = jumpFlags(table, settings);
    this.start = start && this.states.read(optionColumn('options.start', start), 0);
  }

  read(): Reading {
    const { table, settings, clocks, stateColumn } = this;
    const unitAt = unitReader(table, settings);
    const units = Array.from({ length: table.rows }, (_, row) => unitAt(row));
    const jumpAt = (row: number): string | undefined =>
      this.isJump(row) ? ((stateColumn && nameIn(stateColumn, row)) ?? ONLY_STATE) : undefined;
    const fleet = new Map<string | undefined, Progress>();
    for (const row of inTimeOrder(table, settings, clocks, { units, jumpAt })) {
      const unit = units[row];
      let progress = fleet.get(unit);
      if (progress === undefined) fleet.set(unit, (progress = this.begin(unit, row)));
      if (progress.seen !== row) this.advance(progress, row);
    }
    this.states.checkEndWasSeen();
    const firsts = Array.from(fleet.values(), ({ first }) => first);
    warnOfLateStart(table, settings, clocks, firsts, this.flagAt);
    if (settings.lastSpell !== 'drop') {
      this.checkEndIsKnown([...fleet.values()]);
      for (const progress of fleet.values()) this.finish(progress);
    }
    return { states: this.states.list.length > 0 ? this.states.list : [ONLY_STATE], spells: this.spells };
  }

  private begin(unit: string | undefined, row: number): Progress {
    const entered = this.start === undefined ? row : ORIGIN;
    const state = this.start ?? this.stateAt(row);
    return { unit, first: row, state, entered, seen: entered, hasJumped: false, hasEnded: false };
  }

  private advance(progress: Progress, row: number): void {
    const { stateColumn } = this;
    if (stateColumn !== undefined && progress.hasEnded) {
      throw badCell(
        stateColumn,
        row,
        `before the end of the unit's observation, ${citeCell(stateColumn, progress.seen)}`,
      );
    }
    progress.seen = row;
    progress.hasEnded = stateColumn !== undefined && this.states.isEnd(stateColumn, row);
    if (this.isJump(row)) this.jump(progress, row);
    else if (stateColumn !== undefined && !progress.hasEnded && nameIn(stateColumn, row) !== undefined) {
      if (this.stateAt(row) === progress.state) return;
      throw badCell(stateColumn, row, `${show(progress.state)} or empty, as the row is marked as no jump`);
    }
  }

  private isJump(row: number): boolean {
    const { flagAt, stateColumn } = this;
    const isMarked = flagAt?.(row) ?? (stateColumn === undefined || !this.states.isEnd(stateColumn, row));
    return isMarked && this.countAt(row) > 0;
  }

  private jump(progress: Progress, row: number): void {
    const state = this.stateAt(row);
    // A log may spell out the start that the options already give.
    const isStart =
      progress.entered === ORIGIN &&
      state === progress.state &&
      this.clocks.every(({ readings }) => readings[row] === 0);
    if (!isStart) {
      const spell = this.addSpell(progress, state, elapsed(this.clocks, progress.entered, row));
      this.spells.push(...repeatedJumps(spell, state, state, this.countAt(row)));
    }
    progress.state = state;
    progress.entered = row;
    progress.hasJumped ||= !isStart;
  }

  /** Adds the spell that was running when observation ended. */
  private finish(progress: Progress): void {
    const { entered, seen } = progress;
    const [{ column, readings, scale }] = this.clocks;
    if (this.until !== undefined && readings[seen] > this.until) {
      throw badCell(column, seen, `no later than options.until, ${new Date(this.until).toISOString()}`);
    }
    if (this.until !== undefined && !progress.hasEnded) {
      this.addSpell(progress, null, [(this.until - readings[entered]) / scale]);
    } else if (seen !== entered) {
      this.addSpell(progress, null, elapsed(this.clocks, entered, seen));
    } else if (!progress.hasJumped) {
      throw new MarkovRenewalError(
        'INVALID_DATA',
        `${column.place(seen)} is the only reading of its unit, but a spell needs two; add a row for the end of ` +
          'observation, or set options.start, options.until or options.lastSpell.',
      );
    }
  }

  /** Leaving out the spells that were still running makes lives look short, so it is never the default. */
  private checkEndIsKnown(fleet: readonly Progress[]): void {
    if (this.until !== undefined || this.flagAt !== undefined || fleet.some(({ hasEnded }) => hasEnded))
      return;
    // A count of 0 is a reading with no jump.
    if (this.settings.count !== undefined && fleet.some(({ seen }) => this.countAt(seen) === 0)) return;
    throw new MarkovRenewalError(
      'AMBIGUOUS_DATA',
      'The log does not say when observation ended; mark that with options.end, options.event or options.until, ' +
        `or set options.lastSpell to "drop" to stop at each unit's last row.`,
    );
  }

  private stateAt(row: number): string {
    return this.stateColumn === undefined
      ? (this.start ?? ONLY_STATE)
      : this.states.read(this.stateColumn, row);
  }

  private addSpell(
    { state, unit, first, seen, hasJumped }: Progress,
    to: string | null,
    span: number[],
  ): Spell {
    const line = this.table.lines?.[seen];
    let spell = makeSpell(state, to, span, unit, line);
    if (this.entries.length > 0 && !hasJumped) {
      // Without `start`, the span runs from the first row, by which the spell had already lasted until its entry.
      const duration =
        this.start === undefined ? span.map((x, u) => sum(x, this.entries[u].readings[first] || 0)) : span;
      spell = withEntry({ ...spell, duration }, entryAt(this.entries, first, duration));
    }
    this.spells.push(spell);
    return spell;
  }
}
