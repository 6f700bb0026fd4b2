// One state's spells and its model, made ready for tests.
import { show } from '../../base/errors.js';
import type { Jump } from '../../chain/model/parts.js';
import { chooser } from '../../sojourn/table.js';
import { reading } from './comparison.js';
import type { Life } from './lives.js';
import type { Observation } from './observation.js';
import { type Course, courseOver } from './seen.js';

/** A life with all that is known of its end on the leading clock: after `from`, and by `to` if it ended. */
export interface Bounded {
  readonly life: Life;
  readonly count: number;
  readonly from: number;
  readonly to: number;
}

export interface State {
  readonly observation: Observation;
  readonly jumps: readonly Jump[];
  readonly course: Course;
  readonly all: readonly Bounded[];
  /** Those that ended, in order of `to`. */
  readonly endings: readonly Bounded[];
  endingAt(share: number): Bounded | undefined;
  /** The state and the leading clock, as a sentence has them. */
  readonly name: string;
  readonly clock: string;
}

/** An exact time is taken as an interval of this share of it, so that densities and atoms are treated alike. */
const EXACT = 1e-4;
/** Stands for any time before 0. */
const BEFORE = -1;

export function stateOf(observation: Observation, jumps: readonly Jump[], lives: readonly Life[]): State {
  const all = lives.map((life) => bounded(life, observation));
  const endings = all.filter(({ life }) => life.ended).sort((a, b) => a.to - b.to);
  const times = [BEFORE, 0];
  for (const { life, from, to } of all) {
    times.push(from);
    if (life.ended) times.push(to);
    if (life.entry > 0) times.push(life.entry);
  }
  const course = courseOver(observation, jumps, times);
  const [name, clock] = [show(lives[0].spell.from), observation.clocks[observation.lead].name];
  return { observation, jumps, course, all, endings, endingAt: byShare(endings), name, clock };
}

function bounded(life: Life, { lead, clocks }: Observation): Bounded {
  const { rounding, above, outlasted, limit } = clocks[lead];
  const { entry, after, exit, count } = life;
  if (!life.ended) return { life, count, from: Math.min(exit + outlasted, limit), to: Infinity };
  const to = after < exit ? exit : exit + above;
  const from = Math.max(after < exit ? after : rounding > 0 ? to - rounding : to * (1 - EXACT), entry);
  return { life, count, from: from > 0 ? from : BEFORE, to };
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
  const words = [
    first && ` after ${reading(first.life.exit, clock)}`,
    last && ` by ${reading(last.life.exit, clock)}`,
  ];
  return { start, end, words: words.filter(Boolean).join(' and') };
}
