// What is read from the lattices of one fineness, with the errors that comparing it with other finenesses would not show.
import { allocate } from '../base/limits.js';
import type { Ruler } from './clock.js';

/** One quantity. Each array has a number for each place at which it is read: a region, or a point in time. */
export interface Reading {
  readonly values: Float64Array;
  /** The error that comes of an edge lying where the quantity is not smooth, or of the quadrature of the laws. */
  readonly local: Float64Array;
  readonly rounding: Float64Array;
}

export interface Level {
  readonly readings: readonly Reading[];
  /** For each of those, a bound on what the lattice has smoothed away. It takes further solves. */
  unseen(): Float64Array[];
  /** Whether a finer level would take too long. */
  readonly exhausted?: boolean;
}

/** A place is also read with its edge moved by these numbers of cells along each continuous clock. */
export const SHIFTS = [-4, -3, -2, -1, 0, 1, 2, 3];
const UNMOVED = 4;
const SIXTH_DIFFERENCE = [1, -6, 15, -20, 15, -6, 1];

/** One quantity at each place and about it, summed over the lattices of a level. */
export class Samples {
  /** By place, clock and shift. */
  readonly data: Float64Array;
  private readonly width: number;

  constructor(places: number, clocks: number) {
    this.width = clocks * SHIFTS.length;
    this.data = allocate(places * this.width, 'The table of results');
  }

  /** Adds `sign` times what one lattice gives with the edge moved along a clock. */
  add(
    place: number,
    rulers: readonly Ruler[],
    sign: number,
    read: (axis: number, shift: number) => number,
  ): void {
    const unmoved = read(0, 0);
    let at = place * this.width;
    rulers.forEach(({ smooth }, u) => {
      for (const shift of SHIFTS)
        this.data[at++] += sign * (smooth && shift !== 0 ? read(u, shift) : unmoved);
    });
  }

  value(place: number): number {
    return this.data[place * this.width + UNMOVED];
  }

  /** The error of `Reading.local`, where the laws' means on each clock may be off by the shares `slacks`. */
  localError(place: number, cells: number, slacks: readonly number[]): number {
    return slacks.reduce((total, slack, u) => {
      const line = this.data.subarray(place * this.width + u * SHIFTS.length);
      // Sojourns that are all too long by some share act as a limit that is too short by that share.
      const stretch = (cells * Math.abs(line[UNMOVED + 1] - line[UNMOVED - 1])) / 2;
      return total + roughness(line) + slack * stretch;
    }, 0);
  }
}

/**
 * Sixth differences across the edge. Where a quantity is smooth they fall faster than its error does. At a kink they
 * are larger than the error of the interpolation, although the lattices may by chance agree.
 */
function roughness(line: Float64Array): number {
  const difference = (start: number): number =>
    Math.abs(
      SIXTH_DIFFERENCE.reduce((total, weight, i) => total + weight * (line[start + i] - line[UNMOVED]), 0),
    );
  return Math.max(difference(0), difference(1));
}
