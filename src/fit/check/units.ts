// Each unit's spells laid end to end, so that its jumps have readings since its own start.
import { MarkovRenewalError, show } from '../../base/errors.js';
import type { Spell } from '../../records/spells.js';
import { placeOf } from '../histories.js';
import { groupBy, type Tally } from '../tally.js';
import type { History, Occurrence } from './risk-sets.js';

export interface Unit extends History {
  /** Its first state. */
  readonly start: string;
  /** Whether each spell starts as the one before it ended, and the last is censored or ends in an absorbing state. */
  readonly isWhole: boolean;
}

export interface UnitJump extends Occurrence {
  /** Since the unit's start, on every clock; NaN where that is not known. */
  readonly readings: readonly number[];
  readonly spell: Spell;
}

/** A count of like spells within a unit stands for jumps at different times. This many are listed at most. */
const MOST_JUMPS = 5_000_000;

/** A state with no spells is absorbing. A unit whose last spell ends elsewhere has left observation then. */
export function followUnits(tally: Tally): { units: Unit[]; jumps: UnitJump[] } {
  const occupied = new Set(tally.spells.map(({ from }) => from));
  const jumps: UnitJump[] = [];
  let isFollowed = tally.repair === 'minimal';
  const groups = groupBy(tally.spells.keys(), (n) => tally.spells[n].unit ?? n);

  const units = Array.from(groups.values(), (indices, history): Unit => {
    const spells = indices.map((n) => tally.spells[n]);
    const [first, last] = [spells[0], spells[spells.length - 1]];
    let readings = first.entry ?? tally.axes.map(() => 0);
    for (const spell of spells) {
      checkPlaced(spell, tally);
      const length = spell.duration.map((time, u) => time - (spell.entry?.[u] ?? 0));
      const repeats = first.unit === undefined ? 1 : (spell.count ?? 1);
      const count = spell.to === null || length.every((time) => time === 0) ? repeats : 1;
      if (jumps.length + repeats / count > MOST_JUMPS) throw tooMany(spell, tally);
      for (let done = 0; done < repeats; done += count) {
        readings = readings.map((time, u) => tidy(time + count * length[u]));
        if (spell.to !== null) jumps.push({ history, time: readings[0], count, readings, spell });
      }
      isFollowed ||= spell !== first || repeats > 1;
    }
    const ended = last.to !== null && !occupied.has(last.to);
    return {
      entry: tidy(first.entry?.[0] || -Infinity),
      exit: readings[0],
      count: first.unit === undefined ? (first.count ?? 1) : 1,
      ended,
      start: first.from,
      isWhole:
        (ended || last.to === null) && spells.every(({ from }, n) => n === 0 || from === spells[n - 1].to),
    };
  });

  const renewal = jumps.find(({ spell }) => occupied.has(spell.to ?? ''));
  if (isFollowed || !renewal) return { units, jumps };
  throw new MarkovRenewalError(
    'UNDEFINED_QUANTITY',
    'No unit is followed past its first jump, but the mean cumulative number of jumps needs the later spells of each, as the option unit of readSpells joins them; productLimit gives the chance of a first jump.',
  );
}

/** Sums of readings lose their last digits, so that 0.1 + 0.2 is the same time as 0.3. */
export function tidy(time: number): number {
  return Number.isInteger(time) ? time : Number(time.toPrecision(13));
}

function checkPlaced(spell: Spell, { spells, axes }: Tally): void {
  const isInterval = spell.upper?.some((upper, u) => upper > spell.duration[u]);
  if (!isInterval && !Number.isNaN(spell.duration[0])) return;
  throw new MarkovRenewalError(
    'UNSUPPORTED',
    `${placeOf(spell, spells.indexOf(spell))} ${isInterval ? 'ended within an interval' : `has no reading of ${show(axes[0])}`}, but the mean cumulative number of jumps needs the time of each.`,
  );
}

function tooMany(spell: Spell, { spells }: Tally): MarkovRenewalError {
  return new MarkovRenewalError(
    'LIMIT_EXCEEDED',
    `${placeOf(spell, spells.indexOf(spell))} brings the units' jumps to more than ${MOST_JUMPS} different times, which is the limit.`,
  );
}
