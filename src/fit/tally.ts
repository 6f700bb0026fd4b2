// Spells, checked and counted. Those that are alike become one case, so that a resample is only a new set of counts.
import { checkNumber, checkRecord, unknownName } from '../base/checks.js';
import { show, unexpected } from '../base/errors.js';
import { parseAxes, parseStates } from '../chain/model/model.js';
import type { Spell } from '../records/spells.js';

/** Stands for the next state of a censored spell. */
export const CENSORED = -1;

export interface Case {
  readonly from: number;
  readonly to: number;
  readonly duration: readonly number[];
  /** The first spell of its kind. */
  readonly spell: number;
}

/** A case with the number of its spells. */
export interface Counted extends Case {
  readonly count: number;
}

export interface Tally {
  readonly states: readonly string[];
  readonly axes: readonly string[];
  readonly spells: readonly Spell[];
  readonly cases: readonly Case[];
  /** For each spell, its place among the cases. */
  readonly caseOf: Int32Array;
  /** For each clock, whether all durations are whole numbers. */
  readonly whole: readonly boolean[];
}

const SPELL_KEYS = ['from', 'to', 'duration', 'unit', 'line'];

export function tallySpells(value: unknown): Tally {
  if (Array.isArray(value)) {
    throw unexpected('The first argument', value, '{ states, axes, spells }, as readSpells gives');
  }
  const fields = checkRecord(value, 'The first argument', ['states', 'axes', 'spells', 'warnings', 'repair']);
  const states = parseStates(fields.states);
  const axes = parseAxes(fields.axes).map(({ name }) => name);
  const spells = fields.spells as readonly Spell[];
  if (!Array.isArray(fields.spells) || spells.length === 0) {
    throw unexpected('spells', spells, 'an array of one spell or more', 'INVALID_DATA');
  }
  const indices = new Map(states.map((name, i) => [name, i]));
  const indexOf = (name: string, place: string, key: string): number => {
    const index = indices.get(name);
    if (index === undefined) throw unknownName(`${place}.${key}`, 'state', name, states);
    return index;
  };

  const cases: Case[] = [];
  const places = new Map<string, number>();
  const caseOf = new Int32Array(spells.length);
  for (let n = 0; n < spells.length; n++) {
    const place = `spells[${n}]`;
    const { duration, ...spell } = checkSpell(spells[n], place, axes.length);
    const from = indexOf(spell.from, place, 'from');
    const to = spell.to === null ? CENSORED : indexOf(spell.to, place, 'to');
    const key = `${from} ${to} ${duration.join(' ')}`;
    caseOf[n] = places.get(key) ?? cases.length;
    if (caseOf[n] === cases.length) places.set(key, cases.push({ from, to, duration, spell: n }) - 1);
  }
  const whole = axes.map((_, u) => cases.every(({ duration }) => Number.isInteger(duration[u])));
  return { states, axes, spells, cases, caseOf, whole };
}

function checkSpell(spell: Spell, place: string, axes: number): Spell {
  const { to, duration, unit } = checkRecord(spell, place, SPELL_KEYS, 'INVALID_DATA');
  if (to === undefined) throw unexpected(`${place}.to`, to, 'a state, or null if censored', 'INVALID_DATA');
  if (unit !== undefined && typeof unit !== 'string') {
    throw unexpected(`${place}.unit`, unit, 'a string', 'INVALID_DATA');
  }
  if (!Array.isArray(duration) || duration.length !== axes) {
    throw unexpected(
      `${place}.duration`,
      duration,
      `an array of ${axes}, a number for each clock`,
      'SHAPE_MISMATCH',
    );
  }
  for (let u = 0; u < axes; u++) {
    checkNumber(duration[u], `${place}.duration[${u}]`, 'a number, 0 or more', (x) => x >= 0, 'INVALID_DATA');
  }
  return spell;
}

/** The cases of the listed spells, which may repeat; by default of all. */
export function countCases({ cases, caseOf }: Tally, spells: Iterable<number> = caseOf.keys()): Counted[] {
  const counts = new Int32Array(cases.length);
  for (const spell of spells) counts[caseOf[spell]]++;
  const counted: Counted[] = [];
  cases.forEach(({ from, to, duration, spell }, n) => {
    if (counts[n] > 0) counted.push({ from, to, duration, spell, count: counts[n] });
  });
  return counted;
}

export function totalCount(cases: readonly Counted[]): number {
  return cases.reduce((sum, { count }) => sum + count, 0);
}

/** The spells in one state. */
export interface Departures {
  readonly from: number;
  /** Each next state that was seen, in the order of the states. */
  readonly exits: readonly { readonly to: number; readonly cases: readonly Counted[] }[];
  readonly censored: readonly Counted[];
}

/** For each state that has spells, in order. */
export function departures(cases: readonly Counted[]): Departures[] {
  return inOrder(groupBy(cases, ({ from }) => from)).map(([from, own]) => {
    const groups = groupBy(own, ({ to }) => to);
    const exits = inOrder(groups).flatMap(([to, group]) => (to === CENSORED ? [] : [{ to, cases: group }]));
    return { from, exits, censored: groups.get(CENSORED) ?? [] };
  });
}

export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

export function inOrder<T>(groups: Map<number, T>): [number, T][] {
  return [...groups].sort(([a], [b]) => a - b);
}

/** A spell as a message names it. */
export function showSpell({ spells }: Tally, { spell, to, duration }: Case): string {
  const { line } = spells[spell];
  const place = line === undefined ? `spells[${spell}]` : `The spell on line ${line}`;
  return `${place}, ${to === CENSORED ? 'censored at' : 'of duration'} ${show(duration.length > 1 ? duration : duration[0])},`;
}
