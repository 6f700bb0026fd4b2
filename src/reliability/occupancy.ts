// Which state a unit is in, at a time and in the long run.
import { checkRecord } from '../base/checks.js';
import { MatrixSequence } from '../algebra/sequence.js';
import { chainParts, type MarkovRenewalChain } from '../chain/chain.js';
import { limitDistribution } from '../chain/moments/long-run.js';
import { clamp } from '../chain/solving/columns.js';
import { axisIndex, gridOf } from '../chain/model/parts.js';
import { transitionFunction } from '../chain/renewal.js';
import {
  during,
  type ForecastOptions,
  measured,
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
  const { parts, original } = parseStart(whole, given);
  const grid = gridOf(parts, given.horizon, original.length);
  const { data } = transitionFunction(during(parts, 0, 1), grid, parts.initial);
  const { states, axes } = whole;
  const result = MatrixSequence.create(grid.horizon, states.length, 1, { rowNames: states, axes });
  for (let at = 0, start = 0; at < data.length; start += states.length) {
    for (const state of original) result.data[start + state] += data[at++];
  }
  parts.settings.onProgress?.(1);
  return clamp(result);
}

/** P(Z_k is up), whatever failures and repairs came before. A unit that starts down counts once it is repaired. */
export function availability(chain: MarkovRenewalChain, options: MeasureOptions): MatrixSequence {
  const { parts, up, grid } = parseMeasure(chain, options);
  const { data } = transitionFunction(during(parts, 0, 1), grid, parts.initial);
  const values = new Float64Array(data.length / up.length);
  for (let point = 0; point < values.length; point++) values[point] = upShare(data, point * up.length, up);
  return measured(parts, grid, values);
}

/** The long-run share of one clock's time that is spent in the up states. */
export function steadyStateAvailability(chain: MarkovRenewalChain, options: SteadyStateOptions): number {
  const { parts, up, given } = parseQuestion(chain, options, ['axis']);
  return upShare(limitDistribution(parts, axisIndex(parts.axes, given.axis, 'axis')), 0, up);
}

/** Of the distribution that begins at `start`. Dividing by its total gives exactly 1 where nothing is down. */
function upShare(probabilities: ArrayLike<number>, start: number, up: readonly boolean[]): number {
  let working = 0;
  let failed = 0;
  for (let i = 0; i < up.length; i++) {
    if (up[i]) working += probabilities[start + i];
    else failed += probabilities[start + i];
  }
  return working / (working + failed);
}
