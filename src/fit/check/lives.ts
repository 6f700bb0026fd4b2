// The spells of one state, as one clock shows them.
import { countBelow } from '../../math/sums.js';
import type { Spell } from '../../records/spells.js';
import { distinct, type History, type Occurrence, riskSets, type RiskSets } from './risk-sets.js';

/** A spell on one clock. Where it ended within an interval, `exit` is the end of that. */
export interface Life extends History {
  /** The start of that interval, or else `exit`. */
  readonly after: number;
  readonly spell: Spell;
}

export interface Ending extends Occurrence {
  readonly spell: Spell;
}

export function lifeOn(axis: number, spell: Spell): Life {
  const after = spell.duration[axis];
  const upper = spell.upper?.[axis] ?? after;
  const ended = spell.to !== null && upper < Infinity;
  // An entry at 0 is no late entry: a spell of length 0 is still seen.
  const entry = spell.entry?.[axis] || -Infinity;
  return { entry, after, exit: ended ? upper : after, ended, count: spell.count ?? 1, spell };
}

export function riskSetsOf(lives: readonly Life[]): RiskSets<Ending> {
  const endings = lives.flatMap(({ ended, exit, spell }, history) =>
    ended ? { history, time: exit, count: 1, spell } : [],
  );
  return riskSets(lives, endings);
}

/**
 * A life whose interval holds the time of another, so that their order is not known. Without one, as where all units
 * are inspected together, Kaplan and Meier's estimate at the intervals' ends is Turnbull's too.
 */
export function firstOverlap(lives: readonly Life[]): Life | undefined {
  const intervals = lives.filter(({ after, exit }) => after < exit);
  if (intervals.length === 0) return undefined;
  const times = distinct(lives.flatMap(({ entry, after, exit }) => [entry, after, exit]));
  return intervals.find(({ after, exit }) => times[countBelow(times, after) + 1] < exit);
}
