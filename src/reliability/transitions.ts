// How often each transition happens: N_ij = dg(1) * u_i * q_ij, for the one row u of the entries from the start.
import { accumulate } from '../base/box.js';
import { checkRecord } from '../base/checks.js';
import { convolve } from '../algebra/index.js';
import { stage } from '../algebra/options.js';
import { MatrixSequence } from '../algebra/sequence.js';
import { chainParts, type MarkovRenewalChain } from '../chain/chain.js';
import { clamp, column } from '../chain/solving/columns.js';
import { pick } from '../math/lists.js';
import { gridOf, oncePerLaw, stateIndex } from '../chain/model/parts.js';
import { sharedDensity } from '../chain/renewal.js';
import { negligible, support } from '../chain/solving/tables.js';
import type { ForecastOptions } from './options.js';
import { parseStart, START_KEYS } from '../chain/model/start.js';

export interface TransitionCountOptions extends ForecastOptions {
  /** Counts only the transitions out of this state, by name or index. The result then has that row alone. */
  readonly from?: string | number;
  /** Counts only those into this state. The result then has that column alone. */
  readonly to?: string | number;
}

/** The expected number of jumps from each state (the row) to each state (the column) up to time k. */
export function expectedTransitions(
  chain: MarkovRenewalChain,
  options: TransitionCountOptions,
): MatrixSequence {
  const whole = chainParts(chain);
  const given = checkRecord(options, 'options', ['horizon', 'from', 'to', ...START_KEYS]);
  const [rows, cols] = ['from', 'to'].map((key) =>
    given[key] === undefined ? [...whole.states.keys()] : [stateIndex(whole.states, given[key], key)],
  );
  const { parts, original } = parseStart(whole, given);
  const { settings, axes, states } = parts;
  const width = rows.length * cols.length;
  const grid = gridOf(parts, given.horizon, Math.max(width, states.length));
  const { horizon } = grid;
  const labels = { rowNames: pick(states, rows), colNames: pick(states, cols), axes };
  const counts = MatrixSequence.create(horizon, rows.length, cols.length, labels);

  const u = sharedDensity(parts, grid, parts.initial, stage(settings, 0, 0.6));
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
