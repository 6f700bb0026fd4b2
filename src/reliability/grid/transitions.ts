// How often each transition happens: N_ij = dg(1) * u_i * q_ij, for the one row u of the entries from the start.
import { pointCount } from '../../base/box.js';
import { holding } from '../../base/limits.js';
import { pick } from '../../math/lists.js';
import { MatrixSequence } from '../../algebra/sequence.js';
import type { Start } from '../../chain/model/start.js';
import { clamp, summed } from '../../chain/solving/columns.js';
import { Solver } from '../../chain/solving/solver.js';
import type { Grid } from '../../sojourn/law.js';
import { during, finished } from './result.js';

/** The jumps from the states `rows` to the states `cols` of the caller's chain. */
export function expectedTransitionsOnGrid(
  { parts, original }: Start,
  grid: Grid,
  rows: readonly number[],
  cols: readonly number[],
): MatrixSequence {
  const { axes, states } = parts;
  const width = rows.length * cols.length;
  // Only the cells of the result that have a transition are solved for, a column each.
  const columns = new Map<number, number>();
  const jumps = parts.transitions.flatMap((jump) => {
    const [i, j] = [rows.indexOf(original[jump.from]), cols.indexOf(jump.to)];
    if (i < 0 || j < 0) return [];
    const cell = i * cols.length + j;
    if (!columns.has(cell)) columns.set(cell, columns.size);
    return [{ ...jump, to: columns.get(cell) as number }];
  });

  const { data, cols: count } = holding(
    pointCount(grid.horizon) * (width + columns.size),
    'This computation',
    () => {
      const [solving, multiplying] = new Solver(during(parts, 0, 1), grid).stages([3, 2]);
      const u = solving.density(parts.initial);
      return clamp(summed(multiplying.timesJumps(u, jumps, Math.max(1, columns.size))), Infinity);
    },
  );
  const labels = { rowNames: pick(states, rows), colNames: pick(states, cols), axes };
  const counts = MatrixSequence.create(grid.horizon, rows.length, cols.length, labels);
  for (const [cell, column] of columns) {
    for (let at = column, place = cell; at < data.length; at += count, place += width)
      counts.data[place] = data[at];
  }
  return finished(parts, counts);
}
