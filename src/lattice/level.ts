// The answer to an inquiry at one fineness, with the errors that comparing it with other finenesses would not show.
import { allocate } from '../base/limits.js';
import type { Settings } from '../algebra/options.js';
import { silent } from '../chain/solving/progress.js';
import { combinations, type Ruler } from './clock.js';
import type { Inquiry, Job, Reader } from './inquiry.js';
import { summed, totalOver } from './integrate.js';
import { approaches, approaching } from './kinks.js';
import type { Estimate, Reading } from './refine.js';
import type { Region } from './region.js';
import type { Density } from './solve.js';
import { rememberCells } from './tabulate.js';
import { addUnseen } from './unseen.js';

export interface SampledLevel {
  /** One for each quantity. */
  readonly samples: readonly Samples[];
  /** For each clock, the share by which the laws' means on it may be off. */
  readonly slacks: readonly number[];
  /** For each quantity and place, a bound on what the lattice has smoothed away. It takes further solves. */
  unseen(): Float64Array[];
}

/** With each limit divided into `cells`. */
export function sampleLevel(inquiry: Inquiry, cells: number, settings: Settings): SampledLevel {
  const { groups, known, clocks, places, ignoresEdges } = inquiry;
  const cellsOf = rememberCells(settings.backend, inquiry.isQuick);
  const jobs = groups.map((group): Job => {
    const divisions = group.clocks.map((clock) => clock.divide(cells));
    const approach = approaches(group.problem, divisions, cells);
    const ways = group.regions.map(([piece, other]) =>
      piece && !other && !piece.slopes && !piece.tapers ? approach(piece.limits) : undefined,
    );
    return { ...group, cells, divisions, ways, settings, cellsOf };
  });
  const slacks = Array.from({ length: clocks }, (_, u) =>
    Math.max(0, ...jobs.map(({ divisions }) => divisions[u].slack)),
  );

  const samples = known.map((start) => new Samples(places, cells, slacks, start));
  for (const job of jobs) {
    for (const { sign, rulers } of combinations(job.divisions)) {
      const isSmooth = rulers.some(({ smooth }) => smooth);
      for (const { quantity, at, rounding } of inquiry.solve(job, rulers, sign)) {
        while (samples.length <= quantity) samples.push(new Samples(places, cells, slacks));
        for (let place = 0; place < places; place++) {
          const way = isSmooth ? job.ways[place] : undefined;
          const read = approaching(way, (axis, shift) => at(place, axis, shift));
          samples[quantity].add(place, ignoresEdges ? [] : rulers, sign, read);
          samples[quantity].rounding[place] += rounding(place, way !== undefined);
        }
      }
    }
  }

  return {
    samples,
    slacks,
    unseen() {
      const bounds = samples.map(() => new Float64Array(places));
      if (!ignoresEdges)
        for (const job of jobs) addUnseen(bounds, inquiry, { ...job, settings: silent(settings) });
      return bounds;
    },
  };
}

/** The reader of a quantity that is the total of a density over each place's region. It takes over the density. */
export function totalReader(
  quantity: number,
  { values, rounding }: Density,
  rulers: readonly Ruler[],
  regionOf: (place: number) => Region,
): Reader {
  const lattice = summed(rulers, values);
  const shifts = rulers.map(() => 0);
  return {
    quantity,
    at(place, axis, shift) {
      shifts.fill(0)[axis] = shift;
      return totalOver(lattice, regionOf(place), shifts);
    },
    rounding: (place) => regionOf(place).reduce((total, { sign }) => total + Math.abs(sign) * rounding, 0),
  };
}

/** A place is also read with its edge moved by these numbers of cells along each continuous clock. */
const SHIFTS = [-4, -3, -2, -1, 0, 1, 2, 3];
const UNMOVED = 4;
const SIXTH_DIFFERENCE = [1, -6, 15, -20, 15, -6, 1];

/** One quantity at each place and about it, summed over the lattices of a level. */
export class Samples {
  /** By place, clock and shift. */
  readonly data: Float64Array;
  readonly rounding: Float64Array;
  private readonly width: number;

  constructor(
    places: number,
    private readonly cells: number,
    private readonly slacks: readonly number[],
    known?: Estimate,
  ) {
    const width = (this.width = slacks.length * SHIFTS.length);
    this.data = allocate(places * width, 'The table of results');
    this.rounding = known?.errors.slice() ?? new Float64Array(places);
    known?.values.forEach((value, place) => this.data.fill(value, place * width, (place + 1) * width));
  }

  /** Adds `sign` times what one lattice gives, with the edge moved along each of `rulers` that is smooth. */
  add(
    place: number,
    rulers: readonly Ruler[],
    sign: number,
    read: (axis: number, shift: number) => number,
  ): void {
    const unmoved = read(0, 0);
    for (let u = 0, at = place * this.width; u < this.slacks.length; u++) {
      const moves = u < rulers.length && rulers[u].smooth;
      for (const shift of SHIFTS) this.data[at++] += sign * (moves && shift !== 0 ? read(u, shift) : unmoved);
    }
  }

  values(): Float64Array {
    return this.rounding.map((_, place) => this.data[place * this.width + UNMOVED]);
  }

  /** `further` gives any local error that is this quantity's own. */
  reading(further: (value: number, place: number) => number): Reading {
    const values = this.values();
    const local = values.map((value, place) => this.localError(place) + further(value, place));
    return { values, local, rounding: this.rounding };
  }

  private localError(place: number): number {
    return this.slacks.reduce((total, slack, u) => {
      const line = this.data.subarray(place * this.width + u * SHIFTS.length);
      // Sojourns that are all too long by some share act as a limit that is too short by that share.
      const stretch = (this.cells * Math.abs(line[UNMOVED + 1] - line[UNMOVED - 1])) / 2;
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
