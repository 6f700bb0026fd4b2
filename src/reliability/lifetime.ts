// The first failure and the first repair: their laws and their moments.
import { checkNumber } from '../base/checks.js';
import type { ByName } from '../base/clocks.js';
import { asWarnings, noticesOf } from '../base/notice.js';
import type { MatrixSequence } from '../algebra/sequence.js';
import { chainOf, type ChainSource } from '../chain/chain.js';
import { checkRenews, untilLeaving } from '../chain/model/assumptions.js';
import { axisIndex, marginalParts } from '../chain/model/parts.js';
import { hittingMoments, type PassageMoments } from '../chain/moments/moments.js';
import {
  asNumber,
  type MeasureSurface,
  type MeasureValue,
  passageAt,
  quantileOf,
  type Warned,
} from './at/index.js';
import { failureProbabilityOnGrid, maintainabilityOnGrid, reliabilityOnGrid } from './grid/index.js';
import {
  type AtOptions,
  type ForecastOptions,
  type LifeOptions,
  type MeasureOptions,
  opposite,
  parseLife,
  parseQuestion,
  parseGrid,
  parseWhen,
  type TimesOptions,
  type UpOptions,
  WHEN_KEYS,
} from './options.js';
import { parsePrecision, PRECISION_KEYS, type PrecisionOptions } from './precision.js';

export interface QuantileOptions extends LifeOptions, PrecisionOptions {
  /** The share of units that have failed by then: 0.1 for the B10 life. */
  readonly probability: number;
  /** The clock, by name or index. It may be left out if there is only one. */
  readonly axis?: string | number;
}

/** R(t) = 1 − P(T ≤ t), for the time vector T of the first entry into a down state, which is 0 if it starts there. */
export function reliability(
  chain: ChainSource,
  options: ByName<LifeOptions & ForecastOptions>,
): MatrixSequence;
export function reliability(
  chain: ChainSource,
  options: ByName<LifeOptions & AtOptions>,
): Warned<MeasureValue>;
export function reliability(
  chain: ChainSource,
  options: ByName<LifeOptions & TimesOptions>,
): Warned<MeasureSurface>;
export function reliability(chain: ChainSource, options: ByName<MeasureOptions>): MatrixSequence;
export function reliability(
  chain: ChainSource,
  options: unknown,
): MatrixSequence | MeasureValue | MeasureSurface {
  const { parts, up, given } = parseLife(chain, options, WHEN_KEYS);
  const when = parseWhen(parts, given);
  if (when) return asNumber(parts, when, passageAt(parts, up, when, 'stayed'));
  return reliabilityOnGrid(parts, up, parseGrid(parts, given, up.length));
}

/** P(T ≤ t) = 1 − R(t), relatively accurate when it is tiny. */
export function failureProbability(
  chain: ChainSource,
  options: ByName<LifeOptions & ForecastOptions>,
): MatrixSequence;
export function failureProbability(
  chain: ChainSource,
  options: ByName<LifeOptions & AtOptions>,
): Warned<MeasureValue>;
export function failureProbability(
  chain: ChainSource,
  options: ByName<LifeOptions & TimesOptions>,
): Warned<MeasureSurface>;
export function failureProbability(chain: ChainSource, options: ByName<MeasureOptions>): MatrixSequence;
export function failureProbability(
  chain: ChainSource,
  options: unknown,
): MatrixSequence | MeasureValue | MeasureSurface {
  const { parts, up, given } = parseLife(chain, options, WHEN_KEYS);
  const when = parseWhen(parts, given);
  if (when) return asNumber(parts, when, passageAt(parts, up, when, 'left'));
  return failureProbabilityOnGrid(parts, up, parseGrid(parts, given, up.length));
}

/** P(T′ ≤ t), for the time vector T′ of the first entry into an up state. Give it a down state as `initial`. */
export function maintainability(chain: ChainSource, options: ByName<MeasureOptions>): MatrixSequence;
export function maintainability(
  chain: ChainSource,
  options: ByName<UpOptions & AtOptions>,
): Warned<MeasureValue>;
export function maintainability(
  chain: ChainSource,
  options: ByName<UpOptions & TimesOptions>,
): Warned<MeasureSurface>;
export function maintainability(chain: ChainSource, options: ByName<MeasureOptions>): MatrixSequence;
export function maintainability(
  chain: ChainSource,
  options: unknown,
): MatrixSequence | MeasureValue | MeasureSurface {
  const { up, given, ...question } = parseQuestion(chain, options, WHEN_KEYS);
  const parts = untilLeaving(question.parts, opposite(up));
  const when = parseWhen(parts, given);
  if (when) return asNumber(parts, when, passageAt(parts, opposite(up), when, 'left'));
  return maintainabilityOnGrid(parts, opposite(up), parseGrid(parts, given, up.length));
}

/** The least time on one clock by which the unit has failed with this probability; Infinity if it never has. */
export function failureQuantile(chain: ChainSource, options: ByName<QuantileOptions>): Warned<MeasureValue> {
  const { parts, up, given } = parseLife(chain, options, ['probability', 'axis', ...PRECISION_KEYS]);
  const probability = checkNumber(
    given.probability,
    'probability',
    'a number above 0 and below 1',
    (p) => p > 0 && p < 1,
  );
  const clock = marginalParts(parts, [axisIndex(parts.axes, given.axis, 'axis')]);
  const quantile = quantileOf(clock, up, probability, parsePrecision(given));
  parts.settings.onProgress?.(1);
  return { ...quantile, warnings: asWarnings(noticesOf(parts.warnings)) };
}

/** The moments of T, in the model's own units; the mean is the MTTF. They are infinite unless the unit surely fails. */
export function timeToFailure(chain: ChainSource, options?: ByName<LifeOptions>): PassageMoments;
export function timeToFailure(chain: ChainSource, options: ByName<UpOptions>): PassageMoments;
export function timeToFailure(chain: ChainSource, options?: ByName<LifeOptions>): PassageMoments {
  const { parts, up } = parseLife(chain, options ?? (chainOf(chain).states.length === 1 ? {} : options));
  return hittingMoments(checkRenews(parts, 'A moment of the time to failure'), opposite(up));
}

/** The moments of T′. Give it a down state as `initial`: from an up state, T′ is 0. */
export function timeToRepair(chain: ChainSource, options: ByName<UpOptions>): PassageMoments {
  const { parts, up } = parseQuestion(chain, options);
  return hittingMoments(checkRenews(untilLeaving(parts, opposite(up)), 'A moment of the time to repair'), up);
}
