import { stage } from '../../algebra/options.js';
import { MatrixSequence } from '../../algebra/sequence.js';
import type { ChainParts } from '../../chain/model/parts.js';
import type { Grid } from '../../sojourn/law.js';

/** A finished measure: a 1×1 sequence on the chain's axes. It is here that progress reaches 1. */
export function measured({ axes, settings }: ChainParts, grid: Grid, values: Float64Array): MatrixSequence {
  settings.onProgress?.(1);
  return MatrixSequence.create(grid.horizon, 1, 1, { axes }, values);
}

/** The chain for the part of a call that runs from one fraction of it to another. */
export function during(
  parts: ChainParts,
  from: number,
  to: number,
  accuracy = parts.settings.accuracy,
): ChainParts {
  return { ...parts, settings: { ...stage(parts.settings, from, to), accuracy } };
}
