// The spells in columns. A pass over a million objects waits on memory at each, so a fit makes as few as it can.
import { unknownName } from '../base/checks.js';
import type { Histories } from '../records/histories.js';
import type { Spell } from '../records/spells.js';
import type { CheckedSpells } from './check-spells.js';
import { afterMinimalRepair, coverOf, type EarlierRate } from './earlier.js';

/** Stands for the next state of a censored spell. */
export const CENSORED = -1;

/** A spell as the likelihood reads it. Its readings are those of a `Spell`, with NaN on a clock that is unknown. */
export interface Case extends Pick<Spell, 'duration' | 'entry' | 'upper' | 'truncation'> {
  readonly from: number;
  readonly to: number;
  /** What was left of a warranty's limits when it started: a failure past these would not have been seen. */
  readonly cover?: readonly number[];
  /** Whether it starts at a reading, so that its own readings are differences of two rounded ones. */
  readonly isDifference?: boolean;
  readonly rate?: EarlierRate;
  /** Its place among the spells. */
  readonly spell: number;
}

/** A case with the number of spells that are like it, each times its weight. */
export interface Counted extends Case {
  readonly count: number;
}

/** A column for each clock. */
type ReadingColumns = readonly Float64Array[];

/** Marks the spells that lack an optional reading. */
const LACKING = -1;

/** Each column has an entry for each spell. One that no spell has a use for is left out. */
export interface SpellTable {
  /** How many there are. */
  readonly states: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** Times the weights. */
  readonly counts: Float64Array;
  readonly isWeighted: boolean;
  readonly duration: ReadingColumns;
  readonly entry?: ReadingColumns;
  readonly upper?: ReadingColumns;
  readonly truncation?: ReadingColumns;
  readonly cover?: ReadingColumns;
  readonly isDifference?: Float64Array;
  readonly rates?: readonly (EarlierRate | undefined)[];
}

export function tableOf(
  records: CheckedSpells,
  histories: () => Histories,
  limits: readonly number[] | undefined,
  rates: SpellTable['rates'],
): SpellTable {
  const { states, axes, repair, cumulative } = records;
  const spells = repair ? afterMinimalRepair(records.spells, histories()) : records.spells;
  const column = (): Float64Array => new Float64Array(spells.length);
  const [from, to] = [new Int32Array(spells.length), new Int32Array(spells.length)];
  const [counts, duration] = [column(), axes.map(column)];
  const written = (
    columns: ReadingColumns | undefined,
    n: number,
    readings: readonly number[],
  ): ReadingColumns => {
    columns ??= axes.map(() => column().fill(LACKING));
    for (let u = 0; u < readings.length; u++) columns[u][n] = readings[u];
    return columns;
  };
  const [fromIndex, toIndex] = [stateFinder(states, 'from'), stateFinder(states, 'to')];
  let entry, upper, truncation, cover: ReadingColumns | undefined;
  let isWeighted = false;
  for (let n = 0; n < spells.length; n++) {
    const spell = spells[n];
    const { count = 1, weight = 1 } = spell;
    from[n] = fromIndex(spell.from, n);
    to[n] = spell.to === null ? CENSORED : toIndex(spell.to, n);
    counts[n] = count * weight;
    isWeighted ||= weight !== 1;
    for (let u = 0; u < duration.length; u++) duration[u][n] = spell.duration[u];
    if (spell.entry) entry = written(entry, n, spell.entry);
    if (spell.upper) upper = written(upper, n, spell.upper);
    if (spell.truncation) truncation = written(truncation, n, spell.truncation);
    if (limits) cover = written(cover, n, coverOf(n, limits, records, histories()));
  }
  const isDifference =
    cumulative &&
    histories().jumpsBefore.map((jumps) => Number(cumulative === 'from-first-row' || (jumps > 0 && !repair)));
  return {
    states: states.length,
    from,
    to,
    counts,
    isWeighted,
    duration,
    entry,
    upper,
    truncation,
    cover,
    isDifference,
    rates,
  };
}

/** A spell mostly has the state of the one before, which saves looking it up. */
function stateFinder(states: readonly string[], key: string): (name: string, n: number) => number {
  const indices = new Map(states.map((name, i) => [name, i]));
  let last = 0;
  return (name, n) => {
    if (name === states[last]) return last;
    const index = indices.get(name);
    if (index === undefined) throw unknownName(`spells[${n}].${key}`, 'state', name, states);
    return (last = index);
  };
}

/** Whether each spell is one reading and nothing more. */
export function isPlain({ duration, entry, upper, cover }: SpellTable): boolean {
  return duration.length === 1 && !entry && !upper && !cover;
}

/** All in which two spells may differ. One that has its unit's rate is like no other. */
export function tellingColumns(table: SpellTable): (Int32Array | Float64Array)[] {
  const { from, to, duration, entry, upper, truncation, cover, isDifference, rates } = table;
  const marks = rates && from.map((_, n) => (rates[n] ? n : LACKING));
  return [from, to, duration, entry, upper, truncation, cover, isDifference, marks].flatMap(
    (columns): (Int32Array | Float64Array)[] => (columns ? [columns].flat() : []),
  );
}

export function caseAt(table: SpellTable, n: number, count = table.counts[n]): Counted {
  return {
    from: table.from[n],
    to: table.to[n],
    duration: readingsAt(table.duration, n) as number[],
    entry: table.entry && readingsAt(table.entry, n),
    upper: table.upper && readingsAt(table.upper, n),
    truncation: table.truncation && readingsAt(table.truncation, n),
    cover: table.cover && readingsAt(table.cover, n),
    isDifference: table.isDifference?.[n] === 1,
    rate: table.rates?.[n],
    spell: n,
    count,
  };
}

function readingsAt(columns: ReadingColumns, n: number): number[] | undefined {
  const first = columns[0][n];
  if (first === LACKING) return undefined;
  return columns.length === 1 ? [first] : columns.map((column) => column[n]);
}

/** Some cases of a table. Each is made an object only while it is looked at. */
export class Cases {
  /** The sum of their counts. */
  readonly total: number;

  /** `counts` has an entry for each spell of the table. */
  constructor(
    readonly table: SpellTable,
    readonly spells: Int32Array,
    readonly counts: Float64Array,
  ) {
    let total = 0;
    for (let k = 0; k < spells.length; k++) total += counts[spells[k]];
    this.total = total;
  }

  get length(): number {
    return this.spells.length;
  }

  at(k: number): Counted {
    return caseAt(this.table, this.spells[k], this.counts[this.spells[k]]);
  }

  forEach(visit: (item: Counted) => void): void {
    for (let k = 0; k < this.length; k++) visit(this.at(k));
  }

  find(test: (item: Counted) => unknown): Counted | undefined {
    for (let k = 0; k < this.length; k++) if (test(this.at(k))) return this.at(k);
    return undefined;
  }

  filter(test: (item: Counted) => unknown): Cases {
    return new Cases(
      this.table,
      this.spells.filter((_, k) => test(this.at(k))),
      this.counts,
    );
  }

  /** Those that have an optional reading. */
  having(key: 'entry' | 'upper' | 'truncation'): Cases {
    const column = this.table[key]?.[0];
    return new Cases(
      this.table,
      column ? this.spells.filter((n) => column[n] !== LACKING) : NONE,
      this.counts,
    );
  }

  toArray(): Counted[] {
    return Array.from(this.spells, (_, k) => this.at(k));
  }

  /** The places here of the shortest and the longest on a clock, of those that were read. */
  extremes(clock: number): [shortest: number, longest: number] {
    const { spells } = this;
    const column = this.table.duration[clock];
    let shortest = 0;
    let longest = 0;
    let least = Infinity;
    let most = -Infinity;
    for (let k = 0; k < spells.length; k++) {
      const x = column[spells[k]];
      if (x < least) shortest = k;
      if (x > most) longest = k;
      least = x < least ? x : least;
      most = x > most ? x : most;
    }
    return [shortest, longest];
  }

  /** Those with each value of a column of states, in the order of the states, and with the censored first. */
  partedBy(key: 'from' | 'to'): Map<number, Cases> {
    const { spells, table } = this;
    const column = table[key];
    const sizes = new Int32Array(table.states - CENSORED);
    for (let k = 0; k < spells.length; k++) sizes[column[spells[k]] - CENSORED]++;
    const seen = [...sizes.keys()].filter((part) => sizes[part] > 0);
    if (seen.length === 1) return new Map([[seen[0] + CENSORED, this]]);
    const parts: Int32Array[] = [];
    for (const part of seen) parts[part] = new Int32Array(sizes[part]);
    for (let k = spells.length - 1; k >= 0; k--) {
      const part = column[spells[k]] - CENSORED;
      parts[part][--sizes[part]] = spells[k];
    }
    return new Map(seen.map((part) => [part + CENSORED, new Cases(table, parts[part], this.counts)]));
  }
}

export const NONE = /* @__PURE__ */ new Int32Array(0);
