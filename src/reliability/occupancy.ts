// Which state a unit is in: at a time, up to a time, and in the long run.
import { checkRecord } from '../base/checks.js';
import type { ByName } from '../base/clocks.js';
import { unexpected } from '../base/errors.js';
import type { MatrixSequence } from '../algebra/sequence.js';
import { parseCall } from '../chain/call.js';
import type { ChainSource } from '../chain/chain.js';
import { axisIndex, type ChainParts } from '../chain/model/parts.js';
import { parseStart, type StartOptions } from '../chain/model/start.js';
import { limitDistribution } from '../chain/moments/long-run.js';
import {
  asNumber,
  atOneTime,
  availabilityAt,
  type MeasureSurface,
  type MeasureValue,
  stateProbabilitiesAt,
  surface,
  timeInStatesAt,
  type Warned,
} from './at/index.js';
import { parseDiscount } from './costs.js';
import { availabilityOnGrid, stateProbabilitiesOnGrid, upShare } from './grid/index.js';
import { parseLimit } from './limits.js';
import {
  type AtOptions,
  type ForecastOptions,
  type MeasureOptions,
  parseQuestion,
  parseGrid,
  parseWhen,
  type TimesOptions,
  type UpOptions,
  WHEN_KEYS,
} from './options.js';
import { parsePrecision, PRECISION_KEYS, type PrecisionOptions } from './precision.js';

export interface SteadyStateOptions extends UpOptions {
  /** The clock whose time is shared out, by name or index. It may be left out if there is only one. */
  readonly axis?: string | number;
}

export interface TimeInStatesOptions extends StartOptions, PrecisionOptions {
  /** The end of the period on `axis`, in the model's own units. With a discount it may be `null`, for no end. */
  readonly at: number | null;
  /** The clock whose time is counted, by name or index. It may be left out if there is only one. */
  readonly axis?: string | number;
  /** A moment at time t on that clock counts exp(−rate × t) times. A bare number is the rate. */
  readonly discount?: number | { readonly axis?: string | number; readonly rate: number };
}

/** The probability of each state: a list in the order of the states, or in a sequence a column, as `get(k, 'worn')`. */
export function stateProbabilities(chain: ChainSource, options: ByName<ForecastOptions>): MatrixSequence;
export function stateProbabilities(
  chain: ChainSource,
  options: ByName<AtOptions>,
): Warned<MeasureValue<number[]>>;
export function stateProbabilities(chain: ChainSource, options: ByName<TimesOptions>): Warned<MeasureSurface>;
export function stateProbabilities(chain: ChainSource, options: ByName<ForecastOptions>): MatrixSequence;
export function stateProbabilities(
  chain: ChainSource,
  options: unknown,
): MatrixSequence | MeasureValue<number[]> | MeasureSurface {
  const { whole, given } = parseCall(chain, options, [...WHEN_KEYS]);
  const start = parseStart(whole, given);
  const when = parseWhen(whole, given);
  if (!when)
    return stateProbabilitiesOnGrid(
      start,
      parseGrid(start.parts, given, start.original.length),
      whole.states,
    );
  const found = stateProbabilitiesAt(start, when);
  return when.single
    ? atOneTime(whole, found, (list) => list)
    : surface(whole, when, found, { rowNames: whole.states });
}

/** The probability of an up state, whatever failures and repairs came before. A unit that starts down counts once it is repaired. */
export function availability(chain: ChainSource, options: ByName<MeasureOptions>): MatrixSequence;
export function availability(
  chain: ChainSource,
  options: ByName<UpOptions & AtOptions>,
): Warned<MeasureValue>;
export function availability(
  chain: ChainSource,
  options: ByName<UpOptions & TimesOptions>,
): Warned<MeasureSurface>;
export function availability(chain: ChainSource, options: ByName<MeasureOptions>): MatrixSequence;
export function availability(
  chain: ChainSource,
  options: unknown,
): MatrixSequence | MeasureValue | MeasureSurface {
  const { parts, up, given } = parseQuestion(chain, options, WHEN_KEYS);
  const when = parseWhen(parts, given);
  if (when) return asNumber(parts, when, availabilityAt(parts, up, when));
  return availabilityOnGrid(parts, up, parseGrid(parts, given, up.length));
}

/** The expected time spent in each state up to `at` on one clock, in the order of the states. Downtime is a sum of them. */
export function timeInStates(
  chain: ChainSource,
  options: ByName<TimeInStatesOptions>,
): Warned<MeasureValue<number[]>> {
  const { whole, given } = parseCall(chain, options, ['at', 'axis', 'discount', ...PRECISION_KEYS]);
  const axis = axisIndex(whole.axes, given.axis, 'axis');
  const [time, rate] = [parseLimit(given.at, 'at'), discountOn(whole, axis, given.discount)];
  if (time === Infinity && rate === 0)
    throw unexpected('at', given.at, 'a finite number, as there is no discount');
  const found = timeInStatesAt(parseStart(whole, given), axis, time, rate, parsePrecision(given));
  return atOneTime(whole, found, (list) => list);
}

/** The long-run share of one clock's time that is spent in the up states. */
export function steadyStateAvailability(chain: ChainSource, options: ByName<SteadyStateOptions>): number {
  const { parts, up, given } = parseQuestion(chain, options, ['axis']);
  return upShare(limitDistribution(parts, axisIndex(parts.axes, given.axis, 'axis')), 0, up);
}

/** The rate of a discount, which must be on the clock `axis` if it names one. */
function discountOn(parts: ChainParts, axis: number, value: unknown): number {
  if (value === undefined) return 0;
  const given =
    typeof value === 'number' ? { rate: value } : checkRecord(value, 'discount', ['axis', 'rate']);
  const rates = parseDiscount(parts, { ...given, axis: given.axis ?? axis });
  if (rates.every((rate, u) => rate === 0 || u === axis)) return rates[axis];
  throw unexpected('discount.axis', given.axis, 'the clock whose time is counted', 'UNSUPPORTED');
}
