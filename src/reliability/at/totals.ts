// What adds up over time: the jumps between states, and the time spent in them.
import { marginalParts } from '../../chain/model/parts.js';
import type { Start } from '../../chain/model/start.js';
import { DISCOUNT_SPAN, type Precision, type Tally } from '../../lattice/index.js';
import { FLOOR, standIns } from './probabilities.js';
import { type Found, judged, type When } from './result.js';
import { talliesAt } from './tallies.js';

/** An estimate for each pair of `rows` and `cols` that is a transition; `cells` are their places, counted row by row. */
export function transitionsAt(
  { parts, original }: Start,
  when: When,
  rows: readonly number[],
  cols: readonly number[],
): Found & { readonly cells: number[] } {
  const [rowOf, colOf] = [rows, cols].map((states) => new Map(states.map((state, i) => [state, i])));
  const jumpsIn = new Map<number, number[]>();
  parts.transitions.forEach(({ from, to }, n) => {
    const [row, col] = [rowOf.get(original[from]), colOf.get(to)];
    if (row === undefined || col === undefined) return;
    const cell = row * cols.length + col;
    jumpsIn.set(cell, [...(jumpsIn.get(cell) ?? []), n]);
  });
  const tallies = [...jumpsIn.values()].map((jumps): Tally => ({ kind: 'count', jumps }));
  const estimates = talliesAt({ ...when, parts, tallies, scales: atLeast(FLOOR.many) }, when.times);
  return { ...judged(estimates, when, FLOOR.many), cells: [...jumpsIn.keys()] };
}

/** The discounted time in each state up to `time` on one clock, which may be Infinity if there is a discount. */
export function timeInStatesAt(
  { parts, original }: Start,
  axis: number,
  time: number,
  rate: number,
  precision: Precision,
): Found {
  const end = Math.min(time, DISCOUNT_SPAN / rate);
  const floor = FLOOR.many * Math.min(end, 1 / rate);
  const tallies = standIns(original).map((states): Tally => ({ kind: 'stay', states, rate }));
  const estimates = talliesAt(
    { ...precision, parts: marginalParts(parts, [axis]), tallies, scales: atLeast(floor) },
    [[end]],
  );
  if (end < time) for (const { errors } of estimates) errors[0] += Math.exp(-DISCOUNT_SPAN) / rate;
  return judged(estimates, precision, floor);
}

function atLeast(floor: number): (values: readonly number[]) => number[] {
  return (values) => values.map((value) => Math.max(value, floor));
}
