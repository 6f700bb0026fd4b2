// The times at which a figure has values, up to exactly the limits, and the drawn plane of a result at those times.
import { withoutNoise } from '../../formats/table.js';
import type { MarkovRenewalChain, MatrixSequence } from '../../index.js';
import { startShares } from '../document/terms.js';
import type { FigureClock, PageGrid, PageUnit } from '../protocol.js';
import { discreteClocks } from './model.js';

/** About what the read-out shows, and much quicker than the default. */
export const TOLERANCE = 1e-4;
const ROUND_STEPS = [1, 2, 2.5, 5, 10, 20, 25];
/** The most parts that a discrete limit is cut into, by the number of clocks drawn. */
const WHOLE_PARTS = [750, 240];

export interface TimesSurface {
  readonly value: MatrixSequence;
  readonly error: MatrixSequence;
  readonly converged: boolean;
}

export interface FigureClocks {
  /** In the model's order. */
  readonly all: readonly FigureClock[];
  /** The indices of the one or two that are drawn. */
  readonly axes: readonly number[];
}

/**
 * `parts` is the most that a continuous limit is cut into, by the number of clocks drawn. A clock with no limit cannot
 * be drawn, and gives its place to the next that has one.
 */
export function clocksOf(
  chain: MarkovRenewalChain,
  limits: readonly number[],
  wanted: readonly string[],
  parts: readonly number[],
): FigureClocks {
  const names = chain.axes.map(({ name }) => name);
  const axes = [...new Set([...wanted, ...names])]
    .map((name) => names.indexOf(name))
    .filter((u) => limits[u] < Infinity)
    .slice(0, 2);
  if (axes.length === 0) throw new Error('There is no figure, as no clock has a limit to draw up to.');
  const all = discreteClocks(chain).map((isDiscrete, u) => {
    const [name, limit] = [names[u], limits[u]];
    if (!axes.includes(u)) return { name, times: [limit], isDiscrete };
    const last = isDiscrete ? Math.floor(limit) : limit;
    const count = isDiscrete
      ? Math.min(last, WHOLE_PARTS[axes.length - 1])
      : roundParts(limit, parts[axes.length - 1]);
    const round = isDiscrete ? Math.round : withoutNoise;
    const times = Array.from({ length: count + 1 }, (_, k) =>
      k === count ? last : round((k * last) / count),
    );
    return { name, times, isDiscrete };
  });
  return { all, axes };
}

/** A layer for each of `targets`: a state's name and its place among the numbers at each point. */
export function gridOf(
  { value, error, converged }: TimesSurface,
  { all, axes }: FigureClocks,
  unit: PageUnit,
  targets: readonly (readonly [string | undefined, number])[] = [[undefined, 0]],
): PageGrid {
  const starts = [...startShares(unit)].filter(([, share]) => share > 0);
  return {
    from: starts.length === 1 ? starts[0][0] : '',
    drawn: axes.map((u) => all[u]),
    held: all.filter((_, u) => !axes.includes(u)),
    layers: targets.map(([to, at]) => ({
      to,
      values: plane(value, axes, at),
      errors: plane(error, axes, at),
    })),
    converged,
  };
}

/** Parts of a round length where the limit allows, so that a policy such as 3 years is among the times. */
function roundParts(limit: number, most: number): number {
  const unit = 10 ** Math.floor(Math.log10(limit / most));
  const counts = ROUND_STEPS.map((step) => withoutNoise(limit / (step * unit)));
  return counts.find((count) => Number.isInteger(count) && count <= most && count >= most / 3) ?? most;
}

/** One entry of each term, over one or two axes. The other axes have a single point. */
function plane(
  { horizon, rows, cols, data }: MatrixSequence,
  [across, upwards]: readonly number[],
  entry: number,
): Float64Array {
  const strides = horizon.map((_, u) =>
    horizon.slice(u + 1).reduce((size, last) => size * (last + 1), rows * cols),
  );
  const [height, stride] = upwards === undefined ? [1, 0] : [horizon[upwards] + 1, strides[upwards]];
  return new Float64Array((horizon[across] + 1) * height).map(
    (_, at) => data[entry + Math.floor(at / height) * strides[across] + (at % height) * stride],
  );
}
