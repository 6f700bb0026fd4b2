// Confidence limits by the delta method, on a scale that keeps the quantity in its range.
import { checkRecord } from '../../base/checks.js';
import { MarkovRenewalError } from '../../base/errors.js';
import { asWarnings, noticesOf } from '../../base/notice.js';
import type { MarkovRenewalChain } from '../../chain/chain.js';
import type { ChainInput } from '../../chain/model/model.js';
import { dot } from '../../math/lists.js';
import { normalQuantile } from '../../math/normal.js';
import type { CovariateValues } from '../../sojourn/covariates.js';
import { type Vector } from '../optimise/matrices.js';
import { checkSides, type Measured, measured, type Quantity, type SideOptions } from '../quantity.js';
import type { Fit } from '../result.js';
import { PLAIN, type QuantityRange, scaleOf, TAILS } from './scale.js';
import { neighboursOf, slopeAlong } from './differences.js';
import { type Spread, spreadOf } from './spread.js';

export interface IntervalOptions extends SideOptions {
  /** For a model with covariates, the values at which the quantity is asked. */
  readonly covariates?: CovariateValues;
}

/** `Value` is a number, or an array where the quantity is one. */
export interface Interval<Value = number> {
  /** The quantity for the fitted chain. */
  readonly estimate: Value;
  /** The confidence limits. */
  readonly lower: Value;
  readonly upper: Value;
  readonly level: number;
  /** Where one was asked for. The limit on the other side is infinite. */
  readonly bound?: 'lower' | 'upper';
  readonly standardError: Value;
  /** What to know before relying on the interval, a sentence each. */
  readonly warnings: readonly string[];
}

/** A confidence interval for any quantity of a fitted chain, from the covariance of its parameters. */
export function interval(
  fitted: Fit | ChainInput | MarkovRenewalChain,
  quantity: (chain: MarkovRenewalChain) => number,
  options?: IntervalOptions,
): Interval;
export function interval(
  fitted: Fit | ChainInput | MarkovRenewalChain,
  quantity: (chain: MarkovRenewalChain) => ArrayLike<number>,
  options?: IntervalOptions,
): Interval<number[]>;
export function interval(
  fitted: unknown,
  quantity: Quantity,
  options: IntervalOptions = {},
): Interval<number | number[]> {
  const given = checkRecord(options, 'options', ['level', 'bound', 'covariates']);
  const { tails, ...sides } = checkSides(given);
  const { at, shaped } = measured(quantity);
  const spread = spreadOf(fitted, given.covariates);
  if (!spread.isKnown) {
    const none =
      'The model has no uncertainty, which only the fit of a family writes; for an empirical fit use bootstrap.';
    throw new MarkovRenewalError('UNSUPPORTED', spread.warnings[0] ?? none);
  }
  // At a level with no failure the model's life is a stand-in, and the records bound nothing that rests on it.
  const isUnbounded = noticesOf(spread.chain.warnings).some(({ code }) => code === 'level-without-failures');
  const estimate = at(spread.chain);
  const around = neighboursOf(spread, at, estimate);
  const passes = boundTester(spread, at);
  const deviates = [normalQuantile(tails[0]), -normalQuantile(tails[1])];

  const entries = estimate.map((value, n) => {
    const values = around.flatMap(({ down, up }) => (down ? [down[n], up[n]] : [up[n]]));
    if (isUnbounded) return { lower: value < 0 ? -Infinity : 0, upper: Infinity, error: Infinity };
    if (values.every((other) => other === value)) return { lower: value, upper: value, error: 0 };
    const slopesOn = (to: (x: number) => number): number[] =>
      around.map((neighbours) => slopeAlong(neighbours, n, value, to));
    if (![value, ...values].every(Number.isFinite)) {
      return { lower: Math.min(value, ...values) < 0 ? -Infinity : 0, upper: Infinity, error: Infinity };
    }
    const slopes = slopesOn((x) => x);
    const holds = (bound: number): boolean =>
      value !== bound &&
      !values.some((other) => isPast(bound, other, value)) &&
      !passes(n, value, slopes, bound);
    const range = rangeOf(value, holds);
    const scale = scaleOf(range);
    const error = Math.hypot(...slopesOn(scale.to));
    const [centre, bend] = [scale.to(value), range[1] === 1 ? TAILS : PLAIN];
    // Rounding must not put a limit on the wrong side of the estimate.
    const [lower, upper] = deviates.map((deviate) =>
      (deviate < 0 ? Math.min : Math.max)(
        value,
        scale.from(bend.from(bend.to(centre) + deviate * error * bend.slope(centre))),
      ),
    );
    return { lower, upper, error: error / scale.slope(value) };
  });
  return {
    estimate: shaped(estimate),
    lower: shaped(entries.map(({ lower }) => (tails[0] > 0 ? lower : -Infinity))),
    upper: shaped(entries.map(({ upper }) => (tails[1] > 0 ? upper : Infinity))),
    ...sides,
    standardError: shaped(entries.map(({ error }) => error)),
    warnings: asWarnings([...spread.warnings, ...noticesOf(spread.chain.warnings)]),
  };
}

/** That of a probability, of a cost or a time, of minus a cost, or the whole line. */
function rangeOf(value: number, holds: (bound: number) => boolean): QuantityRange {
  if (!holds(0)) return [-Infinity, Infinity];
  if (value < 0) return [-Infinity, 0];
  return value < 1 && holds(1) ? [0, 1] : [0, Infinity];
}

/** Whether `other` lies across the bound from `value`, by more than rounding. */
function isPast(bound: number, other: number, value: number): boolean {
  return (other - bound) * Math.sign(bound - value) > 1e-14 * Math.abs(bound);
}

/** A bound more standard errors away than this hardly bends the interval, so it is not tested. */
const NEAR = 5;
/** But the bound of 1 is tested wherever it moves a limit by this share, lest a time's limits depend on its unit. */
const LEAST_BEND = 1e-4;
/** A time or a cost reaches 1 before a straight line in its logarithm has gone this many times as far. */
const LOG_REACH = 1.5;
/** The cosine of the widest angle at which a test from far off serves another entry. */
const ALIGNED = 0.7;
/** A test aims this many times as far as the bound, and also serves any entry that it should take `ENOUGH` times as far. */
const [AIM, ENOUGH] = [1.6, 1.3];

/**
 * Nothing says whether 0.9 is a probability or a number of claims. So the parameters are pushed to where a straight
 * line would take entry n past the bound, to see if it goes. The entries of a curve share a few such tests.
 */
function boundTester(
  spread: Spread,
  at: Measured['at'],
): (n: number, value: number, slopes: Vector, bound: number) => boolean {
  const tests: { deviates: Vector; isFar: boolean; values?: Vector }[] = [];
  const attempt = (deviates: Vector): Vector | undefined => {
    try {
      return at(spread.chainAt(deviates));
    } catch (error) {
      // So far out a quantity may not exist, which is no sign that it passes the bound.
      if (error instanceof MarkovRenewalError) return undefined;
      throw error;
    }
  };
  return (n, value, slopes, bound) => {
    const [gap, error] = [bound - value, Math.hypot(...slopes)];
    const isFar = Math.abs(gap) > NEAR * error;
    // Limits in the log-odds and in the logarithm differ by about 2 error² / (value × gap).
    if (isFar && !(bound === 1 && 2 * error * error > LEAST_BEND * value * gap)) return false;
    const way = isFar ? Math.min(gap, -LOG_REACH * value * Math.log(value)) : gap;
    // So far out a quantity may turn back, unless it is pushed nearly along its own slope.
    let test = tests.find((made) => {
      const rise = dot(slopes, made.deviates);
      const isAlong = isFar && rise >= ALIGNED * error * Math.hypot(...made.deviates);
      return rise / way >= ENOUGH && (!made.isFar || isAlong);
    });
    if (!test) {
      // A test from far off goes twice as far again, so as to serve more entries of a curve.
      const distance = Math.max(((isFar ? 2 : 1) * AIM * Math.abs(way)) / error, 2);
      const deviates = slopes.map((slope) => (Math.sign(gap) * distance * slope) / error);
      test = { deviates, isFar, values: attempt(deviates) };
      tests.push(test);
    }
    // A probability may pass 0 or 1 by its numerical error.
    return test.values !== undefined && isPast(bound + 1e-3 * gap, test.values[n], value);
  };
}
