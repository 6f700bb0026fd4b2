// What a law gives at the corners of many boxes, from one table and with no lattice.
import { pointIndex } from '../base/box.js';
import { countBelow } from '../math/sums.js';
import type { Law } from '../sojourn/law.js';
import { atomsOf, hasAtomWithin, justAfter } from './atoms.js';

export interface Corners {
  /** For each clock, its different finite times, ascending. */
  readonly lists: readonly (readonly number[])[];
  /** The last cell of a table, which lies past every time. */
  readonly last: readonly number[];
  /** The cell of a table that ends at these times. */
  placeOf(times: readonly number[]): number;
  /** A new table of the probabilities of the cells. */
  cellsOf(law: Law): Float64Array;
}

/** `times` has a list for each clock. */
export function cornersOf(times: readonly (readonly number[])[]): Corners {
  const lists = times.map((list) => [...new Set(list.filter(Number.isFinite))].sort((a, b) => a - b));
  const last = lists.map((list) => list.length);
  return {
    lists,
    last,
    placeOf: (corner) =>
      pointIndex(
        corner.map((time, u) => countBelow(lists[u], time)),
        last,
      ),
    // A time that is met exactly counts as reached, but the margin for that must not move a steep density.
    cellsOf: (law) =>
      law.cells(lists.map((list, u) => Float64Array.from(list, hasAtoms(law, u) ? justAfter : Number))),
  };
}

export function hasAtoms(law: Law, axis: number): boolean {
  return hasAtomWithin(atomsOf(law, axis), Infinity);
}
