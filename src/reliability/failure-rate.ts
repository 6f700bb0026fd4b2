import { checkChoice } from '../base/checks.js';
import type { ByName } from '../base/clocks.js';
import type { MatrixSequence } from '../algebra/sequence.js';
import type { ChainSource } from '../chain/chain.js';
import { axisIndex } from '../chain/model/parts.js';
import { asNumber, failureRateAt, type MeasureSurface, type MeasureValue, type Warned } from './at/index.js';
import { failureRateOnGrid } from './grid/index.js';
import { parseLimits } from './limits.js';
import {
  type AtOptions,
  type ForecastOptions,
  type LifeOptions,
  type MeasureOptions,
  parseLife,
  parseGrid,
  parseWhen,
  type TimesOptions,
  WHEN_KEYS,
} from './options.js';

interface RateChoice {
  /** The clock along which the rate is taken, by name or index. It may be left out if there is only one. */
  readonly axis?: string | number;
  /** Over a step e, `'bmp'` (the default) is 1 − R(k)/R(k − e), after Barlow, Marshall and Proschan; `'rg'` is −log of that ratio, after Roy and Gupta. */
  readonly kind?: 'bmp' | 'rg';
}

export interface FailureRateOptions extends MeasureOptions, RateChoice {}

/**
 * The failure rate along an axis, however small R is. With `at` or `times` on a continuous clock it is the hazard per
 * unit of time. Otherwise it is over one step, with R = 1 before the origin. It is `NaN` where no unit is left to fail.
 */
export function failureRate(
  chain: ChainSource,
  options: ByName<LifeOptions & RateChoice & ForecastOptions>,
): MatrixSequence;
export function failureRate(
  chain: ChainSource,
  options: ByName<LifeOptions & RateChoice & AtOptions>,
): Warned<MeasureValue>;
export function failureRate(
  chain: ChainSource,
  options: ByName<LifeOptions & RateChoice & TimesOptions>,
): Warned<MeasureSurface>;
export function failureRate(chain: ChainSource, options: ByName<FailureRateOptions>): MatrixSequence;
export function failureRate(
  chain: ChainSource,
  options: unknown,
): MatrixSequence | MeasureValue | MeasureSurface {
  const { parts, up, given } = parseLife(chain, options, [...WHEN_KEYS, 'axis', 'kind']);
  const when = parseWhen(parts, given);
  const axis = axisIndex(parts.axes, given.axis, 'axis');
  const kind = checkChoice(given.kind === undefined ? 'bmp' : given.kind, 'kind', ['bmp', 'rg']);
  if (!when) return failureRateOnGrid(parts, up, parseGrid(parts, given, up.length), axis, kind);
  const elapsed = given.elapsed === undefined ? 0 : parseLimits(given.elapsed, 'elapsed', parts.axes)[axis];
  return asNumber(parts, when, failureRateAt(parts, up, when, { axis, kind, elapsed }));
}
