// The paper's formulas for u, U, P, g and G (its section 3). Results are new sequences without labels.
// `start` is a distribution of the first state and gives one row; left out, there is a row for each state.
// Likewise `to` gives one column.
import type { MatrixSequence } from '../algebra/sequence.js';
import type { Grid } from '../sojourn/law.js';
import type { ChainParts } from './model/parts.js';
import { clamp, copied, rowOrAll, summed } from './solving/columns.js';
import { type Ends, Solver } from './solving/solver.js';

/** u = (I − q)⁽⁻¹⁾. */
export function renewalDensity(
  parts: ChainParts,
  grid: Grid,
  start?: readonly number[],
  to?: number,
): MatrixSequence {
  const solver = new Solver(parts, grid);
  return clamp(copied(solver.density(start, to)), solver.mostVisitsAtOnce());
}

/** U = dg(1) * u. */
export function renewalFunction(
  parts: ChainParts,
  grid: Grid,
  start?: readonly number[],
  to?: number,
): MatrixSequence {
  const u = new Solver(parts, grid).density(start, to);
  return clamp(summed(copied(u)), Infinity);
}

/** P = u * H̃. In a restricted chain, the probability of being in each state without having left. */
export function transitionFunction(
  parts: ChainParts,
  grid: Grid,
  start?: readonly number[],
  to?: number,
): MatrixSequence {
  const [solving, multiplying] = new Solver(parts, grid).stages([2, 1]);
  const u = solving.density(start, to);
  return clamp(multiplying.timesSojournTail(u, start, to));
}

/** g, the law of the first passage; on the diagonal, of the first return. */
export function firstPassage(parts: ChainParts, grid: Grid, ends: Ends = {}): MatrixSequence {
  return clamp(passageMass(new Solver(parts, grid), ends));
}

/** G = dg(1) * g. The sum comes before the clamp, as rounding errors of one sign would add up. */
export function firstPassageCdf(parts: ChainParts, grid: Grid, ends: Ends = {}): MatrixSequence {
  return clamp(summed(passageMass(new Solver(parts, grid), ends)));
}

/** g = (u − I) * dg(u)⁽⁻¹⁾ for all targets at once, or g_ij = q_ij + Σ_{r≠j} q_ir * g_rj for one after another. */
function passageMass(solver: Solver, ends: Ends): MatrixSequence {
  return solver.quotientServes(ends) ? rowOrAll(solver.quotient(), ends.from) : solver.firstEntries(ends);
}
