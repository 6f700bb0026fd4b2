// A race whose winner is known to have ended within an interval. Only there do the entrants' laws not separate.
import { logAdd } from '../../math/elementary.js';
import { gaussRule, type Rule } from '../../math/quadrature.js';
import { logIntegral } from './integral.js';
import type { PointLaw } from './point-law.js';

export interface Finish {
  /** Its place among the entrants. */
  readonly winner: number;
  readonly low: number;
  readonly high: number;
}

/** What a loser outlasted when the race ended at `time`. Of whole numbers that tie, the first listed wins. */
export function outrun(time: number, loser: number, winner: number, isContinuous: boolean): number {
  return isContinuous || loser < winner ? time : time - 1;
}

/** Over this share of the time and of the spread, three Gauss nodes give the integral to about 1e-10. */
const SHORT = 0.05;
let threeNodes: Rule | undefined;

/** log ∫ f_winner(t) Π S_loser(t) dt over the interval. `spread` is the standard deviation of the state's sojourns. */
export function logFinish(
  entrants: readonly PointLaw[],
  { winner, low, high }: Finish,
  isContinuous: boolean,
  spread: number,
): number {
  const logAt = (time: number): number =>
    entrants.reduce((sum, law, k) => {
      const from = k === winner ? time : outrun(time, k, winner, isContinuous);
      return sum + law.logBox([from], [k === winner ? time : Infinity]);
    }, 0);
  let sum = -Infinity;
  if (!isContinuous) {
    for (let k = Math.max(Math.floor(low) + 1, 0); k <= high; k++) sum = logAdd(sum, logAt(k));
    return sum;
  }
  const width = high - low;
  if (!(width <= SHORT * Math.min(low, spread))) {
    const landmarks = entrants.flatMap((law) => law.landmarks());
    return logIntegral(logAt, Math.max(low, 0), high, landmarks);
  }
  const { nodes, weights } = (threeNodes ??= gaussRule(3));
  nodes.forEach((share, k) => (sum = logAdd(sum, Math.log(weights[k] * width) + logAt(low + share * width))));
  return sum;
}
