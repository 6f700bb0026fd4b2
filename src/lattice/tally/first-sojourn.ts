// What the first sojourn adds to a count or a presence. It needs no lattice: the laws give it exactly.
import { accumulate, copyOverlap, pointCount, pointIndex, shapeOf } from '../../base/box.js';
import { allocate } from '../../base/limits.js';
import { type Jump, oncePerLaw } from '../../chain/model/parts.js';
import { pick, sum } from '../../math/lists.js';
import { countBelow } from '../../math/sums.js';
import type { Cuts, Law } from '../../sojourn/law.js';
import { complementOf } from '../../sojourn/tables.js';
import { atomsOf, justAfter } from '../atoms.js';
import type { Estimate } from '../refine.js';
import { LAW_ERROR } from '../tabulate.js';
import { pointsOf, type TallyQuestion, type Times } from './question.js';

/** For each tally, an estimate at each point; 0 for the other kinds. */
export function firstSojourn({ parts, tallies }: TallyQuestion, times: Times): Estimate[] {
  const { initial, transitions } = parts;
  const lists = times.map((list) => [...new Set(list.filter(Number.isFinite))].sort((a, b) => a - b));
  const last = lists.map((list) => list.length);
  const places = pointsOf(times).map((k) =>
    pointIndex(
      k.map((i, u) => countBelow(lists[u], times[u][i])),
      last,
    ),
  );
  const tailsOf = oncePerLaw((law) => {
    const within = law.cells(cutsAt(law, lists));
    const wider = allocate(pointCount(shapeOf(last)), 'The table of a sojourn law');
    copyOverlap(wider, shapeOf(last), within, last, 1);
    const ended = within.slice();
    accumulate(ended, last);
    return { ended, lasting: complementOf(wider, last) };
  });

  const moves = initial.map(() => false);
  for (const { from } of transitions) moves[from] = true;
  const isFirst = ({ from }: Jump): boolean => initial[from] > 0;
  const firsts = transitions.filter(isFirst);
  const totalOf = (jumps: readonly Jump[], tail: 'ended' | 'lasting', constant: number): Estimate => {
    const values = new Float64Array(places.length);
    for (const { from, probability, law } of jumps) {
      const table = tailsOf(law)[tail];
      places.forEach((place, r) => (values[r] += initial[from] * probability * table[place]));
    }
    return {
      values: values.map((value) => value + constant),
      errors: values.map((value) => LAW_ERROR * value),
    };
  };
  return tallies.map((tally) => {
    if (tally.kind === 'count') return totalOf(pick(transitions, tally.jumps).filter(isFirst), 'ended', 0);
    if (tally.kind !== 'presence') return totalOf([], 'ended', 0);
    const members = new Set(tally.states);
    const absorbed = sum(tally.states.map((state) => (moves[state] ? 0 : initial[state])));
    return totalOf(
      firsts.filter(({ from }) => members.has(from)),
      'lasting',
      absorbed,
    );
  });
}

/** A time that is met exactly counts as reached, but the margin for that must not move a steep density. */
export function cutsAt(law: Law, lists: Times): Cuts {
  return lists.map((list, u) => Float64Array.from(list, hasAtoms(law, u) ? justAfter : Number));
}

export function hasAtoms(law: Law, axis: number): boolean {
  const { points, lattices } = atomsOf(law, axis);
  return points.length + lattices.length > 0;
}
