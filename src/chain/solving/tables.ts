// The sequences that come straight from the sojourn laws: q, h, f and their sums and tails.
import { accumulate } from '../../base/box.js';
import type { Settings } from '../../algebra/options.js';
import { MatrixSequence } from '../../algebra/sequence.js';
import type { Grid, Law } from '../../sojourn/law.js';
import { type ChainParts, type Jump, marginalGrid, outgoing } from '../model/parts.js';
import { type MarginalSurvival, partialOrderTail, type Tail } from './tails.js';

/** A function of one law, as a new array over the grid's box. */
export type LawTable = (law: Law, grid: Grid) => Float64Array;

export const mass: LawTable = (law, grid) => law.mass(grid);

export const cdf: LawTable = (law, grid) => {
  const table = law.mass(grid);
  accumulate(table, grid.horizon);
  return table;
};

export function tail(kind: Tail): LawTable {
  if (kind === 'every') return (law, grid) => law.survival(grid);
  if (kind === 'any') return (law, grid) => law.complement(grid);
  return (law, grid) => partialOrderTail(grid.horizon, 1, marginalSurvival(law, grid));
}

export function marginalSurvival(law: Law, grid: Grid): MarginalSurvival {
  return (axes) =>
    (axes.length < grid.horizon.length ? law.marginal(axes) : law).survival(marginalGrid(grid, axes));
}

/** Entry (i, j) is p_ij times the table of the sojourn from i to j: q for `mass`. With `from`, that row alone. */
export function byTransition(parts: ChainParts, grid: Grid, table: LawTable, from?: number): MatrixSequence {
  const count = parts.states.length;
  const result = MatrixSequence.create(grid.horizon, from === undefined ? count : 1, count);
  const jumps = leaving(parts.transitions, from);
  return addJumps(result, jumps, grid, table, (jump) => (jump.from - (from ?? 0)) * count + jump.to);
}

/** Entry (i, j) is the table of the sojourn from i to j, and zero where there is no such transition: f for `mass`. */
export function givenTransition(
  parts: ChainParts,
  grid: Grid,
  table: LawTable,
  from?: number,
): MatrixSequence {
  const transitions = parts.transitions.map((jump) => ({ ...jump, probability: 1 }));
  return byTransition({ ...parts, transitions }, grid, table, from);
}

/** A column: row i is the table of the sojourn in i, exits included, and zero for an absorbing state. h for `mass`. */
export function byState(parts: ChainParts, grid: Grid, table: LawTable, from?: number): MatrixSequence {
  const result = MatrixSequence.create(grid.horizon, from === undefined ? parts.states.length : 1, 1);
  const jumps = leaving([...parts.transitions, ...parts.exits], from);
  return addJumps(result, jumps, grid, table, (jump) => jump.from - (from ?? 0));
}

/** `byState` for a tail, which is 1 in an absorbing state. H̃ for `tail('any')`. */
export function tailByState(parts: ChainParts, grid: Grid, table: LawTable, from?: number): MatrixSequence {
  const result = byState(parts, grid, table, from);
  const { data, rows } = result;
  const jumps = outgoing(parts);
  for (let row = 0; row < rows; row++) {
    if (jumps[from ?? row].length > 0) continue;
    for (let at = row; at < data.length; at += rows) data[at] = 1;
  }
  return result;
}

/** Adds to entry `cell(jump)` of `result` the jump's probability times its table. Each law is tabulated once. */
function addJumps(
  result: MatrixSequence,
  jumps: readonly Jump[],
  grid: Grid,
  table: LawTable,
  cell: (jump: Jump) => number,
): MatrixSequence {
  const { data } = result;
  const width = result.rows * result.cols;
  for (const [law, sharers] of groupByLaw(jumps)) {
    const values = table(law, grid);
    for (const jump of sharers) {
      const { probability } = jump;
      for (let point = 0, at = cell(jump); point < values.length; point++, at += width) {
        data[at] += probability * values[point];
      }
    }
  }
  return result;
}

function groupByLaw(jumps: readonly Jump[]): Map<Law, Jump[]> {
  const groups = new Map<Law, Jump[]>();
  for (const jump of jumps) {
    if (!groups.get(jump.law)?.push(jump)) groups.set(jump.law, [jump]);
  }
  return groups;
}

function leaving(jumps: readonly Jump[], from: number | undefined): readonly Jump[] {
  return from === undefined ? jumps : jumps.filter((jump) => jump.from === from);
}

/** The grid of the origin alone. */
export function originOf(grid: Grid): Grid {
  return { horizon: grid.horizon.map(() => 0), steps: grid.steps };
}

/**
 * The share of a law's jumps that may be dropped, among those that take any time. A path to the horizon has at most
 * k₁ + … + k_d such jumps, so even a million points lose 1e-14.
 */
export function negligible({ accuracy }: Settings): number {
  return accuracy === 'relative' ? 0 : 1e-20;
}

/** The part of the grid outside which the marginal tails of `law` are at most `share` of P(X ≠ 0). */
export function support(law: Law, grid: Grid, share: number): Grid {
  const threshold = share * law.complement(originOf(grid))[0];
  const horizon = grid.horizon.map((last, u) => {
    const margin = grid.horizon.length > 1 ? law.marginal([u]) : law;
    // Looking at ever longer stretches makes a short law cheap on a long axis.
    for (let length = 64; ; length *= 8) {
      const tails = margin.complement({ horizon: [Math.min(length, last)], steps: [grid.steps[u]] });
      const end = tails.findIndex((value) => value <= threshold);
      if (end >= 0) return end;
      if (length >= last) return last;
    }
  });
  return { horizon, steps: grid.steps };
}
