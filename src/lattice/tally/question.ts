// What is asked at points in time. The callers have checked all of it.
import { pointAt, pointCount } from '../../base/box.js';
import type { ChainParts } from '../../chain/model/parts.js';
import type { Precision } from '../question.js';

/** One number that a chain has at each time t. */
export type Tally =
  /** The expected number, up to t, of the transitions at these places of the chain's list. */
  | { readonly kind: 'count'; readonly jumps: readonly number[] }
  /** The slope of that count along a clock, apart from its steps. The time on that clock must be above 0. */
  | { readonly kind: 'slope'; readonly jumps: readonly number[]; readonly axis: number }
  /** The step that it takes at exactly t on that clock. */
  | { readonly kind: 'step'; readonly jumps: readonly number[]; readonly axis: number }
  /** The probability of being in one of these states. */
  | { readonly kind: 'presence'; readonly states: readonly number[] }
  /** On one clock, the integral of that probability up to t, discounted at `rate`. */
  | { readonly kind: 'stay'; readonly states: readonly number[]; readonly rate: number };

export interface TallyQuestion extends Precision {
  /** The probabilities of the transitions out of a state add up to 1, unless it has none. */
  readonly parts: Pick<ChainParts, 'states' | 'initial' | 'transitions' | 'settings'>;
  readonly tallies: readonly Tally[];
  /**
   * From the tallies at one time, the size to which the tolerance of each is relative: Infinity for any error.
   * `isCostly` says that the lattice has grown too large to refine for anything but what was asked.
   */
  scales(values: readonly number[], isCostly: boolean): readonly number[];
}

/** For each clock, a list of times, in which Infinity ignores the clock. Every combination is a point, in C order. */
export type Times = readonly (readonly number[])[];

/** Each point as its places in the lists. */
export function pointsOf(times: readonly (readonly unknown[])[]): number[][] {
  const last = times.map((list) => list.length - 1);
  return Array.from({ length: pointCount(last) }, (_, index) => pointAt(index, last));
}

/** Each point as its time on each clock. */
export function timesOf(times: Times): number[][] {
  return pointsOf(times).map((k) => k.map((i, u) => times[u][i]));
}
