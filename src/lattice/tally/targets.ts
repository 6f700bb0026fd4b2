// The tallies in terms of the states and jumps that matter within some limits.
import { type KeptJump, type Problem, reduce } from '../problem.js';
import type { Question } from '../question.js';
import type { EntriesRequest } from './entries.js';
import type { Tally, TallyQuestion } from './question.js';

export interface TallyTarget {
  readonly tally: Tally;
  /** What the tally is read from. It has no first sojourn where the laws give that directly. */
  readonly request: EntriesRequest;
  /** The jumps at which that changes. */
  readonly changes: EntriesRequest;
}

export interface Targets {
  /** The question in which each jump that changes a tally earns 1. It needs the same lattices. */
  readonly question: Question;
  readonly problem: Problem;
  /** The jumps into states that lead on to a tally or are part of one. */
  readonly entering: readonly KeptJump[];
  readonly targets: readonly TallyTarget[];
}

export function targetsWithin(
  { parts, tallies, tolerance, maxPoints }: TallyQuestion,
  limits: readonly number[],
): Targets {
  const listed = new Set(tallies.flatMap((tally) => ('jumps' in tally ? tally.jumps : [])));
  const watched = new Set(tallies.flatMap((tally) => ('states' in tally ? tally.states : [])));
  const jumps = parts.transitions.map((jump, n) => ({
    ...jump,
    reward: Number(listed.has(n) || watched.has(jump.from) || watched.has(jump.to)),
  }));
  const question = {
    parts,
    jumps,
    rates: limits.map(() => 0),
    variance: false,
    noun: 'jump',
    tolerance,
    maxPoints,
  };
  const problem = reduce(
    question,
    limits,
    [...watched].filter((state) => parts.initial[state] > 0),
  );

  const listBy = (count: number, key: 'from' | 'to' | 'source'): KeptJump[][] => {
    const lists = Array.from({ length: count }, (): KeptJump[] => []);
    for (const jump of problem.jumps) lists[jump[key]].push(jump);
    return lists;
  };
  const [leaving, arriving] = [listBy(problem.states.length, 'from'), listBy(problem.states.length, 'to')];
  const components = listBy(jumps.length, 'source');
  const index = new Map(problem.states.map((state, i) => [state, i]));
  const targets = tallies.map((tally): TallyTarget => {
    const states = 'states' in tally ? tally.states.flatMap((state) => index.get(state) ?? []) : undefined;
    const jumps =
      'jumps' in tally
        ? tally.jumps.flatMap((n) => components[n])
        : (states ?? []).flatMap((i) => leaving[i]);
    const firsts = tally.kind === 'count' || tally.kind === 'presence' ? undefined : jumps;
    const entries = (states ?? []).flatMap((i) => arriving[i]);
    return {
      tally,
      request: { jumps, states, firsts },
      changes: { jumps: [...jumps, ...entries], firsts: [...(firsts ?? []), ...entries] },
    };
  });
  const entering = problem.jumps.filter(
    ({ to }) => leaving[to].length > 0 || watched.has(problem.states[to]),
  );
  return { question, problem, entering, targets };
}
