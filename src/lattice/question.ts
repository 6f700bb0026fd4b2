// What the solver is asked. Its callers have checked all of it.
import type { ChainParts, Jump } from '../chain/model/parts.js';

export interface RewardedJump extends Jump {
  /** What is earned at the moment of the jump: a cost, or 1 to count it. It may be negative. */
  readonly reward: number;
  /** Where that is the mean of a random amount, which is drawn afresh at each jump, its variance. */
  readonly rewardVariance?: number;
  /** For the chances of claims, which of their kinds it is: the first by default. */
  readonly kind?: number;
  /**
   * Where the law itself can give it: for each region, the expected worth of the end of one such sojourn from the
   * start, and then that of its square. A path's first jump is then left off the lattice.
   */
  readonly asFirst?: readonly { readonly values: Float64Array; readonly errors: Float64Array }[];
}

/** How far to refine. */
export interface Precision {
  /** The relative error to aim for. */
  readonly tolerance: number;
  /** The most nodes that a lattice may have; undefined for the solver's own choice. */
  readonly maxPoints: number | undefined;
  /** For a caller that ignores the errors: only the two finest lattices within `maxPoints` are solved. */
  readonly isRough?: boolean;
}

export interface Question extends Precision {
  readonly parts: Pick<ChainParts, 'states' | 'initial' | 'settings'>;
  /** The transitions among those states. Their probabilities from a state may add up to less than 1. */
  readonly jumps: readonly RewardedJump[];
  /** For each clock, a discount rate: a reward at time t counts exp(−rate × t) times. */
  readonly rates: readonly number[];
  /** Whether to find the variance of the total as well. */
  readonly variance: boolean;
  /** What a refusal calls one reward, such as "cost". */
  readonly noun: string;
}

/** E[amountᵖ] of a jump, for the power 1 or 2. */
export function amountOf({ reward, rewardVariance = 0 }: RewardedJump, power: number): number {
  return power === 1 ? reward : reward * reward + rewardVariance;
}
