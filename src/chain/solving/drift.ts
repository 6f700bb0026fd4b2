// The rounded terms of a kernel's row sum to 1 ± 1e-16, not to 1, and a solution gains or loses that much at every
// jump: 1e-10 in a million. A transform's rounding does the same. Where either would show, a second solve takes it out.
import { nextPoint } from '../../base/box.js';
import { holding } from '../../base/limits.js';
import { sum } from '../../math/lists.js';
import { largestOf } from '../../algebra/operands.js';
import type { Settings } from '../../algebra/options.js';
import { MatrixSequence } from '../../algebra/sequence.js';
import type { SparseKernel } from '../../algebra/sparse/index.js';
import { resized } from '../../algebra/termwise.js';
import { eliminate, expectedTotals } from '../moments/elimination.js';
import { copied } from './columns.js';
import { withoutInstantJumps, writtenOut } from './exact-kernel.js';
import { silent, stages } from './progress.js';
import { productOn, type Side, solveOn } from './sides.js';

export interface DriftSystem {
  readonly horizon: readonly number[];
  /** q, cut to its support. */
  readonly kernel: SparseKernel & Required<Pick<SparseKernel, 'instant'>>;
  /** For each state, 1 − the sum of its row of `kernel`, formed without that subtraction. */
  lost(): readonly number[];
}

/** Beyond this many jumps, the rounding of the solver's own (I − q(0))⁻¹ would add up to a drift that is not measured. */
const MOST_UNFOLDED_JUMPS = 5000;
/** Transforms lose up to 5e-16 a jump, which comes to a fifth of 1e-10 after this many. */
const MOST_TRANSFORMED_JUMPS = 40_000;
/** A kernel that ends within this many steps is summed directly. */
const LONGEST_DIRECT = 64;

/** L = G + q * L, or L = G + L * q, with each row of q made up to its true total. */
export function solveWithoutDrift(
  system: DriftSystem,
  side: Side,
  forcing: MatrixSequence,
  settings: Settings,
): MatrixSequence {
  const { horizon, kernel } = system;
  const jumps = jumpsThatMatter(system);
  if (jumps === 0) return solveOn(side, kernel, forcing, horizon, settings);

  const hasInstant = kernel.terms.some(({ table }) => kernel.tables[table].data[0] > 0);
  if (!hasInstant || (jumps <= MOST_UNFOLDED_JUMPS && !mostlyInstant(kernel.instant.moving))) {
    return solveCorrected({ kernel, lost: system.lost(), horizon, jumps }, side, forcing, settings);
  }
  const { visitsAtOnce, ...folded } = withoutInstantJumps(kernel, system.lost(), settings);
  const solve = (g: MatrixSequence): MatrixSequence =>
    solveCorrected({ ...folded, horizon, jumps }, side, g, settings);
  const atOnce = (x: MatrixSequence): MatrixSequence =>
    productOn(side, visitsAtOnce, x, x.horizon, { ...silent(settings), accuracy: 'relative' });
  return side === 'rows' ? atOnce(solve(forcing)) : solve(atOnce(forcing));
}

/** Whether jumps of zero time are so likely that 1 − q(0) loses digits. */
export function mostlyInstant(moving: ArrayLike<number>): boolean {
  return Array.from(moving).some((probability) => probability < 0.25);
}

/** A fifth of the error that is promised: 1e-12 on a short axis, rising to 1e-10 at a million. */
function allowedDrift(horizon: readonly number[]): number {
  return Math.max(2e-13, 2e-17 * sum(horizon));
}

/**
 * About how many jumps that take time a path makes before the horizon; 0 if they are too few to drift. The horizon is
 * taken for a risk of stopping at each step, which leaves a Markov chain to solve.
 */
function jumpsThatMatter({ kernel, horizon }: DriftSystem): number {
  const reach = sum(horizon);
  const fewest = allowedDrift(horizon) / Number.EPSILON;
  if (reach < fewest) return 0;
  const totals = kernel.tables.map(momentsOf);
  const { moving, trapped } = kernel.instant;
  const stopping = Float64Array.from(moving);
  const moves = kernel.terms.map(({ from, to, weight, table }) => {
    const { later, steps } = totals[table];
    const onward = later && later / (1 + steps / later / reach);
    stopping[from] -= weight * onward;
    return { from, to, probability: weight * (kernel.tables[table].data[0] + onward) };
  });
  const jumps = largestOf(expectedTotals(eliminate(moves, stopping, trapped), moving));
  return jumps < fewest ? 0 : jumps;
}

/** The mass of a table after its origin, and the sum of k₁ + … + k_d under that mass. */
function momentsOf({ data, horizon }: MatrixSequence): { later: number; steps: number } {
  const length = horizon[horizon.length - 1] + 1;
  const lines = horizon.slice(0, -1);
  const k = lines.map(() => 0);
  let [later, steps] = [0, 0];
  for (let start = 0; start < data.length; start += length, nextPoint(k, lines)) {
    const before = sum(k);
    for (let n = start === 0 ? 1 : 0; n < length; n++) {
      later += data[start + n];
      steps += (before + n) * data[start + n];
    }
  }
  return { later, steps };
}

interface LongRun {
  readonly kernel: SparseKernel;
  readonly lost: readonly number[];
  readonly horizon: readonly number[];
  readonly jumps: number;
}

/** To first order, making up the rows adds u * (shortfalls · L), and the same holds on the other side. */
function solveCorrected(
  run: LongRun,
  side: Side,
  forcing: MatrixSequence,
  settings: Settings,
): MatrixSequence {
  const { horizon, jumps } = run;
  const kernel = writtenOut(run.kernel);
  const shortfalls = shortfallsOf(kernel, run.lost);
  const inTransforms =
    settings.accuracy === 'absolute' &&
    jumps > MOST_TRANSFORMED_JUMPS &&
    kernel.tables.some((table) => table.horizon.some((last) => last > LONGEST_DIRECT));
  if (!inTransforms && largestOf(shortfalls) * jumps <= allowedDrift(horizon)) {
    return solveOn(side, kernel, forcing, horizon, settings);
  }

  const [solving, correcting] = stages(settings, [1, 1]);
  const solution = solveOn(side, kernel, forcing, horizon, solving);
  const { data, rows, cols } = solution;
  const correction = holding(data.length, 'This computation', () => {
    const change = inTransforms
      ? residual(kernel, side, forcing, solution, silent(settings))
      : MatrixSequence.create(horizon, rows, cols);
    for (let at = 0; at < data.length; at++) {
      change.data[at] += shortfalls[side === 'rows' ? at % cols : Math.floor(at / cols) % rows] * data[at];
    }
    return solveOn(side, kernel, change, horizon, correcting).data;
  });
  for (let at = 0; at < data.length; at++) data[at] += correction[at];
  return solution;
}

/** A row that misses its total by more than this does so on purpose, as a discounted one does. */
const MOST_ROUNDING = 1e-13;

/** For each row, the share by which it falls short of 1 − `lost`. Knuth's two-sum finds it without rounding. */
function shortfallsOf({ tables, terms }: SparseKernel, lost: readonly number[]): number[] {
  const high = lost.map((chance) => 1 - chance);
  const low = lost.map((chance, i) => 1 - high[i] - chance);
  for (const { from, table } of terms) {
    for (const value of tables[table].data) {
      const rest = high[from] - value;
      const taken = high[from] - rest;
      low[from] += high[from] - (rest + taken) + (taken - value);
      high[from] = rest;
    }
  }
  return lost.map((chance, i) => {
    const missing = high[i] + low[i];
    // A row that loses half its mass is not passed often enough to matter.
    return Math.abs(missing) < MOST_ROUNDING && chance < 0.5 ? missing / (1 - chance) : 0;
  });
}

/** The leading bits of q and of L. Their product has twice as many, still far above the rounding of a transform. */
const COARSE_BITS = 18;

/**
 * G + q * L − L, without the rounding errors that a steady L would repeat at every step. The product of the coarse
 * parts lies on a known lattice, so rounding it to that makes it exact; the other products are small.
 */
function residual(
  kernel: SparseKernel,
  side: Side,
  forcing: MatrixSequence,
  solution: MatrixSequence,
  settings: Settings,
): MatrixSequence {
  const { horizon, data } = solution;
  const times = (tables: MatrixSequence[], x: MatrixSequence): Float64Array =>
    productOn(side, { ...kernel, tables }, x, horizon, settings).data;
  const [q, l] = [split(kernel.tables), split([solution])];
  const result = resized(forcing, horizon);
  const unit = q.unit * l.unit;
  times(q.coarse, l.coarse[0]).forEach((value, at) => {
    result.data[at] += Math.round(value / unit) * unit - data[at];
  });
  times(q.coarse, l.fine[0]).forEach((value, at) => (result.data[at] += value));
  times(q.fine, solution).forEach((value, at) => (result.data[at] += value));
  return result;
}

/** Sequences as whole multiples of one power of two, and what is left. */
function split(all: readonly MatrixSequence[]): {
  unit: number;
  coarse: MatrixSequence[];
  fine: MatrixSequence[];
} {
  const largest = all.reduce((most, { data }) => Math.max(most, largestOf(data)), 1e-150);
  const unit = 2 ** (Math.ceil(Math.log2(largest)) - COARSE_BITS);
  const [coarse, fine] = [all.map(copied), all.map(copied)];
  all.forEach(({ data }, n) =>
    data.forEach((value, at) => (fine[n].data[at] -= coarse[n].data[at] = Math.round(value / unit) * unit)),
  );
  return { unit, coarse, fine };
}
