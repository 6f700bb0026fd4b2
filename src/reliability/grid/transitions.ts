// How often each transition happens: N_ij = dg(1) * u_i * q_ij, for the one row u of the entries from the start.
import { accumulate } from '../../base/box.js';
import { pick } from '../../math/lists.js';
import { convolve } from '../../algebra/index.js';
import { stage } from '../../algebra/options.js';
import { MatrixSequence } from '../../algebra/sequence.js';
import { oncePerLaw } from '../../chain/model/parts.js';
import type { Start } from '../../chain/model/start.js';
import { clamp, column } from '../../chain/solving/columns.js';
import { Solver } from '../../chain/solving/solver.js';
import { negligible, support } from '../../chain/solving/tables.js';
import type { Grid } from '../../sojourn/law.js';
import { during } from './result.js';

/** The jumps from the states `rows` to the states `cols` of the caller's chain. */
export function expectedTransitionsOnGrid(
  { parts, original }: Start,
  grid: Grid,
  rows: readonly number[],
  cols: readonly number[],
): MatrixSequence {
  const { settings, axes, states } = parts;
  const width = rows.length * cols.length;
  const { horizon } = grid;
  const labels = { rowNames: pick(states, rows), colNames: pick(states, cols), axes };
  const counts = MatrixSequence.create(horizon, rows.length, cols.length, labels);

  const u = new Solver(during(parts, 0, 0.6), grid).density(parts.initial);
  const massOf = oncePerLaw((law) => {
    const short = support(law, grid, negligible(settings));
    return MatrixSequence.create(short.horizon, 1, 1, {}, law.mass(short));
  });
  const jumps = parts.transitions.filter(
    ({ from, to }) => rows.includes(original[from]) && cols.includes(to),
  );
  jumps.forEach(({ from, to, probability, law }, n) => {
    const share = stage(stage(settings, 0.6, 1), n / jumps.length, (n + 1) / jumps.length);
    const { data } = convolve(column(u, from), massOf(law), { ...share, horizon });
    accumulate(data, horizon);
    const cell = rows.indexOf(original[from]) * cols.length + cols.indexOf(to);
    for (let point = 0; point < data.length; point++)
      counts.data[point * width + cell] += probability * data[point];
  });
  settings.onProgress?.(1);
  return clamp(counts, Infinity);
}
