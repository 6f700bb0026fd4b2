// The renewal equations of the total reward C = Σ cₙ on one lattice. With q the discounted kernel and qc its terms times
// their rewards, what falls due at each node is m = qc 1 + q * m. As a region is closed downwards, a jump within it
// has all earlier jumps within it, so C² = Σ cₙ (cₙ + 2 Σ_{k<n} c_k) falls due likewise: s = qc² 1 + 2 qc * m + q * s,
// where the kernels have the discount twice over.
import { nextPoint, pointCount, pointIndex } from '../base/box.js';
import { MarkovRenewalError } from '../base/errors.js';
import { convolve, solveRenewal } from '../algebra/index.js';
import type { Settings } from '../algebra/options.js';
import { MatrixSequence } from '../algebra/sequence.js';
import { resized } from '../algebra/termwise.js';
import { oncePerLaw } from '../chain/model/parts.js';
import type { Law } from '../sojourn/law.js';
import type { Ruler } from './clock.js';
import type { RewardedJump } from './question.js';
import type { Problem } from './problem.js';
import type { Slices } from './slices.js';
import { type CellSource, type Table, tabulate } from './tabulate.js';

export interface Job {
  readonly problem: Problem;
  readonly variance: boolean;
  readonly discounted: boolean;
  readonly settings: Settings;
  readonly cellsOf: CellSource;
}

export interface Density {
  /** What falls due at each node, from the start. */
  readonly values: Float64Array;
  /** How far rounding may have moved a sum of them. */
  readonly rounding: number;
}

/** Up to this many products, an exact lattice is solved by direct sums, which keep the digits of a tiny total. */
const MOST_DIRECT = 2e8;

/** The density of C and, for the variance, that of C². */
export function solveDensities(job: Job, rulers: readonly Ruler[]): Density[] {
  const { problem } = job;
  const horizon = rulers.map(({ last }) => last);
  const once = kernels(job, rulers, 1);
  const kernel = once.matrix(() => 1);
  // The kernel's rows are off by a rounding error, which every jump of a path repeats.
  const drift = 1e-13 + 4e-16 * mostJumps(kernel, horizon, job.settings);
  const exact = rulers.every(({ smooth }) => !smooth);
  const work = pointCount(horizon) * pointCount(kernel.horizon) * problem.jumps.length;
  const direct = exact && (work <= MOST_DIRECT || job.settings.accuracy === 'relative');
  const options = { ...job.settings, accuracy: direct ? 'relative' : 'absolute', horizon } as const;

  const means = solveRenewal(
    kernel,
    once.column((reward) => reward),
    options,
  );
  const solutions = [means];
  if (job.variance) {
    const twice = job.discounted ? kernels(job, rulers, 2) : once;
    const forcing = convolve(
      twice.matrix((reward) => 2 * reward),
      means,
      options,
    );
    resized(
      twice.column((reward) => reward * reward),
      horizon,
    ).data.forEach((term, at) => (forcing.data[at] += term));
    solutions.push(solveRenewal(job.discounted ? twice.matrix(() => 1) : kernel, forcing, options));
  }

  return solutions.map((solution) => {
    const { values, own, largest } = fromStart(solution, problem.initial);
    // On a continuous clock, the noise of the transforms shows as a difference between lattices.
    return { values, rounding: drift * own + (exact && !direct ? 1e-14 * largest : 0) };
  });
}

interface Kernels {
  /** Entry (i, j) is q_ij times a function of its reward. */
  matrix(factor: (reward: number) => number): MatrixSequence;
  /** The row sums of that. */
  column(factor: (reward: number) => number): MatrixSequence;
}

function kernels({ problem, cellsOf }: Job, rulers: readonly Ruler[], power: number): Kernels {
  const count = problem.initial.length;
  const lasts = rulers.map(({ last }) => last);
  const slicesOf = (law: Law): Slices[] => rulers.map((ruler) => ruler.slices(law, power));
  const tableOf = oncePerLaw((law) => tabulate(law, slicesOf(law), lasts, cellsOf));
  const assemble = (cols: number, factor: (reward: number) => number): MatrixSequence => {
    const jumps = problem.jumps.filter(({ reward }) => factor(reward) !== 0);
    const support = lasts.map((_, u) =>
      jumps.reduce((most, { law }) => Math.max(most, tableOf(law)?.horizon[u] ?? 0), 0),
    );
    const result = MatrixSequence.create(support, count, cols);
    for (const jump of jumps) addJump(result, jump, tableOf(jump.law), factor(jump.reward));
    return result;
  };
  return { matrix: (factor) => assemble(count, factor), column: (factor) => assemble(1, factor) };
}

function addJump(result: MatrixSequence, jump: RewardedJump, table: Table | undefined, factor: number): void {
  if (!table) return;
  const { data, rows, cols } = result;
  const { horizon, values } = table;
  const [width, cell, weight] = [rows * cols, jump.from * cols + (jump.to % cols), jump.probability * factor];
  const run = horizon[horizon.length - 1] + 1;
  const starts = [...horizon.slice(0, -1), 0];
  const k = horizon.map(() => 0);
  let from = 0;
  do {
    const to = pointIndex(k, result.horizon) * width + cell;
    for (let n = 0; n < run; n++) data[to + n * width] += weight * values[from++];
  } while (nextPoint(k, starts));
}

/** A path leaves a node at most k₁ + … + k_d times, and each time after some jumps that stay at it. */
function mostJumps(kernel: MatrixSequence, horizon: readonly number[], { backend }: Settings): number {
  const origin = horizon.map(() => 0);
  const ones = MatrixSequence.ones({ horizon: origin, rows: kernel.rows, cols: 1 });
  let data: Float64Array;
  try {
    ({ data } = solveRenewal(kernel, ones, { backend, horizon: origin }));
  } catch (error) {
    if (!(error instanceof MarkovRenewalError && error.code === 'SINGULAR')) throw error;
    throw new MarkovRenewalError(
      'INACCURATE',
      'About 1e15 jumps or more happen within the times asked for, which is too many to count in doubles; use shorter ones.',
    );
  }
  return (
    data.reduce((most, visits) => Math.max(most, Math.abs(visits)), 0) * horizon.reduce((a, b) => a + b, 1)
  );
}

/** The average of the rows over the start, with the total size of that and of the largest row. */
function fromStart(
  { data, rows }: MatrixSequence,
  initial: readonly number[],
): { values: Float64Array; own: number; largest: number } {
  const values = new Float64Array(data.length / rows);
  let [own, largest] = [0, 0];
  initial.forEach((probability, i) => {
    let size = 0;
    for (let point = 0; point < values.length; point++) {
      values[point] += probability * data[point * rows + i];
      size += Math.abs(data[point * rows + i]);
    }
    own += probability * size;
    largest = Math.max(largest, size);
  });
  return { values, own, largest };
}
