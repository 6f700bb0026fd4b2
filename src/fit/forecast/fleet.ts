// The units of a fleet, from a list or from the running spells of some records.
import { checkInteger, checkNumber, checkRecord } from '../../base/checks.js';
import { MarkovRenewalError, show, unexpected } from '../../base/errors.js';
import { type Initial, parseInitial } from '../../chain/model/model.js';
import { type ChainParts, pointMass, stateIndex } from '../../chain/model/parts.js';
import { checkSpell } from '../../records/check-spell.js';
import type { Spell } from '../../records/spells.js';
import { perAxis } from '../../reliability/limits.js';
import { atOwnRate } from './unread.js';
import { at, counted, type Terms, type Unit } from './unit.js';

/** A number for each clock, or `null` where it is not known. On one clock a bare number will do. */
type Readings = number | readonly (number | null)[];

/** So many like units of a fleet. */
export interface FleetUnits {
  readonly count: number;
  /** The state that they are in, or for new units `{ state: probability }`. By default, the model's. */
  readonly initial?: Initial;
  /** How long they have been in that state. By default they have just entered it. */
  readonly elapsed?: Readings;
  /** The readings since their start, which the limits apply to. By default `elapsed`. */
  readonly used?: Readings;
  /** For units still to be sold, the wait on the first clock before they start. */
  readonly startsIn?: number;
}

export interface Fleet {
  readonly units: readonly Unit[];
  readonly warnings: readonly string[];
}

/** Readings this close, relatively, differ by rounding alone. */
const ROUNDING = 1e-12;

export function fleetOfList(parts: ChainParts, list: readonly unknown[], { repair }: Terms): Fleet {
  const starts = new Map<string | undefined, readonly number[]>();
  const zeros = parts.axes.map(() => 0);
  let renewed = 0;
  const units = Array.from(list, (item, n): Unit => {
    const place = `fleet[${n}]`;
    const given = checkRecord(item, place, ['count', 'initial', 'elapsed', 'used', 'startsIn']);
    const count = checkInteger(given.count, `${place}.count`);
    const wait = checkNumber(given.startsIn ?? 0, `${place}.startsIn`, 'a number, 0 or more', (t) => t >= 0);
    const key = JSON.stringify(given.initial);
    const initial = starts.get(key) ?? at(place, () => parseInitial(parts, given.initial));
    starts.set(key, initial);
    const elapsed = given.elapsed === undefined ? zeros : readings(parts, given.elapsed, `${place}.elapsed`);
    if (elapsed.some((x) => x > 0) && !initial.includes(1)) {
      throw unexpected(
        `${place}.initial`,
        given.initial,
        'the one state that the units are in, as they have elapsed',
      );
    }
    if (given.used === undefined) return { count, initial, before: zeros, elapsed, wait, place };

    const used = readings(parts, given.used, `${place}.used`);
    if (used.some((x, u) => x < elapsed[u] * (1 - ROUNDING))) {
      throw unexpected(`${place}.used`, given.used, `no less than elapsed, ${show(given.elapsed)}`);
    }
    if (given.elapsed === undefined && used[0] > 0) renewed += count;
    return { count, initial, wait, place, ...splitReadings(parts, used, elapsed) };
  });
  const warning = `${counted(renewed, 'unit')} with \`used\` and no \`elapsed\` are taken to have just been renewed; for a unit on its first life, give its readings as \`elapsed\`.`;
  return { units, warnings: renewed > 0 && repair !== 'minimal' ? [warning] : [] };
}

function readings({ axes, continuous }: ChainParts, value: unknown, place: string): number[] {
  const list = perAxis(typeof value === 'number' ? [value] : value, place, axes.length, 'a reading');
  return list.map((x, u) => {
    if (x === null && u > 0) return NaN;
    const kind = continuous[u] ? 'a number' : 'a whole number';
    const expected = `${kind}, 0 or more${u > 0 ? ', or null' : ': the first clock is the calendar, and must be known'}`;
    return checkNumber(
      x,
      `${place}[${u}]`,
      expected,
      (t) => t >= 0 && (continuous[u] || Number.isInteger(t)),
    );
  });
}

/** Where `used` is known and `elapsed` is not, the usage is shared out in proportion to the first clock. */
function splitReadings(
  { continuous }: ChainParts,
  used: readonly number[],
  given: readonly number[],
): Pick<Unit, 'before' | 'elapsed'> {
  const isFirst = used[0] <= given[0] * (1 + ROUNDING);
  const elapsed = given.map((x, u) => {
    if (!Number.isNaN(x)) return x;
    const share = isFirst ? used[u] : (used[u] * given[0]) / used[0];
    return continuous[u] ? share : Math.round(share);
  });
  const before = used.map((x, u) => (isFirst && Number.isNaN(x) ? 0 : Math.max(x - elapsed[u], 0)));
  return { before, elapsed };
}

/** The units whose last spell is still running. A spell that names no unit is one by itself, or `count` of them. */
export function fleetOfSpells(
  parts: ChainParts,
  records: Readonly<Record<string, unknown>>,
  terms: Terms,
): Fleet {
  const { axes, spells } = records;
  if (!Array.isArray(axes) || !Array.isArray(spells)) {
    throw unexpected('fleet', records, 'the result of readSpells, or a list of { count, elapsed, … }');
  }
  const warnings: string[] = [];
  const columns = matchClocks(parts, axes, warnings);
  const onModel = (list: readonly number[]): number[] => columns.map((column) => list[column] ?? NaN);
  const checked = Array.from(spells, (spell, n) => checkSpell(spell, `fleet.spells[${n}]`, axes.length));
  // Records that name no states have a name of their own for the only one.
  const isPlain = parts.states.length === 1 && checked.every(({ from }) => from === checked[0].from);
  const starts = parts.states.map((_, i) => pointMass(parts, i));
  const zeros = parts.axes.map(() => 0);
  const goesOn = new Set(parts.transitions.map(({ from }) => parts.states[from]));

  const units: Unit[] = [];
  let [ended, vague] = [0, 0];
  for (const history of histories(checked)) {
    const n = history[history.length - 1];
    const { from, to, duration, count = 1, line } = checked[n];
    if (to !== null) {
      if (isPlain ? to === from : goesOn.has(to)) ended += checked[n].unit === undefined ? count : 1;
      continue;
    }
    const place = line === undefined ? `fleet.spells[${n}]` : `The spell on line ${line}`;
    const earlier = history.slice(0, -1).map((k) => checked[k]);
    if (earlier.some(({ upper }) => upper)) vague += count;
    // Under minimal repair a spell's duration is the unit's age, and any of its readings shows its rate of use.
    const isPatched = records.repair === 'minimal';
    const now = isPatched
      ? atOwnRate(
          onModel(duration),
          earlier.map((spell) => onModel(spell.duration)),
        )
      : onModel(duration);
    const elapsed = at(place, () =>
      readings(
        parts,
        now.map((x) => (Number.isNaN(x) ? null : x)),
        'duration',
      ),
    );
    const before = earlier.length > 0 && !isPatched ? onModel(readingsAfter(earlier)) : zeros;
    if (Number.isNaN(before[0]))
      throw unexpected(place, null, 'after spells that are all known on the first clock');
    const initial = starts[isPlain ? 0 : stateIndex(parts.states, from, place)];
    units.push({ count, initial, before, elapsed, wait: 0, place });
  }
  if (units.length === 0) {
    throw new MarkovRenewalError(
      'INVALID_DATA',
      'fleet has no spell that is still running, but those are its units; give the units in the field as a list.',
    );
  }
  if (ended > 0 && terms.repair !== 'none') {
    warnings.push(
      checked.some(({ unit }) => unit !== undefined)
        ? `${counted(ended, 'unit')} whose records end on a jump are taken to have left the fleet.`
        : `The records name no units, so each running spell is taken for a unit's first, and the ${counted(ended, 'finished spell')} for units that have left the fleet; if those were repaired, read the records with \`unit\`, or give the fleet as a list.`,
    );
  }
  if (vague > 0 && terms.limits.some(Number.isFinite)) {
    warnings.push(
      `${counted(vague, 'unit')} had an earlier spell that ended between two readings; it counts towards the limits at the lower one.`,
    );
  }
  return { units, warnings };
}

/** For each clock of the model, its index in the records: by name, or else by position. One that they lack is −1. */
function matchClocks({ axes }: ChainParts, names: readonly unknown[], warnings: string[]): number[] {
  const wanted = axes.map(({ name }) => name);
  const columns = wanted.map((name) => names.indexOf(name));
  const found = columns.filter((column) => column >= 0).length;
  if (columns[0] >= 0 && found === Math.min(wanted.length, names.length)) return columns;
  if (names.length !== wanted.length || columns.some((column, u) => column >= 0 && column !== u)) {
    throw unexpected('fleet.axes', names, `the model's clocks, ${show(wanted)}`, 'SHAPE_MISMATCH');
  }
  warnings.push(
    `The records' clocks ${show(names)} are taken for the model's ${show(wanted)}, in the same units.`,
  );
  return [...wanted.keys()];
}

/** For each unit, the indices of its spells. */
function histories(spells: readonly Spell[]): Iterable<number[]> {
  const byUnit = new Map<string | number, number[]>();
  spells.forEach(({ unit }, n) => {
    if (!byUnit.get(unit ?? n)?.push(n)) byUnit.set(unit ?? n, [n]);
  });
  return byUnit.values();
}

/** A unit's readings at the end of these, its first spells. */
function readingsAfter(spells: readonly Spell[]): number[] {
  return spells[0].duration.map((_, u) =>
    spells.reduce(
      (total, { duration, entry, count = 1 }) => total + count * (duration[u] - (entry?.[u] ?? 0)),
      spells[0].entry?.[u] ?? 0,
    ),
  );
}
