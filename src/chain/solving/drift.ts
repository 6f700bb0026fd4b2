// The rounded terms of a kernel's row sum to 1 ± 1e-16, not to 1, and a solution gains or loses that much at every
// jump: 1e-10 in a million. A transform's rounding does the same. Where either would show, a second solve takes it out.
import { nextPoint } from '../../base/box.js';
import type { Settings } from '../../algebra/options.js';
import { MatrixSequence } from '../../algebra/sequence.js';
import { resized } from '../../algebra/termwise.js';
import { productOf } from '../../algebra/convolve.js';
import { solveKernel } from '../../algebra/equation.js';
import { sum } from '../../math/lists.js';
import { silent, stages } from './progress.js';

export interface Drift {
  /** For each row of the kernel, the share by which it falls short of its true total. */
  readonly shortfalls: readonly number[];
  /** Whether the rounding of transforms counts too. */
  readonly inTransforms: boolean;
}

/** Whether the horizon has room for so many jumps that their drift could come near 1e-12. */
export function canDrift(horizon: readonly number[]): boolean {
  return sum(horizon) >= 1024;
}

/** A row that misses its total by more than this does so on purpose, as a discounted one does. */
const MOST_ROUNDING = 1e-13;
/** Transforms lose up to 5e-16 a jump, which comes to a fifth of 1e-10 after this many. */
const MOST_TRANSFORMED_JUMPS = 40_000;
/** A kernel that ends within this many steps is summed directly. */
const LONGEST_DIRECT = 64;

/**
 * The drift of a kernel whose rows should sum to 1 − `lost`. Undefined if up to `horizon` it stays below a fifth of
 * the error that is promised: 1e-12 on a short axis, rising to 1e-10 at a million.
 */
export function measureDrift(
  kernel: MatrixSequence,
  lost: readonly number[],
  horizon: readonly number[],
  { accuracy }: Settings,
): Drift | undefined {
  const reach = sum(horizon);
  const { missing, meanSteps } = auditRows(kernel, lost);
  const jumps = lost.map((chance, i) => reach / (meanSteps[i] + chance * reach));
  // A row that loses half its mass is not passed often enough to matter.
  const shortfalls = missing.map((value, i) =>
    Math.abs(value) < MOST_ROUNDING && lost[i] < 0.5 ? value / (1 - lost[i]) : 0,
  );
  const inTransforms =
    accuracy === 'absolute' &&
    kernel.horizon.some((last) => last > LONGEST_DIRECT) &&
    jumps.some((count) => count > MOST_TRANSFORMED_JUMPS);
  const allowed = Math.max(2e-13, 2e-17 * reach);
  const shows = inTransforms || shortfalls.some((share, i) => Math.abs(share) * jumps[i] > allowed);
  return shows ? { shortfalls, inTransforms } : undefined;
}

/** For each row, 1 − lost − Σ q without rounding, by Knuth's two-sum, and the mean of k₁ + … + k_d. */
function auditRows(
  { data, rows, horizon }: MatrixSequence,
  lost: readonly number[],
): { missing: number[]; meanSteps: Float64Array } {
  const high = new Float64Array(rows).fill(1);
  const low = Float64Array.from(lost, (value, i) => {
    high[i] = 1 - value;
    return 1 - high[i] - value;
  });
  const meanSteps = new Float64Array(rows);
  const k = horizon.map(() => 0);
  let at = 0;
  do {
    const steps = sum(k);
    for (let i = 0; i < rows; i++) {
      for (const end = at + rows; at < end; at++) {
        if (data[at] === 0) continue;
        const rest = high[i] - data[at];
        const taken = high[i] - rest;
        low[i] += high[i] - (rest + taken) + (taken - data[at]);
        high[i] = rest;
        meanSteps[i] += steps * data[at];
      }
    }
  } while (nextPoint(k, horizon));
  return { missing: lost.map((_, i) => high[i] + low[i]), meanSteps };
}

/**
 * L = G + q * L with each row of q made up to its total. To first order that adds u * (shortfalls · L), and the same
 * holds for the transposed equation.
 */
export function solveWithoutDrift(
  kernel: MatrixSequence,
  forcing: MatrixSequence,
  drift: Drift | undefined,
  horizon: readonly number[],
  settings: Settings,
): MatrixSequence {
  if (!drift) return solveKernel(kernel, forcing, horizon, settings);
  const [solving, correcting] = stages(settings, [1, 1]);
  const solution = solveKernel(kernel, forcing, horizon, solving);
  const { data, rows, cols } = solution;
  const change = drift.inTransforms
    ? residual(kernel, forcing, solution, silent(settings))
    : MatrixSequence.create(horizon, rows, cols);
  for (let at = 0; at < data.length; at++) {
    change.data[at] += drift.shortfalls[Math.floor(at / cols) % rows] * data[at];
  }
  const correction = solveKernel(kernel, change, horizon, correcting).data;
  for (let at = 0; at < data.length; at++) data[at] += correction[at];
  return solution;
}

/** The leading bits of q and of L. Their product has twice as many, still far above the rounding of a transform. */
const COARSE_BITS = 18;

/**
 * G + q * L − L, without the rounding errors that a steady L would repeat at every step. The product of the coarse
 * parts lies on a known lattice, so rounding it to that makes it exact; the other products are small.
 */
function residual(
  kernel: MatrixSequence,
  forcing: MatrixSequence,
  solution: MatrixSequence,
  settings: Settings,
): MatrixSequence {
  const { horizon, data } = solution;
  const times = (a: MatrixSequence, b: MatrixSequence): Float64Array =>
    productOf(a, b, horizon, settings).data;
  const [q, l] = [split(kernel), split(solution)];
  const result = resized(forcing, horizon);
  const unit = q.unit * l.unit;
  times(q.coarse, l.coarse).forEach((value, at) => {
    result.data[at] += Math.round(value / unit) * unit - data[at];
  });
  times(q.coarse, l.fine).forEach((value, at) => (result.data[at] += value));
  times(q.fine, solution).forEach((value, at) => (result.data[at] += value));
  return result;
}

/** a as whole multiples of a power of two, and what is left. */
function split(a: MatrixSequence): { unit: number; coarse: MatrixSequence; fine: MatrixSequence } {
  const largest = a.data.reduce((most, value) => Math.max(most, Math.abs(value)), 1e-150);
  const unit = 2 ** (Math.ceil(Math.log2(largest)) - COARSE_BITS);
  const [coarse, fine] = [resized(a, a.horizon), resized(a, a.horizon)];
  a.data.forEach((value, at) => (fine.data[at] -= coarse.data[at] = Math.round(value / unit) * unit));
  return { unit, coarse, fine };
}
