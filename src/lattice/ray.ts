// A sojourn that lies on a line, as does the rest of one whose usage rate is known. Its own reward has a kink where the
// line meets a corner of a region, which a lattice resolves only slowly, so it is taken from the law instead.
import { discountedRise } from '../math/integral.js';
import { dot } from '../math/lists.js';
import { partsOf } from '../sojourn/families/mixture.js';
import type { Question } from './question.js';
import type { Estimate } from './refine.js';
import type { Piece, Region } from './region.js';

/** The relative error of a law's own probabilities. */
export const LAW_ERROR = 1e-11;

/**
 * For each moment about 0 of the total reward, and each region, the part that is a power of the reward of a jump along
 * a line. Only a unit's first jump is ever of that kind.
 */
export function rayRewards(question: Question, regions: readonly Region[]): Estimate[] {
  const { parts, jumps, rates, variance, tolerance } = question;
  const origin = rates.map(() => 0);
  return (variance ? [1, 2] : [1]).map((power) => {
    const [values, errors] = [new Float64Array(regions.length), new Float64Array(regions.length)];
    for (const { from, probability, reward, law } of jumps) {
      for (const part of partsOf(law)) {
        if (!part.law.ray || reward === 0) continue;
        const { life, slopes } = part.law.ray;
        const weight = parts.initial[from] * probability * part.weight * reward ** power;
        const ended = (time: number): number => life.cells([Float64Array.of(time)])[0];
        const terms = { rate: power * dot(rates, slopes), knots: life.knots(0), tolerance: tolerance / 1e4 };
        regions.forEach((region, r) => {
          const { value, error } = discountedRise(ended, {
            ...terms,
            end: reachAlong(region, origin, slopes),
          });
          values[r] += weight * value;
          errors[r] += Math.abs(weight) * (error + LAW_ERROR * value);
        });
      }
    }
    return { values, errors };
  });
}

/** The last t at which `origin` + t × `slopes` is in the region, or 0 if it never is. */
export function reachAlong(region: Region, origin: readonly number[], slopes: readonly number[]): number {
  const until = (room: number, speed: number): number => (speed > 0 ? room / speed : room < 0 ? 0 : Infinity);
  const endOf = ({ limits, slopes: plane, after }: Piece): number => {
    const end = Math.min(
      ...limits.map((limit, u) => until(limit - origin[u], slopes[u])),
      plane ? until(1 - dot(plane, origin), dot(plane, slopes)) : Infinity,
    );
    return after === undefined || origin[0] + end * slopes[0] >= after ? end : 0;
  };
  // Every piece lies within the region, whatever its sign.
  return region.reduce((most, piece) => Math.max(most, endOf(piece)), 0);
}
