// What a jump is worth at a time: its amount, times its discount, times the share that a region pays then. A plain
// region pays all of it. The terms here pay less, and each is again a sum of plain pieces, so that a mean needs nothing new.
import { accumulate, pointCount } from '../base/box.js';
import { allocate } from '../base/limits.js';
import { integrate } from '../math/integral.js';
import { gaussRule } from '../math/quadrature.js';
import type { Ruler } from './clock.js';
import { upTo } from './integrate.js';
import type { ValueWithError } from './refine.js';
import { type Piece, rectangle, type Region } from './region.js';

/** The share that a region pays, on one lattice. */
export interface Reward {
  /** The share, or for the power 2 its square, as plain pieces. */
  share(power: number): Region;
  /** The same for a jump that follows a covered one, and so cannot be excluded. */
  readonly cover: Region;
}

/** A jump at t is paid 1 − max t[u] / limits[u], which is the average over s from 0 to 1 of the boxes s × limits. */
export function proRata(limits: readonly number[]): Region {
  return [{ ...rectangle(limits), tapers: true }];
}

/** The times of a plain region that are not within the limits `box`. */
export function excluding(region: Region, box: readonly number[]): Region {
  // An edge that the region never crosses is no edge, and a lattice would only blur it.
  const startsAfter = box.map((limit, u) =>
    region.some(({ extent }) => extent[u] > limit) ? limit : Infinity,
  );
  const clipped = (times: readonly number[]): number[] => times.map((time, u) => Math.min(time, box[u]));
  return region.flatMap((piece): Piece[] => {
    const { sign, limits, extent, after = -1 } = piece;
    const removed = {
      ...piece,
      sign: -sign,
      limits: clipped(limits),
      extent: clipped(extent),
      isRemoved: true,
    };
    return [{ ...piece, startsAfter }, ...(after < box[0] ? [removed] : [])];
  });
}

export function isPlain(region: Region): boolean {
  return region.every(({ tapers, startsAfter, isRemoved }) => !tapers && !startsAfter && !isRemoved);
}

export function rewardOn(rulers: readonly Ruler[], region: Region): Reward {
  if (!region[0]?.tapers) return { share: () => region, cover: region.filter(({ isRemoved }) => !isRemoved) };
  const points = taperOn(rulers, region[0].limits);
  const shareOf = (power: number): Region =>
    points.map(({ s, weight }) => rectangle(scaled(region[0].limits, s), weight * slopeOf(s, power)));
  const cover = shareOf(1);
  return { share: (power) => (power === 1 ? cover : shareOf(power)), cover };
}

/**
 * The total of the share, or of its square, under a measure that `within` gives for plain regions. Along a taper the
 * measure may step or bend at the shares `knots` of the limits, and may be discounted by e to the power `decay` × s.
 */
export function expectedShare(
  region: Region,
  power: number,
  within: (plain: Region) => ValueWithError,
  { tolerance, knots = [], decay = 0 }: { tolerance: number; knots?: readonly number[]; decay?: number },
): ValueWithError {
  if (region[0]?.tapers) {
    const at = (s: number): ValueWithError => within([rectangle(scaled(region[0].limits, s))]);
    const fall = (s: number): number => Math.exp(-decay * s) * (slopeOf(s, power) + decay * (1 - s) ** power);
    const inner = [...knots, 1 / decay, 8 / decay].filter((s) => s > 0 && s < 1);
    const edges = [...new Set([0, 1, ...inner])].sort((a, b) => a - b);
    const { values, errors } = integrate((s) => [fall(s) * at(s).value], edges, tolerance);
    const end = at(1);
    return { value: values[0], error: errors[0] + (end.value > 0 ? (values[0] * end.error) / end.value : 0) };
  }
  const whole = within(region.filter(({ isRemoved }) => !isRemoved));
  const removed = region.flatMap((piece) => (piece.isRemoved ? { ...piece, sign: -piece.sign } : []));
  if (removed.length === 0) return whole;
  const { value, error } = within(removed);
  return { value: Math.max(whole.value - value, 0), error: whole.error + error };
}

/** For each node, how much of a density there counts in the total over some boxes, with every edge moved by `shifts` cells. */
export function nodeWeights(
  rulers: readonly Ruler[],
  boxes: Region,
  shifts = rulers.map(() => 0),
): Float64Array {
  const horizon = rulers.map(({ last }) => last);
  const weights = allocate(pointCount(horizon), 'The weights of a lattice');
  for (const { sign, limits } of boxes) {
    if (rulers.some(({ startsEmpty }, u) => startsEmpty && limits[u] === 0)) continue;
    const stencils = rulers.map((ruler, u) => upTo(ruler, limits[u], shifts[u]));
    const scatter = (u: number, row: number, weight: number): void => {
      if (u === rulers.length) {
        weights[row] += weight;
        return;
      }
      const { first, weights: along } = stencils[u];
      for (let i = Math.max(0, -first); i < along.length; i++)
        scatter(u + 1, row * (horizon[u] + 1) + Math.min(first + i, horizon[u]), weight * along[i]);
    };
    scatter(0, 0, sign);
  }
  // A stencil weighs running sums, so a node has the weights of all later ones.
  accumulate(weights.reverse(), horizon);
  return weights.reverse();
}

/** The weight of node 0 reaches back this many cells. */
const BEFORE_ORIGIN = 2;

/** Between the s at which a corner passes a node, the total within s × limits is a polynomial, which Gauss's rule integrates. */
function taperOn(rulers: readonly Ruler[], limits: readonly number[]): { s: number; weight: number }[] {
  const passes = rulers.flatMap(({ step, smooth }, u) => {
    if (!(limits[u] > 0 && limits[u] < Infinity)) return [];
    const first = smooth ? -BEFORE_ORIGIN : 0;
    return Array.from(
      { length: Math.ceil(limits[u] / step) - first },
      (_, k) => ((first + k) * step) / limits[u],
    );
  });
  const edges = [0, 1, ...passes].sort((a, b) => a - b);
  const { nodes, weights } = gaussRule(2 * rulers.filter(({ smooth }) => smooth).length + 1);
  return edges.slice(1).flatMap((to, n) => {
    const [from, length] = [edges[n], to - edges[n]];
    if (length < 1e-14) return [];
    return nodes.map((x, k) => ({ s: from + length * x, weight: length * weights[k] }));
  });
}

/** How fast (1 − s)ᵖ falls. */
function slopeOf(s: number, power: number): number {
  return power === 1 ? 1 : 2 * (1 - s);
}

function scaled(limits: readonly number[], by: number): number[] {
  return limits.map((limit) => (limit < Infinity ? by * limit : limit));
}
