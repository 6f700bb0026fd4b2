// One row an event: a spell runs from one jump of a unit to its next, or to the end of watching.
import { MarkovRenewalError, show } from '../../base/errors.js';
import type { Spell } from '../spells.js';
import { readDate } from '../dates.js';
import type { Settings } from '../options.js';
import { badCell, citeCell, type Column, columnOf, type Table } from '../table.js';
import { jumpFlags, nameIn, Names, ONLY_STATE, States, unitIn } from '../words.js';
import { checkForwards, type Clock, elapsed, ORIGIN, readClocks } from './clocks.js';
import { makeSpell, type Reading } from './reading.js';

/** Where one unit has got to. */
interface Progress {
  readonly unit: string | undefined;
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
    this.states = new States(settings);
    this.stateColumn = columnOf(table, settings.state);
    this.flagAt = jumpFlags(table, settings);
    this.start = start && this.states.read({ cells: [start], place: () => 'options.start' }, 0);
  }

  read(): Reading {
    const unitColumn = columnOf(this.table, this.settings.unit);
    const units = new Names(this.settings.similarNames);
    const fleet = new Map<string | undefined, Progress>();
    for (let row = 0; row < this.table.rows; row++) {
      const unit = unitColumn && units.add(unitIn(unitColumn, row), unitColumn, row);
      let progress = fleet.get(unit);
      if (progress === undefined) fleet.set(unit, (progress = this.begin(unit, row)));
      if (progress.seen < row) this.advance(progress, row);
    }
    this.states.checkEndWasSeen();
    if (this.settings.lastSpell !== 'drop') {
      this.checkEndIsKnown([...fleet.values()]);
      for (const progress of fleet.values()) this.finish(progress);
    }
    return { states: this.states.list.length > 0 ? this.states.list : [ONLY_STATE], spells: this.spells };
  }

  private begin(unit: string | undefined, row: number): Progress {
    const first = this.start === undefined ? row : ORIGIN;
    if (this.start === undefined) this.flagAt?.(row); // checked, though a first row starts a spell either way
    const state = this.start ?? this.stateAt(row);
    return { unit, state, entered: first, seen: first, hasJumped: false, hasEnded: false };
  }

  private advance(progress: Progress, row: number): void {
    const { clocks, stateColumn } = this;
    if (stateColumn !== undefined && progress.hasEnded) {
      throw badCell(
        stateColumn,
        row,
        `above the end of the unit's watching, ${citeCell(stateColumn, progress.seen)}`,
      );
    }
    checkForwards(clocks, progress.seen, row);
    progress.seen = row;
    progress.hasEnded = stateColumn !== undefined && this.states.isEnd(stateColumn, row);
    if (this.flagAt?.(row) ?? !progress.hasEnded) this.jump(progress, row);
    else if (stateColumn !== undefined && !progress.hasEnded && nameIn(stateColumn, row) !== undefined) {
      if (this.stateAt(row) === progress.state) return;
      throw badCell(stateColumn, row, `${show(progress.state)} or empty, as the row is marked as no jump`);
    }
  }

  private jump(progress: Progress, row: number): void {
    const state = this.stateAt(row);
    // A log may spell out the start that the options already give.
    const isStart =
      progress.entered === ORIGIN &&
      state === progress.state &&
      this.clocks.every(({ readings }) => readings[row] === 0);
    if (!isStart) this.addSpell(progress, state, elapsed(this.clocks, progress.entered, row));
    progress.state = state;
    progress.entered = row;
    progress.hasJumped ||= !isStart;
  }

  /** Adds the spell that was running when watching ended. */
  private finish(progress: Progress): void {
    const { entered, seen } = progress;
    const [{ column, readings, scale }] = this.clocks;
    if (this.until !== undefined && readings[seen] > this.until) {
      throw badCell(column, seen, `no later than options.until, ${new Date(this.until).toISOString()}`);
    }
    if (this.until !== undefined && !progress.hasEnded) {
      this.addSpell(progress, null, [(this.until - readings[entered]) / scale]);
    } else if (seen > entered) {
      this.addSpell(progress, null, elapsed(this.clocks, entered, seen));
    } else if (!progress.hasJumped) {
      throw new MarkovRenewalError(
        'INVALID_DATA',
        `${column.place(seen)} is the only reading of its unit, but a spell needs two; add a row for the end of ` +
          'watching, or set options.start, options.until or options.lastSpell.',
      );
    }
  }

  /** Leaving out the spells that were still running makes lives look short, so it is never the default. */
  private checkEndIsKnown(fleet: readonly Progress[]): void {
    if (this.until !== undefined || this.flagAt !== undefined || fleet.some(({ hasEnded }) => hasEnded))
      return;
    throw new MarkovRenewalError(
      'AMBIGUOUS_DATA',
      'The log does not say when watching ended; mark that with options.end, options.event or options.until, ' +
        `or set options.lastSpell to "drop" to stop at each unit's last row.`,
    );
  }

  private stateAt(row: number): string {
    return this.stateColumn === undefined
      ? (this.start ?? ONLY_STATE)
      : this.states.read(this.stateColumn, row);
  }

  private addSpell({ state, unit, seen }: Progress, to: string | null, duration: number[]): void {
    this.spells.push(makeSpell(state, to, duration, unit, this.table.lines?.[seen]));
  }
}
