// The terms of many spells at once. Those that differ only in their reading on the first clock lie on one smooth curve,
// which is interpolated where they are many: a term then costs a few multiplications, whatever the family.
import { interpolated } from '../../math/interpolate.js';
import { interpolatedSum } from '../../math/interpolated-sum.js';
import { sumOver, weightedTotal } from '../../math/sums.js';
import { type Counted, groupBy } from '../tally.js';
import { type Evidence, logChance, outlasting } from './evidence.js';
import { orImpossible, type PointLaw } from './point-law.js';

export interface Observation {
  readonly spell: Counted;
  /** The power to which its chance enters the likelihood: the count, or minus that for a late entry. */
  readonly weight: number;
  readonly evidence: Evidence;
}

export interface Terms {
  readonly spells: readonly Counted[];
  readonly weights: readonly number[];
  /** The logarithm of each one's chance. */
  under(law: PointLaw): Float64Array;
  /** The weighted sum of those, which is far quicker. It is not finite if one has no chance. */
  total(law: PointLaw): number;
}

interface Curve {
  readonly at: (reading: number, logWidth: number) => Evidence;
  readonly places: number[];
  readonly readings: number[];
  readonly logWidths: number[];
}

/** A curve takes up to about so many evaluations to interpolate. */
const MANY = 300;
/** On several clocks a term may be an integral, which is itself right to about 1e-10. */
const TOLERANCES = { oneClock: 1e-12, several: 1e-9 };

/** `isSmooth`: the law is continuous on the first clock, and no mixture, whose narrow peak could hide between nodes. */
export function termsOf(observations: Iterable<Observation>, axes: number, isSmooth: boolean): Terms {
  const spells: Counted[] = [];
  const weights: number[] = [];
  const singles: [place: number, evidence: Evidence][] = [];
  const curves = new Map<string, Curve>();
  for (const { spell, weight, evidence } of observations) {
    const place = spells.push(spell) - 1;
    weights.push(weight);
    if (!isSmooth || !joinCurve(curves, evidence, place)) singles.push([place, evidence]);
  }
  const long = [...curves.values()].filter(({ places }) => places.length >= MANY);
  for (const { at, places, readings, logWidths } of curves.values()) {
    if (places.length < MANY)
      places.forEach((place, k) => singles.push([place, at(readings[k], logWidths[k])]));
  }
  const tolerance = axes === 1 ? TOLERANCES.oneClock : TOLERANCES.several;
  // Most sets of terms are only ever asked for in one of the two ways.
  let runs: Runs[] | undefined;
  let totals: ((law: PointLaw) => number)[] | undefined;

  const under = (law: PointLaw): Float64Array => {
    const terms = new Float64Array(spells.length);
    for (const [place, evidence] of singles) terms[place] = orImpossible(logChance(evidence, law));
    for (const { at, places, logs, logWidths, values } of (runs ??= long.map(inRuns))) {
      interpolated(inLog(at, law), tolerance)(logs, values);
      scatter(terms, places, values, logWidths);
    }
    return terms;
  };
  const total = (law: PointLaw): number => {
    totals ??= long.map((curve) => totalAlong(curve, weights, tolerance));
    const single = (k: number): number =>
      weights[singles[k][0]] * orImpossible(logChance(singles[k][1], law));
    return totals.reduce((sum, along) => sum + along(law), sumOver(singles.length, single));
  };
  return { spells, weights, under, total };
}

/** A curve's term as a function of the logarithm of the reading, without the width of its interval. */
function inLog(at: Curve['at'], law: PointLaw): (log: number) => number {
  return (log) => orImpossible(logChance(at(Math.exp(log), 0), law));
}

function totalAlong(curve: Curve, weights: readonly number[], tolerance: number): (law: PointLaw) => number {
  const { at, places, readings, logWidths } = curve;
  const [logs, own] = [new Float64Array(readings), new Float64Array(places.length)];
  for (let k = 0; k < places.length; k++) {
    logs[k] = Math.log(logs[k]);
    own[k] = weights[places[k]];
  }
  const ofWidths = weightedTotal(own, logWidths);
  const sumOf = interpolatedSum(logs, own, tolerance);
  return (law) => ofWidths + sumOf(inLog(at, law));
}

interface Runs extends Pick<Curve, 'at'> {
  readonly places: Int32Array;
  /** Of the readings. */
  readonly logs: Float64Array;
  readonly logWidths: Float64Array;
  /** Room for the terms. */
  readonly values: Float64Array;
}

/** A curve with near readings side by side, so that each piece of its interpolant serves a long run of them. */
function inRuns({ at, places, readings, logWidths }: Curve): Runs {
  const { length } = places;
  const runs = {
    at,
    places: new Int32Array(length),
    logs: new Float64Array(length),
    logWidths: new Float64Array(length),
    values: new Float64Array(length),
  };
  let next = 0;
  for (const run of groupBy(readings.keys(), (k) => Math.floor(8 * Math.log(readings[k]))).values()) {
    for (const k of run) {
      runs.places[next] = places[k];
      runs.logs[next] = Math.log(readings[k]);
      runs.logWidths[next++] = logWidths[k];
    }
  }
  return runs;
}

function scatter(terms: Float64Array, places: Int32Array, values: Float64Array, added: Float64Array): void {
  for (let k = 0; k < places.length; k++) terms[places[k]] = values[k] + added[k];
}

/** Adds the evidence to its curve, if it lies on one. */
function joinCurve(curves: Map<string, Curve>, evidence: Evidence, place: number): boolean {
  if (evidence.kind === 'ray') return false;
  const isBox = evidence.kind === 'box';
  const reading = isBox ? evidence.low[0] : evidence.corner[0];
  const key = isBox ? boxKey(evidence.low, evidence.high) : evidence.corner.slice(1).join();
  if (key === undefined || !(reading > 0 && reading < Infinity)) return false;
  let curve = curves.get(key);
  if (!curve) curves.set(key, (curve = { at: slid(evidence), places: [], readings: [], logWidths: [] }));
  curve.places.push(place);
  curve.readings.push(reading);
  curve.logWidths.push(isBox ? evidence.logWidth : 0);
  return true;
}

function boxKey(low: readonly number[], high: readonly number[]): string | undefined {
  for (let u = 1; u < low.length; u++) if (low[u] > -Infinity || high[u] < Infinity) return undefined;
  return high[0] === low[0] ? 'density' : high[0] === Infinity ? 'survival' : undefined;
}

/** The same evidence at another reading of the first clock. */
function slid(evidence: Exclude<Evidence, { kind: 'ray' }>): Curve['at'] {
  const withFirst = (list: readonly number[], x: number): number[] => list.map((y, u) => (u === 0 ? x : y));
  if (evidence.kind === 'outside') return (x) => ({ kind: 'outside', corner: withFirst(evidence.corner, x) });
  const { low, high } = evidence;
  if (high[0] === Infinity) return (x) => outlasting(withFirst(low, x));
  return (x, logWidth) => ({ kind: 'box', low: withFirst(low, x), high: withFirst(high, x), logWidth });
}
