// Failure rates. The fall of R over one step is summed from the law of T, so a tiny rate is not a difference of two R.
import { accumulate, pointCount } from '../../base/box.js';
import type { MatrixSequence } from '../../algebra/sequence.js';
import type { ChainParts } from '../../chain/model/parts.js';
import type { Grid } from '../../sojourn/law.js';
import { bounded, exitTail, firstExit, stayWithin } from './first-exit.js';
import { LEAST_TRUSTED } from './rare-exit.js';
import { during, measured } from './result.js';

/** Below this, R has lost digits to terms that underflowed. */
const UNDERFLOW = 1e-290;

export function failureRateOnGrid(
  parts: ChainParts,
  up: readonly boolean[],
  grid: Grid,
  axis: number,
  kind: 'bmp' | 'rg',
): MatrixSequence {
  const stay = stayWithin(parts, up);
  const { mass, later } = accurateLaw(stay.parts, grid);
  const surviving = exitTail(mass, grid.horizon, later);
  const falls = sumAcross(mass, grid.horizon, axis);

  const stride = pointCount(grid.horizon.slice(axis + 1));
  const span = stride * (grid.horizon[axis] + 1);
  const rates = falls.map((fall, at) => {
    const [before, lost] = at % span < stride ? [1, stay.outside + fall] : [surviving[at - stride], fall];
    if (before < UNDERFLOW) return NaN;
    const rate = surviving[at] > 0 ? bounded(lost / before, 0, 1) : 1;
    if (kind === 'bmp') return rate;
    if (rate < 0.5) return -Math.log1p(-rate);
    return surviving[at] < UNDERFLOW ? Infinity : Math.log(before / surviving[at]);
  });
  return measured(stay.parts, grid, rates);
}

/** The law of T, with errors far below R at the horizon: by transforms where R stays large, else by direct sums. */
function accurateLaw(parts: ChainParts, grid: Grid): { mass: Float64Array; later: number } {
  if (parts.settings.accuracy === 'absolute') {
    const quick = firstExit(during(parts, 0, 0.2), grid);
    const later = quick.later();
    if (later >= LEAST_TRUSTED) return { mass: quick.mass, later };
  }
  // On one clock nothing is left to find once R has underflowed, so shorter horizons are tried first.
  const { horizon } = grid;
  const shares =
    horizon.length === 1 ? [1 / 512, 1 / 64, 1 / 8].filter((share) => share * horizon[0] > 256) : [];
  const careful = during(parts, 0.2, 1, 'relative');
  for (const share of shares) {
    const early = firstExit(during(careful, share / 8, share), {
      ...grid,
      horizon: [Math.ceil(share * horizon[0])],
    });
    if (early.later() > 1e-12 * UNDERFLOW) continue;
    const mass = new Float64Array(horizon[0] + 1);
    mass.set(early.mass);
    return { mass, later: 0 };
  }
  const exact = firstExit(during(careful, 1 / 8, 1), grid);
  return { mass: exact.mass, later: exact.later() };
}

/** Running sums along every axis but one: P(T = k on that axis, and T ≤ k on the others). */
function sumAcross(mass: Float64Array, horizon: readonly number[], axis: number): Float64Array {
  const sums = mass.slice();
  const inner = horizon.slice(axis + 1);
  const stride = pointCount(inner);
  accumulate(sums, horizon.slice(0, axis), stride * (horizon[axis] + 1));
  // `accumulate` takes the data as one box after another, so this sums within each of them.
  accumulate(sums, inner);
  return sums;
}
