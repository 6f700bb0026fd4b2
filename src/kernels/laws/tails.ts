import { log } from '../../math/elementary.js';
import { logPoissonMass } from '../../math/gamma.js';
import type { Columns, Kernel } from './kernels.js';

const STANDARDS = ['extreme', 'normal', 'logistic', 'gamma'] as const;

/**
 * A continuous life as exp(`location` + `spread` × Z). The standard variable Z is the logarithm of a unit exponential
 * (`extreme`), normal, logistic, or the logarithm of a gamma variable with this `shape`. The spread may be negative.
 */
export interface LogTime {
  readonly standard: (typeof STANDARDS)[number];
  readonly location: number;
  readonly spread: number;
  readonly shape?: number;
  /** exp(`location`), where a parameter gives it with no rounding. */
  readonly scale?: number;
}

/** One tail of a life with a shift: as a column that the WebAssembly reads, and as the function that a twin calls. */
export interface PackedTail {
  readonly packed: Float64Array;
  at(x: number): number;
}

/** A life with no `logTime` must be left to the twins. */
export function packTail(
  columns: Columns,
  life: { readonly logTime?: LogTime; cdf(x: number): number; survival(x: number): number },
  shift: number,
  isUpper: boolean,
): PackedTail {
  const tail = isUpper ? life.survival : life.cdf;
  const { standard = 'extreme', location = NaN, spread = NaN, shape = 1, scale } = life.logTime ?? {};
  const packed = columns.column([
    STANDARDS.indexOf(standard),
    Number(isUpper === spread > 0),
    shift,
    scale ?? 1,
    scale === undefined ? location : 0,
    1 / spread,
    shape,
    log(shape),
    standard === 'gamma' ? logPoissonMass(shape, shape) : 0,
  ]);
  return { packed, at: (x) => tail(x - shift) };
}

/** The tail at the first `count` points, each value relatively accurate. The two columns may be one. */
export const tails: Kernel<
  [packed: Float64Array, points: Float64Array, values: Float64Array, count: number, at: PackedTail['at']]
> = {
  name: 'tails',
  twin(_packed, points, values, count, at) {
    for (let n = 0; n < count; n++) values[n] = at(points[n]);
  },
};
