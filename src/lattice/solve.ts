// The renewal equations of the total reward C = Σ cₙ on one lattice. With q the discounted kernel and qc its terms times
// their rewards, what falls due at each node is m = qc 1 + q * m. As a region is closed downwards, a jump within it
// has all earlier jumps within it, so C² = Σ cₙ (cₙ + 2 Σ_{k<n} c_k) falls due likewise: s = qc² 1 + 2 qc * m + q * s,
// where the kernels have the discount twice over.
import type { Settings } from '../algebra/options.js';
import { MatrixSequence } from '../algebra/sequence.js';
import { solveSparse, type SparseKernel, sparseProduct } from '../algebra/sparse/index.js';
import { resized } from '../algebra/termwise.js';
import { oncePerLaw } from '../chain/model/parts.js';
import type { Ruler } from './clock.js';
import type { Job } from './inquiry.js';
import { directWork, drift, kernelOf, summing, written } from './kernel.js';
import { amountOf, type RewardedJump } from './question.js';
import { tabulate } from './tabulate.js';

export interface Density {
  /** What falls due at each node, from the start. */
  readonly values: Float64Array;
  /** How far rounding may have moved a sum of them. */
  readonly rounding: number;
}

/** What a jump's term in a kernel is multiplied by. */
export type Factor = (jump: RewardedJump) => number;

/** Up to this many products, an exact lattice is solved by direct sums, which keep the digits of a tiny total. */
const MOST_DIRECT = 2e8;

/** The density of C and then, if asked for, that of Σ cₙ² or of C². */
export function solveDensities(job: Job, rulers: readonly Ruler[], second?: 'squares' | 'whole'): Density[] {
  const once = kernelsOn(job, rulers, 1);
  const { horizon } = once;
  const kernel = once.matrix(() => 1);
  const { settings, share, noise } = careFor(job, rulers, kernel);
  const [amount, square] = [1, 2].map(
    (power): Factor =>
      (jump) =>
        amountOf(jump, power),
  );

  const means = solveSparse(kernel, once.column(amount), horizon, settings);
  const solutions = [means];
  const firsts = [once.first(amount)];
  if (second) {
    const twice = job.isDiscounted ? kernelsOn(job, rulers, 2) : once;
    const forcing = resized(twice.column(square), horizon);
    if (second === 'whole') {
      const pairs = sparseProduct(twice.matrix(amount), means, horizon, settings);
      pairs.data.forEach((term, at) => (forcing.data[at] += 2 * term));
    }
    solutions.push(
      solveSparse(
        twice.matrix(() => 1),
        forcing,
        horizon,
        settings,
      ),
    );
    firsts.push(twice.first(square));
  }

  return solutions.map((solution, moment) => {
    const { values, own, largest } = fromStart(solution, job.problem.initial);
    firsts[moment]?.forEach((term, at) => (values[at] -= term));
    return { values, rounding: share * own + noise * largest };
  });
}

/** How to sum with a kernel, and what rounding then leaves: a `share` of each total, and `noise` times the largest. */
export function careFor(
  { settings: asked }: Job,
  rulers: readonly Ruler[],
  kernel: SparseKernel,
): { settings: Settings; share: number; noise: number } {
  const horizon = rulers.map(({ last }) => last);
  const exact = rulers.every(({ smooth }) => !smooth);
  const direct = exact && (directWork(kernel, horizon) <= MOST_DIRECT || asked.accuracy === 'relative');
  // On a continuous clock, the noise of the transforms shows as a difference between lattices.
  const noise = exact && !direct ? 1e-14 : 0;
  return { settings: summing(asked, direct), share: drift(kernel, horizon, asked), noise };
}

export interface LatticeKernels {
  readonly horizon: readonly number[];
  /** Entry (i, j) is q_ij times a function of its jump. With one column, the row sums of that. */
  matrix(factor: Factor, cols?: 1): SparseKernel;
  /** Those row sums, written out. */
  column(factor: Factor): MatrixSequence;
  /** The part of those, from the start, that is known without a lattice. */
  first(factor: Factor): Float64Array | undefined;
}

/** With the discount `power` times over. */
export function kernelsOn(
  { problem, cellsOf }: Job,
  rulers: readonly Ruler[],
  power: number,
): LatticeKernels {
  const states = problem.initial.length;
  const horizon = rulers.map(({ last }) => last);
  const tableOf = oncePerLaw((law) =>
    tabulate(
      law,
      rulers.map((ruler) => ruler.slices(law, power)),
      horizon,
      cellsOf,
    ),
  );
  const matrix = (factor: Factor, cols = states): SparseKernel =>
    kernelOf(
      problem.jumps.map((jump) => ({
        from: jump.from,
        to: jump.to % cols,
        weight: jump.probability * factor(jump),
        table: tableOf(jump.law),
      })),
      states,
      cols,
    );
  return {
    horizon,
    matrix,
    column: (factor) => written(matrix(factor, 1), horizon),
    first(factor) {
      const terms = problem.jumps
        .filter(({ asFirst }) => asFirst)
        .map((jump) => {
          const weight = problem.initial[jump.from] * jump.probability * factor(jump);
          return { from: 0, to: 0, weight, table: tableOf(jump.law) };
        });
      return terms.length > 0 ? resized(written(kernelOf(terms, 1, 1), horizon), horizon).data : undefined;
    },
  };
}

/** The row of the initial probabilities, at the origin. */
export function startOf({ problem: { initial, limits } }: Job): MatrixSequence {
  const origin = limits.map(() => 0);
  return MatrixSequence.create(origin, 1, initial.length, {}, Float64Array.from(initial));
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
