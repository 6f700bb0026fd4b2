// Confidence limits by the delta method, on a scale that keeps the quantity in its range.
import { checkRecord } from '../../base/checks.js';
import { MarkovRenewalError } from '../../base/errors.js';
import type { MarkovRenewalChain } from '../../chain/chain.js';
import type { ChainInput } from '../../chain/model/model.js';
import { dot } from '../../math/lists.js';
import { normalQuantile } from '../../math/normal.js';
import { type Vector } from '../optimise/matrices.js';
import { checkLevel, type Measured, measured, type Quantity } from '../quantity.js';
import type { Fit } from '../result.js';
import { PLAIN, type Range, scaleOf, TAILS } from './scale.js';
import { FITTED_AS_MINIMAL, type Spread, spreadOf, valuesAround } from './spread.js';

export interface IntervalOptions {
  /** 0.95 by default. */
  readonly level?: number;
}

/** `Value` is a number, or an array where the quantity is one. */
export interface Interval<Value = number> {
  /** The quantity for the fitted chain. */
  readonly estimate: Value;
  /** The confidence limits. */
  readonly lower: Value;
  readonly upper: Value;
  readonly level: number;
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
  const level = checkLevel(checkRecord(options, 'options', ['level']).level);
  const { at, shaped } = measured(quantity);
  const spread = spreadOf(fitted);
  if (!spread.isKnown) {
    const none =
      'The model has no uncertainty, which only the fit of a family writes; for an empirical fit use bootstrap.';
    throw new MarkovRenewalError('UNSUPPORTED', spread.warnings[0] ?? none);
  }
  const estimate = at(spread.chain);
  const around = valuesAround(spread, at);
  const passes = boundTester(spread, at);
  const z = -normalQuantile((1 - level) / 2);

  const entries = estimate.map((value, n) => {
    const values = around.flatMap((pair) => pair.map((list) => list[n]));
    if (values.every((other) => other === value)) return { lower: value, upper: value, error: 0 };
    const slopesOn = (to: (x: number) => number): number[] =>
      around.map((pair, k) => {
        const [down, here, up] = [pair[0][n], value, pair[1][n]].map(to);
        // A step that rounds to the end of the range is off the scale, which leaves the other.
        return ([(up - down) / 2, here - down, up - here].find(Number.isFinite) ?? 0) / spread.steps[k];
      });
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
    const [lower, upper] = [-z, z].map((deviate) =>
      scale.from(bend.from(bend.to(centre) + deviate * error * bend.slope(centre))),
    );
    return {
      lower: Math.min(lower, value),
      upper: Math.max(upper, value),
      error: error / scale.slope(value),
    };
  });
  return {
    estimate: shaped(estimate),
    lower: shaped(entries.map(({ lower }) => lower)),
    upper: shaped(entries.map(({ upper }) => upper)),
    level,
    standardError: shaped(entries.map(({ error }) => error)),
    warnings: [...spread.warnings, ...(spread.repair ? [FITTED_AS_MINIMAL] : [])],
  };
}

/** That of a probability, of a cost or a time, of minus a cost, or the whole line. */
function rangeOf(value: number, holds: (bound: number) => boolean): Range {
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
  const tests: { deviates: Vector; values?: Vector }[] = [];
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
    if (Math.abs(gap) > NEAR * error) return false;
    let test = tests.find(({ deviates }) => dot(slopes, deviates) / gap >= ENOUGH);
    if (!test) {
      const distance = Math.max((AIM * Math.abs(gap)) / error, 2);
      const deviates = slopes.map((slope) => (Math.sign(gap) * distance * slope) / error);
      tests.push((test = { deviates, values: attempt(deviates) }));
    }
    // A probability may pass 0 or 1 by its numerical error.
    return test.values !== undefined && isPast(bound + 1e-3 * gap, test.values[n], value);
  };
}
