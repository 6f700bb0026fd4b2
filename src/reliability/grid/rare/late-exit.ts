// The law of T on several clocks, with errors far below R however small R is. R(k) is at least the chance that T passes
// k on any one clock, so it is enough to tilt one clock at a time, ever more steeply, until its late times are reached.
import { nextPoint, pointCount } from '../../../base/box.js';
import { holding } from '../../../base/limits.js';
import { sum } from '../../../math/lists.js';
import { bisect } from '../../../math/roots.js';
import type { MatrixSequence } from '../../../algebra/sequence.js';
import type { ChainParts } from '../../../chain/model/parts.js';
import { type LawTables, scalar } from '../../../chain/solving/law-tables.js';
import { sojournComplement } from '../../../chain/solving/occupancy.js';
import { LEAST_TRUSTED } from '../first-exit.js';
import { openEnded } from '../result.js';
import { costsOf } from './costs.js';
import {
  bestSlope,
  canTilt,
  type ExitProblem,
  exitProblem,
  solveTilted,
  type TiltedExit,
  totalsOf,
} from './tilted-chain.js';
import { bitsUnderSlope, marginOf, weighBox } from './tilted-tables.js';

/** The error of a sum of tilted probabilities, as a share of Chernoff's bound. */
const NOISE = 1e-14;
/** The share of R that it may come to: a tenth of the promise. */
const TOLERANCE = 1e-7;
/** The error of the plain solve. It never serves at the horizon, so every clock is tilted and gets its part of `later`. */
const PLAIN_ERROR = TOLERANCE * LEAST_TRUSTED;
/** An error below this does not matter to any R that a rate is taken from. */
const TINY = 1e-298;

export interface ExitLaw {
  /** P(T = k). */
  readonly mass: Float64Array;
  /** P(not T ≤ horizon). */
  readonly later: number;
}

/** What is known of one clock: the error at each of its indices, and the part of `later` that is put down to it. */
interface TiltedClock {
  readonly errors: Float64Array;
  later: number;
}

/** Improves the `mass` of a plain solve. Undefined where direct sums are cheaper, or tilts do not reach. */
export function lateExit(parts: ChainParts, tables: LawTables, mass: Float64Array): ExitLaw | undefined {
  const { horizon } = tables.grid;
  const costs = costsOf(parts, tables);
  const affordable = costs.direct(horizon) / costs.tilted(horizon);
  if (affordable < 2 * horizon.length || !canTilt(parts, tables)) return undefined;
  return holding(pointCount(horizon) * (4 + parts.states.length), 'This computation', () => {
    const problem = exitProblem(parts, tables, horizon);
    const staying = sojournComplement(parts, tables);
    const edges = horizon.map((_, axis) => edgeOf(staying, axis));
    const clocks = horizon.map((last): TiltedClock => ({
      errors: new Float64Array(last + 1).fill(PLAIN_ERROR),
      later: 0,
    }));
    const errors = new Float64Array(mass.length).fill(PLAIN_ERROR);
    const next = openEnded(parts);

    for (let solves = 0; solves < affordable; solves++) {
      const later = sum(clocks.map((clock) => clock.later));
      const gaps = clocks.flatMap(
        (clock, axis) => firstGap(clock, axis, marginOf(scalar(horizon, mass), axis), later) ?? [],
      );
      if (gaps.length === 0) return { mass, later: Math.max(0, later) };
      const gap = gaps.reduce((a, b) => (b.error > a.error ? b : a));
      const { slope, bits, ends } = aimPast(problem, edges[gap.axis], gap);
      const slopes = horizon.map((_, u) => (u === gap.axis ? slope : 0));
      const tilted = solveTilted(problem, slopes, bits, next().settings, ends);
      if (!tilted) return undefined;
      const clock = clocks[gap.axis];
      const bounds = clock.errors.map((_, k) => NOISE * 2 ** (tilted.bits - slope * k));
      if (!(bounds[gap.index] < gap.error / 2)) return undefined;

      const last = horizon[gap.axis];
      if (bounds[last] < clock.errors[last]) clock.later = laterOn(gap.axis, slope, tilted, staying, edges);
      bounds.forEach((bound, k) => (clock.errors[k] = Math.min(clock.errors[k], bound)));
      const found = tilted.exits.data;
      weighBox(
        found,
        tilted.exits,
        slopes.map((each) => -each),
        tilted.bits,
      );
      const run = pointCount(horizon.slice(gap.axis + 1));
      for (let at = 0; at < mass.length; at++) {
        const bound = bounds[Math.floor(at / run) % (last + 1)];
        if (bound >= errors[at]) continue;
        mass[at] = found[at];
        errors[at] = bound;
      }
    }
    return undefined;
  });
}

/** The first index of a clock at which the error is too large, with R there as far as it is known. */
interface Gap {
  readonly axis: number;
  readonly index: number;
  readonly error: number;
  readonly surviving: number;
}

/** R is least where the other clocks are at the horizon. `margin` is the law of T on this clock, within the box. */
function firstGap(
  { errors }: TiltedClock,
  axis: number,
  margin: Float64Array,
  later: number,
): Gap | undefined {
  let gap: Gap | undefined;
  for (let index = margin.length - 1, surviving = later; index >= 0; surviving += margin[index--]) {
    const error = errors[index];
    if (!(error <= TOLERANCE * surviving || error <= TINY)) gap = { axis, index, error, surviving };
  }
  return gap;
}

/** H̃ of each state along one axis, with the others at the horizon: a column. */
function edgeOf({ horizon, rows, data }: MatrixSequence, axis: number): Float64Array[] {
  const stride = rows * pointCount(horizon.slice(axis + 1));
  const start = data.length - rows - horizon[axis] * stride;
  return Array.from({ length: rows }, (_, i) =>
    new Float64Array(horizon[axis] + 1).map((_, k) => data[start + k * stride + i]),
  );
}

/** The steepest tilt that still serves the gap, short of the one that is best at the horizon. */
function aimPast(
  problem: ExitProblem,
  edges: readonly Float64Array[],
  { axis, index, surviving }: Gap,
): { slope: number; bits: number[]; ends: number[] } {
  const margins = problem.jumps.tables.map((table) => bitsUnderSlope(marginOf(table, axis)));
  const heights = edges.map((edge) => edge.map(Math.log2));
  const bitsAt = (slope: number): number[] => margins.map((bits) => bits(slope));
  // A path also ends with a sojourn that outlasts the horizon, so that the bound holds for R itself.
  const endsAt = (slope: number): number[] =>
    heights.map((edge) => edge.reduce((most, height, k) => Math.max(most, height + slope * k), -Infinity));
  const bound = (slope: number, k: number): number =>
    totalsOf(problem, bitsAt(slope), endsAt(slope)).bits - slope * k;

  const last = problem.horizon[axis];
  const [gentle, steep] = [index, last].map((k) => bestSlope((slope) => bound(slope, k), 1, last + 1));
  const allowed = Math.log2((surviving * TOLERANCE) / NOISE) - 2;
  // The steepest slope that is still accurate at `index` is the least of their negatives.
  const serves = (fall: number): boolean => bound(-fall, index) <= allowed;
  const slope = serves(-steep) ? steep : -bisect(serves, -steep, -gentle, { width: 1 / (last + 1) });
  return { slope, bits: bitsAt(slope), ends: endsAt(slope) };
}

/**
 * P(not T ≤ horizon) is the sum of entries × H̃ over the box. H̃ is shared out among the clocks in proportion to its edges,
 * so each clock's share is no more than its edge, and its own tilt serves it.
 */
function laterOn(
  axis: number,
  slope: number,
  { entries, bits, levels }: TiltedExit,
  staying: MatrixSequence,
  edges: readonly Float64Array[][],
): number {
  const { horizon, rows, data } = staying;
  const atHorizon = bits - slope * horizon[axis];
  const weights = edges[axis].map((edge, i) =>
    edge.map((tail, k) => tail && 2 ** (Math.log2(tail) + slope * k - levels[i])),
  );
  const k = horizon.map(() => 0);
  let total = 0;
  for (let at = 0; at < data.length; at += rows, nextPoint(k, horizon)) {
    const opposite = data.length - rows - at;
    for (let i = 0; i < rows; i++) {
      if (data[at + i] === 0) continue;
      let all = 0;
      for (let u = 0; u < k.length; u++) all += edges[u][i][k[u]];
      if (all > 0) total += entries.data[opposite + i] * weights[i][k[axis]] * (data[at + i] / all);
    }
  }
  return total * 2 ** atHorizon;
}
