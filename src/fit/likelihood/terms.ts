// The terms of many spells at once. Those that differ only in their reading on the first clock lie on one smooth curve,
// which is interpolated where they are many: a term then costs a few multiplications, whatever the family.
import { interpolated } from '../../math/interpolate.js';
import type { Counted } from '../tally.js';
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
}

interface Curve {
  readonly at: (reading: number) => Evidence;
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
  const logReadings = new Map<Curve, Float64Array>();
  for (const curve of curves.values()) {
    if (curve.places.length >= MANY) logReadings.set(curve, new Float64Array(curve.readings).map(Math.log));
  }
  const tolerance = axes === 1 ? TOLERANCES.oneClock : TOLERANCES.several;

  const under = (law: PointLaw): Float64Array => {
    const terms = new Float64Array(spells.length);
    for (const [place, evidence] of singles) terms[place] = orImpossible(logChance(evidence, law));
    for (const curve of curves.values()) {
      const exact = (reading: number): number => orImpossible(logChance(curve.at(reading), law));
      const logs = logReadings.get(curve);
      if (logs)
        fillCurve(
          terms,
          curve,
          logs,
          interpolated((log) => exact(Math.exp(log)), tolerance),
        );
      else fillCurve(terms, curve, curve.readings, exact);
    }
    return terms;
  };
  return { spells, weights, under };
}

function fillCurve(
  terms: Float64Array,
  { places, logWidths }: Curve,
  points: ArrayLike<number>,
  termAt: (point: number) => number,
): void {
  for (let k = 0; k < places.length; k++) terms[places[k]] = termAt(points[k]) + logWidths[k];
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
  return (x) => ({ kind: 'box', low: withFirst(low, x), high: withFirst(high, x), logWidth: 0 });
}
