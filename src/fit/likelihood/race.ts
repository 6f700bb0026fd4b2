// A race that ended within an interval. Only there do the entrants' laws not separate.
import { logAdd } from '../../math/elementary.js';
import { gaussRule } from '../../math/quadrature.js';
import { logIntegral } from '../../sojourn/likelihood/integral.js';
import { logSubtract } from '../../sojourn/likelihood/margin.js';
import type { PointLaw } from '../../sojourn/likelihood/point-law.js';

/** What a loser outlasted when the race ended at `time`. Of whole numbers that tie, the first listed wins. */
export function outrun(time: number, loser: number, winner: number, isContinuous: boolean): number {
  return isContinuous || loser < winner ? time : time - 1;
}

/** Over this share of the time and of the spread, three Gauss nodes give the integral to about 1e-10. */
const SHORT = 0.05;

/**
 * The chance that the race ends in an interval, and with a `winner`, that this entrant wins it. `spread` is the standard
 * deviation of the state's sojourns.
 */
export function raceLaw(
  entrants: readonly PointLaw[],
  winner: number | undefined,
  isContinuous: boolean,
  spread: number,
): PointLaw {
  const logRunning = (time: number): number =>
    entrants.reduce((sum, law) => sum + law.logBox([time], [Infinity]), 0);
  return {
    logBox: ([low], [high]) =>
      winner === undefined
        ? logSubtract(logRunning(low), logRunning(high))
        : logFinish(entrants, winner, [low, high], isContinuous, spread),
    landmarks: () => [],
  };
}

/** log ∫ f_winner(t) Π S_loser(t) dt over the interval. */
function logFinish(
  entrants: readonly PointLaw[],
  winner: number,
  [low, high]: readonly number[],
  isContinuous: boolean,
  spread: number,
): number {
  const logAt = (time: number): number =>
    entrants.reduce((sum, law, k) => {
      const from = k === winner ? time : outrun(time, k, winner, isContinuous);
      return sum + law.logBox([from], [k === winner ? time : Infinity]);
    }, 0);
  if (low === high) return logAt(low);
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
  const { nodes, weights } = gaussRule(3);
  nodes.forEach((share, k) => (sum = logAdd(sum, Math.log(weights[k] * width) + logAt(low + share * width))));
  return sum;
}
