// Failure rates. The fall of R over one step is summed from the law of T, so a tiny rate is not a difference of two R.
import { accumulate, pointCount } from '../../base/box.js';
import type { MatrixSequence } from '../../algebra/sequence.js';
import type { ChainParts } from '../../chain/model/parts.js';
import { lawTables } from '../../chain/solving/law-tables.js';
import type { Grid } from '../../sojourn/law.js';
import { bounded, exitTail, firstExit, LEAST_TRUSTED, stayWithin } from './first-exit.js';
import { type ExitLaw, lateExit } from './rare/late-exit.js';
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

/** The law of T, with errors far below R at the horizon: by plain transforms where R stays large, else with more care. */
function accurateLaw(parts: ChainParts, grid: Grid): ExitLaw {
  const { horizon } = grid;
  const plain = lawTables(grid, parts.settings);
  const quick =
    parts.settings.accuracy === 'absolute' ? firstExit(during(parts, 0, 0.2), grid, plain) : undefined;
  const later = quick?.later() ?? 0;
  if (quick && later >= LEAST_TRUSTED) return { mass: quick.mass, later };

  const careful = during(parts, 0.2, 1, 'relative');
  const tables = lawTables(grid, careful.settings, plain);
  const shortcut =
    horizon.length === 1
      ? untilUnderflow(during(careful, 0, 0.125), grid)
      : quick && lateExit(during(careful, 0, 0.5), tables, quick.mass);
  if (shortcut) return shortcut;
  const exact = firstExit(during(careful, 0.5, 1), grid, tables);
  return { mass: exact.mass, later: exact.later() };
}

/** On one clock nothing is left to find once R has underflowed, so shorter horizons are tried first. */
function untilUnderflow(parts: ChainParts, grid: Grid): ExitLaw | undefined {
  const [last] = grid.horizon;
  for (const share of [1 / 512, 1 / 64, 1 / 8].filter((each) => each * last > 256)) {
    const early = firstExit(during(parts, share, 8 * share), { ...grid, horizon: [Math.ceil(share * last)] });
    if (early.later() > 1e-12 * UNDERFLOW) continue;
    const mass = new Float64Array(last + 1);
    mass.set(early.mass);
    return { mass, later: 0 };
  }
  return undefined;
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
