// Spells, checked and counted. Those that are alike become one case, so that a resample is only a new set of counts.
import { unknownName } from '../base/checks.js';
import { show } from '../base/errors.js';
import { checkHeap } from '../base/heap.js';
import { type Histories, historiesOf, placeOf } from '../records/histories.js';
import type { Spell } from '../records/spells.js';
import { parseLimits } from '../reliability/limits.js';
import { Kinds, mix } from './alike.js';
import { type CheckedSpells, checkSpells } from './check-spells.js';
import { type CovariateColumn, type Groups, groupsOf, parseCovariates } from './covariates.js';
import { afterMinimalRepair, coverOf, type UnitRate, unitRates } from './earlier.js';
import { once } from './once.js';

/** Stands for the next state of a censored spell. */
export const CENSORED = -1;

/** Its readings are those of a `Spell`, with NaN on a clock that is unknown. */
export interface Case extends Pick<Spell, 'duration' | 'entry' | 'upper' | 'truncation'> {
  readonly from: number;
  readonly to: number;
  /** What was left of a warranty's limits when it started: a failure past these would not have been seen. */
  readonly cover?: readonly number[];
  /** Whether it starts at a reading, so that its own readings are differences of two rounded ones. */
  readonly isDifference?: boolean;
  readonly rate?: UnitRate;
  /** The first spell of its kind. */
  readonly spell: number;
}

/** A case with the number of its spells, each times its weight. */
export interface Counted extends Case {
  readonly count: number;
}

export interface Tally extends CheckedSpells {
  readonly cases: readonly Counted[];
  /** For each spell, its place among the cases. */
  readonly caseOf: Int32Array;
  /** For each clock, whether all durations are whole numbers. */
  readonly whole: readonly boolean[];
  /** Infinity on a clock that has none. */
  readonly limits?: readonly number[];
  readonly covariates: readonly CovariateColumn[];
  /** Each is worked out when first asked for. */
  histories(): Histories;
  groups(): Groups;
}

/**
 * What a fit keeps alive at its peak, as measured: for each spell, itself included; for each reading of a case; and for a
 * censored case in each transition that it might end in.
 */
const BYTES = { spell: 200, reading: 500, exit: 100 };

/** `options` are those of a fit, unchecked. */
export function tallySpells(value: unknown, options: Readonly<Record<string, unknown>> = {}): Tally {
  const records = checkSpells(value);
  const { spells, axes } = records;
  const limits =
    options.limits === undefined ? undefined : parseLimits(options.limits, 'options.limits', axes);
  const covariates = parseCovariates(options.covariates, spells);
  const histories = once(() => historiesOf(spells, axes.length, records));
  const given = { ...records, limits, covariates, histories, groups: once(() => groupsOf(covariates)) };
  const rates = options.usageRate === 'per-unit' && axes.length === 2 ? unitRates(records, histories()) : [];
  const { cases, caseOf } = findCases(given, rates);
  const whole = axes.map((_, u) => cases.every(({ duration }) => !(duration[u] % 1 > 0)));
  return { ...given, cases, caseOf, whole };
}

function findCases(
  records: Omit<Tally, 'cases' | 'caseOf' | 'whole'>,
  rates: readonly (UnitRate | undefined)[],
): Pick<Tally, 'cases' | 'caseOf'> {
  const { states, axes, repair, cumulative, limits, histories } = records;
  const spells = repair ? afterMinimalRepair(records.spells, histories()) : records.spells;
  const columns = records.covariates.map(({ values }) => values);
  const jumpsBefore = cumulative === 'from-zero' && !repair ? histories().jumpsBefore : undefined;
  const [fromIndex, toIndex] = [stateFinder(states, 'from'), stateFinder(states, 'to')];
  const kinds = new Kinds<Case & { count: number }>(
    spells.length,
    (a, b) => areAlike(a, b) && columns.every((column) => column[a.spell] === column[b.spell]),
  );
  const cases = kinds.firsts;
  const caseOf = new Int32Array(spells.length);
  let nextHeapCheck = 4096;
  for (let n = 0; n < spells.length; n++) {
    const { from, to, duration, entry, upper, truncation, count = 1, weight = 1 } = spells[n];
    const item = {
      from: fromIndex(from, n),
      to: to === null ? CENSORED : toIndex(to, n),
      duration,
      entry,
      upper,
      truncation,
      cover: limits && coverOf(n, limits, records, histories()),
      isDifference: jumpsBefore ? jumpsBefore[n] > 0 : cumulative === 'from-first-row',
      rate: n < rates.length ? rates[n] : undefined,
      spell: n,
      count: 0,
    };
    let hash = hashOf(item);
    for (let j = 0; j < columns.length; j++) hash = mix(hash, columns[j][n]);
    caseOf[n] = kinds.numberOf(item, hash);
    cases[caseOf[n]].count += count * weight;
    if (cases.length < nextHeapCheck) continue;
    nextHeapCheck *= 2;
    // Once a fair share has been seen, the spells to come are taken to differ as often as those so far.
    const growth = n < spells.length / 8 ? 1 : spells.length / (n + 1);
    const bytes = growth * cases.length * bytesOfCase(cases, axes.length);
    checkHeap(BYTES.spell * spells.length + bytes, `Fitting ${spells.length} spells`);
  }
  return { cases, caseOf };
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

function hashOf({ from, to, duration, entry, upper, truncation, cover, rate }: Case): number {
  let hash = mixAll((from << 16) ^ to, duration);
  if (entry) hash = mixAll(hash, entry);
  if (upper) hash = mixAll(hash, upper);
  if (truncation) hash = mixAll(hash, truncation);
  if (cover) hash = mixAll(hash, cover);
  return rate ? mixAll(hash, rate.totals) : hash;
}

function mixAll(hash: number, readings: readonly number[]): number {
  for (let u = 0; u < readings.length; u++) hash = mix(hash, readings[u] || 0);
  return hash;
}

function areAlike(a: Case, b: Case): boolean {
  return (
    a.from === b.from &&
    a.to === b.to &&
    a.isDifference === b.isDifference &&
    a.rate === b.rate &&
    areEqual(a.duration, b.duration) &&
    areEqual(a.entry, b.entry) &&
    areEqual(a.upper, b.upper) &&
    areEqual(a.truncation, b.truncation) &&
    areEqual(a.cover, b.cover)
  );
}

function areEqual(a: readonly number[] | undefined, b: readonly number[] | undefined): boolean {
  return a === b || (a !== undefined && b !== undefined && a.every((x, u) => Object.is(x + 0, b[u] + 0)));
}

/** On average, over a few hundred of them. */
function bytesOfCase(cases: readonly Case[], clocks: number): number {
  const some = Array.from({ length: 256 }, (_, k) => cases[Math.floor((k * cases.length) / 256)]);
  const exits = groupBy(some, ({ from }) => from);
  let bytes = 0;
  for (const own of exits.values()) {
    const count = new Set(own.map(({ to }) => to)).size - 1;
    for (const { to, entry, upper } of own) {
      bytes += BYTES.reading * clocks * (entry || upper ? 2 : 1);
      if (to === CENSORED && count > 1) bytes += BYTES.exit * count;
    }
  }
  return bytes / some.length;
}

/** The cases that occur, where each spell has its count in `counts`; by default its own. */
export function countCases({ cases, caseOf, spells }: Tally, counts?: ArrayLike<number>): readonly Counted[] {
  if (!counts) return cases;
  const totals = new Float64Array(cases.length);
  caseOf.forEach((place, n) => (totals[place] += counts[n] * (spells[n].weight ?? 1)));
  const counted: Counted[] = [];
  cases.forEach((item, n) => {
    if (totals[n] > 0) counted.push({ ...item, count: totals[n] });
  });
  return counted;
}

export function totalCount(items: readonly Pick<Spell, 'count' | 'weight'>[]): number {
  let sum = 0;
  for (const { count = 1, weight = 1 } of items) sum += count * weight;
  return sum;
}

/** The spells in one state. */
export interface Departures {
  readonly from: number;
  /** Each next state that was seen, in the order of the states. */
  readonly exits: readonly { readonly to: number; readonly cases: readonly Counted[] }[];
  readonly censored: readonly Counted[];
  /** Those of all the above that entered late, and those that are truncated on the right. */
  readonly late: readonly Counted[];
  readonly truncated: readonly Counted[];
}

/** For each state that has spells, in order. */
export function departures(cases: readonly Counted[]): Departures[] {
  const states: { ends: Counted[][]; late: Counted[]; truncated: Counted[] }[] = [];
  for (const item of cases) {
    const state = (states[item.from] ??= { ends: [], late: [], truncated: [] });
    (state.ends[item.to - CENSORED] ??= []).push(item);
    if (item.entry) state.late.push(item);
    if (item.truncation) state.truncated.push(item);
  }
  // The arrays have holes, which `flatMap` passes over.
  return states.flatMap(({ ends: [censored = [], ...ends], late, truncated }, from) => {
    const exits = ends.flatMap((own, to) => (own ? [{ to, cases: own }] : []));
    return { from, exits, censored, late, truncated };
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
