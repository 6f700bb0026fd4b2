// Where the clocks of a spell run in proportion, a reading x shows that it will end on the ray λx, for some λ > 1.
import { type AtPoints, interpolated } from '../../math/interpolate.js';
import type { Percentile } from '../copulas/copula.js';
import { logIntegral, logIntegralInLog, NODE_COUNT } from './integral.js';
import type { Margin } from './margin.js';
import type { PointLaw } from './point-law.js';

/**
 * The logarithm of the chance of that, as a density in the other readings given the first: x₁ ∫ f(λx) λ^(d − 1) dλ, over
 * λ > `from`. On one clock it is that of the survival function.
 */
export function logRay(law: PointLaw, reading: readonly number[], from = 1): number {
  const [first] = reading;
  if (reading.length === 1) return law.logBox([from * first], [Infinity]);
  if (law.logRay) return law.logRay(reading, from);
  const logAt = (time: number): number => {
    const point = reading.map((x) => (x * time) / first);
    return law.logBox(point, point) + (reading.length - 1) * Math.log(time / first);
  };
  return logIntegral(logAt, from * first, Infinity, law.landmarks());
}

/** A copula's log-density, as a sum of one term for each margin and one that joins a coordinate of each. */
export interface Separated {
  coordinate(level: Percentile, axis: number): number;
  logFactor?(level: Percentile, axis: number): number;
  /** At several points, from the coordinates of each margin. */
  logJoint(coordinates: readonly Float64Array[], values: Float64Array): void;
}

export const RAY_TOLERANCE = 1e-11;

/**
 * `logRay` under a copula. In logarithms a ray is a line of slope 1, along which each margin adds the same two functions
 * of its own reading, whatever the ray. They are nearly all of the cost, so they are interpolated once for all rays.
 */
export function copulaRays(copula: Separated, margins: readonly Margin[]): NonNullable<PointLaw['logRay']> {
  const ofLogReading = (f: (x: number) => number): AtPoints =>
    interpolated((log) => f(Math.exp(log)), RAY_TOLERANCE);
  const places = margins.map((margin, u) => ofLogReading((x) => copula.coordinate(margin.level(x), u)));
  const factors = margins.map((margin, u) =>
    ofLogReading(
      (x) => margin.logBetween(x, x) + Math.log(x) + (copula.logFactor?.(margin.level(x), u) ?? 0),
    ),
  );
  const coordinates = margins.map(() => new Float64Array(NODE_COUNT));
  const [logs, terms, sums] = [0, 1, 2].map(() => new Float64Array(NODE_COUNT));
  const logRatios = new Float64Array(margins.length);
  const logAt: AtPoints = (logTimes, values) => {
    sums.fill(0);
    for (let u = 0; u < margins.length; u++) {
      for (let k = 0; k < NODE_COUNT; k++) logs[k] = logTimes[k] + logRatios[u];
      places[u](logs, coordinates[u]);
      factors[u](logs, terms);
      for (let k = 0; k < NODE_COUNT; k++) sums[k] += terms[k];
    }
    copula.logJoint(coordinates, values);
    for (let k = 0; k < NODE_COUNT; k++) values[k] += sums[k];
  };
  return (reading, from) => {
    let logOthers = 0;
    for (let u = 1; u < reading.length; u++) {
      logRatios[u] = Math.log(reading[u] / reading[0]);
      logOthers += Math.log(reading[u]);
    }
    return logIntegralInLog(logAt, from * reading[0], Infinity, margins[0].landmarks()) - logOthers;
  };
}
