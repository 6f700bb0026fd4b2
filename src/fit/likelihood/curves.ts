// Terms that differ only in their reading on the first clock lie on one smooth curve, which is interpolated where they
// are many: a term then costs a few multiplications, whatever the family. A stretch of time slides a term along it.
import { interpolated } from '../../math/interpolate.js';
import { interpolatedSum } from '../../math/interpolated-sum.js';
import { weightedTotal } from '../../math/sums.js';
import { orImpossible, type PointLaw } from '../../sojourn/likelihood/point-law.js';
import type { Batch, Gatherer, Layout } from './batch.js';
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

export function curves({ clocks, onlyStretches }: Layout): Gatherer {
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
  const { at, isDensity, slides, places, groups, readings, logWidths } = curve;
  const [logs, weights] = [new Float64Array(places.length), new Float64Array(places.length)];
  for (let k = 0; k < places.length; k++) {
    logs[k] = Math.log(readings[k]);
    weights[k] = allWeights[places[k]];
  }
  const ofWidths = weightedTotal(weights, logWidths);
  /** The term as a function of the logarithm of the reading, without the width of its interval. */
  const inLog = (laws: Laws): ((log: number) => number) => {
    const law: PointLaw = slides ? laws.base : laws.of(groups[0]);
    return (log) => orImpossible(logChance(at(Math.exp(log), 0), law));
  };

  // Most curves are only ever asked for in one of the two ways.
  let sumOf: ReturnType<typeof interpolatedSum> | undefined;
  let runs: { order: Int32Array; values: Float64Array } | undefined;
  /** The terms, without their widths, in the `order` of the runs. */
  const each = (laws: Laws): NonNullable<typeof runs> => {
    const stretches = slides ? laws.logStretches : undefined;
    const { order, values } = (runs ??= { order: inRuns(logs), values: new Float64Array(logs.length) });
    for (let n = 0; n < order.length; n++)
      values[n] = logs[order[n]] - (stretches ? stretches[groups[order[n]]] : 0);
    interpolated(inLog(laws), tolerance)(values, values);
    if (stretches && isDensity)
      for (let n = 0; n < order.length; n++) values[n] -= stretches[groups[order[n]]];
    return runs;
  };
  let inOrder: Float64Array | undefined;
  return {
    fill(laws, terms) {
      const { order, values } = each(laws);
      for (let n = 0; n < order.length; n++) terms[places[order[n]]] = values[n] + logWidths[order[n]];
    },
    total(laws) {
      if (!slides || !laws.logStretches) {
        sumOf ??= interpolatedSum(logs.slice(), weights.slice(), tolerance);
        return ofWidths + sumOf(inLog(laws));
      }
      const { order, values } = each(laws);
      return ofWidths + weightedTotal((inOrder ??= Float64Array.from(order, (k) => weights[k])), values);
    },
  };
}

const RUNS_PER_UNIT = 8;

/** An order with near logarithms side by side, so that each piece of an interpolant serves a long run of them. */
function inRuns(logs: Float64Array): Int32Array {
  const least = logs.reduce((a, b) => Math.min(a, b));
  const runOf = (log: number): number => Math.floor(RUNS_PER_UNIT * (log - least));
  const starts = new Int32Array(runOf(logs.reduce((a, b) => Math.max(a, b))) + 2);
  for (const log of logs) starts[runOf(log) + 1]++;
  for (let run = 1; run < starts.length; run++) starts[run] += starts[run - 1];
  const order = new Int32Array(logs.length);
  for (let k = 0; k < logs.length; k++) order[starts[runOf(logs[k])]++] = k;
  return order;
}
