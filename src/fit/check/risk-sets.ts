// Who is at risk at each time on one clock, and the two estimates that follow: Kaplan and Meier's survival, and the
// mean number of events of some kind. The second is Nelson's where events recur, and Aalen and Johansen's where they
// end the history.
import type { MeasuredValue } from './estimates.js';
import { columnOf, distinct, ranksAmong } from './ranks.js';

/** A spell, or a unit with all of its spells. It is at risk after `entry`, up to and at `exit`. */
export interface History {
  /** −Infinity where it was seen from its start. */
  readonly entry: number;
  readonly exit: number;
  /** How many like histories it stands for. */
  readonly count: number;
  /** Whether an event at `exit` ended it for good, rather than censoring. */
  readonly ended: boolean;
}

export interface Occurrence {
  /** An index among the histories. */
  readonly history: number;
  readonly time: number;
  /** How many events at once, in each like history. */
  readonly count: number;
}

export interface RiskSets<E> {
  /** The distinct times of events, ascending. */
  readonly times: Float64Array;
  /** The number at risk at each of those. */
  readonly atRisk: Float64Array;
  /** Whether the records reach a time, or all had ended before it. */
  covers(time: number): boolean;
  /** The chance of not having ended by a time, with Greenwood's standard error. */
  survival(time: number): MeasuredValue;
  /** The mean number of the events that are `counted`, with the robust standard error of Lawless and Nadeau. */
  mean(counted: (event: E) => boolean): MeasuredValue;
}

export function riskSets<E extends Occurrence>(
  histories: readonly History[],
  all: readonly E[],
): RiskSets<E> {
  const events = all.filter(({ history, time }) => time > histories[history].entry);
  const times = distinct(columnOf(events, ({ time }) => time));
  const upTo = ranksAmong(times);
  // A history is at risk at the times from `firsts` up to, but without, `lasts`.
  const [firsts, lasts] = [new Int32Array(histories.length), new Int32Array(histories.length)];
  const ends = (i: number): boolean => histories[i].ended && lasts[i] > firsts[i];

  const atRisk = new Float64Array(times.length + 1);
  const ending = new Float64Array(times.length);
  let end = 0;
  for (let i = 0; i < histories.length; i++) {
    const { entry, exit, count } = histories[i];
    firsts[i] = upTo(entry);
    lasts[i] = upTo(exit);
    atRisk[firsts[i]] += count;
    atRisk[lasts[i]] -= count;
    if (ends(i)) ending[lasts[i] - 1] += count;
    end = Math.max(end, exit);
  }
  // Entry k of these is from just before time k.
  const surviving = new Float64Array(times.length + 1).fill(1);
  const greenwood = new Float64Array(times.length + 1);
  for (let k = 0; k < times.length; k++) {
    // Weights that are not whole leave rounding where none are left.
    const left = atRisk[k] - ending[k] > 1e-9 * atRisk[k] ? atRisk[k] - ending[k] : 0;
    surviving[k + 1] = (surviving[k] * left) / atRisk[k];
    greenwood[k + 1] = greenwood[k] + (left > 0 ? ending[k] / (atRisk[k] * left) : 0);
    atRisk[k + 1] += atRisk[k];
  }

  const mean = (counted: (event: E) => boolean): MeasuredValue => {
    // The variance is the sum of squares of each history's influence: what it adds by its own events, less its
    // share of those that happen while it is at risk, less the later events that its ending forestalls.
    const rises = new Float64Array(times.length);
    const influences = new Float64Array(histories.length);
    let value = 0;
    for (let n = 0; n < events.length; n++) {
      if (!counted(events[n])) continue;
      const { history, count, time } = events[n];
      const place = upTo(time) - 1;
      const share = (count * surviving[place]) / atRisk[place];
      influences[history] += share;
      rises[place] += share * histories[history].count;
      value += share * histories[history].count;
    }
    const forestalled = new Float64Array(times.length);
    const shared = new Float64Array(times.length + 1);
    for (let k = 0, later = value; k < times.length; k++) {
      later -= rises[k];
      forestalled[k] = surviving[k + 1] > 0 ? later / (atRisk[k] - ending[k]) : 0;
      shared[k + 1] = shared[k] + (rises[k] - forestalled[k] * ending[k]) / atRisk[k];
    }
    let variance = 0;
    for (let i = 0; i < histories.length; i++) {
      const influence =
        influences[i] - (shared[lasts[i]] - shared[firsts[i]]) - (ends(i) ? forestalled[lasts[i] - 1] : 0);
      variance += histories[i].count * influence * influence;
    }
    return { value, standardError: Math.sqrt(variance) };
  };

  return {
    times,
    atRisk: atRisk.subarray(0, -1),
    covers: (time) => time <= end || surviving[times.length] === 0,
    survival(time) {
      const k = upTo(time);
      return { value: surviving[k], standardError: surviving[k] * Math.sqrt(greenwood[k]) };
    },
    mean,
  };
}
