// Each unit's spells laid end to end, so that its jumps have readings since its own start.
import { MarkovRenewalError, show } from '../../base/errors.js';
import { placeOf, spellsOfUnit } from '../../records/histories.js';
import type { Spell } from '../../records/spells.js';
import type { CheckedRecords } from './records.js';
import type { History, Occurrence } from './risk-sets.js';

export interface FollowedUnit extends History {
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
export function followUnits(records: CheckedRecords): { units: FollowedUnit[]; jumps: UnitJump[] } {
  const occupied = new Set(records.spells.map(({ from }) => from));
  const { spells, axes } = records;
  const histories = records.histories();
  const { began, total, copies } = histories;
  const jumps: UnitJump[] = [];
  let isFollowed = records.repair === 'minimal';

  const units = Array.from(copies, (like, history): FollowedUnit => {
    const own = spellsOfUnit(histories, history);
    const [first, last] = [spells[own[0]], spells[own[own.length - 1]]];
    for (const n of own) {
      const spell = spells[n];
      checkPlaced(spell, first, records);
      const repeats = first.unit === undefined ? 1 : (spell.count ?? 1);
      isFollowed ||= n !== own[0] || repeats > 1;
      if (spell.to === null) continue;
      const count = records.repair || spell.duration.every((time) => time === 0) ? repeats : 1;
      if (jumps.length + repeats / count > MOST_JUMPS) throw tooMany(spell, records);
      for (let lives = 1; lives * count <= repeats; lives++) {
        const readings = axes.map((_, u) => tidy(began[u][n] + lives * spell.duration[u]));
        jumps.push({ history, time: readings[0], count, readings, spell });
      }
    }
    const ended = last.to !== null && !occupied.has(last.to);
    const follows = (n: number, k: number): boolean => {
      const { to, duration } = spells[own[k]];
      return to === null ? spells[n].entry?.[0] === duration[0] : to === spells[n].from;
    };
    return {
      entry: tidy(first.entry?.[0] || -Infinity),
      exit: tidy(total[0][history]),
      count: like * (first.weight ?? 1),
      ended,
      start: first.from,
      isWhole: (ended || last.to === null) && own.slice(1).every(follows),
    };
  });

  const renewal = jumps.find(({ spell }) => occupied.has(spell.to ?? ''));
  if (isFollowed || !renewal) return { units, jumps };
  throw new MarkovRenewalError(
    'UNDEFINED_QUANTITY',
    'No unit is followed past its first failure, but the mean cumulative number of failures needs the later records of each, as the option unit of readSpells joins them; productLimit gives the chance of a first failure.',
  );
}

/** Sums of readings lose their last digits, so that 0.1 + 0.2 is the same time as 0.3. */
export function tidy(time: number): number {
  return Number.isInteger(time) ? time : Number(time.toPrecision(13));
}

function checkPlaced(spell: Spell, first: Spell, { spells, axes }: CheckedRecords): void {
  const refuse = (fault: string, need: string): never => {
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `${placeOf(spell, spells.indexOf(spell))} ${fault}, but the mean cumulative number of failures needs ${need}.`,
    );
  };
  if (spell.upper?.some((upper, u) => upper > spell.duration[u]))
    refuse('ended within an interval', 'the time of each');
  if (Number.isNaN(spell.duration[0])) refuse(`has no reading of ${show(axes[0])}`, 'the time of each');
  if (spell.truncation) refuse('is right-truncated', 'the units that have not failed too');
  if ((spell.weight ?? 1) !== (first.weight ?? 1))
    refuse("has another weight than its unit's first", 'one for each unit');
}

function tooMany(spell: Spell, { spells }: CheckedRecords): MarkovRenewalError {
  return new MarkovRenewalError(
    'LIMIT_EXCEEDED',
    `${placeOf(spell, spells.indexOf(spell))} brings the units' failures to more than ${MOST_JUMPS} different times, which is the limit.`,
  );
}
