import { marginOf } from './margin.js';
import type { PointLaw } from './point-law.js';

/** Terms this far below the largest, in logarithm, are left out. */
const NEGLIGIBLE_DROP = 32;

/** (A + C, B + C), summed over the common part C. The terms are log-concave in it, so only those near the peak count. */
export function bivariatePoisson(alpha: number, beta: number, gamma: number): PointLaw {
  const [first, second, common] = [alpha, beta, gamma].map(cachedPoisson);
  const means = [alpha, beta];
  return {
    landmarks: () => [],
    logBox(low, high) {
      const logTerm = (c: number): number =>
        common(c, c) + first(low[0] - c, high[0] - c) + second(low[1] - c, high[1] - c);
      // A part with mean 0 is surely 0, which pins C from that side.
      const leastOn = (u: number): number =>
        means[u] > 0 ? 0 : Math.max(low[u] === high[u] ? Math.ceil(low[u]) : Math.floor(low[u]) + 1, 0);
      const least = Math.max(leastOn(0), leastOn(1));
      const most = gamma > 0 ? Math.floor(Math.min(high[0], high[1])) : 0;
      const peak = findPeak(logTerm, least, most);
      const logPeak = logTerm(peak);
      if (logPeak === -Infinity) return logPeak;
      let sum = 1;
      for (const direction of [-1, 1]) {
        for (let c = peak + direction; c >= least && c <= most; c += direction) {
          const drop = logPeak - logTerm(c);
          if (!(drop < NEGLIGIBLE_DROP)) break;
          sum += Math.exp(-drop);
        }
      }
      return logPeak + Math.log(sum);
    },
  };
}

function findPeak(logTerm: (c: number) => number, least: number, most: number): number {
  const rises = (c: number): boolean => c < most && logTerm(c + 1) > logTerm(c);
  let [low, high] = [least, least];
  while (rises(high)) [low, high] = [high + 1, 2 * high + 1];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (rises(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The observations ask for the same few masses and tails again and again. */
function cachedPoisson(lambda: number): (low: number, high: number) => number {
  const margin = marginOf({ family: 'poisson', lambda });
  const [masses, uppers, lowers] = [0, 1, 2].map(() => new Map<number, number>());
  return (low, high) => {
    const cache = low === high ? masses : high === Infinity ? uppers : low === -Infinity ? lowers : undefined;
    const key = high === Infinity ? low : high;
    let value = cache?.get(key);
    if (value === undefined) {
      value = margin.logBetween(low, high);
      cache?.set(key, value);
    }
    return value;
  };
}
