// The part of a chain that can earn anything within some limits.
import { show } from '../base/errors.js';
import { refusal } from '../base/notice.js';
import { components, leadingTo, reachedFrom } from '../chain/model/graph.js';
import { oncePerLaw } from '../chain/model/parts.js';
import { pick } from '../math/lists.js';
import { partsOf } from '../sojourn/families/mixture.js';
import type { Cuts } from '../sojourn/law.js';
import { atomsOf, hasAtomWithin, justAfter, SAME_TIME } from './atoms.js';
import type { Question, RewardedJump } from './question.js';

export interface KeptJump extends RewardedJump {
  /** The place in the question of the jump that this is, or is a component of. */
  readonly source: number;
}

export interface Problem {
  /** The states that matter, by their places in the question. All else numbers them by their places here. */
  readonly states: readonly number[];
  readonly initial: readonly number[];
  /** No law is a mixture: a transition has a jump for each component. */
  readonly jumps: readonly KeptJump[];
  /** For each state, the probability that its next jump is none of those, or that it has none. */
  readonly staying: readonly number[];
  /** How far each clock is followed. */
  readonly limits: readonly number[];
}

/** The states in `required` are kept even if no jump touches them. */
export function reduce(
  question: Question,
  limits: readonly number[],
  required: readonly number[] = [],
): Problem {
  const { initial } = question.parts;
  const fits = oncePerLaw((law) => !law.isEndless && law.cells(boxCuts(limits))[0] > 0);
  const all = question.jumps.flatMap((jump, source) =>
    partsOf(jump.law).map(({ weight, law }) => ({
      ...jump,
      source,
      law,
      probability: jump.probability * weight,
    })),
  );
  let jumps = all.filter(({ law }) => fits(law));
  limits.forEach((limit, u) => {
    if (limit < Infinity) jumps = inTime(jumps, initial, u, limit);
  });
  jumps = onWayToReward(jumps, initial);
  checkFinite(question, limits, all, jumps);

  const isKept = new Set(jumps);
  const staying = initial.map(() => 1);
  for (const { from } of all) staying[from] = 0;
  for (const jump of all) if (!isKept.has(jump)) staying[jump.from] += jump.probability;

  const states = [...new Set([...required, ...jumps.flatMap(({ from, to }) => [from, to])])].sort(
    (a, b) => a - b,
  );
  const index = new Map(states.map((state, i) => [state, i]));
  return {
    states,
    initial: pick(initial, states),
    jumps: jumps.map((jump) => ({ ...jump, from: index.get(jump.from) ?? 0, to: index.get(jump.to) ?? 0 })),
    staying: pick(staying, states),
    limits,
  };
}

/** Cuts whose first cell is the box of these limits. */
export function boxCuts(limits: readonly number[]): Cuts {
  return limits.map((limit) => Float64Array.from(limit < Infinity ? [justAfter(limit)] : []));
}

/** The jumps that earn something or can lead to one that does, on a path from the start. */
export function onWayToReward<J extends RewardedJump>(jumps: readonly J[], initial: readonly number[]): J[] {
  const reached = reachedFrom(
    jumps,
    initial.map((probability) => probability > 0),
  );
  const earning = initial.map(() => false);
  for (const { from, reward } of jumps) if (reward !== 0) earning[from] = true;
  const leading = leadingTo(jumps, earning);
  return jumps.filter(({ from, to, reward }) => reached[from] && (reward !== 0 || leading[to]));
}

/** Drops the jumps that even the quickest path makes too late, so that a total of exactly 0 is found as such. */
function inTime<J extends RewardedJump>(
  jumps: readonly J[],
  initial: readonly number[],
  axis: number,
  limit: number,
): J[] {
  const shortest = oncePerLaw((law) => law.knots(axis)[0]);
  const earliest = initial.map((probability) => (probability > 0 ? 0 : Infinity));
  const arrival = ({ from, law }: J): number => earliest[from] + shortest(law);
  for (let changed = true; changed;) {
    changed = false;
    for (const jump of jumps) {
      if (!(arrival(jump) < earliest[jump.to])) continue;
      earliest[jump.to] = arrival(jump);
      changed = true;
    }
  }
  return jumps.filter(
    (jump) =>
      arrival(jump) < limit * (1 - SAME_TIME) ||
      (arrival(jump) <= justAfter(limit) && hasAtomWithin(atomsOf(jump.law, axis), shortest(jump.law))),
  );
}

/** Refuses states that are never left, and among which no clock runs that has a limit or a discount. */
function checkFinite(
  { parts, rates, noun }: Question,
  limits: readonly number[],
  all: readonly RewardedJump[],
  kept: readonly RewardedJump[],
): void {
  const runs = oncePerLaw(
    (law) =>
      law.isEndless ||
      limits.some((limit, u) => (limit < Infinity || rates[u] > 0) && !law.marginal([u]).isInstant()),
  );
  for (const { members, closed } of components(all, parts.states.length)) {
    if (!closed) continue;
    const inside = new Set(members);
    const within = ({ from }: RewardedJump): boolean => inside.has(from);
    if (!kept.some(within) || all.some((jump) => within(jump) && runs(jump.law))) continue;
    throw refusal('UNDEFINED_QUANTITY', {
      code: 'endless-cost',
      text: `Among the states ${show(members.map((i) => parts.states[i]))} ${noun}s recur for ever within the limits ${show(limits)}, but some clock that runs there must have a limit or a discount.`,
    });
  }
}
