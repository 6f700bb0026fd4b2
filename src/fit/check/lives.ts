// The spells of one state, as one clock shows them.
import type { Spell } from '../../records/spells.js';
import { distinct, ranksAmong } from './ranks.js';
import { type History, type Occurrence, riskSets, type RiskSets } from './risk-sets.js';

/** A spell on one clock. Where it ended within an interval, `exit` is the end of that. */
export interface Life extends History {
  /** The start of that interval, or else `exit`. */
  readonly after: number;
  /** It is in the records only because it ended by then: Infinity unless it is right-truncated. */
  readonly cutoff: number;
  readonly spell: Spell;
}

export function lifeOn(axis: number, spell: Spell): Life {
  const after = spell.duration[axis];
  const upper = spell.upper?.[axis] ?? after;
  const ended = spell.to !== null && upper < Infinity;
  // An entry at 0 is no late entry: a spell of length 0 is still seen.
  const entry = spell.entry?.[axis] || -Infinity;
  const count = (spell.count ?? 1) * (spell.weight ?? 1);
  const cutoff = spell.truncation?.[axis] ?? Infinity;
  return { entry, after, exit: ended ? upper : after, ended, count, cutoff, spell };
}

/** An event's `history` is the index of its life. */
export function riskSetsOf(lives: readonly Life[]): RiskSets<Occurrence> {
  const endings: Occurrence[] = [];
  lives.forEach(({ ended, exit }, history) => {
    if (ended) endings.push({ history, time: exit, count: 1 });
  });
  return riskSets(lives, endings);
}

/**
 * Whether it is known who is at risk at each failure. It is not under right truncation, nor where an interval holds
 * the time of another life. Where all units are inspected together, Kaplan and Meier's estimate at the intervals' ends
 * is Turnbull's too.
 */
export function hasRiskSets(lives: readonly Life[]): boolean {
  if (lives.some(({ cutoff }) => cutoff < Infinity)) return false;
  const intervals = lives.filter(({ after, exit }) => after < exit);
  if (intervals.length === 0) return true;
  const times = distinct(lives.flatMap(({ entry, after, exit }) => [Math.max(entry, 0), after, exit]));
  const upTo = ranksAmong(times);
  return intervals.every(({ after, exit }) => times[upTo(after)] === exit);
}
