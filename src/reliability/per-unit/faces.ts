// Where a unit that moves along a line from the origin leaves a region.
import { reachAlong, type Region } from '../../lattice/index.js';
import { dot } from '../../math/lists.js';

/** The times t with normal · t = level. */
export interface RegionFace {
  readonly normal: readonly number[];
  readonly level: number;
}

/** When a unit whose clocks run at these slopes meets the face. */
export function timeToFace({ normal, level }: RegionFace, slopes: readonly number[]): number {
  const speed = dot(normal, slopes);
  return speed > 0 ? level / speed : Infinity;
}

/** The face through which it leaves. In a region that it never leaves, that is one at an infinite level. */
export function faceAlong(region: Region, slopes: readonly number[]): RegionFace {
  const origin = slopes.map(() => 0);
  const end = reachAlong(region, origin, slopes);
  if (end === Infinity) return { normal: origin, level: Infinity };
  const faces = region.flatMap(({ limits, slopes: plane }): RegionFace[] => [
    ...limits.map((level, u) => ({ normal: origin.map((_, v) => Number(v === u)), level })),
    ...(plane ? [{ normal: plane, level: 1 }] : []),
  ]);
  const miss = (face: RegionFace): number => Math.abs(timeToFace(face, slopes) - end);
  return faces.reduce((nearest, face) => (miss(face) < miss(nearest) ? face : nearest));
}

/** On two clocks, the rates whose lines from `origin` pass through a corner of the region. */
export function cornerRates(region: Region, ageAxis: number, origin: readonly number[] = [0, 0]): number[] {
  const corners = region.flatMap(({ limits, slopes, after }) =>
    slopes ? [after ?? 0, limits[0]].map((x) => [x, (1 - slopes[0] * x) / slopes[1]]) : [limits],
  );
  return corners
    .map((corner) => (corner[1 - ageAxis] - origin[1 - ageAxis]) / (corner[ageAxis] - origin[ageAxis]))
    .filter((rate) => rate > 0 && rate < Infinity);
}
