// What the quick ways to a sum of terms have in common.
import { orImpossible } from '../../sojourn/likelihood/point-law.js';
import { type Evidence, logChance } from './evidence.js';
import type { Laws } from './laws.js';

/** A term by itself, with its place among all. */
export interface Single {
  readonly place: number;
  readonly group: number;
  readonly evidence: Evidence;
}

/** Terms that are worked out together. */
export interface Batch {
  /** Writes each at its place. */
  fill(laws: Laws, terms: Float64Array): void;
  total(laws: Laws): number;
}

/** Gathers the terms that suit one way. */
export interface Gatherer {
  takes(place: number, group: number, evidence: Evidence): boolean;
  /** Those too few to repay it go back to the `singles`. */
  batches(weights: readonly number[], singles: Single[]): Batch[];
}

/** What is known of the laws beforehand. */
export interface BatchLayout {
  readonly clocks: number;
  /** The law is continuous on the first clock, and no mixture, whose narrow peak could hide between nodes. */
  readonly isSmooth: boolean;
  readonly hasInLogs: boolean;
  readonly onlyStretches: boolean;
  readonly groupOf?: Int32Array;
}

export function termOf({ group, evidence }: Single, laws: Laws): number {
  return orImpossible(logChance(evidence, laws.of(group)));
}
