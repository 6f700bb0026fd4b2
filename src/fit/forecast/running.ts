// The units of a fleet that some records show to be still running.
import { MarkovRenewalError, show, unexpected } from '../../base/errors.js';
import { type ChainParts, pointMass, stateIndex } from '../../chain/model/parts.js';
import { checkSpell } from '../../records/check-spell.js';
import type { Spell } from '../../records/spells.js';
import { groupBy, totalCount } from '../tally.js';
import { at, checkReadings, counted, type Fleet, type Terms, type Unit } from './unit.js';
import { atOwnRate } from './unread.js';

/** The units whose last spell is still running. A spell that names no unit is one by itself, or `count` of them. */
export function runningUnits(
  parts: ChainParts,
  records: Readonly<Record<string, unknown>>,
  name: string,
  terms: Terms,
): Fleet {
  const { axes, spells } = records;
  if (!Array.isArray(axes) || !Array.isArray(spells)) {
    throw unexpected(name, records, 'the result of readSpells, or a list of { count, elapsed, … }');
  }
  const warnings: string[] = [];
  const columns = matchClocks(parts, axes, warnings);
  const onModel = (list: readonly number[]): number[] => columns.map((column) => list[column] ?? NaN);
  const checked = Array.from(spells, (spell, n) => checkSpell(spell, `${name}.spells[${n}]`, axes.length));
  const halves = halfUnits(checked, onModel, terms);
  if (halves.some((half) => half > 0)) {
    warnings.push(
      `The records' readings are taken to be rounded down, as the fit's were, so ${show(halves)} is added to those of each spell.`,
    );
  }
  // Records that name no states have a name of their own for the only one.
  const isPlain = parts.states.length === 1 && checked.every(({ from }) => from === checked[0].from);
  const starts = parts.states.map((_, i) => pointMass(parts, i));
  const goesOn = new Set(parts.transitions.map(({ from }) => parts.states[from]));

  const units: Unit[] = [];
  let [ended, vague] = [0, 0];
  for (const history of groupBy(checked.keys(), (n) => checked[n].unit ?? n).values()) {
    const n = history[history.length - 1];
    const { from, to, count = 1, line } = checked[n];
    if (to !== null) {
      if (isPlain ? to === from : goesOn.has(to)) ended += checked[n].unit === undefined ? count : 1;
      continue;
    }
    const place = line === undefined ? `${name}.spells[${n}]` : `The spell on line ${line}`;
    if (history.some((k) => checked[k].upper)) vague += count;
    const [before, now] = readingsOf(
      history.map((k) => checked[k]),
      records.repair === 'minimal',
      (readings, times = 1) => onModel(readings).map((x, u) => x + times * halves[u]),
    );
    const elapsed = at(place, () =>
      checkReadings(
        parts,
        now.map((x) => (Number.isNaN(x) ? null : x)),
        'duration',
      ),
    );
    if (Number.isNaN(before[0])) {
      throw new MarkovRenewalError(
        'INVALID_DATA',
        `${place} follows one that is unknown on the first clock, but that is the calendar, and must be known.`,
      );
    }
    const initial = starts[isPlain ? 0 : stateIndex(parts.states, from, place)];
    units.push({ count, initial, before, elapsed, wait: 0, place });
  }
  if (units.length === 0) {
    throw new MarkovRenewalError(
      'INVALID_DATA',
      `${name} has no spell that is still running, but those are its units; give the units in the field as a list.`,
    );
  }
  if (ended > 0 && terms.repair !== 'none') {
    warnings.push(
      checked.some(({ unit }) => unit !== undefined)
        ? `The forecast leaves out ${counted(ended, 'unit')} whose records end on a jump; add a running spell for any that is still in service.`
        : `The records name no units, so each running spell is taken for a unit's first, and the ${counted(ended, 'finished spell')} for units that have left the fleet; if those were repaired, name each one's unit with options.unit, so that they stay in it.`,
    );
  }
  const first = parts.states.find(
    (state, i) =>
      parts.initial[i] > 0 &&
      !parts.transitions.some(({ to }) => to === i) &&
      !checked.some(({ from }) => from === state),
  );
  if (first !== undefined && !isPlain) {
    warnings.push(
      `The model's units start in ${show(first)}, but no spell of the records is in that state; if it stands for a first life, read them with options.start, as for the fit.`,
    );
  }
  if (vague > 0 && terms.limits.some(Number.isFinite)) {
    warnings.push(
      `For ${counted(vague, 'unit')} an earlier spell ended between two readings; it counts towards the limits at the lower one.`,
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
    throw unexpected(
      "The records' list of clocks",
      names,
      `the model's clocks, ${show(wanted)}`,
      'SHAPE_MISMATCH',
    );
  }
  warnings.push(
    `The records' clocks ${show(names)} are taken for the model's ${show(wanted)}, in the same units.`,
  );
  return [...wanted.keys()];
}

/** A reading that was rounded down stands for the middle of its unit. Records that are finer than the fit's were not. */
function halfUnits(
  spells: readonly Spell[],
  onModel: (readings: readonly number[]) => number[],
  { limits, roundedDown }: Terms,
): number[] {
  const isMultiple = (x: number, unit: number): boolean =>
    !(Math.abs(x / unit - Math.round(x / unit)) > 1e-9);
  return limits.map((_, u) => {
    const unit = roundedDown?.[u] ?? 0;
    return unit > 0 && spells.every(({ duration }) => isMultiple(onModel(duration)[u], unit)) ? unit / 2 : 0;
  });
}

/** From a unit's spells: its readings when the last began, and those within the last. `onModel` takes a sum over so many spells. */
function readingsOf(
  spells: readonly Spell[],
  isPatched: boolean,
  onModel: (readings: readonly number[], spells?: number) => number[],
): number[][] {
  const [duration, earlier] = [onModel(spells[spells.length - 1].duration), spells.slice(0, -1)];
  const zeros = duration.map(() => 0);
  if (earlier.length === 0) return [zeros, duration];
  // Under minimal repair a spell's duration is the unit's age, and any of its readings shows its rate of use.
  if (isPatched)
    return [
      zeros,
      atOwnRate(
        duration,
        earlier.map((spell) => onModel(spell.duration)),
      ),
    ];
  const before = spells[0].duration.map((_, u) =>
    earlier.reduce(
      (total, spell) => total + (spell.count ?? 1) * (spell.duration[u] - (spell.entry?.[u] ?? 0)),
      earlier[0].entry?.[u] ?? 0,
    ),
  );
  return [onModel(before, totalCount(earlier)), duration];
}
