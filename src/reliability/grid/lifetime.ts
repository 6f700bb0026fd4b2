// The laws of the first failure and of the first repair.
import type { MatrixSequence } from '../../algebra/sequence.js';
import type { ChainParts } from '../../chain/model/parts.js';
import type { Grid } from '../../sojourn/law.js';
import { bounded, exitCdf, exitTail, firstExit, stayWithin } from './first-exit.js';
import { accurateExitCdf } from './rare/early-exit.js';
import { during, measured } from './result.js';

export function reliabilityOnGrid(parts: ChainParts, up: readonly boolean[], grid: Grid): MatrixSequence {
  const stay = stayWithin(parts, up);
  const exit = firstExit(during(stay.parts, 0, 1), grid);
  const values =
    parts.settings.accuracy === 'relative'
      ? exitTail(exit.mass, grid.horizon, exit.later())
      : exitCdf(exit.mass, grid.horizon, 0).map((failed) => stay.inside - failed);
  return measured(
    stay.parts,
    grid,
    values.map((value) => bounded(value, 0, stay.inside)),
  );
}

export function failureProbabilityOnGrid(
  parts: ChainParts,
  up: readonly boolean[],
  grid: Grid,
): MatrixSequence {
  const stay = stayWithin(parts, up);
  return measured(stay.parts, grid, accurateExitCdf(stay, grid));
}

export function maintainabilityOnGrid(
  parts: ChainParts,
  down: readonly boolean[],
  grid: Grid,
): MatrixSequence {
  const stay = stayWithin(parts, down);
  return measured(
    stay.parts,
    grid,
    exitCdf(firstExit(during(stay.parts, 0, 1), grid).mass, grid.horizon, stay.outside),
  );
}
