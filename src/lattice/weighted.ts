// The jumps of a path, each weighed by the share that a region pays at its time. A total's mean can take that share when
// it is read, but whatever depends on two jumps of one path needs the share of the earlier one on the lattice itself.
import { nextPoint, pointIndex } from '../base/box.js';
import { MatrixSequence } from '../algebra/sequence.js';
import { solveSparseRows, sparseProductRows } from '../algebra/sparse/index.js';
import { blur, combinations, type Ruler } from './clock.js';
import type { Job } from './inquiry.js';
import { summing } from './kernel.js';
import { rectangle, type Region } from './region.js';
import { nodeWeights, rewardOn } from './reward.js';
import { type Factor, kernelsOn, startOf } from './solve.js';

/**
 * For a region, and for each of `factors`: a row with the expected total of that factor over the jumps into each state,
 * at each node, times the region's share. The discount is taken `power` times over.
 */
export function weightedJumps(
  job: Job,
  rulers: readonly Ruler[],
  power: number,
  factors: readonly Factor[],
): (region: Region) => MatrixSequence[] {
  const { blurred, cells } = job;
  // A clock with no limit has one node. Where the cover starts at a limit on it, that is found on a lattice of its own.
  const divisions = job.divisions.map((own, u) => job.starting[u]?.divide(cells) ?? own);
  const choices = divisions.map(({ terms, sharp }, u) => {
    if (u === blurred && sharp) return [{ sign: 1, ruler: sharp(1) }];
    return job.starting[u] ? terms : [{ sign: 1, ruler: rulers[u] }];
  });
  const whole = arrivals(job, rulers, power, factors);
  const lattices = combinations(choices.map((terms) => ({ terms }))).map((lattice) => ({
    ...lattice,
    rows: lattice.rulers.every((ruler, u) => ruler === rulers[u])
      ? whole
      : arrivals(job, lattice.rulers, power, factors),
  }));

  return (region) => {
    const box = region.find(({ startsAfter }) => startsAfter)?.startsAfter;
    const isWhole = !region[0]?.tapers && blurred === undefined;
    const results = whole.map(({ horizon, cols, data }) =>
      MatrixSequence.create(horizon, 1, cols, {}, isWhole ? data.slice() : undefined),
    );
    const boxes = box ? [rectangle(box, -1)] : region[0]?.tapers ? rewardOn(rulers, region).cover : [];
    for (const { sign, rulers: own, rows } of lattices) {
      const moved = (by: number): Float64Array =>
        nodeWeights(
          own,
          boxes,
          own.map((_, u) => (u === blurred ? by : 0)),
        );
      const weights = moved(blur(cells));
      if (blurred !== undefined) moved(-blur(cells)).forEach((weight, node) => (weights[node] -= weight));
      results.forEach((result, n) => addWeighted(result, rows[n], weights, sign));
    }
    return results;
  };
}

function arrivals(
  job: Job,
  rulers: readonly Ruler[],
  power: number,
  factors: readonly Factor[],
): MatrixSequence[] {
  const { matrix, horizon } = kernelsOn(job, rulers, power);
  const settings = summing(job.settings, false);
  const entries = solveSparseRows(
    matrix(() => 1),
    startOf(job),
    horizon,
    settings,
  );
  return factors.map((factor) => sparseProductRows(entries, matrix(factor), horizon, settings));
}

/** Where `target` has one node on a clock, it gets the sum along that clock. */
function addWeighted(
  target: MatrixSequence,
  source: MatrixSequence,
  weights: Float64Array,
  sign: number,
): void {
  const { horizon, cols, data } = source;
  const [k, kept] = [horizon.map(() => 0), horizon.map(() => 0)];
  for (let node = 0; node < weights.length; node++, nextPoint(k, horizon)) {
    if (weights[node] === 0) continue;
    for (let u = 0; u < k.length; u++) kept[u] = Math.min(k[u], target.horizon[u]);
    const at = cols * pointIndex(kept, target.horizon);
    for (let j = 0; j < cols; j++) target.data[at + j] += sign * weights[node] * data[node * cols + j];
  }
}
