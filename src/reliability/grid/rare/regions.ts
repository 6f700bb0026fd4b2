// The points of a box that are still in doubt, and the rectangles that hold them.
import { nextPoint, pointIndex } from '../../../base/box.js';

/** The points from `low` to `high` on every axis. */
export interface TiltRegion {
  readonly low: readonly number[];
  readonly high: readonly number[];
}

export class Doubts {
  /** 1 for each point in doubt. */
  readonly marks: Uint8Array;
  readonly #horizon: readonly number[];

  constructor(marks: Uint8Array, horizon: readonly number[]) {
    this.marks = marks;
    this.#horizon = horizon;
  }

  has(k: readonly number[]): boolean {
    return this.marks[pointIndex(k, this.#horizon)] === 1;
  }

  /** The least region with all the doubts of this one, and the share of it that they fill. Undefined if there are none. */
  shrunk(region: TiltRegion): (TiltRegion & { share: number }) | undefined {
    const [low, high] = [[...region.high], [...region.low]];
    const axis = low.length - 1;
    let count = 0;
    this.#forEachLine(region, (k, line) => {
      const first = line.indexOf(1);
      if (first < 0) return;
      for (let n = first; n < line.length; n++) count += line[n];
      k.forEach((index, u) => {
        low[u] = Math.min(low[u], u < axis ? index : index + first);
        high[u] = Math.max(high[u], u < axis ? index : index + line.lastIndexOf(1));
      });
    });
    if (count === 0) return undefined;
    return { low, high, share: high.reduce((share, last, u) => share / (last + 1 - low[u]), count) };
  }

  /** The doubt nearest to the far corner of a region, in the largest of the distances on each axis over its `units`. */
  nearestToCorner(region: TiltRegion, units: readonly number[]): { point: number[]; distance: number } {
    let nearest = { point: [...region.low], distance: Infinity };
    this.#forEachLine(region, (k, line) => {
      const last = line.lastIndexOf(1);
      if (last < 0) return;
      const point = [...k];
      point[k.length - 1] += last;
      const distance = Math.max(...point.map((index, u) => (region.high[u] - index) / units[u]));
      if (distance <= nearest.distance) nearest = { point, distance };
    });
    return nearest;
  }

  /** What is left of a region without the largest rectangle of these proportions, at its far corner, that has no doubt. */
  remainders(region: TiltRegion, units: readonly number[]): TiltRegion[] {
    const { distance } = this.nearestToCorner(region, units);
    const [low, high] = [[...region.low], region.high];
    return units.flatMap((unit, u) => {
      const edge = Math.min(high[u] - 1, Math.floor(high[u] - distance * unit + 1e-6));
      const part = { low: [...low], high: high.map((last, v) => (v === u ? edge : last)) };
      low[u] = Math.max(low[u], edge + 1);
      return edge < part.low[u] ? [] : [part];
    });
  }

  /** Visits each line of a region along the last axis, with its first point. */
  #forEachLine({ low, high }: TiltRegion, visit: (k: readonly number[], line: Uint8Array) => void): void {
    const axis = low.length - 1;
    const lines = high.map((last, u) => (u < axis ? last - low[u] : 0));
    const step = low.map(() => 0);
    do {
      const k = step.map((index, u) => low[u] + index);
      const start = pointIndex(k, this.#horizon);
      visit(k, this.marks.subarray(start, start + high[axis] + 1 - low[axis]));
    } while (nextPoint(step, lines));
  }
}
