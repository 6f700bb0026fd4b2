import { logIntegral } from './integral.js';
import type { Margin } from './margin.js';
import type { PointLaw } from './point-law.js';

/** (T, R·T) with T = A · (R / reference)^(−exponent), for an independent age A and rate R. */
export function acceleratedUsage(age: Margin, rate: Margin, reference: number, exponent: number): PointLaw {
  /** How much faster than at the reference rate a unit ages. */
  const pace = (r: number): number => (r / reference) ** exponent;
  /** The density of R at r, times the chance that T lies between two times, or its density where they are equal. */
  const logAtRate = (r: number, from: number, to: number): number => {
    const faster = pace(r);
    const logJacobian = from === to ? Math.log(faster) : 0;
    return rate.logBetween(r, r) + age.logBetween(from * faster, to * faster) + logJacobian;
  };
  /** The rates at which a unit has reached each landmark of its age by this time, or else by this usage. */
  const ratesReaching = (time: number, usage: number): number[] =>
    age
      .landmarks()
      .flatMap((mark) => [
        reference * (mark / time) ** (1 / exponent),
        reference * ((mark * reference) / usage) ** (1 / (exponent - 1)),
      ]);

  return {
    landmarks: age.landmarks,
    logBox([youngest, low], [oldest, high]) {
      if (!(oldest > 0 && high > 0)) return -Infinity;
      const [first, least] = [Math.max(youngest, 0), Math.max(low, 0)];
      const [slowest, fastest] = [least / oldest, high / first];
      if (low === high && youngest === oldest) return logAtRate(slowest, oldest, oldest) - Math.log(oldest);
      const logAt = (r: number): number => {
        if (youngest === oldest) return logAtRate(r, oldest, oldest);
        if (low === high) return logAtRate(r, low / r, low / r) - Math.log(r);
        const [from, to] = [Math.max(first, least / r), Math.min(oldest, high / r)];
        return from < to ? logAtRate(r, from, to) : -Infinity;
      };
      // The integrand has a kink where the unit's line passes a corner of the box.
      const corners = [least / first, high / oldest];
      const marks = rate.landmarks();
      const reached = [...ratesReaching(first, least), ...ratesReaching(oldest, high)].filter(
        (r) => r > marks[0] && r < marks[marks.length - 1],
      );
      return logIntegral(logAt, slowest, fastest, [...marks, ...corners, ...reached]);
    },
    logRay: ([time, usage]) => logAtRate(usage / time, time, Infinity) - Math.log(time),
  };
}
