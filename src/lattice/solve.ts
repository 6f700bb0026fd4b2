// The renewal equations of the total reward C = Σ cₙ on one lattice. With q the discounted kernel and qc its terms times
// their rewards, what falls due at each node is m = qc 1 + q * m. As a region is closed downwards, a jump within it
// has all earlier jumps within it, so C² = Σ cₙ (cₙ + 2 Σ_{k<n} c_k) falls due likewise: s = qc² 1 + 2 qc * m + q * s,
// where the kernels have the discount twice over.
import type { Settings } from '../algebra/options.js';
import type { MatrixSequence } from '../algebra/sequence.js';
import { solveSparse, type SparseKernel, sparseProduct } from '../algebra/sparse/index.js';
import { resized } from '../algebra/termwise.js';
import { oncePerLaw } from '../chain/model/parts.js';
import type { Ruler } from './clock.js';
import { directWork, drift, kernelOf, summing, written } from './kernel.js';
import type { Problem } from './problem.js';
import { type CellSource, tabulate } from './tabulate.js';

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
  const horizon = rulers.map(({ last }) => last);
  const once = kernels(job, rulers, 1);
  const kernel = once.matrix(() => 1);
  const share = drift(kernel, horizon, job.settings);
  const exact = rulers.every(({ smooth }) => !smooth);
  const direct =
    exact && (directWork(kernel, horizon) <= MOST_DIRECT || job.settings.accuracy === 'relative');
  const settings = summing(job.settings, direct);

  const means = solveSparse(
    kernel,
    once.column((reward) => reward),
    horizon,
    settings,
  );
  const solutions = [means];
  const firsts = [once.first((reward) => reward)];
  if (job.variance) {
    const twice = job.discounted ? kernels(job, rulers, 2) : once;
    firsts.push(twice.first((reward) => reward * reward));
    const forcing = sparseProduct(
      twice.matrix((reward) => 2 * reward),
      means,
      horizon,
      settings,
    );
    resized(
      twice.column((reward) => reward * reward),
      horizon,
    ).data.forEach((term, at) => (forcing.data[at] += term));
    solutions.push(
      solveSparse(
        twice.matrix(() => 1),
        forcing,
        horizon,
        settings,
      ),
    );
  }

  return solutions.map((solution, moment) => {
    const { values, own, largest } = fromStart(solution, job.problem.initial);
    firsts[moment]?.forEach((term, at) => (values[at] -= term));
    // On a continuous clock, the noise of the transforms shows as a difference between lattices.
    return { values, rounding: share * own + (exact && !direct ? 1e-14 * largest : 0) };
  });
}

interface Kernels {
  /** Entry (i, j) is q_ij times a function of its reward. */
  matrix(factor: (reward: number) => number): SparseKernel;
  /** The row sums of that. */
  column(factor: (reward: number) => number): MatrixSequence;
  /** The part of those, from the start, that is known without a lattice. */
  first(factor: (reward: number) => number): Float64Array | undefined;
}

/** With the discount `power` times over. */
function kernels({ problem, cellsOf }: Job, rulers: readonly Ruler[], power: number): Kernels {
  const states = problem.initial.length;
  const lasts = rulers.map(({ last }) => last);
  const tableOf = oncePerLaw((law) =>
    tabulate(
      law,
      rulers.map((ruler) => ruler.slices(law, power)),
      lasts,
      cellsOf,
    ),
  );
  const listed = (cols: number, factor: (reward: number) => number): SparseKernel =>
    kernelOf(
      problem.jumps.map(({ from, to, probability, reward, law }) => ({
        from,
        to: to % cols,
        weight: probability * factor(reward),
        table: tableOf(law),
      })),
      states,
      cols,
    );
  return {
    matrix: (factor) => listed(states, factor),
    column: (factor) => written(listed(1, factor), lasts),
    first(factor) {
      const terms = problem.jumps
        .filter(({ asFirst }) => asFirst)
        .map(({ from, probability, reward, law }) => {
          const weight = problem.initial[from] * probability * factor(reward);
          return { from: 0, to: 0, weight, table: tableOf(law) };
        });
      return terms.length > 0 ? resized(written(kernelOf(terms, 1, 1), lasts), lasts).data : undefined;
    },
  };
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
