// P(T ≤ k) to six digits however small. A transform's errors follow its largest terms, so the small values are found
// again, a region at a time, under tilts that make them the largest. Direct sums take the thin rest, along the axes.
import { accumulate, nextPoint, pointCount, pointIndex } from '../../../base/box.js';
import { holding } from '../../../base/limits.js';
import { sum } from '../../../math/lists.js';
import { largestOf } from '../../../algebra/operands.js';
import type { Settings } from '../../../algebra/options.js';
import type { ChainParts } from '../../../chain/model/parts.js';
import { type LawTables, lawTables, scalar } from '../../../chain/solving/law-tables.js';
import type { Grid } from '../../../sojourn/law.js';
import { bounded, exitCdf, firstExit, LEAST_TRUSTED, type Stay } from '../first-exit.js';
import { during, openEnded } from '../result.js';
import { costsOf } from './costs.js';
import { Doubts, type TiltRegion } from './regions.js';
import { bestSlope, canTilt, type ExitProblem, exitProblem, solveTilted, totalsOf } from './tilted-chain.js';
import { bitsUnderSlope, marginOf, tiltedTable, weighBox } from './tilted-tables.js';

/** The error of a term of a tilted law, as a share of its largest. Every term of a sum is taken to err the same way. */
const NOISE = 1e-15;
/** The relative error that such a bound may come to: a tenth of the promise. */
const TOLERANCE = 1e-7;
/** An error below this does not matter to any value above 1e-280. */
const TINY = 1e-290;
/** Of the 26 bits between those two, the corner of a region may take this many nats by lying off a tilt's aim. */
const OFF_AIM = 12;
/** A region with a smaller share in doubt, such as a thin L, is cut up before any of it is solved. */
const LEAST_SHARE = 0.25;

export function accurateExitCdf({ parts, outside }: Stay, grid: Grid): Float64Array {
  const { horizon } = grid;
  if (parts.settings.accuracy === 'relative' || parts.exits.length === 0) {
    return exitCdf(firstExit(during(parts, 0, 1), grid).mass, horizon, outside);
  }
  const quick = lawTables(grid, parts.settings);
  const cdf = exitCdf(firstExit(during(parts, 0, 0.3), grid, quick).mass, horizon, outside);
  if (cdf[0] >= LEAST_TRUSTED) return cdf;
  const doubts = new Doubts(new Uint8Array(cdf.length), horizon);
  for (let at = 0; at < cdf.length; at++) doubts.marks[at] = Number(cdf[at] < LEAST_TRUSTED);
  holding(4 * cdf.length, 'This computation', () =>
    settle({ parts: during(parts, 0.3, 1, 'relative'), outside, grid, quick, cdf, doubts }),
  );
  return cdf;
}

interface TiltWork {
  readonly parts: ChainParts;
  readonly outside: number;
  readonly grid: Grid;
  /** The tables of the first solve. */
  readonly quick: LawTables;
  readonly cdf: Float64Array;
  readonly doubts: Doubts;
}

/** Replaces the values in doubt, from the far corner inwards. */
function settle(work: TiltWork): void {
  const { parts, grid, doubts } = work;
  const whole = doubts.shrunk({ low: grid.horizon.map(() => 0), high: grid.horizon }) as TiltRegion;
  // With relative accuracy the tables keep the far tails that a rare path may depend on.
  const tables = lawTables({ ...grid, horizon: whole.high }, parts.settings, work.quick);
  const costs = costsOf(parts, tables);
  const next = openEnded(parts);
  const sumDirectly = (horizon: readonly number[]): void => {
    const box = { ...grid, horizon };
    record(work, horizon, exitCdf(firstExit(next(), box, { ...tables, grid: box }).mass, horizon, 0));
  };

  // Tilts that fail, as where the probability is exactly 0, may cost no more in all than direct sums would have.
  let budget = canTilt(parts, tables) ? costs.direct(whole.high) : 0;
  const regions = [whole];
  while (regions.length > 0) {
    const region = doubts.shrunk(regions.pop() as TiltRegion);
    if (!region) continue;
    const { low, high } = region;
    let units = high.map((last, u) => last + 1 - low[u]);
    const direct = costs.direct(high);
    const isCheap = direct < 2 * costs.tilted(high);
    const inParts = (): number =>
      sum(doubts.remainders(region, units).map((part) => costs.direct(doubts.shrunk(part)?.high ?? low)));
    if (budget <= 0 || (isCheap && (doubts.has(high) || inParts() >= direct / 2))) {
      sumDirectly(high);
      continue;
    }
    if (!isCheap && region.share >= LEAST_SHARE) {
      const { point } = doubts.nearestToCorner(region, units);
      const problem = exitProblem(parts, tables, high);
      for (const inwards of [Math.sqrt((2 * OFF_AIM) / high.length), 0]) {
        if (!doubts.has(point)) break;
        const aim = aimAt(problem, { low, high: point }, inwards);
        solveAt(work, problem, aim, next().settings);
        budget -= costs.tilted(high);
        units = aim.deviations;
      }
      if (doubts.has(point)) {
        sumDirectly(point);
        budget -= costs.direct(point);
      }
    }
    budget -= pointCount(high);
    regions.push(...doubts.remainders(region, units).reverse());
  }
}

interface TiltAim {
  readonly slopes: number[];
  /** In each tilted table, roughly. */
  readonly bits: number[];
  /** Of the tilted T on each axis, in steps. */
  readonly deviations: number[];
}

/**
 * The tilt with the least Chernoff bound at a point some standard deviations `inwards` from the far corner of a region,
 * and no further than its middle. The axes take turns: the first round aims at the corner, to learn the deviations.
 */
function aimAt(problem: ExitProblem, { low, high }: TiltRegion, inwards: number): TiltAim {
  const { tables } = problem.jumps;
  const [slopes, deviations] = [high.map(() => 0), high.map(() => 1)];
  let bits = tables.map(({ data }) => Math.log2(sum(data)));
  const target = [...high];
  const rounds = inwards > 0 || high.length === 1 ? 2 : 5;
  for (let round = 0; round < rounds; round++) {
    high.forEach((last, u) => {
      const [before, slope] = [bits, slopes[u]];
      const margins = tables.map((table, n) =>
        bitsUnderSlope(marginOf(tiltedTable(table, slopes, before[n]), u)),
      );
      const bitsAt = (other: number): number[] =>
        margins.map((further, n) => before[n] + further(other - slope));
      const total = (other: number): number => totalsOf(problem, bitsAt(other)).bits;
      slopes[u] = bestSlope((other) => total(other) - other * target[u], -1, problem.horizon[u] + 1);
      bits = bitsAt(slopes[u]);

      const step = 1 / (last + 1);
      const [here, near, far] = [0, 1, 2].map((n) => total(slopes[u] - n * step));
      deviations[u] = Math.max(1, Math.sqrt((here - 2 * near + far) / Math.LN2) / step || 0);
      if (round === 0)
        target[u] = Math.max(last - inwards * deviations[u], ((low[u] + last) / 2) * Math.sign(inwards));
    });
  }
  return { slopes, bits, deviations };
}

function solveAt(work: TiltWork, problem: ExitProblem, { slopes, bits }: TiltAim, settings: Settings): void {
  const { horizon } = problem;
  const tilted = solveTilted(problem, slopes, bits, settings);
  if (!tilted) return;
  const { data } = tilted.exits;
  const noise = new Float64Array(data.length).fill(NOISE * Math.max(largestOf(data), 1 / data.length));
  for (const terms of [data, noise]) {
    weighBox(
      terms,
      scalar(horizon, terms),
      slopes.map((slope) => -slope),
      tilted.bits,
    );
    accumulate(terms, horizon);
  }
  record(work, horizon, data, noise);
}

/** Takes the values of a box for the points in doubt, where `errors` allow it. */
function record(
  { grid, outside, cdf, doubts }: TiltWork,
  horizon: readonly number[],
  values: Float64Array,
  errors?: Float64Array,
): void {
  const { marks } = doubts;
  const lines = horizon.map((last, u) => (u < horizon.length - 1 ? last : 0));
  const length = horizon[horizon.length - 1] + 1;
  const k = horizon.map(() => 0);
  for (let start = 0; start < values.length; start += length, nextPoint(k, lines)) {
    for (let from = start, at = pointIndex(k, grid.horizon); from < start + length; from++, at++) {
      if (!marks[at]) continue;
      const error = errors ? errors[from] : 0;
      if (!(error <= TOLERANCE * (outside + values[from]) || error <= TINY) || error === Infinity) continue;
      cdf[at] = bounded(outside + (values[from] > 16 * error ? values[from] : 0), outside, 1);
      marks[at] = 0;
    }
  }
}
