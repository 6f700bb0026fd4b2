// The sets of times over which rewards are totalled. Each is closed downwards, and its edge belongs to it. Every region
// is a signed sum of pieces, each a box that one plane may cut.
import { MarkovRenewalError } from '../base/errors.js';
import { dot } from '../math/lists.js';

export interface Piece {
  /** How many times it counts: negative where it is taken away. */
  readonly sign: number;
  readonly limits: readonly number[];
  /** Where a plane cuts the box, the piece holds only the times with Σ slopes[u] t[u] ≤ 1. */
  readonly slopes?: readonly number[];
  /** With a plane, the piece may also hold only the times past this one on the first clock. */
  readonly after?: number;
  /** Under a segment of a boundary: its length on each clock, and about how far a smooth curve would stray from 1. */
  readonly segment?: { readonly lengths: readonly number[]; readonly sag: number };
  /** How far the region needs each clock to be followed for this piece: Infinity where it does not matter. */
  readonly extent: readonly number[];
  /** The terms of reward.ts. A box that tapers is a region by itself. */
  readonly tapers?: boolean;
  /** The times within these limits are excluded. The pieces that take them away again are marked `isRemoved`. */
  readonly startsAfter?: readonly number[];
  readonly isRemoved?: boolean;
}

export type Region = readonly Piece[];

const MAX_PIECES = 4096;

export function rectangle(limits: readonly number[], sign = 1): Piece {
  return { sign, limits, extent: limits };
}

/** The times within any of these boxes, by inclusion and exclusion, one box at a time. Terms with the same corner merge, and most cancel. */
export function union(boxes: readonly (readonly number[])[]): Region {
  const pieces = new Map<string, Piece>();
  const add = (limits: readonly number[], sign: number): void => {
    const key = limits.join();
    const total = sign + (pieces.get(key)?.sign ?? 0);
    if (total === 0) pieces.delete(key);
    else pieces.set(key, rectangle(limits, total));
  };
  for (const box of boxes) {
    for (const { limits, sign } of [...pieces.values()]) {
      const overlap = limits.map((limit, u) => Math.min(limit, box[u]));
      add(overlap, -sign);
    }
    add(box, 1);
    checkPieces(pieces.size);
  }
  return [...pieces.values()];
}

/** The times t with Σ t[u] / intercepts[u] ≤ 1. */
export function triangle(intercepts: readonly number[]): Region {
  const sloping = intercepts.map((intercept) => intercept > 0 && intercept < Infinity);
  if (sloping.filter(Boolean).length < 2) return [rectangle(intercepts)];
  return [
    {
      sign: 1,
      limits: intercepts.map((intercept, u) => (sloping[u] ? Infinity : intercept)),
      slopes: intercepts.map((intercept, u) => (sloping[u] ? 1 / intercept : 0)),
      extent: intercepts,
    },
  ];
}

/** On two clocks, the times under a falling line: the rectangle of its first corner, and a strip under each segment. */
export function underBoundary(corners: readonly (readonly number[])[]): Region {
  checkPieces(2 * corners.length);
  const extent = [corners[corners.length - 1][0], corners[0][1]];
  const pieces = [rectangle(corners[0])];
  for (let n = 1; n < corners.length; n++) {
    const [[left, high], [right, low]] = [corners[n - 1], corners[n]];
    if (left === right) continue;
    if (high === low) {
      pieces.push(rectangle([right, low]), rectangle([left, low], -1));
      continue;
    }
    const area = high * right - low * left;
    const slopes = [(high - low) / area, (right - left) / area];
    // A segment that comes down to the axis ends the region by itself, and a lattice sees that more accurately.
    const end = low === 0 && right === extent[0] ? Infinity : right;
    const strays = [corners[n - 2] ?? corners[n], corners[n + 1] ?? corners[n]].map(([x, y]) =>
      Math.abs(slopes[0] * x + slopes[1] * y - 1),
    );
    const segment = { lengths: [right - left, high - low], sag: Math.max(...strays) / 8 };
    pieces.push({ sign: 1, limits: [end, Infinity], slopes, after: left, segment, extent });
  }
  return pieces;
}

function checkPieces(count: number): void {
  if (count <= MAX_PIECES) return;
  throw new MarkovRenewalError(
    'LIMIT_EXCEEDED',
    `region falls into ${count} pieces or more, but the limit is ${MAX_PIECES}.`,
  );
}

/** The last t at which `origin` + t × `slopes` is in the region, or 0 if it never is. */
export function reachAlong(region: Region, origin: readonly number[], slopes: readonly number[]): number {
  const until = (room: number, speed: number): number => (speed > 0 ? room / speed : room < 0 ? 0 : Infinity);
  const endOf = ({ limits, slopes: plane, after }: Piece): number => {
    const end = Math.min(
      ...limits.map((limit, u) => until(limit - origin[u], slopes[u])),
      plane ? until(1 - dot(plane, origin), dot(plane, slopes)) : Infinity,
    );
    return after === undefined || origin[0] + end * slopes[0] >= after ? end : 0;
  };
  // Every piece lies within the region, whatever its sign.
  return region.reduce((most, piece) => Math.max(most, endOf(piece)), 0);
}
