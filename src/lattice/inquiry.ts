// The one question that the lattice answers: some quantities, each to be read at some places. Rewards, the chances of
// outcomes and tallies differ only in the equations that they solve on one lattice, and in how they read the solution.
import type { Settings } from '../algebra/options.js';
import type { Division, Ruler } from './clock.js';
import type { Approach } from './kinks.js';
import type { Group } from './plan.js';
import type { Estimate } from './refine.js';
import type { CellSource } from './tabulate.js';

export interface Inquiry {
  readonly groups: readonly Group[];
  readonly clocks: number;
  readonly places: number;
  /** For the first quantities, the part that the laws give with no lattice. */
  readonly known: readonly Estimate[];
  /** Whether the laws' quick cells will do. */
  readonly isQuick?: boolean;
  /** Whether to leave out the errors at the edges of the regions, as none is wanted or the edges are not sharp. */
  readonly ignoresEdges?: boolean;
  /** The quantities on one lattice, which counts `sign` times. Those left out are 0, and those given twice add up. */
  solve(job: Job, rulers: readonly Ruler[], sign: number): Iterable<Reader>;
  /** How much each quantity changes at each node, with no cancelling. */
  flows(job: Job, rulers: readonly Ruler[]): Iterable<Flow>;
}

/** A group at one fineness. */
export interface Job extends Group {
  /** Into how many cells each limit is divided. */
  readonly cells: number;
  readonly divisions: readonly Division[];
  /** For each place, how it is read if it lies on a kink. */
  readonly ways: readonly (Approach | undefined)[];
  readonly settings: Settings;
  readonly cellsOf: CellSource;
  /** If set, to find only what sharply timed paths do where a cover starts on this clock, as a lattice may misplace them. */
  readonly blurred?: number;
}

export interface Reader {
  readonly quantity: number;
  /** With the edge of the place moved by `shift` cells along `axis`. */
  at(place: number, axis: number, shift: number): number;
  /** How far rounding may have moved that. */
  rounding(place: number, isApproached: boolean): number;
}

export interface Flow {
  readonly quantity: number;
  readonly values: Float64Array;
  /**
   * For a quantity that is not the total of its flow: how far it would be out if all of `flow` near the edge on `axis`,
   * moved by `shift` cells, were misplaced.
   */
  near?(flow: Float64Array, axis: number): (place: number, shift: number) => number;
}
