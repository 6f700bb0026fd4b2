// Spells, checked and counted. Those that are alike become one case, so that a resample is only a new set of counts.
import { checkChoice, checkRecord, unknownName } from '../base/checks.js';
import { show, unexpected } from '../base/errors.js';
import { checkHeap } from '../base/heap.js';
import { parseAxes, parseStates } from '../chain/model/model.js';
import { checkSpell } from '../records/check-spell.js';
import type { Spell } from '../records/spells.js';
import { parseLimits } from '../reliability/limits.js';
import { findCovers, placeOf, withRatesKept } from './histories.js';

/** Stands for the next state of a censored spell. */
export const CENSORED = -1;

/** Its readings are those of a `Spell`, with NaN on a clock that is unknown. */
export interface Case extends Pick<Spell, 'duration' | 'entry' | 'upper'> {
  readonly from: number;
  readonly to: number;
  /** What was left of a warranty's limits when it started: a failure past these would not have been seen. */
  readonly cover?: readonly number[];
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
  /** Infinity on a clock that has none. */
  readonly limits?: readonly number[];
  readonly repair?: 'minimal';
  readonly absorbing: readonly string[];
  /** Those of `readSpells`. */
  readonly warnings: readonly string[];
}

/**
 * What a fit keeps alive at its peak, as measured: for each spell, itself included; for each reading of a case; and for a
 * censored case in each transition that it might end in.
 */
const BYTES = { spell: 200, reading: 500, exit: 100 };

/** `givenLimits` is the option of a fit, unchecked. */
export function tallySpells(value: unknown, givenLimits?: unknown): Tally {
  const { states, axes, spells, repair, absorbing, warnings } = checkSpells(value);
  const limits =
    givenLimits === undefined ? undefined : parseLimits(givenLimits, 'options.limits', axes.length);
  const indices = new Map(states.map((name, i) => [name, i]));
  const indexOf = (name: string, n: number, key: string): number => {
    const index = indices.get(name);
    if (index === undefined) throw unknownName(`spells[${n}].${key}`, 'state', name, states);
    return index;
  };
  const completed = repair && axes.length > 1 ? withRatesKept(spells) : spells;
  const covers = limits && findCovers(completed, limits, axes, repair !== undefined);

  const cases: Case[] = [];
  const byTransition = new Map<number, Map<number | string, number>>();
  const caseOf = new Int32Array(spells.length);
  const exits = states.map(() => 0);
  let bytes = 0;
  completed.forEach(({ from: state, to: next, duration, entry, upper }, n) => {
    const from = indexOf(state, n, 'from');
    const to = next === null ? CENSORED : indexOf(next, n, 'to');
    const cover = covers?.[n];
    const transition = from * (states.length + 1) + to;
    let places = byTransition.get(transition);
    if (!places) {
      byTransition.set(transition, (places = new Map()));
      if (to !== CENSORED) exits[from]++;
    }
    // Writing a number out takes longer than all the rest.
    const isPlain = duration.length === 1 && !entry && !upper && cover === limits;
    const key = isPlain ? duration[0] : [duration, entry, upper, cover].join(' ');
    caseOf[n] = places.get(key) ?? cases.length;
    if (caseOf[n] < cases.length) return;
    places.set(key, cases.push({ from, to, duration, entry, upper, cover, spell: n }) - 1);
    bytes += BYTES.reading * axes.length * (entry || upper ? 2 : 1);
    if (to === CENSORED && exits[from] > 1) bytes += BYTES.exit * exits[from];
    if (cases.length % 4096 > 0) return;
    // Once a fair share has been seen, the spells to come are taken to differ as often as those so far.
    const growth = n < spells.length / 4 ? 1 : spells.length / (n + 1);
    checkHeap(BYTES.spell * spells.length + growth * bytes, `Fitting ${spells.length} spells`);
  });
  const whole = axes.map((_, u) => spells.every(({ duration }) => !(duration[u] % 1 > 0)));
  return { states, axes, spells, cases, caseOf, whole, limits, repair, absorbing, warnings };
}

function checkSpells(
  value: unknown,
): Pick<Tally, 'states' | 'axes' | 'spells' | 'repair' | 'absorbing' | 'warnings'> {
  if (Array.isArray(value)) {
    throw unexpected('The first argument', value, '{ states, axes, spells }, as readSpells gives');
  }
  const fields = checkRecord(value, 'The first argument', [
    'states',
    'axes',
    'spells',
    'repair',
    'absorbing',
    'warnings',
  ]);
  const { spells, repair, absorbing = [], warnings = [] } = fields;
  const states = parseStates(fields.states);
  const axes = parseAxes(fields.axes).map(({ name }) => name);
  if (!Array.isArray(spells) || spells.length === 0) {
    throw unexpected('spells', spells, 'an array of one spell or more', 'INVALID_DATA');
  }
  if (!Array.isArray(warnings) || !warnings.every((sentence) => typeof sentence === 'string')) {
    throw unexpected('warnings', warnings, 'an array of sentences', 'INVALID_DATA');
  }
  if (!Array.isArray(absorbing) || !absorbing.every((state) => states.includes(state))) {
    throw unexpected('absorbing', absorbing, 'an array of some of the states', 'INVALID_DATA');
  }
  return {
    states,
    axes,
    spells: Array.from(spells, (spell, n) => checkSpell(spell, `spells[${n}]`, axes.length)),
    repair: repair === undefined ? undefined : checkChoice(repair, 'repair', ['minimal'] as const),
    absorbing,
    warnings,
  };
}

/** The cases that occur, where each spell has its count in `counts`; by default its own. */
export function countCases({ cases, caseOf, spells }: Tally, counts?: ArrayLike<number>): Counted[] {
  const totals = new Float64Array(cases.length);
  caseOf.forEach((place, n) => (totals[place] += counts ? counts[n] : (spells[n].count ?? 1)));
  const counted: Counted[] = [];
  cases.forEach(({ from, to, duration, entry, upper, cover, spell }, n) => {
    if (totals[n] > 0) counted.push({ from, to, duration, entry, upper, cover, spell, count: totals[n] });
  });
  return counted;
}

export function totalCount(items: readonly { readonly count?: number }[]): number {
  return items.reduce((sum, { count = 1 }) => sum + count, 0);
}

/** The spells in one state. */
export interface Departures {
  readonly from: number;
  /** Each next state that was seen, in the order of the states. */
  readonly exits: readonly { readonly to: number; readonly cases: readonly Counted[] }[];
  readonly censored: readonly Counted[];
  /** Those of all the above that entered late. */
  readonly late: readonly Counted[];
}

/** For each state that has spells, in order. */
export function departures(cases: readonly Counted[]): Departures[] {
  return inOrder(groupBy(cases, ({ from }) => from)).map(([from, own]) => {
    const groups = groupBy(own, ({ to }) => to);
    const exits = inOrder(groups).flatMap(([to, group]) => (to === CENSORED ? [] : [{ to, cases: group }]));
    return { from, exits, censored: groups.get(CENSORED) ?? [], late: own.filter(({ entry }) => entry) };
  });
}

export function casesOf({ exits, censored }: Departures): Counted[] {
  return joined([...exits.map(({ cases }) => cases), censored]);
}

/** Like `flat`, which takes many times as long over long lists. */
export function joined<T>(lists: readonly (readonly T[])[]): T[] {
  const all: T[] = [];
  for (const list of lists) for (const item of list) all.push(item);
  return all;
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
export function showSpell({ spells }: Tally, { spell, to, duration, upper }: Case): string {
  const readings = (list: readonly number[]): string =>
    show(list.length > 1 ? list : list[0]).replaceAll('NaN', 'unknown');
  const kind = to === CENSORED ? 'censored at' : upper ? 'which ended between' : 'of duration';
  return `${placeOf(spells[spell], spell)}, ${kind} ${readings(duration)}${upper ? ` and ${readings(upper)}` : ''},`;
}
