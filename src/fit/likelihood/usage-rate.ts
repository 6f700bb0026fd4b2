import { logIntegral } from './integral.js';
import type { Margin } from './margin.js';
import type { PointLaw } from './point-law.js';

/** (T, R·T) for an independent age T and rate R. */
export function usageRate(age: Margin, rate: Margin): PointLaw {
  const logUsage = (time: number, low: number, high: number): number =>
    rate.logBetween(low / time, high / time) - (low === high ? Math.log(time) : 0);
  return {
    landmarks: age.landmarks,
    logBox([youngest, low], [oldest, high]) {
      if (!(oldest > 0)) return -Infinity;
      if (low <= 0 && high === Infinity) return age.logBetween(youngest, oldest);
      const logAt = (time: number): number => age.logBetween(time, time) + logUsage(time, low, high);
      if (youngest === oldest) return logAt(oldest);
      const landmarks = [...age.landmarks()];
      for (const mark of rate.landmarks()) landmarks.push(low / mark, high / mark);
      return logIntegral(logAt, Math.max(youngest, 0), oldest, landmarks);
    },
    logRay: ([time, usage]) => age.logBetween(time, Infinity) + logUsage(time, usage, usage),
  };
}
