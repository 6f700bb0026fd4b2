import { type BackendChoice, withColumns } from '../kernels/laws/kernels.js';
import { packTail, tails } from '../kernels/laws/tails.js';
import type { Law, Univariate } from './law.js';
import { exp, log, log1p } from '../math/elementary.js';
import { fromLogTail } from '../math/gamma.js';
import { bisect, leastReaching } from '../math/roots.js';
import { defineLaw, emptyCells, infiniteMoment } from './tables.js';

/** What a one-clock family must supply. `logDensity` and `tail` are asked only inside the support. */
export interface UnivariateCore
  extends
    Pick<Univariate, 'continuous' | 'least' | 'logDensity' | 'moment' | 'variance'>,
    Partial<Pick<Univariate, 'most' | 'heavyFrom' | 'logTime' | 'sample'>> {
  /** P(X ≤ x), or P(X > x) if `upper`; x is whole for a discrete family. */
  tail(x: number, upper: boolean, asLog: boolean): number;
  quantile?(lower: number, upper: number): number;
}

export function defineUnivariate(core: UnivariateCore): Univariate {
  const { continuous, least, most = Infinity, heavyFrom = Infinity, logTime } = core;
  const tail = (x: number, upper: boolean, asLog: boolean): number => {
    if (x >= most) return fromLogTail(-Infinity, !upper, asLog);
    if (continuous ? x <= least : x < least) return fromLogTail(-Infinity, upper, asLog);
    return core.tail(continuous ? x : Math.floor(x), upper, asLog);
  };
  const quantile = (lower: number, upper = 1 - lower): number => {
    if (lower === 0 || least === most) return least;
    if (upper === 0) return most;
    if (core.quantile) return core.quantile(lower, upper);
    const reached = (x: number): boolean =>
      lower <= upper ? tail(x, false, false) >= lower : tail(x, true, false) <= upper;
    return leastReaching(reached, least, !continuous);
  };
  return {
    continuous,
    least,
    most,
    heavyFrom,
    logTime,
    logDensity: (x) =>
      x < least || x > most || x === Infinity || !(continuous || Number.isInteger(x))
        ? -Infinity
        : least === most
          ? 0
          : core.logDensity(x),
    cdf: (x) => tail(x, false, false),
    survival: (x) => tail(x, true, false),
    logCdf: (x) => tail(x, false, true),
    logSurvival: (x) => tail(x, true, true),
    quantile,
    moment: core.moment,
    variance: core.variance,
    sample: core.sample ?? ((random) => quantile(random())),
  };
}

export function univariateLaw(family: Univariate, backend: BackendChoice = 'ts'): Law {
  const { continuous, least, most, heavyFrom } = family;
  const checkFinite = (power: number): void => {
    if (power < heavyFrom) return;
    throw infiniteMoment(
      [power],
      'a life with a heavy tail',
      `are all from order ${Number(heavyFrom.toPrecision(4))} on`,
    );
  };
  const cells: Law['cells'] = (cuts) => fillCells(emptyCells(cuts), family, cuts[0]);
  const law: Law = defineLaw({
    continuous: [continuous],
    scalar: { family, shift: 0 },
    cells,
    // The kernels go by way of log x, which rounds a far tail more than a fine grid's cells can bear.
    quickCells:
      backend !== 'ts' && family.logTime
        ? (cuts) =>
            cuts[0].length < MANY_CUTS
              ? cells(cuts)
              : cellsByKernel(emptyCells(cuts), family, cuts[0], backend)
        : undefined,
    marginal: () => law,
    moment([power]) {
      checkFinite(power);
      return family.moment(power);
    },
    covariance() {
      checkFinite(2);
      return [[family.variance()]];
    },
    lattice: () => (continuous ? undefined : { offset: least, span: least === most ? 0 : 1 }),
    knots: () => (most > least && most < Infinity ? [least, most] : [least]),
    quantile: family.quantile,
    sample: (random) => [family.sample(random)],
  });
  return law;
}

/** Fewer cuts are quicker one by one. */
const MANY_CUTS = 32;
const BLOCK = 2 ** 14;

/** As `fillCells`, for a family that the kernels know. */
function cellsByKernel(
  cells: Float64Array,
  family: Univariate,
  cuts: Float64Array,
  backend: BackendChoice,
): Float64Array {
  const median = bisect((n) => family.cdf(cuts[n]) > 0.5, -1, cuts.length, { whole: true });
  withColumns(backend, BLOCK, (columns) => {
    const block = columns.column(Math.min(cuts.length, BLOCK));
    for (const isUpper of [false, true]) {
      const { packed, at } = packTail(columns, family, 0, isUpper);
      const end = isUpper ? cuts.length : median;
      for (let start = isUpper ? median : 0; start < end; start += BLOCK) {
        const count = Math.min(end - start, BLOCK);
        block.set(cuts.subarray(start, start + count));
        columns.run(tails, packed, block, block, count, at);
        cells.set(block.subarray(0, count), start);
      }
    }
  });
  // Each place now has the smaller tail at the end of its cell.
  for (let n = cuts.length; n > median; n--) cells[n] = Math.max(cells[n - 1] - cells[n], 0);
  cells[median] = Math.max((median > 0 ? family.survival(cuts[median - 1]) : 1) - cells[median], 0);
  for (let n = median - 1; n > 0; n--) cells[n] = Math.max(cells[n] - cells[n - 1], 0);
  return cells;
}

/** Each cell as a difference within the smaller tail, or as the mass of its one point. */
export function fillCells(
  cells: Float64Array,
  family: Pick<Univariate, 'continuous' | 'cdf' | 'survival'> & Partial<Univariate>,
  cuts: ArrayLike<number>,
): Float64Array {
  let upper = false;
  let from = -Infinity;
  /** The tail in use at `from`, or NaN if that has not been worked out. */
  let before = 0;
  for (let i = 0; i <= cuts.length; i++) {
    const to = i === cuts.length ? Infinity : family.continuous ? cuts[i] : Math.floor(cuts[i]);
    if (to === from) {
      cells[i] = 0;
    } else if (!family.continuous && family.logDensity && to - from === 1) {
      cells[i] = exp(family.logDensity(to));
      before = NaN;
    } else {
      if (Number.isNaN(before)) before = upper ? family.survival(from) : family.cdf(from);
      let after: number = upper ? family.survival(to) : family.cdf(to);
      if (!upper && after > 0.5) [upper, before, after] = [true, family.survival(from), family.survival(to)];
      cells[i] = Math.max(upper ? before - after : after - before, 0);
      if (upper && after === 0) return cells.fill(0, i + 1);
      before = after;
    }
    from = to;
  }
  return cells;
}

/** −log P(X > x), from whichever of the two tails at x is known more precisely. */
export function cumulativeHazard(lower: number, upper: number): number {
  return lower < upper ? -log1p(-lower) : -log(upper);
}
