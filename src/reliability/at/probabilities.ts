// The probabilities of states, and of having left a set of them, at the caller's own times.
import { leadingTo } from '../../chain/model/graph.js';
import type { ChainParts } from '../../chain/model/parts.js';
import type { Start } from '../../chain/model/start.js';
import { type Estimate, type Tally } from '../../lattice/index.js';
import { sum } from '../../math/lists.js';
import { type Found, judged, type When } from './result.js';
import { talliesAt } from './tallies.js';

/** Below these, errors are not made any smaller: for a measure of one number, and for one of many. */
export const FLOOR = { one: 1e-30, many: 1e-12 };
/** Next to 1, a double cannot show an error that is small relative to less than this. */
const LEAST_COMPLEMENT = 1e-9;

/** A chain until it first leaves a set of states. */
interface Passage {
  /** Its states outside the set have no transitions, nor have those that cannot lead outside. */
  readonly parts: ChainParts;
  readonly inside: readonly number[];
  /** The places of the transitions that leave. */
  readonly exits: readonly number[];
  /** The probability of starting outside. */
  readonly outside: number;
}

export function passageFrom(whole: ChainParts, members: readonly boolean[]): Passage {
  const canLeave = leadingTo(
    whole.transitions,
    members.map((member) => !member),
  );
  const transitions = whole.transitions.filter(({ from }) => members[from] && canLeave[from]);
  return {
    parts: { ...whole, transitions },
    inside: placesOf(members, true),
    exits: placesOf(
      transitions.map(({ to }) => members[to]),
      false,
    ),
    outside: sum(whole.initial.filter((_, i) => !members[i])),
  };
}

/** The probability of having stayed in `members` throughout, or else of having been outside them. */
export function passageAt(
  whole: ChainParts,
  members: readonly boolean[],
  when: When,
  side: 'stayed' | 'left',
): Found {
  const { parts, inside, exits, outside } = passageFrom(whole, members);
  const tallies: Tally[] = [
    { kind: 'presence', states: inside },
    { kind: 'count', jumps: exits },
  ];
  const [stayed, left] = partition(parts, when, tallies, [0, outside], Number(side === 'left'));
  return judged([side === 'left' ? left : stayed], when, FLOOR.one);
}

export function availabilityAt(parts: ChainParts, up: readonly boolean[], when: When): Found {
  const tallies = [true, false].map((isUp): Tally => ({ kind: 'presence', states: placesOf(up, isUp) }));
  const [working] = partition(parts, when, tallies, [0, 0], 0);
  return judged([working], when, FLOOR.one);
}

export function stateProbabilitiesAt({ parts, original }: Start, when: When): Found {
  const tallies = standIns(original).map((states): Tally => ({ kind: 'presence', states }));
  return judged(
    partition(
      parts,
      when,
      tallies,
      tallies.map(() => 0),
    ),
    when,
    FLOOR.many,
  );
}

/** For each state of the caller's chain, the states of a `Start` that stand for it. */
export function standIns(original: readonly number[]): number[][] {
  const lists: number[][] = [];
  original.forEach((state, i) => (lists[state] ??= []).push(i));
  return lists;
}

/**
 * Probabilities that add up to 1, each a tally plus its offset. One that is over a half is taken as 1 less the others
 * where that is more accurate, so that 1 − R is as good a number as R. Of two, only the one that is `wanted` is
 * refined at any cost.
 */
function partition(
  parts: ChainParts,
  when: When,
  tallies: readonly Tally[],
  offsets: readonly number[],
  wanted?: number,
): Estimate[] {
  const scales = (values: readonly number[], isCostly: boolean): number[] => {
    const chances = values.map((value, n) => value + offsets[n]);
    const largest = chances.findIndex((chance) => chance > 0.5);
    return chances.map((chance, n) => {
      if (n === largest) return Infinity;
      if (wanted === undefined) return Math.max(chance, FLOOR.many);
      if (n === wanted) return Math.max(chance, FLOOR.one);
      return isCostly ? chances[wanted] : Math.max(chance, LEAST_COMPLEMENT);
    });
  };
  const estimates = talliesAt({ ...when, parts, tallies, scales }, when.times);
  estimates[0].values.forEach((_, r) => {
    estimates.forEach(({ values, errors }, n) => {
      values[r] = Math.min(values[r] + offsets[n], 1);
      errors[r] = Math.min(errors[r], Math.max(values[r], 1 - values[r]));
    });
    const largest = estimates.find(({ values }) => values[r] > 0.5);
    const others = estimates.filter((estimate) => estimate !== largest);
    const [rest, error] = [
      sum(others.map(({ values }) => values[r])),
      sum(others.map(({ errors }) => errors[r])),
    ];
    if (!largest || error > largest.errors[r]) return;
    largest.values[r] = Math.max(1 - rest, 0);
    largest.errors[r] = error + Math.min(rest, Number.EPSILON);
  });
  return estimates;
}

function placesOf(marks: readonly boolean[], wanted: boolean): number[] {
  return [...marks.keys()].filter((i) => marks[i] === wanted);
}
