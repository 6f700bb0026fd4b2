// No inaccurate inverse leaves the library. An FFT's error follows the largest term, so a growing inverse drowns its own
// early terms. Where the input does not rule that out, the work is done twice with different rounding, and the two
// results must agree at each k to a small share of the largest entry up to k. If not, a safer way is tried.
import { MarkovRenewalError, show } from '../../base/errors.js';
import type { Workspace } from '../../kernels/workspace.js';
import { allocateBlock, type Block } from '../engine/block.js';
import { copy, duplicate } from '../engine/moves.js';
import { type Operand, refuseOverflow, sumMagnitudes, valuesOf } from '../engine/transfer.js';
import { largestOf } from '../operands.js';
import { AGREEMENT, agreeSoFar, OTHER_ROUNDING, PROMISE } from './agreement.js';
import { extendedCost, solveExtended } from './extended.js';
import { highestDegree, rescale, spread, tamingRadius } from './growth.js';
import { type Method, runMethod } from './methods.js';
import { type CheckedOrigin, firstMatrix, invertOrigin } from './origin.js';

/** Double-double arithmetic gains sixteen digits on plain doubles, which therefore may be this far out. */
const EXTENDED_AGREEMENT = 1e5;
const WELL_CONDITIONED = 100;
/** Nanoseconds. A problem that takes less in double-double arithmetic is checked in it, and gets its last digits. */
const NEGLIGIBLE_COST = 200_000;

interface InverseProblem {
  readonly a: Operand;
  readonly origin: CheckedOrigin;
  readonly x: Block;
  readonly g: Operand | undefined;
}

/** Solves A * X = G, or without g inverts A, into the whole block x. `name` is A's, for messages. */
// prettier-ignore
export function solveGuarded(workspace: Workspace, method: Method, name: string, a: Operand, x: Block, g?: Operand): void {
  const origin = invertOrigin(firstMatrix(workspace, a), a.rows, name);
  const problem = { a, origin, x, g };
  const byRecurrence = runMethod(workspace, method, problem, x, g);
  const isFinite = (): boolean => sumMagnitudes(workspace, x).every(Number.isFinite);
  const isTame = spread(a.magnitudes, origin) <= 1 + 1 / (highestDegree(x) + 1);
  // Pivots other than the diagonal of a tame matrix need not be tame themselves.
  const isTrusted = isTame && origin.condition <= WELL_CONDITIONED && (method !== 'gauss-jordan' || origin.isDiagonal);
  if (isTrusted && (isInRange(problem) || isFinite())) return;
  if (extendedCost(a, x) < NEGLIGIBLE_COST && isPolished(workspace, problem)) return;

  if (!byRecurrence) {
    if (isFinite() && isConfirmed(workspace, method, problem, 1)) return;
    const radius = tamingRadius(workspace, a, origin);
    if (radius < 1) {
      solveScaled(workspace, method, problem, x, radius, 1);
      if (isConfirmed(workspace, method, problem, radius)) return refuseOverflow(workspace, x);
    }
    if (method !== 'auto') throw tooInaccurate(method, name);
    runMethod(workspace, 'recurrence', problem, x, g);
  }
  if (!addsOnly(workspace, problem) && !isConfirmed(workspace, 'recurrence', problem, 1)) {
    const plain = duplicate(workspace, x);
    solveExtended(workspace, problem, x, g);
    if (!agree(workspace, problem, plain, EXTENDED_AGREEMENT)) {
      throw new MarkovRenewalError(
        'INACCURATE',
        `The inverse of ${name} magnifies rounding errors beyond 32 digits by horizon ${show(x.shape.map((size) => size - 1))}; use a smaller horizon.`,
      );
    }
  }
  refuseOverflow(workspace, x);
}

/** Whether a tame problem is so far from the ends of the range of doubles that nothing can overflow. */
function isInRange({ a, origin, g }: InverseProblem): boolean {
  return Math.max(largestOf(a.magnitudes), largestOf(origin.inverse), g ? largestOf(g.magnitudes) : 0) < 1e80;
}

/** Whether the recurrence only ever adds, as for I − q, so that nothing cancels however the inverse grows. */
function addsOnly(workspace: Workspace, { a, origin, g }: InverseProblem): boolean {
  const later = valuesOf(workspace, a).subarray(origin.matrix.length);
  return (
    origin.condition <= WELL_CONDITIONED &&
    origin.inverse.every((value) => value >= 0) &&
    later.every((value) => value <= 0) &&
    (!g || valuesOf(workspace, g).every((value) => value >= 0))
  );
}

/** Where x keeps the promise, replaces it by the same values to the last digit. */
function isPolished(workspace: Workspace, problem: InverseProblem): boolean {
  const top = workspace.top;
  const { x, g } = problem;
  const exact = allocateBlock(workspace, x.shape, x.rows, x.cols);
  solveExtended(workspace, problem, exact, g);
  const agrees =
    valuesOf(workspace, exact).every(Number.isFinite) &&
    agree(workspace, { ...problem, x: exact }, x, PROMISE);
  if (agrees) copy(workspace, x, exact);
  workspace.top = top;
  return agrees;
}

/** Runs the method again with other rounding, and compares the outcome with x. */
function isConfirmed(workspace: Workspace, method: Method, problem: InverseProblem, radius: number): boolean {
  const top = workspace.top;
  const { shape, rows, cols } = problem.x;
  const other = allocateBlock(workspace, shape, rows, cols);
  // Some methods start from A(0)⁻¹A, where a factor cancels, often to the last bit. For them the axes are rescaled too.
  const isNormalised = method === 'recurrence' || method.endsWith('series');
  const nudge = isNormalised ? OTHER_ROUNDING ** (-1 / (highestDegree(other) + 1)) : 1;
  solveScaled(workspace, method, problem, other, radius * nudge, OTHER_ROUNDING);
  const agrees = agree(workspace, problem, other, AGREEMENT);
  workspace.top = top;
  return agrees;
}

/** Solves with A times `factor`, and with the terms of degree n times radiusⁿ; then undoes both. */
// prettier-ignore
function solveScaled(workspace: Workspace, method: Method, problem: InverseProblem, x: Block, radius: number, factor: number): void {
  const top = workspace.top;
  const a = duplicate(workspace, problem.a, factor);
  const g = problem.g && duplicate(workspace, problem.g);
  const matrix = firstMatrix(workspace, a);
  for (const block of [a, g]) if (block && radius !== 1) rescale(workspace, block, radius, 1);
  runMethod(workspace, method, { a, origin: invertOrigin(matrix, a.rows, 'A') }, x, g);
  const values = valuesOf(workspace, x);
  for (let at = 0; at < values.length; at++) values[at] *= factor;
  if (radius !== 1) rescale(workspace, x, radius, -1);
  workspace.top = top;
}

/** Whether `other` is within `tolerance` of x, as a share of x's largest entry so far, up to where x overflows. */
function agree(
  workspace: Workspace,
  { x, origin, g }: InverseProblem,
  other: Block,
  tolerance: number,
): boolean {
  // A forcing term that starts late or small sets the scale from the start, as it does in a product.
  const least = g ? largestOf(valuesOf(workspace, g)) * largestOf(origin.inverse) : 0;
  return agreeSoFar(valuesOf(workspace, x), valuesOf(workspace, other), x.shape, tolerance, least);
}

function tooInaccurate(method: Method, name: string): MarkovRenewalError {
  return new MarkovRenewalError(
    'INACCURATE',
    `method ${show(method.replace('direct-', ''))} loses the early terms of the inverse of ${name} to rounding; use "recurrence" or "auto".`,
  );
}
