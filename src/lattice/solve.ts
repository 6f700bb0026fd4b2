// The renewal equations of the total reward C = Σ cₙ on one lattice. With q the discounted kernel and qc its terms times
// their rewards, what falls due at each node is m = qc 1 + q * m. As a region is closed downwards, a jump within it
// has all earlier jumps within it, so C² = Σ cₙ (cₙ + 2 Σ_{k<n} c_k) falls due likewise: s = qc² 1 + 2 qc * m + q * s,
// where the kernels have the discount twice over.
import type { Settings } from '../algebra/options.js';
import type { MatrixSequence } from '../algebra/sequence.js';
import { resized } from '../algebra/termwise.js';
import { oncePerLaw } from '../chain/model/parts.js';
import type { Ruler } from './clock.js';
import { assemble, directWork, drift, multiply, solve, type Term } from './kernel.js';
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
  const { problem, settings } = job;
  const states = problem.initial.length;
  const horizon = rulers.map(({ last }) => last);
  const column = (terms: readonly Term[]): MatrixSequence =>
    assemble(
      terms.map((term) => ({ ...term, col: 0 })),
      states,
      1,
      horizon.length,
    );
  const once = termsOn(job, rulers, 1);
  const kernel = once(() => 1);
  const exact = rulers.every(({ smooth }) => !smooth);
  const direct = exact && (directWork(kernel, horizon) <= MOST_DIRECT || settings.accuracy === 'relative');
  const arithmetic = { horizon, settings, direct };
  const share = drift(kernel, states, arithmetic);

  const means = solve(kernel, column(once((reward) => reward)), arithmetic);
  const solutions = [means];
  if (job.variance) {
    const twice = job.discounted ? termsOn(job, rulers, 2) : once;
    const crossed = assemble(
      twice((reward) => 2 * reward),
      states,
      states,
      horizon.length,
    );
    const forcing = multiply(crossed, means, arithmetic);
    resized(column(twice((reward) => reward * reward)), horizon).data.forEach(
      (term, at) => (forcing.data[at] += term),
    );
    solutions.push(
      solve(
        twice(() => 1),
        forcing,
        arithmetic,
      ),
    );
  }

  return solutions.map((solution) => {
    const { values, own, largest } = fromStart(solution, problem.initial);
    // On a continuous clock, the noise of the transforms shows as a difference between lattices.
    return { values, rounding: share * own + (exact && !direct ? 1e-14 * largest : 0) };
  });
}

/** The terms of q, with the discount `power` times over, each times a `factor` of its reward. */
function termsOn(
  { problem, cellsOf }: Job,
  rulers: readonly Ruler[],
  power: number,
): (factor: (reward: number) => number) => Term[] {
  const lasts = rulers.map(({ last }) => last);
  const tableOf = oncePerLaw((law) =>
    tabulate(
      law,
      rulers.map((ruler) => ruler.slices(law, power)),
      lasts,
      cellsOf,
    ),
  );
  return (factor) =>
    problem.jumps
      .map(({ from, to, probability, reward, law }) => ({
        row: from,
        col: to,
        weight: probability * factor(reward),
        table: tableOf(law),
      }))
      .filter(({ weight }) => weight !== 0);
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
