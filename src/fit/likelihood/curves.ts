// Terms that differ only in their reading on the first clock lie on one smooth curve, which is interpolated where they
// are many: a term then costs a few multiplications, whatever the family. A stretch of time slides a term along it.
import { interpolated, interpolatedSum } from '../../math/interpolate.js';
import { weightedTotal } from '../../math/sums.js';
import { orImpossible } from '../../sojourn/likelihood/point-law.js';
import type { Batch, Gatherer, BatchLayout } from './batch.js';
import { type Box, type Evidence, logChance, outlasting } from './evidence.js';
import type { Laws } from './laws.js';

interface Curve {
  readonly at: (reading: number, logWidth: number) => Evidence;
  readonly isDensity: boolean;
  /** Whether it holds terms of any group, as against those of one. */
  readonly slides: boolean;
  readonly places: number[];
  readonly groups: number[];
  readonly readings: number[];
  readonly logWidths: number[];
}

/** A curve takes up to about so many evaluations to interpolate. */
const MANY = 300;
/** On several clocks a term may be an integral, which is itself right to about 1e-10. */
const TOLERANCES = { oneClock: 1e-12, several: 1e-9 };

export function curves({ clocks, onlyStretches }: BatchLayout): Gatherer {
  const all = new Map<string, Curve>();
  const tolerance = clocks === 1 ? TOLERANCES.oneClock : TOLERANCES.several;
  return {
    takes(place, group, evidence) {
      if (evidence.kind !== 'box' && evidence.kind !== 'outside') return false;
      const isBox = evidence.kind === 'box';
      const reading = isBox ? evidence.low[0] : evidence.corner[0];
      const shape = isBox ? shapeOf(evidence) : evidence.corner.slice(1).join();
      if (shape === undefined || !(reading > 0 && reading < Infinity)) return false;
      const slides = isBox && onlyStretches;
      const key = slides ? shape : `${group} ${shape}`;
      let curve = all.get(key);
      if (!curve) {
        const isDensity = shape === 'density';
        curve = {
          at: slid(evidence),
          isDensity,
          slides,
          places: [],
          groups: [],
          readings: [],
          logWidths: [],
        };
        all.set(key, curve);
      }
      curve.places.push(place);
      curve.groups.push(group);
      curve.readings.push(reading);
      curve.logWidths.push(isBox ? evidence.logWidth : 0);
      return true;
    },
    batches: (weights, singles) =>
      [...all.values()].flatMap((curve) => {
        const { at, places, groups, readings, logWidths } = curve;
        if (places.length >= MANY) return [batchOf(curve, weights, tolerance)];
        places.forEach((place, k) =>
          singles.push({ place, group: groups[k], evidence: at(readings[k], logWidths[k]) }),
        );
        return [];
      }),
  };
}

function shapeOf({ low, high }: Box): 'density' | 'survival' | undefined {
  for (let u = 1; u < low.length; u++) if (low[u] > -Infinity || high[u] < Infinity) return undefined;
  return high[0] === low[0] ? 'density' : high[0] === Infinity ? 'survival' : undefined;
}

/** The same evidence at another reading of the first clock. */
function slid(evidence: Extract<Evidence, { kind: 'box' | 'outside' }>): Curve['at'] {
  const withFirst = (list: readonly number[], x: number): number[] => list.map((y, u) => (u === 0 ? x : y));
  if (evidence.kind === 'outside') return (x) => ({ kind: 'outside', corner: withFirst(evidence.corner, x) });
  const { low, high } = evidence;
  if (high[0] === Infinity) return (x) => outlasting(withFirst(low, x));
  return (x, logWidth) => ({ kind: 'box', low: withFirst(low, x), high: withFirst(high, x), logWidth });
}

function batchOf(curve: Curve, allWeights: readonly number[], tolerance: number): Batch {
  const { at, isDensity, slides } = curve;
  const { length } = curve.places;
  const [places, groups] = [new Int32Array(length), new Int32Array(length)];
  const [logs, logWidths, weights, values] = [0, 1, 2, 3].map(() => new Float64Array(length));
  for (let k = 0; k < length; k++) values[k] = Math.log(curve.readings[k]);
  inRuns(values).forEach((n, k) => {
    places[n] = curve.places[k];
    groups[n] = curve.groups[k];
    logs[n] = values[k];
    logWidths[n] = curve.logWidths[k];
    weights[n] = allWeights[curve.places[k]];
  });
  const ofWidths = weightedTotal(weights, logWidths);

  const sumOf = interpolatedSum(logs, weights, tolerance);
  /** A term as a function of the logarithm of its reading, without its width. */
  const inLog = (laws: Laws): ((log: number) => number) => {
    const law = slides ? laws.base : laws.of(groups[0]);
    return (log) => orImpossible(logChance(at(Math.exp(log), 0), law));
  };
  const each = (laws: Laws): Float64Array => {
    const stretches = slides ? laws.logStretches : undefined;
    if (stretches) for (let n = 0; n < length; n++) values[n] = logs[n] - stretches[groups[n]];
    interpolated(inLog(laws), tolerance)(stretches ? values : logs, values);
    if (stretches && isDensity) for (let n = 0; n < length; n++) values[n] -= stretches[groups[n]];
    return values;
  };
  return {
    fill(laws, terms) {
      each(laws);
      for (let n = 0; n < length; n++) terms[places[n]] = values[n] + logWidths[n];
    },
    total: (laws) =>
      ofWidths + (slides && laws.logStretches ? weightedTotal(weights, each(laws)) : sumOf(inLog(laws))),
  };
}

/** The smallest piece of an interpolant is one run. */
const RUNS_PER_UNIT = 64;
/** The few logarithms beyond this size share a run. */
const FARTHEST = 50;

/** A new place for each, with near logarithms side by side, so that a piece of an interpolant serves a long run of them. */
function inRuns(logs: Float64Array): Int32Array {
  const runs = new Int32Array(logs.length);
  for (let k = 0; k < logs.length; k++)
    runs[k] = RUNS_PER_UNIT * (Math.min(Math.max(logs[k], -FARTHEST), FARTHEST) + FARTHEST);
  const starts = new Int32Array(RUNS_PER_UNIT * 2 * FARTHEST + 2);
  for (let k = 0; k < runs.length; k++) starts[runs[k] + 1]++;
  for (let run = 1; run < starts.length; run++) starts[run] += starts[run - 1];
  for (let k = 0; k < runs.length; k++) runs[k] = starts[runs[k]]++;
  return runs;
}
