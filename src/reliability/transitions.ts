import { checkRecord } from '../base/checks.js';
import type { MatrixSequence } from '../algebra/sequence.js';
import { chainParts, type MarkovRenewalChain } from '../chain/chain.js';
import { gridOf, stateIndex } from '../chain/model/parts.js';
import { parseStart, START_KEYS } from '../chain/model/start.js';
import { expectedTransitionsOnGrid } from './grid/index.js';
import type { ForecastOptions } from './options.js';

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
  const start = parseStart(whole, given);
  const grid = gridOf(whole, given.horizon, Math.max(rows.length * cols.length, start.original.length));
  return expectedTransitionsOnGrid(start, grid, rows, cols);
}
