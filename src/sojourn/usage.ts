// A usage law given its rate. The unit then moves along a straight line, and its life is a law on one clock.
import { exp, log, logAdd, pow } from '../math/elementary.js';
import { type Integrals, integrate } from '../math/integral.js';
import { normalCdf, normalLogDensity, normalQuantile } from '../math/normal.js';
import { partsOf } from './families/mixture.js';
import { type LogSurvival, mixLogSurvivals } from './hazard.js';
import type { Part, Scalar, Usage } from './law.js';

export interface UsagePart {
  readonly weight: number;
  readonly usage: Usage;
}

/** The components of all the choices, if every one of them is a usage law. */
export function usagesOf(choices: readonly Part[]): UsagePart[] | undefined {
  const parts = choices.flatMap((outer) =>
    partsOf(outer.law).map(({ weight, law }) => ({ weight: outer.weight * weight, usage: law.usage })),
  );
  return parts.every((part): part is UsagePart => part.usage !== undefined) ? parts : undefined;
}

/** How many times as long a life is at this rate as at the reference rate. */
export function stretchAt({ reference, exponent }: Usage, rate: number): number {
  return exponent === 0 ? 1 : pow(rate / reference, -exponent);
}

/** The age and the usage that a unit with these readings has run up since the law's shift. */
export function sinceShift({ shift, ageAxis }: Usage, readings: readonly number[]): [number, number] {
  return [readings[ageAxis] - shift[ageAxis], readings[1 - ageAxis] - shift[1 - ageAxis]];
}

/** How fast each clock runs at this rate, in the order of the law's axes. */
export function slopesAt({ ageAxis }: Usage, rate: number): number[] {
  return ageAxis === 0 ? [1, rate] : [rate, 1];
}

/** At the least rate, where densities may all be 0 or infinite, those just above it stand in for their limits. */
export function logDensityOfRate({ family, shift }: Scalar, rate: number): number {
  return rate < shift ? -Infinity : family.logDensity(Math.max(rate - shift, 1e-300));
}

/**
 * Bayes's rule, from prior weights and the logarithms of densities: the logarithms of the posterior weights and of the
 * weighted sum of the densities. That is −∞, and the others mean nothing, where every density is 0.
 */
export function posterior(
  weights: readonly number[],
  logDensities: readonly number[],
): { logWeights: number[]; logDensity: number } {
  // Taking the largest off first keeps the weights' digits beside a density such as exp(−1e20).
  const largest = Math.max(...logDensities);
  if (largest === -Infinity) return { logWeights: weights.map(() => -Infinity), logDensity: -Infinity };
  const terms = weights.map((weight, k) => log(weight) + (logDensities[k] - largest));
  const logTotal = terms.reduce(logAdd);
  return { logWeights: terms.map((term) => term - logTotal), logDensity: largest + logTotal };
}

export interface LifeAtRate {
  /** The logarithm of Σ weight × the density of the rate. */
  readonly logDensity: number;
  /** At an age counted from the law's shift. */
  readonly logSurvival: LogSurvival;
}

/** The life of a unit that is known to have this rate, which also tells which of the parts it is likely to follow. */
export function lifeAtRate(parts: readonly UsagePart[], rate: number): LifeAtRate {
  const { logWeights, logDensity } = posterior(
    parts.map(({ weight }) => weight),
    parts.map(({ usage }) => logDensityOfRate(usage.rate, rate)),
  );
  const lives = parts.map(({ usage }): LogSurvival => {
    const { family, shift } = usage.age;
    const stretch = stretchAt(usage, rate);
    return (age) => (age > 0 && stretch < Infinity ? family.logSurvival(age / stretch - shift) : 0);
  });
  return { logDensity, logSurvival: mixLogSurvivals(logWeights, lives) };
}

/** A rate is integrated over its normal score, in which every law is equally wide. Past 37, tails underflow. */
const SCORES = [-37, -14, -7, -3, 0, 3, 7, 14, 37];

/**
 * Σ weight × E f(R), for functions that are not negative and are smooth except at the rates `kinks`. A value is
 * Infinity where it still depends on rates with a probability of 1e-300.
 */
export function averageOverRates(
  parts: readonly UsagePart[],
  f: (rate: number) => readonly number[],
  { kinks = [], tolerance }: { kinks?: readonly number[]; tolerance: number },
): Integrals {
  const weights = new Map<Scalar, number>();
  for (const { weight, usage } of parts) weights.set(usage.rate, (weights.get(usage.rate) ?? 0) + weight);
  const [values, errors]: number[][] = [[], []];
  for (const [{ family, shift }, weight] of weights) {
    const weighted = (z: number): number[] => {
      const density = exp(normalLogDensity(z));
      return f(shift + family.quantile(normalCdf(z), normalCdf(-z))).map((value) => density * value);
    };
    const ends = [SCORES[0], SCORES[SCORES.length - 1]];
    const scores = kinks
      .map((rate) => normalQuantile(family.cdf(rate - shift), family.survival(rate - shift)))
      .filter((z) => z > ends[0] && z < ends[1]);
    const edges = [...new Set([...SCORES, ...scores])].sort((a, b) => a - b);
    const found = integrate(weighted, edges, tolerance);
    const [first, last] = ends.map(weighted);
    found.values.forEach((value, i) => {
      const finite = first[i] + last[i] <= 1e-14 * value;
      values[i] = (values[i] ?? 0) + weight * (finite ? value : Infinity);
      errors[i] = (errors[i] ?? 0) + weight * found.errors[i];
    });
  }
  return { values, errors };
}
