// What a warranty covers. Every region is a signed sum of pieces, each a box that one plane may cut.
import { checkNumber, checkRecord } from '../base/checks.js';
import { MarkovRenewalError, unexpected } from '../base/errors.js';

/** A limit for each clock, in the model's own units; `null` or `Infinity` for none. On one clock a bare number will do. */
export type WarrantyLimits = number | readonly (number | null)[];

/** A set of times that is closed downwards. Its edge belongs to it. */
export type WarrantyRegion =
  | {
      /** The times within any one of these limits. Two of them make an L. */
      readonly rectangles: readonly WarrantyLimits[];
    }
  | {
      /** The times t with t₁ / a₁ + t₂ / a₂ + … ≤ 1, for these a. A clock with `null` does not count. */
      readonly triangle: WarrantyLimits;
    }
  | {
      /** On two clocks, the times under the line through these corners, which runs rightwards and downwards. */
      readonly boundary: readonly (readonly number[])[];
    };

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
}

export type Region = readonly Piece[];

const MAX_PIECES = 4096;

export function rectangle(limits: readonly number[], sign = 1): Piece {
  return { sign, limits, extent: limits };
}

export function parseLimits(value: unknown, place: string, axes: number): number[] {
  return perAxis(typeof value === 'number' ? [value] : value, place, axes, 'a limit').map((limit, u) =>
    parseLimit(limit, `${place}[${u}]`),
  );
}

export function parseLimit(value: unknown, place: string): number {
  if (value === null || value === Infinity) return Infinity;
  return checkNumber(value, place, 'a number, 0 or more, or null for no limit', (limit) => limit >= 0);
}

export function perAxis(value: unknown, place: string, axes: number, what: string): unknown[] {
  if (Array.isArray(value) && value.length === axes) return Array.from<unknown>(value);
  const code = Array.isArray(value) ? 'SHAPE_MISMATCH' : 'INVALID_ARGUMENT';
  throw unexpected(place, value, `an array with ${what} for each axis, ${axes} in all`, code);
}

export function checkList(value: unknown, place: string, what: string): unknown[] {
  if (Array.isArray(value) && value.length > 0) return Array.from<unknown>(value);
  throw unexpected(place, value, `an array of one ${what} or more`);
}

export function parseRegion(value: unknown, axes: number): Region {
  const fields = checkRecord(value, 'region', ['rectangles', 'triangle', 'boundary']);
  const keys = Object.keys(fields).filter((key) => fields[key] !== undefined);
  if (keys.length !== 1) {
    throw unexpected('The list of keys of region', keys, 'just one of "rectangles", "triangle", "boundary"');
  }
  if (keys[0] === 'triangle') return triangle(parseLimits(fields.triangle, 'region.triangle', axes));
  if (keys[0] === 'boundary') return underBoundary(parseCorners(fields.boundary, axes));
  return union(
    checkList(fields.rectangles, 'region.rectangles', 'rectangle').map((limits, n) =>
      parseLimits(limits, `region.rectangles[${n}]`, axes),
    ),
  );
}

/** Inclusion and exclusion, one box at a time. Terms with the same corner merge, and most cancel. */
function union(boxes: readonly (readonly number[])[]): Region {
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

function triangle(intercepts: readonly number[]): Region {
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

function parseCorners(value: unknown, axes: number): number[][] {
  if (axes !== 2) {
    throw unexpected('The number of axes', axes, '2 for region.boundary', 'SHAPE_MISMATCH');
  }
  const corners = checkList(value, 'region.boundary', 'corner').map((corner, n) =>
    perAxis(corner, `region.boundary[${n}]`, 2, 'a number').map((time, u) =>
      checkNumber(time, `region.boundary[${n}][${u}]`, 'a finite number, 0 or more', (t) => t >= 0),
    ),
  );
  const n = corners.findIndex(([x, y], i) => i > 0 && (x < corners[i - 1][0] || y > corners[i - 1][1]));
  if (n < 0) return corners;
  const expected = 'no earlier on the first axis, and no later on the second, than the corner before it';
  throw unexpected(`region.boundary[${n}]`, corners[n], expected);
}

/** The rectangle of the first corner, and then a strip under each segment. */
function underBoundary(corners: readonly (readonly number[])[]): Region {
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
