import { stage } from '../../algebra/options.js';
import { MatrixSequence } from '../../algebra/sequence.js';
import { jumpsFrom, warnIfCoarse } from '../../chain/coarse.js';
import type { ChainParts } from '../../chain/model/parts.js';
import type { Grid } from '../../sojourn/law.js';

/** A finished measure: a 1×1 sequence on the chain's axes. `parts` has the jumps that it rests on. */
export function measured(parts: ChainParts, grid: Grid, values: Float64Array): MatrixSequence {
  return finished(parts, MatrixSequence.create(grid.horizon, 1, 1, { axes: parts.axes }, values));
}

/** The last step of a measure: it gets its warnings, and progress reaches 1. */
export function finished(parts: ChainParts, result: MatrixSequence): MatrixSequence {
  warnIfCoarse(result, parts, jumpsFrom(parts));
  parts.settings.onProgress?.(1);
  return result;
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

/** For steps whose number is not known: each call gives the chain for the next, with a share of what is left. */
export function openEnded(parts: ChainParts): () => ChainParts {
  let done = 0;
  return () => {
    const from = done;
    done += (1 - done) / 4;
    return during(parts, from, done);
  };
}
