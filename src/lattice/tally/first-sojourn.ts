// What the first sojourn adds to a count or a presence. It needs no lattice: the laws give it exactly.
import { accumulate, copyOverlap, pointCount, shapeOf } from '../../base/box.js';
import { allocate } from '../../base/limits.js';
import { type Jump, oncePerLaw } from '../../chain/model/parts.js';
import { pick, sum } from '../../math/lists.js';
import { complementOf } from '../../sojourn/tables.js';
import { cornersOf } from '../corners.js';
import type { Estimate } from '../refine.js';
import { LAW_ERROR } from '../tabulate.js';
import { type TallyQuestion, type Times, timesOf } from './question.js';

/** For each tally, an estimate at each point; 0 for the other kinds. */
export function firstSojourn({ parts, tallies }: TallyQuestion, times: Times): Estimate[] {
  const { initial, transitions } = parts;
  const { last, placeOf, cellsOf } = cornersOf(times);
  const places = timesOf(times).map(placeOf);
  const tailsOf = oncePerLaw((law) => {
    const within = cellsOf(law);
    const wider = allocate(pointCount(shapeOf(last)), 'The table of a sojourn distribution');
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
