// One panel of an integral over the rate of use, for many cuts at once. The integrand is the rate's density times a tail
// of the life at cut × factor. Where a polynomial through the panel's Chebyshev points stands for it, each stretch
// between two of a cut's points costs one evaluation of that polynomial.
import { chebyshevTables } from '../../math/chebyshev.js';
import { countBelow } from '../../math/sums.js';
import type { Kernel } from './kernels.js';

export const DEGREE = 20;
/** The nodes, with the last one twice over to fill a vector. */
export const NODES = DEGREE + 2;
/** Where an integrand changes by more than this factor, rounding alone spoils its smaller values. */
const MOST_RANGE = 500;
/** The shares of the tolerance below which a whole panel, and a last term of a series, are left out. */
const UNSEEN = 1e-4;
const DROPPED = 1e-3;
const NEGLIGIBLE = 1e-304;

export type PanelJob = {
  /** Of each cut: one more than its points. */
  readonly stretches: number;
  /** The relative size allowed to a polynomial's last two terms. */
  readonly tolerance: number;
  /** Each integral is relatively accurate; or, where this range of stretches is not empty, relative to their total. */
  readonly firstThatMatters: number;
  readonly endThatMatters: number;
  readonly tail: Float64Array;
  /** As `panelTables` gives them. */
  readonly transform: Float64Array;
  readonly weights: Float64Array;
  /** At the panel's nodes. The densities average its mass. */
  readonly factors: Float64Array;
  readonly densities: Float64Array;
  readonly cuts: Float64Array;
  /** For each cut: a row of ascending points, a row of integrals, and the total so far of those that matter. */
  readonly points: Float64Array;
  readonly integrals: Float64Array;
  readonly found: Float64Array;
  /** The indices of the cuts. */
  readonly pending: Float64Array;
  /** Two doubles for each cut, one for each stretch, and four more. */
  readonly scratch: Float64Array;
  readonly tailAt: (x: number) => number;
};

let tables: Pick<PanelJob, 'transform' | 'weights'> | undefined;

/** The nodes are symmetric, so an even term needs only the sums of opposite values, and an odd one the differences. */
export function panelTables(): Pick<PanelJob, 'transform' | 'weights'> {
  if (tables) return tables;
  const { transform: whole, weights } = chebyshevTables(DEGREE);
  const transform = new Float64Array((NODES * NODES) / 2);
  for (let m = 0; m <= DEGREE; m++)
    for (let k = 0; k <= DEGREE / 2; k++)
      transform[(m >> 1) * NODES + 2 * k + (m & 1)] = whole[m * (DEGREE + 1) + k];
  return (tables = { transform, weights: Float64Array.of(...weights, 0) });
}

/**
 * Adds the panel's integrals for the first `count` pending cuts. Those for which it needs halving are moved to the front
 * instead, and their number is returned.
 */
export const integratePanel: Kernel<
  [job: PanelJob, from: number, to: number, mass: number, count: number],
  number
> = {
  name: 'integratePanel',
  twin(job, from, to, mass, count) {
    const { pending } = job;
    let left = 0;
    for (let n = 0; n < count; n++) {
      const cut = pending[n];
      if (tryWhole(job, cut, from, to, mass)) continue;
      pending[n] = pending[left];
      pending[left++] = cut;
    }
    return left;
  },
};

/** The integrand at the nodes, its Chebyshev series, and that of an antiderivative. */
const values = /* @__PURE__ */ new Float64Array(NODES);
const terms = /* @__PURE__ */ new Float64Array(NODES + 1);
const series = /* @__PURE__ */ new Float64Array(NODES);

function tryWhole(job: PanelJob, cut: number, from: number, to: number, mass: number): boolean {
  const { stretches, tolerance, factors, densities, integrals, found, tailAt } = job;
  const atStart = tailAt(job.cuts[cut] * factors[0]);
  const atEnd = tailAt(job.cuts[cut] * factors[DEGREE]);
  const bound = mass * Math.max(atStart, atEnd) - NEGLIGIBLE;
  if (bound <= UNSEEN * tolerance * found[cut]) return true;
  const points = job.points.subarray(cut * (stretches - 1), (cut + 1) * (stretches - 1));
  const first = countBelow(points, from);
  const last = countBelow(points, to);
  const known = Math.max(found[cut], first === last ? integrals[cut * stretches + first] : 0);
  if (bound <= UNSEEN * tolerance * known) return true;

  // Rounding the logarithm of a rate moves the integrand by about this share.
  const noise = (2e-15 * (1 + Math.abs(from))) / (to - from);
  const countsWhole = first === last || (matters(job, first) && matters(job, last));
  const start = densities[0] * atStart;
  const end = densities[DEGREE] * atEnd;
  const isSteep = Math.max(start, end) > MOST_RANGE * (Math.min(start, end) + known + NEGLIGIBLE);
  if (isSteep && !countsWhole && noise < 1e-3) return false;

  let least = Infinity;
  let whole = 0;
  for (let k = 0; k <= DEGREE; k++) {
    values[k] = densities[k] * (atStart === atEnd ? atStart : tailAt(job.cuts[cut] * factors[k]));
    least = Math.min(least, values[k]);
    whole += job.weights[k] * values[k];
  }
  const scale = known + (countsWhole ? whole : least);
  findTerms(job.transform, DEGREE - 1, DEGREE + 1);
  if (Math.abs(terms[DEGREE]) + Math.abs(terms[DEGREE - 1]) > tolerance * scale + noise * whole + NEGLIGIBLE)
    return false;

  if (first < last) findTerms(job.transform, 0, DEGREE - 1);
  const degree = first < last ? antiderivative(DROPPED * tolerance * scale) : 0;
  const perUnit = 1 / (to - from);
  for (let stretch = first, low = from; stretch <= last; stretch++) {
    const high = stretch < last ? points[stretch] : to;
    const x = 2 * (low - from) * perUnit - 1;
    const y = 2 * (high - from) * perUnit - 1;
    const value = first < last ? (high - low) * perUnit * average(degree, x, y) : whole;
    integrals[cut * stretches + stretch] += value;
    if (matters(job, stretch)) found[cut] += value;
    low = high;
  }
  return true;
}

function matters(job: PanelJob, stretch: number): boolean {
  return stretch >= job.firstThatMatters && stretch < job.endThatMatters;
}

function findTerms(transform: Float64Array, from: number, to: number): void {
  for (let m = from; m < to; m++) {
    const row = (m >> 1) * NODES + (m & 1);
    const sign = m & 1 ? -1 : 1;
    let sum = transform[row + DEGREE] * values[DEGREE / 2];
    for (let k = 0; k < DEGREE / 2; k++)
      sum += transform[row + 2 * k] * (values[k] + sign * values[DEGREE - k]);
    terms[m] = sum;
  }
}

/** Returns its degree, without its last terms if they are `negligible`. */
function antiderivative(negligible: number): number {
  let degree = 1;
  for (let m = 1; m <= DEGREE + 1; m++) {
    const gap = terms[m - 1] * (m === 1 ? 2 : 1) - terms[m + 1];
    series[m] = gap / (2 * m);
    if (Math.abs(gap) > negligible) degree = m;
  }
  return degree;
}

/** Of the polynomial from x to y. It is Clenshaw's recurrence for a divided difference, which does not cancel. */
function average(degree: number, x: number, y: number): number {
  let value = 0;
  let valueAfter = 0;
  let slope = 0;
  let slopeAfter = 0;
  for (let m = degree; m > 0; m--) {
    const nextSlope = value + value - slopeAfter + (x + x) * slope;
    const nextValue = series[m] - valueAfter + (y + y) * value;
    slopeAfter = slope;
    slope = nextSlope;
    valueAfter = value;
    value = nextValue;
  }
  return value + x * slope - slopeAfter;
}
