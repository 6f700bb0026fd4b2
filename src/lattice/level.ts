// The total of every region at one fineness, with the errors that comparing it with other finenesses would not show.
import type { Settings } from '../algebra/options.js';
import { combinations, DISCOUNT_SPAN } from './clock.js';
import { type Lattice, summed, totalOver } from './integrate.js';
import type { Question } from './question.js';
import type { Group } from './plan.js';
import type { Region } from './region.js';
import { solveDensities } from './solve.js';
import { rememberCells } from './tabulate.js';
import { addUnseen } from './unseen.js';

/** Each array has a number for each region. */
export interface Reading {
  readonly values: Float64Array;
  /** The error that comes of an edge lying where the total is not smooth, or of the quadrature of the laws. */
  readonly local: Float64Array;
  readonly rounding: Float64Array;
}

export interface Level {
  readonly cells: number;
  /** The mean and, if it was asked for, the variance. */
  readonly readings: readonly Reading[];
  /** For each of those, a bound on what the lattice has smoothed away. It takes further solves. */
  unseen(): Float64Array[];
}

/** A region is also read with its edge moved by these numbers of cells along each continuous clock. */
const SHIFTS = [-4, -3, -2, -1, 0, 1, 2, 3];
const UNMOVED = 4;
const SIXTH_DIFFERENCE = [1, -6, 15, -20, 15, -6, 1];

export function solveLevel(
  question: Question,
  groups: readonly Group[],
  count: number,
  cells: number,
  settings: Settings,
): Level {
  const { variance, rates } = question;
  const cellsOf = rememberCells();
  const moments = variance ? [0, 1] : [0];
  const width = rates.length * SHIFTS.length;
  /** For each moment, by region, clock and shift. */
  const samples = moments.map(() => new Float64Array(count * width));
  const rounding = moments.map(() => new Float64Array(count));
  const solved = groups.map((group) => {
    const job = { problem: group.problem, variance, discounted: rates.some(Boolean), settings, cellsOf };
    const divisions = group.clocks.map((clock) => clock.divide(cells));
    for (const { sign, rulers } of combinations(divisions)) {
      solveDensities(job, rulers).forEach((density, moment) => {
        const lattice = summed(rulers, density.values);
        group.regions.forEach((region, r) => {
          addSamples(samples[moment].subarray(r * width), lattice, region, sign);
          for (const piece of region) rounding[moment][r] += Math.abs(piece.sign) * density.rounding;
        });
      });
    }
    return { group, job, divisions };
  });

  const means = rounding[0].map((_, r) => samples[0][r * width + UNMOVED]);
  /** From errors of E C and E C² to those of the mean and the variance. */
  const centred = (errors: Float64Array[]): Float64Array[] =>
    errors.map((own, moment) =>
      moment === 0 ? own : own.map((error, r) => error + 2 * Math.abs(means[r]) * errors[0][r]),
    );
  if (variance) samples[0].forEach((mean, at) => (samples[1][at] -= mean * mean));

  const slacks = rates.map((_, u) => Math.max(0, ...solved.map(({ divisions }) => divisions[u].slack)));
  const discountOnly = rates.map(
    (rate, u) => rate > 0 && groups.some(({ problem }) => problem.limits[u] === Infinity),
  );
  /** `size` is that of the moment about 0, which an error in the discount scales. */
  const localError = (own: Float64Array, size: number): number =>
    slacks.reduce((total, slack, u) => {
      const line = own.subarray(u * SHIFTS.length);
      // Sojourns that are all too long by some share act as a limit that is too short by that share.
      const stretch = (cells * Math.abs(line[UNMOVED + 1] - line[UNMOVED - 1])) / 2;
      const discounted = rates[u] > 0 ? size * (discountOnly[u] ? DISCOUNT_SPAN : 1) : 0;
      const dropped = discountOnly[u] ? Math.exp(-DISCOUNT_SPAN) : 0;
      return total + roughness(line) + slack * (stretch + discounted) + dropped;
    }, 0);

  return {
    cells,
    readings: centred(rounding).map((noise, moment) => ({
      values: means.map((_, r) => samples[moment][r * width + UNMOVED]),
      local: means.map((mean, r) => {
        const own = samples[moment].subarray(r * width);
        return localError(own, Math.abs(own[UNMOVED]) + moment * mean * mean);
      }),
      rounding: noise,
    })),
    unseen() {
      const bounds = moments.map(() => new Float64Array(count));
      for (const { group, job, divisions } of solved) addUnseen(bounds, group.regions, job, divisions, cells);
      return centred(bounds);
    },
  };
}

function addSamples(samples: Float64Array, lattice: Lattice, region: Region, sign: number): void {
  const moved = (axis: number, shift: number): number =>
    totalOver(
      lattice,
      region,
      lattice.rulers.map((_, u) => (u === axis ? shift : 0)),
    );
  const unmoved = moved(0, 0);
  lattice.rulers.forEach(({ smooth }, u) => {
    SHIFTS.forEach((shift, i) => {
      samples[u * SHIFTS.length + i] += sign * (smooth && shift !== 0 ? moved(u, shift) : unmoved);
    });
  });
}

/**
 * Sixth differences across the edge. Where the total is smooth they fall faster than its error does. At a kink they
 * are larger than the error of the interpolation, although the lattices may by chance agree.
 */
function roughness(line: Float64Array): number {
  const difference = (start: number): number =>
    Math.abs(
      SIXTH_DIFFERENCE.reduce((total, weight, i) => total + weight * (line[start + i] - line[UNMOVED]), 0),
    );
  return Math.max(difference(0), difference(1));
}
