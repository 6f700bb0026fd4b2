// One state's spells and its model, made ready for tests.
import type { Jump } from '../../chain/model/parts.js';
import type { Spell } from '../../records/spells.js';
import { chooser } from '../../sojourn/table.js';
import { reading } from './comparison.js';
import { type Life, lifeOn } from './lives.js';
import { type Observation, roundingOf } from './observation.js';
import { someOf } from './ranks.js';
import { type Course, courseOver } from './seen.js';

/** A life with all that is known of its end on the leading clock: after `from`, and by `to` if it ended. */
export interface BoundedSpell extends Life {
  readonly from: number;
  readonly to: number;
}

export interface State {
  readonly observation: Observation;
  readonly jumps: readonly Jump[];
  readonly course: Course;
  readonly all: readonly BoundedSpell[];
  /** Those that ended. */
  readonly endings: readonly BoundedSpell[];
  /** The same in order of `to`; of very many, only some. */
  readonly ordered: readonly BoundedSpell[];
  endingAt(share: number): BoundedSpell | undefined;
  /** The state with any group, and the leading clock, as a sentence has them. */
  readonly name: string;
  readonly clock: string;
}

/** An exact time is taken as an interval of this share of it, so that densities and atoms are treated alike. */
const EXACT = 1e-4;
/** Stands for any time before 0. */
const BEFORE = -1;

/** Beyond the longest so many of a sample, every life is taken. */
const TAIL = 8;
/** So many endings place their quantiles well enough for the edges of a test. */
const MOST_ORDERED = 4000;

export function stateOf(
  observation: Observation,
  jumps: readonly Jump[],
  all: readonly BoundedSpell[],
  name: string,
): State {
  const endings = all.filter(({ ended }) => ended);
  const ordered = someOf(endings, MOST_ORDERED).sort((a, b) => a.to - b.to);
  const { above, name: clock } = observation.clocks[observation.lead];
  const times = [BEFORE, 0];
  for (const { ended, entry, from, to, cutoff } of withExtremes(all)) {
    times.push(from);
    if (ended) times.push(to);
    if (entry > 0) times.push(entry);
    if (cutoff < Infinity) times.push(cutoff + above);
  }
  const course = courseOver(observation, jumps, times);
  return { observation, jumps, course, all, endings, ordered, endingAt: byShare(ordered), name, clock };
}

/** Some of very many lives, with the shortest and all the longest. */
function withExtremes(all: readonly BoundedSpell[]): readonly BoundedSpell[] {
  if (all.length <= MOST_ORDERED) return all;
  const reach = ({ ended, from, to, cutoff }: BoundedSpell): number =>
    cutoff < Infinity ? cutoff : ended ? to : from;
  const shortest = all.reduce((a, b) => (b.to < a.to ? b : a));
  // The sample is thin in the tail, where the hazard is largest.
  const sample = someOf(all, MOST_ORDERED);
  const far = sample.map(reach).sort((a, b) => b - a)[TAIL];
  return [...sample, ...all.filter((life) => reach(life) > far), shortest];
}

export function bounded(observation: Observation, spell: Spell): BoundedSpell {
  const { rounding, above, outlasted, limit } = roundingOf(observation, spell, observation.lead);
  const { entry, after, exit, ended, count, cutoff } = lifeOn(observation.lead, spell);
  let from = Math.min(exit + outlasted, limit);
  let to = Infinity;
  if (ended) {
    to = after < exit ? exit : exit + above;
    from = after < exit ? after : rounding > 0 ? to - rounding : to * (1 - EXACT);
    // Under minimal repair the entry is the failure before, and is as roughly known as this one.
    if (!observation.records.repair || rounding === 0) from = Math.max(from, entry);
    if (from <= 0) from = BEFORE;
  }
  return { entry, after, exit, ended, count, cutoff, spell, from, to };
}

/** Turns a share into the ending, of some in order, by which that share of them have come. */
export function byShare<T extends { readonly count: number }>(endings: readonly T[]): (share: number) => T {
  const choose = chooser(endings.map(({ count }) => count));
  return (share) => endings[choose(share)];
}

/** The stretch of the leading clock between two shares of the endings, and the words for it, unless it is empty. */
export function windowOf(
  { endings, endingAt, clock }: State,
  shares: readonly number[],
): { start: number; end: number; words: string } | undefined {
  const [first, last] = shares.map((share) => (share > 0 && share < 1 ? endingAt(share) : undefined));
  const [start, end] = [first?.to ?? -Infinity, last?.to ?? Infinity];
  if (start === end || (endings.length === 0 && shares[1] - shares[0] < 1)) return undefined;
  const words = [first && ` after ${reading(first.exit, clock)}`, last && ` by ${reading(last.exit, clock)}`];
  return { start, end, words: words.filter(Boolean).join(' and') };
}
