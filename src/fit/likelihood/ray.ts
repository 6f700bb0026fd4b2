// Where the clocks of a spell run in proportion, a reading x shows that it will end on the ray λx, for some λ > 1.
import { interpolated } from '../../math/interpolate.js';
import type { Level } from '../../sojourn/copulas/copula.js';
import { logIntegral, logIntegralInLog } from './integral.js';
import type { Margin } from './margin.js';
import { orImpossible, type PointLaw } from './point-law.js';

/** The logarithm of the chance of that, as a density in the other readings given the first: x₁ ∫ f(λx) λ^(d − 1) dλ. */
export function logRay(law: PointLaw, reading: readonly number[]): number {
  if (law.logRay) return law.logRay(reading);
  const [first] = reading;
  const logAt = (time: number): number => {
    const point = reading.map((x) => (x * time) / first);
    return law.logBox(point, point) + (reading.length - 1) * Math.log(time / first);
  };
  return logIntegral(logAt, first, Infinity, law.landmarks());
}

/** A copula's log-density, as a sum of one term for each margin and one that joins a coordinate of each. */
export interface Separated {
  coordinate(level: Level, axis: number): number;
  logFactor(level: Level, axis: number): number;
  logJoint(coordinates: Float64Array): number;
}

export const RAY_TOLERANCE = 1e-11;

/**
 * `logRay` under a copula. In logarithms a ray is a line of slope 1, along which each margin adds the same two functions
 * of its own reading, whatever the ray. They are nearly all of the cost, so they are interpolated once for all rays.
 */
export function copulaRays(copula: Separated, margins: readonly Margin[]): NonNullable<PointLaw['logRay']> {
  const ofLogReading = (f: (x: number) => number): ((log: number) => number) =>
    interpolated((log) => f(Math.exp(log)), RAY_TOLERANCE);
  const places = margins.map((margin, u) => ofLogReading((x) => copula.coordinate(margin.level(x), u)));
  const factors = margins.map((margin, u) =>
    ofLogReading((x) => margin.logBetween(x, x) + Math.log(x) + copula.logFactor(margin.level(x), u)),
  );
  const coordinates = new Float64Array(margins.length);
  return (reading) => {
    const logs = reading.map(Math.log);
    const logAt = (logTime: number): number => {
      let sum = 0;
      for (let u = 0; u < logs.length; u++) {
        const log = logs[u] + (logTime - logs[0]);
        coordinates[u] = places[u](log);
        sum += factors[u](log);
      }
      return orImpossible(sum + copula.logJoint(coordinates));
    };
    const logOthers = logs.reduce((sum, log) => sum + log) - logs[0];
    return logIntegralInLog(logAt, reading[0], Infinity, margins[0].landmarks()) - logOthers;
  };
}
