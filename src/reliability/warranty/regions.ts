// What a warranty covers, and its checks.
import { checkNumber, checkRecord } from '../../base/checks.js';
import { perAxis } from '../../base/clocks.js';
import { unexpected } from '../../base/errors.js';
import type { Notice } from '../../base/notice.js';
import type { Axis } from '../../algebra/sequence.js';
import type { ChainParts } from '../../chain/model/parts.js';
import { type Region, triangle, underBoundary, union } from '../../lattice/index.js';
import { checkList, parseLimits } from '../limits.js';
import { swappedClocks } from '../swapped.js';

/** A limit for each clock, in the model's own units; `null` or `Infinity` for none. On one clock a bare number will do. */
export type WarrantyLimits = number | readonly (number | null)[];

/** A set of times that is closed downwards. Its edge belongs to it. */
export type WarrantyRegion<Limits = WarrantyLimits, Corner = readonly number[]> =
  | {
      /** The times within any one of these limits. Two of them make an L. */
      readonly rectangles: readonly Limits[];
    }
  | {
      /** The times t with t₁ / a₁ + t₂ / a₂ + … ≤ 1, for these a. A clock with `null` does not count. */
      readonly triangle: Limits;
    }
  | {
      /** On two clocks, the times under the line through these corners, which runs rightwards and downwards. */
      readonly boundary: readonly Corner[];
    };

export function parseRegion(value: unknown, axes: readonly Axis[]): Region {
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

/** The warning of clocks in the wrong order, for a value that `parseRegion` took. A region is judged by its longest limits. */
export function swappedInRegion(parts: ChainParts, value: unknown): Notice[] {
  if (value === undefined) return [];
  const { rectangles, boundary, triangle } = value as Readonly<Record<string, unknown>>;
  const written = (rectangles ?? boundary ?? [triangle]) as readonly unknown[];
  const corners = written.map((corner) => parseLimits(corner, 'region', parts.axes));
  const longest = parts.axes.map((_, u) => {
    const limits = corners.map((corner) => corner[u]).filter(Number.isFinite);
    return limits.length > 0 ? Math.max(...limits) : Infinity;
  });
  return swappedClocks(parts, 'region', written.find(Array.isArray), longest);
}

function parseCorners(value: unknown, axes: readonly Axis[]): number[][] {
  if (axes.length !== 2) {
    throw unexpected('The number of axes', axes.length, '2 for options.region "boundary"', 'SHAPE_MISMATCH');
  }
  const corners = checkList(value, 'region.boundary', 'corner').map((corner, n) =>
    perAxis(corner, `region.boundary[${n}]`, axes, 'a number').map((time, u) =>
      checkNumber(time, `region.boundary[${n}][${u}]`, 'a finite number, 0 or more', (t) => t >= 0),
    ),
  );
  const n = corners.findIndex(([x, y], i) => i > 0 && (x < corners[i - 1][0] || y > corners[i - 1][1]));
  if (n < 0) return corners;
  const expected = 'no earlier on the first axis, and no later on the second, than the corner before it';
  throw unexpected(`region.boundary[${n}]`, corners[n], expected);
}
