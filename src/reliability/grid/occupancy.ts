// Which state a unit is in: one row of P.
import { MatrixSequence } from '../../algebra/sequence.js';
import type { ChainParts } from '../../chain/model/parts.js';
import type { Start } from '../../chain/model/start.js';
import { transitionFunction } from '../../chain/renewal.js';
import { clamp } from '../../chain/solving/columns.js';
import type { Grid } from '../../sojourn/law.js';
import { during, measured } from './result.js';

/** `states` are those of the caller's chain. */
export function stateProbabilitiesOnGrid(
  { parts, original }: Start,
  grid: Grid,
  states: readonly string[],
): MatrixSequence {
  const { data } = transitionFunction(during(parts, 0, 1), grid, parts.initial);
  const { axes } = parts;
  const result = MatrixSequence.create(grid.horizon, states.length, 1, { rowNames: states, axes });
  for (let at = 0, start = 0; at < data.length; start += states.length) {
    for (const state of original) result.data[start + state] += data[at++];
  }
  parts.settings.onProgress?.(1);
  return clamp(result);
}

export function availabilityOnGrid(parts: ChainParts, up: readonly boolean[], grid: Grid): MatrixSequence {
  const { data } = transitionFunction(during(parts, 0, 1), grid, parts.initial);
  const values = new Float64Array(data.length / up.length);
  for (let point = 0; point < values.length; point++) values[point] = upShare(data, point * up.length, up);
  return measured(parts, grid, values);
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
