// One row an event: a spell runs from one jump of a unit to its next, or to the end of observation.
import { show } from '../../base/errors.js';
import { type Notice, refusal } from '../../base/notice.js';
import { forEachOf } from '../invalid-rows.js';
import type { ReadSettings } from '../options.js';
import type { Spell } from '../spells.js';
import { type Status, statusReader } from '../status.js';
import { badCell, citeCell, type Column, columnOf, optionColumn, type Table } from '../table.js';
import { nameIn, ONLY_STATE, States, unitReader } from '../words.js';
import { placeholderRows, readUntil, type Until, warnOfLateDates } from './calendar.js';
import {
  type ClockColumns,
  countReader,
  elapsed,
  entryAt,
  numberClocks,
  ORIGIN,
  readClocks,
  sum,
} from './clocks.js';
import { detailReader, type Details } from './details.js';
import { warnOfLateStart } from './late-start.js';
import { inTimeOrder } from './order.js';
import { makeSpell, type LayoutReading, repeatedJumps, withDetails, withEntry } from './reading.js';
import { noticeOfRepeats, type LogStep } from './repeats.js';

/** Where one unit has got to. */
interface LogProgress {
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
  /** Its latest step, in a log of states. */
  step?: LogStep;
}

export function readEventLog(table: Table, settings: ReadSettings): LayoutReading {
  return new EventLog(table, settings).read();
}

class EventLog {
  private readonly clocks: ClockColumns[];
  private readonly entries: ClockColumns[];
  private readonly countAt: (row: number) => number;
  private readonly states: States;
  private readonly stateColumn: Column | undefined;
  private readonly statusAt: ((row: number) => Status) | undefined;
  private readonly detailsAt: ((row: number) => Details) | undefined;
  private readonly until: Until;
  /** The state before a unit's first row, where the options give one. */
  private readonly start: string | undefined;
  private readonly spells: Spell[] = [];
  private readonly steps: LogStep[] = [];

  constructor(
    private readonly table: Table,
    private readonly settings: ReadSettings,
  ) {
    const { start } = settings;
    this.until = readUntil(settings);
    this.clocks = readClocks(table, settings);
    this.entries = numberClocks(table, settings.entry ?? [], 'reading', settings);
    this.countAt = countReader(table, settings);
    this.states = new States(settings);
    this.stateColumn = columnOf(table, settings.state);
    this.statusAt = statusReader(table, settings);
    this.detailsAt = detailReader(table, settings);
    this.start = start && this.states.read(optionColumn('options.start', start), 0);
  }

  read(): LayoutReading {
    const { table, settings, clocks, stateColumn } = this;
    const unitAt = unitReader(table, settings);
    const units: (string | undefined)[] = [];
    forEachOf(table.rows, table, (row) => units.push(unitAt(row)));
    const jumpAt = (row: number): string | undefined =>
      this.isJump(row) ? ((stateColumn && nameIn(stateColumn, row)) ?? ONLY_STATE) : undefined;
    const rows = this.observed(inTimeOrder(table, settings, clocks, { units, jumpAt }));
    const byUnit = new Map<string | undefined, LogProgress>();
    forEachOf(rows.length, table, (n) => {
      const row = rows[n];
      let progress = byUnit.get(units[row]);
      if (progress === undefined) {
        progress = this.begin(units[row], row);
        byUnit.set(units[row], progress);
      }
      if (progress.seen !== row) this.advance(progress, row);
    });
    const fleet = [...byUnit.values()];
    const firsts = fleet.map(({ first }) => first);
    if (rows.length === table.rows) this.states.checkEndWasSeen();
    warnOfLateStart(table, settings, clocks, firsts, this.statusAt);
    const repeats = stateColumn && noticeOfRepeats(settings, stateColumn, this.steps);
    if (repeats) table.warnings.add(repeats);
    if (settings.lastSpell !== 'drop') {
      this.checkEndIsKnown(fleet, repeats);
      forEachOf(fleet.length, table, (unit) => this.finish(fleet[unit]));
    }
    const isFromZero = this.start !== undefined || firsts.every((row) => this.isAtZero(row));
    return {
      states: this.states.list.length > 0 ? this.states.list : [ONLY_STATE],
      spells: this.spells,
      cumulative: isFromZero ? 'from-zero' : 'from-first-row',
    };
  }

  /** Those of the rows that are not after `until`. */
  private observed(rows: Int32Array): Int32Array {
    const [{ column, readings }] = this.clocks;
    const isLate = (row: number): boolean => readings[row] > this.until.last;
    const [placeholder] = this.settings.date === undefined ? [] : placeholderRows(readings);
    if (placeholder !== undefined && !isLate(placeholder)) {
      const expected =
        'a real date; if it marks an open end, give the last day of observation in options.until';
      throw badCell(column, placeholder, expected, 'until');
    }
    warnOfLateDates(this.table, column, [...rows.filter(isLate)], 'each such row was left out');
    return rows.filter((row) => !isLate(row));
  }

  private isAtZero(row: number): boolean {
    return this.clocks.every(({ readings }) => readings[row] === 0);
  }

  private begin(unit: string | undefined, row: number): LogProgress {
    const entered = this.start === undefined ? row : ORIGIN;
    const state = this.start ?? this.stateAt(row);
    return { unit, first: row, state, entered, seen: entered, hasJumped: false, hasEnded: false };
  }

  private advance(progress: LogProgress, row: number): void {
    const { stateColumn } = this;
    if (stateColumn !== undefined && progress.hasEnded) {
      throw badCell(
        stateColumn,
        row,
        `before the end of the unit's observation, ${citeCell(stateColumn, progress.seen)}`,
      );
    }
    const before = progress.seen;
    progress.seen = row;
    progress.hasEnded = stateColumn !== undefined && this.states.isEnd(stateColumn, row);
    if (this.isJump(row)) this.jump(progress, row, before);
    else if (stateColumn !== undefined && !progress.hasEnded && nameIn(stateColumn, row) !== undefined) {
      if (this.stateAt(row) === progress.state) return;
      throw badCell(stateColumn, row, `${show(progress.state)} or empty, as the row is marked as censored`);
    }
  }

  private isJump(row: number): boolean {
    const { statusAt, stateColumn } = this;
    const isMarked = statusAt
      ? statusAt(row) === 'ended'
      : stateColumn === undefined || !this.states.isEnd(stateColumn, row);
    return isMarked && this.countAt(row) > 0;
  }

  /** `before` is the unit's previous row. */
  private jump(progress: LogProgress, row: number, before: number): void {
    const state = this.stateAt(row);
    // A log may spell out the start that the options already give.
    const isStart = progress.entered === ORIGIN && state === progress.state && this.isAtZero(row);
    // A column of statuses settles which rows are jumps.
    if (!isStart && this.stateColumn !== undefined && this.statusAt === undefined) {
      if (progress.step) progress.step.isLast = false;
      const [length] = elapsed(this.clocks, before, row);
      progress.step = { row, unit: progress.unit, from: progress.state, to: state, length, isLast: true };
      this.steps.push(progress.step);
    }
    if (!isStart && state === progress.state && this.settings.sameState === 'censored') return;
    if (!isStart) {
      const spell = this.addSpell(progress, state, elapsed(this.clocks, progress.entered, row));
      this.spells.push(...repeatedJumps(spell, state, state, this.countAt(row)));
    }
    progress.state = state;
    progress.entered = row;
    progress.hasJumped ||= !isStart;
  }

  /** Adds the spell that was running when observation ended. */
  private finish(progress: LogProgress): void {
    const { entered, seen } = progress;
    const [{ column, readings, scale }] = this.clocks;
    if (this.settings.until !== undefined && !progress.hasEnded) {
      this.addSpell(progress, null, [
        (Math.max(this.until.time, readings[seen]) - readings[entered]) / scale,
      ]);
    } else if (seen !== entered) {
      this.addSpell(progress, null, elapsed(this.clocks, entered, seen));
    } else if (!progress.hasJumped) {
      const { name, ...place } = column.place(seen);
      const text =
        `${name} is the only reading of its unit, but a life needs two; add a row for the end of observation, or set ` +
        'options.start, options.until or options.lastSpell.';
      throw refusal('INVALID_DATA', { code: 'only-reading', text, ...place });
    }
  }

  /** Leaving out the spells that were still running makes lives look short, so it is never the default. */
  private checkEndIsKnown(fleet: readonly LogProgress[], repeats: Notice | undefined): void {
    const { until, sameState, count } = this.settings;
    if (until !== undefined || this.statusAt !== undefined || fleet.some(({ hasEnded }) => hasEnded)) return;
    const endsOnRepeat = fleet.some(({ step }) => step !== undefined && step.from === step.to);
    if (endsOnRepeat && sameState === 'censored') return;
    // A count of 0 is a reading with no jump.
    if (count !== undefined && fleet.some(({ seen }) => this.countAt(seen) === 0)) return;
    const text =
      'The log does not say when observation ended; mark that with options.end, options.event or options.until, ' +
      `or set options.lastSpell to "drop" to stop at each unit's last row.`;
    // The repeats of a state may be what marks it, or show that no option will do.
    const cause = endsOnRepeat ? repeats : undefined;
    const notice = {
      code: 'log-end',
      option: 'until',
      ...cause,
      text: cause ? `${text} ${cause.text}` : text,
    };
    throw refusal('AMBIGUOUS_DATA', notice);
  }

  private stateAt(row: number): string {
    return this.stateColumn === undefined
      ? (this.start ?? ONLY_STATE)
      : this.states.read(this.stateColumn, row);
  }

  private addSpell(
    { state, unit, first, entered, seen, hasJumped }: LogProgress,
    to: string | null,
    span: number[],
  ): Spell {
    const line = this.table.lines?.[seen];
    const details = this.detailsAt?.(entered === ORIGIN ? first : entered);
    let spell = withDetails(makeSpell(state, to, span, unit, line), details);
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
