// The survival of lives that are censored and truncated in any way: Turnbull's estimate. Under right truncation alone
// it is Lynden-Bell's, and is of the lives that end by the last cutoff.
import { sum } from '../../math/lists.js';
import { createRandom } from '../../sojourn/random.js';
import type { Life } from './lives.js';
import { columnOf, distinct, ranksAmong, someOf } from './ranks.js';
import type { RiskSets } from './risk-sets.js';

export type SurvivalCurve = Pick<RiskSets<never>, 'times' | 'covers' | 'survival'>;

/** A life ended after `low` and by `high`, and would have been seen had it ended after `entry` and by `cutoff`. */
type Bounds = Record<'low' | 'high' | 'entry' | 'cutoff', number>;

/** The iteration stops when no probability moves by more than `settled`, or after so many `visits` to a life. */
const ESTIMATE = { settled: 1e-10, visits: 4e7 };
const RESAMPLE = { settled: 1e-5, visits: 5e5 };
/** The standard errors come from so many half-samples, of about so many lives at most. */
const [RESAMPLES, MOST_RESAMPLED] = [64, 1500];

export function turnbull(lives: readonly Life[]): SurvivalCurve {
  const { starts, ends } = innermost(lives.map(boundsOf));
  const times = ends.filter(Number.isFinite);
  const upTo = ranksAmong(times);
  const rank = (time: number): number => (time === Infinity ? ends.length : upTo(time));
  const ranksOf = (some: readonly Life[]): Bounds[] =>
    some.map(boundsOf).map(({ low, high, entry, cutoff }) => ({
      low: rank(low),
      high: rank(high),
      entry: rank(entry),
      cutoff: rank(cutoff),
    }));
  const counts = columnOf(lives, ({ count }) => count);
  const ended = selfConsistent(ranksOf(lives), counts, ends.length, ESTIMATE);

  // A count that moves by its root, up or down at even odds, has the variance of a resampled one.
  const sample = someOf(lives, MOST_RESAMPLED);
  const [ranks, random] = [ranksOf(sample), createRandom(1)];
  const swing = (count: number): number => 0.99 * Math.min(Math.sqrt(count), count);
  const resamples = Array.from({ length: RESAMPLES }, () => {
    const weights = columnOf(sample, ({ count }) => count + (random() < 0.5 ? -1 : 1) * swing(count));
    return selfConsistent(ranks, weights, ends.length, RESAMPLE);
  });
  const share = sum(sample.map(({ count }) => count)) / sum(counts);

  return {
    times: times.filter((_, k) => ended[k + 1] - ended[k] > 1e-7),
    // Within a place that has probability, the records cannot tell how much of it has passed.
    covers(time) {
      const k = upTo(time);
      return !(time > starts[k] && ended[k + 1] - ended[k] > 1e-7);
    },
    survival(time) {
      const k = upTo(time);
      const mean = sum(resamples.map((other) => other[k])) / RESAMPLES;
      const variance = sum(resamples.map((other) => (other[k] - mean) ** 2)) / (RESAMPLES - 1);
      return { value: 1 - ended[k], standardError: Math.sqrt(share * variance) };
    },
  };
}

function boundsOf({ entry, after, exit, ended, cutoff }: Life): Bounds {
  // An exact time is the narrowest of intervals.
  const low = ended && after === exit ? exit * (1 - 4e-16) - Number.MIN_VALUE : after;
  const high = ended ? exit : cutoff;
  return { low, high, entry: Math.min(entry, low), cutoff: Math.max(cutoff, high) };
}

/** The stretches that can have probability: those from a lower bound or a cutoff to the next upper bound or entry. */
function innermost(bounds: readonly Bounds[]): { starts: Float64Array; ends: Float64Array } {
  const lows = distinct(bounds.flatMap(({ low, cutoff }) => (cutoff < Infinity ? [low, cutoff] : low)));
  const highs = distinct(bounds.flatMap(({ high, entry }) => (entry > 0 ? [high, entry] : high)));
  const [starts, ends]: number[][] = [[], []];
  let next = 0;
  for (const high of highs) {
    const first = next;
    while (lows[next] < high) next++;
    if (next === first) continue;
    starts.push(lows[next - 1]);
    ends.push(high);
  }
  return { starts: Float64Array.from(starts), ends: Float64Array.from(ends) };
}

/**
 * The chance of having ended in the first k of `places`, for each k. In each round every life is shared among its own
 * places by their probabilities, and a place's share is divided by how likely an end there was to be seen.
 */
function selfConsistent(
  ranks: readonly Bounds[],
  counts: Float64Array,
  places: number,
  { settled, visits }: typeof ESTIMATE,
): Float64Array {
  let ended = Float64Array.from({ length: places + 1 }, (_, k) => k / places);
  let next = new Float64Array(places + 1);
  const [inside, seen] = [new Float64Array(places + 1), new Float64Array(places + 1)];
  const rounds = Math.min(Math.max(visits / (ranks.length + places), 50), 20_000);
  for (let round = 0, moved = 1; moved > settled && round < rounds; round++) {
    inside.fill(0);
    seen.fill(0);
    for (let n = 0; n < ranks.length; n++) {
      const { low, high, entry, cutoff } = ranks[n];
      const chance = ended[high] - ended[low];
      if (!(chance > 1e-14)) continue;
      inside[low] += counts[n] / chance;
      inside[high] -= counts[n] / chance;
      const exposure = counts[n] / (ended[cutoff] - ended[entry]);
      seen[entry] += exposure;
      seen[cutoff] -= exposure;
    }
    for (let k = 0, shares = 0, exposure = 0; k < places; k++) {
      shares += inside[k];
      exposure += seen[k];
      next[k + 1] =
        next[k] + (exposure > 0 ? ((ended[k + 1] - ended[k]) * Math.max(shares, 0)) / exposure : 0);
    }
    moved = 0;
    for (let k = 1; k <= places; k++) {
      next[k] /= next[places];
      moved = Math.max(moved, Math.abs(next[k] - ended[k]));
    }
    [ended, next] = [next, ended];
  }
  return ended;
}
