// Which state a unit is in: one row of P.
import { MatrixSequence } from '../../algebra/sequence.js';
import type { ChainParts } from '../../chain/model/parts.js';
import type { Start } from '../../chain/model/start.js';
import { clamp } from '../../chain/solving/columns.js';
import { Solver } from '../../chain/solving/solver.js';
import type { Grid } from '../../sojourn/law.js';
import { during, finished, measured } from './result.js';

/** `states` are those of the caller's chain. */
export function stateProbabilitiesOnGrid(
  { parts, original }: Start,
  grid: Grid,
  states: readonly string[],
): MatrixSequence {
  const { data } = groupedOccupancy(parts, grid, original);
  const labels = { rowNames: states, axes: parts.axes };
  return finished(parts, MatrixSequence.create(grid.horizon, states.length, 1, labels, data));
}

export function availabilityOnGrid(parts: ChainParts, up: readonly boolean[], grid: Grid): MatrixSequence {
  const { data, cols } = groupedOccupancy(
    parts,
    grid,
    up.map((isUp) => (isUp ? 0 : 1)),
  );
  const isUp = cols === 1 ? [true] : [true, false];
  const values = new Float64Array(data.length / cols);
  for (let point = 0; point < values.length; point++) values[point] = upShare(data, point * cols, isUp);
  return measured(parts, grid, values);
}

/** The row of P = u * H̃ from the start, with state j counted towards column `groups[j]`. */
function groupedOccupancy(parts: ChainParts, grid: Grid, groups: readonly number[]): MatrixSequence {
  const [solving, multiplying] = new Solver(during(parts, 0, 1), grid).stages([2, 1]);
  return clamp(multiplying.timesGroupedTail(solving.density(parts.initial), groups, parts.initial));
}

/** Of the distribution that begins at `start`. Dividing by its total gives exactly 1 where nothing is down. */
export function upShare(probabilities: ArrayLike<number>, start: number, up: readonly boolean[]): number {
  let working = 0;
  let failed = 0;
  for (let i = 0; i < up.length; i++) {
    if (up[i]) working += probabilities[start + i];
    else failed += probabilities[start + i];
  }
  return working / (working + failed);
}
