// Spells, checked and counted. Those that are alike become one case, so that a resample is only a new set of counts.
import { show } from '../base/errors.js';
import { checkHeap } from '../base/heap.js';
import { type Histories, historiesOf, placeOf } from '../records/histories.js';
import type { Spell } from '../records/spells.js';
import { parseLimits } from '../reliability/limits.js';
import { firstsAlike } from './alike.js';
import { type CheckedSpells, checkSpells } from './check-spells.js';
import { type CovariateColumn, type Groups, groupsOf, parseCovariates } from './covariates.js';
import { unitRates } from './earlier.js';
import { once } from './once.js';
import {
  type Case,
  Cases,
  CENSORED,
  type Counted,
  type SpellTable,
  tableOf,
  tellingColumns,
} from './table.js';

export { CENSORED, type Counted };

export interface SpellTally extends CheckedSpells {
  readonly table: SpellTable;
  /** For each clock, whether all durations are whole numbers. */
  readonly whole: readonly boolean[];
  /** Infinity on a clock that has none. */
  readonly limits?: readonly number[];
  readonly covariates: readonly CovariateColumn[];
  /** The cases that occur, where each spell has its count in `counts`; by default its own. */
  cases(counts?: ArrayLike<number>): Cases;
  /** Each is worked out when first asked for. */
  histories(): Histories;
  groups(): Groups;
}

/** What a fit may keep in the heap, as measured: for each spell, itself included; for each reading of a case; and for each open exit. */
const BYTES = { spell: 200, reading: 500, exit: 100 };

/** `options` are those of a fit, unchecked. */
export function tallySpells(value: unknown, options: Readonly<Record<string, unknown>> = {}): SpellTally {
  const records = checkSpells(value);
  const { spells, axes } = records;
  const limits =
    options.limits === undefined ? undefined : parseLimits(options.limits, 'options.limits', axes);
  const covariates = parseCovariates(options.covariates, spells);
  const histories = once(() => historiesOf(spells, axes.length, records));
  const rates =
    (options.usageRate === 'per-unit' || records.repair) && axes.length === 2
      ? unitRates(records, histories())
      : undefined;
  const table = tableOf(records, histories, limits, rates);
  const firsts = once(() =>
    firstsAlike([...tellingColumns(table), ...covariates.map(({ values }) => values)], spells.length),
  );
  const own = once(() => {
    const cases = merged(table, firsts(), table.counts);
    const readings =
      axes.length * (cases.length + cases.having('entry').length + cases.having('upper').length);
    const bytes = BYTES.spell * spells.length + BYTES.reading * readings + BYTES.exit * openExits(cases);
    checkHeap(bytes, `Fitting ${spells.length} spells`);
    return cases;
  });
  return {
    ...records,
    table,
    whole: table.duration.map((column) => column.every((x) => !(x > Math.floor(x)))),
    limits,
    covariates,
    cases: (counts) =>
      counts
        ? merged(
            table,
            firsts(),
            Float64Array.from(counts, (count, n) => count * (spells[n].weight ?? 1)),
          )
        : own(),
    histories,
    groups: once(() => groupsOf(covariates)),
  };
}

/** The censored cases, each times the number of its state's exits where it has several. */
function openExits(cases: Cases): number {
  let count = 0;
  for (const own of cases.table.states > 1 ? cases.partedBy('from').values() : []) {
    const ends = own.partedBy('to');
    if (ends.size > 2) count += (ends.get(CENSORED)?.length ?? 0) * (ends.size - 1);
  }
  return count;
}

function merged(table: SpellTable, firsts: Int32Array, counts: Float64Array): Cases {
  const totals = new Float64Array(firsts.length);
  for (let n = 0; n < firsts.length; n++) totals[firsts[n]] += counts[n];
  const spells = new Int32Array(firsts.length);
  let length = 0;
  for (let n = 0; n < firsts.length; n++) if (totals[n] > 0) spells[length++] = n;
  return new Cases(table, spells.subarray(0, length), totals);
}

/** As objects, for an estimate that rounds them to a grid. */
export function countCases(tally: SpellTally): Counted[] {
  return tally.cases().toArray();
}

export function totalCount(items: readonly Pick<Spell, 'count' | 'weight'>[]): number {
  let sum = 0;
  for (const { count = 1, weight = 1 } of items) sum += count * weight;
  return sum;
}

/** The spells in one state. */
export interface Departures<List = readonly Counted[]> {
  readonly from: number;
  /** Each next state that was seen, in the order of the states. */
  readonly exits: readonly { readonly to: number; readonly cases: List }[];
  readonly censored: List;
  /** Those of all the above that entered late. */
  readonly late: List;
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
  return exits.flatMap(({ cases }) => cases).concat(censored);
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
export function showSpell({ spells }: SpellTally, { spell, to, duration, upper }: Case): string {
  const readings = (list: readonly number[]): string =>
    show(list.length > 1 ? list : list[0]).replaceAll('NaN', 'unknown');
  const kind = to === CENSORED ? 'censored at' : upper ? 'which ended between' : 'of duration';
  return `${placeOf(spells[spell], spell)}, ${kind} ${readings(duration)}${upper ? ` and ${readings(upper)}` : ''},`;
}
