// The outline of a product: its logarithm, roughly, as a broken line through a few terms that are summed directly.
import { termAt, type Window } from './line.js';

export interface Outline {
  /** Ascending indices, from the first of the window to its last. */
  readonly corners: readonly number[];
  /** The logarithms of the terms there, to base 2. */
  readonly heights: readonly number[];
}

/** A stretch is straight enough if its middle lies within this many bits of its chord. */
const STRAIGHT = 1.5;
/** With more than one corner to this many terms, finding them would cost about as much as summing all directly. */
const TERMS_A_CORNER = 48;

/** Terms below `least(k)` count as that. Undefined for a product too jagged to have an outline. */
export function outlineOf(window: Window, least: (k: number) => number): Outline | undefined {
  const heightAt = (k: number): number => Math.log2(Math.max(least(k), termAt(window, k)));
  const [corners, heights] = [[window.start], [heightAt(window.start)]];
  const most = 16 + (window.end - window.start) / TERMS_A_CORNER;
  const traceTo = (end: number, height: number): void => {
    const [start, from] = [corners[corners.length - 1], heights[heights.length - 1]];
    if (end - start > 1 && corners.length < most) {
      const middle = Math.floor((start + end) / 2);
      const found = heightAt(middle);
      if (Math.abs(found - (from + height) / 2) > STRAIGHT) {
        traceTo(middle, found);
        return traceTo(end, height);
      }
      corners.push(middle);
      heights.push(found);
    }
    corners.push(end);
    heights.push(height);
  };
  traceTo(window.end - 1, heightAt(window.end - 1));
  return corners.length < most ? { corners, heights } : undefined;
}

export function heightOf({ corners, heights }: Outline, k: number): number {
  const n = corners.findIndex((corner) => corner >= k);
  if (corners[n] === k) return heights[n];
  return (
    heights[n - 1] + ((heights[n] - heights[n - 1]) * (k - corners[n - 1])) / (corners[n] - corners[n - 1])
  );
}

/** The lowest point of the outline from `first` to `last`, after a tilt whose weight is 1 at `origin`. */
export function lowestOf(
  outline: Outline,
  first: number,
  last: number,
  slope: number,
  origin: number,
): number {
  const tilted = (k: number, height: number): number => height + slope * (k - origin);
  let lowest = Math.min(tilted(first, heightOf(outline, first)), tilted(last, heightOf(outline, last)));
  outline.corners.forEach((k, n) => {
    if (k > first && k < last) lowest = Math.min(lowest, tilted(k, outline.heights[n]));
  });
  return lowest;
}
