// How a quantity changes with the estimates, from as few evaluations of it as will do.
import { asDraft } from '../../chain/call.js';
import type { MarkovRenewalChain } from '../../chain/chain.js';
import { sum } from '../../math/lists.js';
import type { Spread } from './spread.js';

type Evaluate = (chain: MarkovRenewalChain) => readonly number[];

/** A quantity's entries one step up a direction of the estimates, and perhaps one step down it. */
export interface Neighbours {
  /** In standard errors. */
  readonly step: number;
  readonly up: readonly number[];
  readonly down?: readonly number[];
}

/** A short step is this share of a long one, so that one side is enough. */
const SHORT = 1 / 128;
/** The test of short steps goes back this many of them: no simple ratio, lest a quantity that steps pass by chance. */
const BACK = -Math.SQRT2;
/** It must find what the slopes foretell, to this share of the change along the steepest direction. */
const AGREEMENT = 4e-3;

/**
 * For each direction. A smooth quantity needs one short step along each, and one more shows that it is smooth. Those are
 * drafts, solved to a loose tolerance, so a draft of the estimate must be within a small share of its standard error.
 * A quantity that steps or has noise, as from a grid or a simulation, takes a long step to either side, in full.
 */
export function neighboursOf(spread: Spread, evaluate: Evaluate, here: readonly number[]): Neighbours[] {
  // With two directions, short steps would save next to nothing.
  if (spread.dimensions > 2) {
    const draft: Evaluate = (chain) => evaluate(asDraft(chain));
    const centre = draft(spread.chainAt(spread.steps.map(() => 0)));
    const near = stepsUp(spread, draft, SHORT);
    const share = BACK / Math.sqrt(near.length);
    const back = draft(spread.chainAt(near.map(({ step }) => share * step)));
    const isSmooth = (value: number, n: number): boolean => {
      const rises = near.map(({ up }) => up[n] - value);
      const error = Math.hypot(...rises.map((rise, k) => rise / near[k].step));
      const surprise = Math.abs(back[n] - value - share * sum(rises));
      return surprise < AGREEMENT * Math.hypot(...rises) && Math.abs(value - here[n]) < AGREEMENT * error;
    };
    if (centre.every(isSmooth))
      return near.map(({ step, up }) => ({ step, up: up.map((x, n) => x - centre[n] + here[n]) }));
  }
  const below = stepsUp(spread, evaluate, -1);
  return stepsUp(spread, evaluate, 1).map((above, k) => ({ ...above, down: below[k].up }));
}

/** For each direction, the quantity at this share of the long step. */
export function stepsUp({ steps, chainAt }: Spread, evaluate: Evaluate, share: number): Neighbours[] {
  return steps.map((long, k) => {
    const step = share * long;
    return { step, up: evaluate(chainAt(steps.map((_, other) => (other === k ? step : 0)))) };
  });
}

/** How much entry `n`, which is `value` at the estimates, changes on the scale `to` for one standard error. */
export function slopeAlong(
  { step, up, down }: Neighbours,
  n: number,
  value: number,
  to: (x: number) => number,
): number {
  const [below, here, above] = [down?.[n] ?? NaN, value, up[n]].map(to);
  // A step that rounds to the end of the range is off the scale, which leaves the other.
  return ([(above - below) / 2, here - below, above - here].find(Number.isFinite) ?? 0) / step;
}
