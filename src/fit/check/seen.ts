// What the model says that the records would show: the chances of sojourns that end within the limits.
import { nextPoint } from '../../base/box.js';
import type { Jump } from '../../chain/model/parts.js';
import { countBelow, total } from '../../math/sums.js';
import { logSurvivalOf } from '../../sojourn/hazard.js';
import { lastCell, runningTails } from '../../sojourn/tables.js';
import type { Observation } from './observation.js';
import { distinct, ranksAmong } from './ranks.js';

/** Ascending cuts on a clock other than the leading one. */
export interface Across {
  readonly axis: number;
  readonly cuts: ArrayLike<number>;
}

export interface Seen {
  /** The chance of each cell of the leading clock, or with `across` a row for each such cell. */
  readonly cells: Float64Array;
  /** The chance of passing a limit on another clock. */
  readonly unseen: number;
}

/** A reading is met by a time that differs from it by a rounding error. */
const MET = 1 + 1e-12;
/** At about this cumulative hazard the chance of lasting is lost to a double. */
export const MOST_HAZARD = 650;
/** The model is evaluated at about this many times at most. */
const MOST_CUTS = 1024;

/** Of any of `jumps`. */
export function seenCells(
  { lead, clocks }: Observation,
  jumps: readonly Jump[],
  cuts: ArrayLike<number>,
  across?: Across,
): Seen {
  const axes = [...clocks.keys()].filter(
    (u) => u === lead || u === across?.axis || clocks[u].limit < Infinity,
  );
  const within = axes.map((u) => Array.from(u === lead ? cuts : u === across?.axis ? across.cuts : []));
  const allCuts = axes.map((u, n) => {
    const limit = u === lead ? Infinity : clocks[u].limit;
    const own = limit < Infinity ? [...within[n].map((cut) => Math.min(cut, limit)), limit] : within[n];
    return Float64Array.from(own, (cut) => cut * MET);
  });
  const [row, column] = [axes.indexOf(lead), axes.indexOf(across?.axis ?? -1)];
  const width = (across?.cuts.length ?? 0) + 1;
  const cells = new Float64Array((cuts.length + 1) * width);
  const last = lastCell(allCuts);
  let unseen = 0;
  for (const { probability, law } of jumps) {
    const k = axes.map(() => 0);
    for (const mass of law.marginal(axes).cells(allCuts)) {
      if (k.some((index, n) => index > within[n].length)) unseen += probability * mass;
      else cells[k[row] * width + (k[column] ?? 0)] += probability * mass;
      nextPoint(k, last);
    }
  }
  return { cells, unseen };
}

/** For each cut, the chance that no end has been seen by then. An absorbing state has no `jumps`. */
export function lasting(
  observation: Observation,
  jumps: readonly Jump[],
  cuts: ArrayLike<number>,
): Float64Array {
  const { cells, unseen } = seenCells(observation, jumps, cuts);
  return runningTails(cells).above.map((above) => (jumps.length > 0 ? Math.min(above + unseen, 1) : 1));
}

/** One state's model along the leading clock, good at the times that it was made for. */
export interface Course {
  /** −log of the chance that no end has been seen by a time. */
  hazard(time: number): number;
  /** Stands for an infinite hazard: it is far above any other. */
  readonly endless: number;
  /** The chance of ending after `from` and by `to`, by jump number `n`. */
  chance(n: number, from: number, to: number): number;
}

export function courseOver(
  observation: Observation,
  jumps: readonly Jump[],
  times: ArrayLike<number>,
): Course {
  const cuts = thinned(new Float64Array(times).sort());
  const upTo = ranksAmong(cuts);
  const seen = jumps.map((jump) => seenCells(observation, [jump], cuts));
  const tails = seen.map(({ cells }) => runningTails(cells));
  const unseen = total(seen.map((each) => each.unseen));
  // Under minimal repair a unit may have had a thousand failures.
  const logSurvival =
    observation.clocks.length === 1 && jumps.length > 0
      ? logSurvivalOf(jumps.map(({ probability, law }) => ({ weight: probability, law })))
      : () => -Infinity;
  const found = cuts.map((cut, i) => {
    const ended = total(tails.map(({ below }) => below[i]));
    const left = total(tails.map(({ above }) => above[i])) + unseen;
    if (ended < 0.5) return -Math.log1p(-ended);
    return -Math.log(left) < MOST_HAZARD
      ? -Math.log(left)
      : observation.records.repair
        ? -logSurvival(cut)
        : Infinity;
  });
  const endless = Math.max(...found.filter(Number.isFinite), 0) + MOST_HAZARD;
  const hazards = found.map((hazard) => Math.min(hazard, endless));
  return {
    endless,
    hazard(time) {
      const i = upTo(time);
      if (cuts[i - 1] === time) return hazards[i - 1];
      return (
        hazards[i - 1] + ((hazards[i] - hazards[i - 1]) * (time - cuts[i - 1])) / (cuts[i] - cuts[i - 1])
      );
    },
    chance(n, from, to) {
      const rank = upTo(to);
      const last = cuts[rank - 1] === to ? rank - 1 : rank;
      let sum = 0;
      for (let i = upTo(from); i <= last; i++) sum += seen[n].cells[i];
      return sum;
    },
  };
}

/** Of many ascending times, some at even ranks and some at even distances, with the first and the last. */
function thinned(sorted: Float64Array): Float64Array {
  const all = distinct(sorted);
  if (all.length <= MOST_CUTS) return all;
  const count = MOST_CUTS / 2;
  const [first, last] = [sorted[0], sorted[sorted.length - 1]];
  const chosen = Array.from({ length: count }, (_, n) => [
    sorted[Math.floor((n * sorted.length) / count)],
    sorted[countBelow(sorted, first + (n * (last - first)) / count)],
  ]);
  return distinct([...chosen.flat(), all[1], all[2], last]);
}
