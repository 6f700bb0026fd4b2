// Which state a unit is in, at a time and in the long run.
import { checkRecord } from '../base/checks.js';
import type { MatrixSequence } from '../algebra/sequence.js';
import { chainParts, type MarkovRenewalChain } from '../chain/chain.js';
import { limitDistribution } from '../chain/moments/long-run.js';
import { axisIndex, gridOf } from '../chain/model/parts.js';
import { availabilityOnGrid, stateProbabilitiesOnGrid, upShare } from './grid/index.js';
import {
  type ForecastOptions,
  type MeasureOptions,
  parseMeasure,
  parseQuestion,
  type UpOptions,
} from './options.js';
import { parseStart, START_KEYS } from '../chain/model/start.js';

export interface SteadyStateOptions extends UpOptions {
  /** The clock whose time is shared out, by name or index. It may be left out if there is only one. */
  readonly axis?: string | number;
}

/** P(Z_k = j), as a column with a row for each state: `get(k, 'worn')`. */
export function stateProbabilities(chain: MarkovRenewalChain, options: ForecastOptions): MatrixSequence {
  const whole = chainParts(chain);
  const given = checkRecord(options, 'options', ['horizon', ...START_KEYS]);
  const start = parseStart(whole, given);
  return stateProbabilitiesOnGrid(start, gridOf(whole, given.horizon, start.original.length), whole.states);
}

/** P(Z_k is up), whatever failures and repairs came before. A unit that starts down counts once it is repaired. */
export function availability(chain: MarkovRenewalChain, options: MeasureOptions): MatrixSequence {
  const { parts, up, grid } = parseMeasure(chain, options);
  return availabilityOnGrid(parts, up, grid);
}

/** The long-run share of one clock's time that is spent in the up states. */
export function steadyStateAvailability(chain: MarkovRenewalChain, options: SteadyStateOptions): number {
  const { parts, up, given } = parseQuestion(chain, options, ['axis']);
  return upShare(limitDistribution(parts, axisIndex(parts.axes, given.axis, 'axis')), 0, up);
}
