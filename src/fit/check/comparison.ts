// A comparison sets a count from the records against the model's. All of a check's share one chance of a false alarm.
import { incompleteGamma } from '../../math/gamma.js';
import { normalCdf } from '../../math/normal.js';
import { groupBy } from '../tally.js';

export interface CountComparison {
  /** Only the worst miss of a subject is reported. */
  readonly subject: string;
  /** The two-sided p-value. */
  readonly p: number;
  /** The difference as a share of what the model expects. */
  readonly gap: number;
  readonly sentence: string;
}

/** By Bonferroni's bound, the most that the chance of any false alarm can be. */
const FALSE_ALARMS = 0.05;
/** With enough records every model is found wrong. A smaller gap than this is not worth a warning. */
const LEAST_GAP = 0.1;

export function misses(comparisons: readonly CountComparison[]): string[] {
  const missed = comparisons.filter(({ p, gap }) => p * comparisons.length < FALSE_ALARMS && gap > LEAST_GAP);
  missed.sort((a, b) => a.p - b.p || b.gap - a.gap);
  return Array.from(groupBy(missed, ({ subject }) => subject).values(), ([worst]) => worst.sentence);
}

/** The p-value of a Poisson count, which may be fractional where some times are known only roughly. */
export function poissonTest(observed: number, expected: number): number {
  if (expected === 0) return observed < 1 ? 1 : 0;
  if (observed <= expected) return 2 * incompleteGamma(observed + 1, expected, true);
  return observed < 1 ? 1 : 2 * incompleteGamma(observed, expected);
}

/** So many like trials, of which `hits` succeeded. */
export interface Trials {
  readonly count: number;
  readonly hits: number;
  readonly chance: number;
}

/** Of the successes in independent trials with unequal chances, by the likelihood ratio for a common shift of their odds. */
export function trialsTest(
  trials: readonly Trials[],
): Record<'p' | 'gap' | 'count' | 'observed' | 'expected', number> {
  let [count, observed, expected] = [0, 0, 0];
  for (const trial of trials) {
    count += trial.count;
    observed += trial.hits;
    expected += trial.count * trial.chance;
  }
  const gap = Math.abs(observed - expected) / Math.min(expected, count - expected);
  const found = { count, observed, expected, gap };
  // The search below is the costly part, and a small gap is never reported.
  if (!(gap > LEAST_GAP) || Math.abs(observed - expected) <= 0.5) return { ...found, p: 1 };

  // The half is the correction for continuity.
  const target = observed - Math.sign(observed - expected) / 2;
  let shift = 0;
  for (let step = 20; step > 1e-3; step /= 2) {
    const odds = Math.exp(shift);
    let mean = 0;
    for (const { count, chance } of trials) mean += (count * chance * odds) / (1 - chance + chance * odds);
    shift += mean < target ? step : -step;
  }
  let logRatio = shift * target;
  for (const { count, chance } of trials) logRatio -= count * Math.log(1 - chance + chance * Math.exp(shift));
  return { ...found, p: normalTest(Math.sqrt(2 * Math.max(logRatio, 0))) };
}

export function normalTest(z: number): number {
  return 2 * normalCdf(-Math.abs(z));
}

/** A count or a mean in a sentence: three figures, or all of a whole part. */
export function figure(value: number): string {
  return String(value >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
}

/** A time with its clock, as a sentence has it. */
export function reading(time: number, axis: string): string {
  return `${Number(time.toPrecision(time < 1000 ? 4 : 7))} ${axis}`;
}
