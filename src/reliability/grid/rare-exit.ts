// P(T ≤ k) to six digits however small. A transform's errors follow its largest terms, and direct sums take quadratic
// time, so each way is kept to where it is needed: the small values lie near the origin and along the axes.
import { accumulate, copyOverlap, nextPoint, pointCount, pointIndex } from '../../base/box.js';
import { lawTables, scalar } from '../../chain/solving/law-tables.js';
import type { MatrixSequence } from '../../algebra/sequence.js';
import { sum } from '../../math/lists.js';
import { type ChainParts } from '../../chain/model/parts.js';
import type { Grid } from '../../sojourn/law.js';
import { bounded, exitCdf, firstExit, type Stay } from './first-exit.js';
import { during } from './result.js';

/** From here up, a probability that comes from transforms has more than six right digits. */
export const LEAST_TRUSTED = 1e-6;
/** Direct sums over so few points cost less than finding out whether they are needed. */
const FEW_POINTS = 2048;

export function accurateExitCdf({ parts, outside }: Stay, grid: Grid): Float64Array {
  if (parts.settings.accuracy === 'relative' || parts.exits.length === 0) {
    return exitCdf(firstExit(parts, grid).mass, grid.horizon, outside);
  }
  const cdf = exitCdf(firstExit(during(parts, 0, 0.4), grid).mass, grid.horizon, outside);
  const doubtful = Uint8Array.from(cdf, (value) => (value < LEAST_TRUSTED ? 1 : 0));

  // Where the values are small because a transition is rare, the errors of the transforms are small with them.
  const large = cover(doubtful, grid.horizon).filter((box) => pointCount(box) > FEW_POINTS);
  large.forEach((horizon, n) => {
    const share = during(during(parts, 0.4, 0.7), n / large.length, (n + 1) / large.length);
    const confirmed = confirmedSums(share, { ...grid, horizon });
    const k = horizon.map(() => 0);
    for (const value of confirmed) {
      const at = pointIndex(k, grid.horizon);
      if (value > 0) [cdf[at], doubtful[at]] = [bounded(outside + value, 0, 1), 0];
      nextPoint(k, horizon);
    }
  });

  cover(doubtful, grid.horizon).forEach((horizon, n, { length }) => {
    const share = during(during(parts, 0.7, 1), n / length, (n + 1) / length, 'relative');
    const exact = exitCdf(firstExit(share, { ...grid, horizon }).mass, horizon, outside);
    copyOverlap(cdf, grid.horizon, exact, horizon, 1);
  });
  return cdf;
}

/**
 * The running sums of the mass of T where two runs with different rounding agree on them, and 0 elsewhere.
 * The second run weights each term by a power of its degree, which a convolution carries through.
 */
function confirmedSums(parts: ChainParts, grid: Grid): Float64Array {
  const { horizon } = grid;
  // With relative accuracy the tables keep the far tails that a rare path may depend on.
  const tables = lawTables(grid, { ...parts.settings, accuracy: 'relative' });
  const degree = sum(horizon);
  const rate = 0.5 / degree;
  const first = firstExit(during(parts, 0, 0.5), grid, tables).mass;
  const laws = new Set([...parts.transitions, ...parts.exits].map(({ law }) => law));
  for (const law of laws) tilt(tables.mass(law), -rate);
  const second = tilt(scalar(horizon, firstExit(during(parts, 0.5, 1), grid, tables).mass), rate).data;
  accumulate(first, horizon);
  accumulate(second, horizon);
  // Far below the 1e-6 that is promised, as two runs can agree by chance; rounding alone adds a little with each jump.
  const agreement = 1e-10 + 4e-15 * degree;
  return first.map((value, at) => (Math.abs(value - second[at]) < agreement * value ? value : 0));
}

/** Multiplies the term at k by exp(rate × (k₁ + … + k_d)), in place. */
function tilt(sequence: MatrixSequence, rate: number): MatrixSequence {
  const { horizon, data, rows, cols } = sequence;
  const k = horizon.map(() => 0);
  let at = 0;
  do {
    const weight = Math.exp(rate * sum(k));
    for (const end = at + rows * cols; at < end; at++) data[at] *= weight;
  } while (nextPoint(k, horizon));
  return sequence;
}

/**
 * The horizons of boxes that hold all marked points: one for each axis, of the points that are earliest on it, which
 * suits a thin L; or a single box, where that is no larger.
 */
function cover(marked: Uint8Array, horizon: readonly number[]): number[][] {
  const strips: (number[] | undefined)[] = horizon.map(() => undefined);
  const k = horizon.map(() => 0);
  for (let at = 0; at < marked.length; at++, nextPoint(k, horizon)) {
    if (!marked[at]) continue;
    let earliest = 0;
    for (let u = 1; u < k.length; u++) {
      if ((k[u] + 1) / (horizon[u] + 1) < (k[earliest] + 1) / (horizon[earliest] + 1)) earliest = u;
    }
    const strip = (strips[earliest] ??= [...k]);
    for (let u = 0; u < k.length; u++) strip[u] = Math.max(strip[u], k[u]);
  }
  const boxes = strips.filter((strip) => strip !== undefined);
  if (boxes.length < 2) return boxes;
  const single = horizon.map((_, u) => Math.max(...boxes.map((box) => box[u])));
  return pointCount(single) <= sum(boxes.map(pointCount)) ? [single] : boxes;
}
