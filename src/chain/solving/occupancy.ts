// The product u * H̃, which turns entries into a state into the probability of being there.
import { pointCount } from '../../base/box.js';
import { sum } from '../../math/lists.js';
import { timesDiagonal } from '../../algebra/diagonal.js';
import type { MatrixSequence } from '../../algebra/sequence.js';
import type { Grid } from '../../sojourn/law.js';
import type { ChainParts } from '../model/parts.js';
import { summed } from './columns.js';
import { byState, chainSupport, mass, sojournComplement } from './tables.js';

export function occupancy(
  parts: ChainParts,
  grid: Grid,
  u: MatrixSequence,
  start?: readonly number[],
): MatrixSequence {
  const p = byDepartures(parts, grid, u) ?? timesDiagonal(u, sojournComplement(parts, grid), parts.settings);
  if (parts.exits.length === 0) rescaleRows(p, start ? sum(start) : 1);
  return p;
}

/** With more visits than this in a row of U, the difference below would come near the promised 1e-12. */
const MOST_VISITS = 256;

/**
 * P = dg(1) * (u − u * h): arrivals less departures. On several clocks H̃ fills the box even where the sojourns are
 * short, so this product is far smaller. Undefined where it is not, or would cost too many digits.
 */
function byDepartures(parts: ChainParts, grid: Grid, u: MatrixSequence): MatrixSequence | undefined {
  const { settings } = parts;
  if (grid.horizon.length === 1 || settings.accuracy === 'relative' || parts.exits.length > 0)
    return undefined;
  const short = chainSupport(parts, grid);
  if (4 * pointCount(short.horizon) > pointCount(grid.horizon) || mostVisits(u) > MOST_VISITS)
    return undefined;
  const staying = byState(parts, short, mass);
  const { data, rows } = staying;
  for (let at = 0; at < data.length; at++) data[at] = (at < rows ? 1 : 0) - data[at];
  return summed(timesDiagonal(u, staying, settings));
}

function mostVisits({ data, rows, cols }: MatrixSequence): number {
  let most = 0;
  for (let i = 0; i < rows; i++) {
    let visits = 0;
    for (let start = i * cols; start < data.length; start += rows * cols) {
      for (let at = start; at < start + cols; at++) visits += data[at];
    }
    most = Math.max(most, visits);
  }
  return most;
}

/**
 * The rounded kernel sums to 1 ± 1e-16, so after n jumps a row of P has drifted by n times that, every entry by the
 * same factor. Scaling the row back to its known total removes the drift.
 */
function rescaleRows({ data, cols }: MatrixSequence, total: number): void {
  for (let start = 0; start < data.length; start += cols) {
    let found = 0;
    for (let at = start; at < start + cols; at++) found += data[at];
    if (found > 0) for (let at = start; at < start + cols; at++) data[at] = (data[at] / found) * total;
  }
}
