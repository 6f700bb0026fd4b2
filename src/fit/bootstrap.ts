import { checkInteger, checkRecord } from '../base/checks.js';
import type { ByName } from '../base/clocks.js';
import { MarkovRenewalError } from '../base/errors.js';
import { asWarnings, type Notice } from '../base/notice.js';
import type { MarkovRenewalChain } from '../chain/chain.js';
import { createRandom } from '../sojourn/random.js';
import { total } from '../math/sums.js';
import { type AskedAt, checkAskedAt, warningsAt, withAdviceOnValues } from './asked-at.js';
import { isFailedFit } from './compare.js';
import { chainOf, estimateChain, report, startsOf } from './fit.js';
import { checkSettings, FIT_KEYS, type FitOptions } from './options.js';
import type { Maxima } from './parametric/solution.js';
import { checkSides, measured, type Quantity, type SideOptions, type Sides } from './quantity.js';
import { resampler } from './resample.js';
import type { Fit, FittedTransition } from './result.js';
import type { Spells } from '../records/spells.js';
import { groupBy, tallySpells } from './tally.js';

export interface BootstrapOptions extends FitOptions, SideOptions, AskedAt {
  /** Any whole number. The same seed gives the same resamples. */
  readonly seed: number;
  /** How many resamples to fit: 200 by default. */
  readonly replicates?: number;
  /** Called with the fraction done after each resample. Throwing from it cancels the call. */
  readonly onProgress?: (fraction: number) => void;
}

/** `Value` is a number, or an array where the quantity is one. */
export interface Bootstrap<Value = number> {
  /** The quantity for the fit to the spells themselves. */
  readonly estimate: Value;
  /** The ends of the percentile interval. */
  readonly lower: Value;
  readonly upper: Value;
  readonly level: number;
  /** Where one was asked for. The limit on the other side is infinite. */
  readonly bound?: 'lower' | 'upper';
  /** The standard deviation of `values`. */
  readonly standardError: Value;
  /** The quantity for each resample that could be fitted. */
  readonly values: readonly Value[];
  /** How many could not. */
  readonly failed: number;
  /** The fit to the spells themselves. */
  readonly fit: Fit;
  /** What to know before relying on the interval, a sentence each. */
  readonly warnings: readonly string[];
}

const MAX_REPLICATES = 1_000_000;
/** The resamples that fail are the extreme ones, so with more than this share gone the rest would mislead. */
const MOST_FAILED = 0.1;

/** An interval for any quantity of the fitted chain, by fitting resamples of whole units. */
export function bootstrap(
  spells: Spells,
  quantity: (chain: MarkovRenewalChain) => number,
  options: ByName<BootstrapOptions>,
): Bootstrap;
export function bootstrap(
  spells: Spells,
  quantity: (chain: MarkovRenewalChain) => ArrayLike<number>,
  options: ByName<BootstrapOptions>,
): Bootstrap<number[]>;
export function bootstrap(
  spells: Spells,
  quantity: Quantity,
  options: ByName<BootstrapOptions>,
): Bootstrap<number | number[]> {
  const { at, shaped } = measured(withAdviceOnValues(quantity));
  const given = checkRecord(options, 'options', [...FIT_KEYS, 'seed', 'replicates', 'level', 'bound', 'at']);
  const { tails, ...sides } = checkSides(given);
  const { random, replicates } = checkResampling(options, { tails, ...sides });
  const tally = tallySpells(spells, given);
  const { onProgress, ...settings } = checkSettings(given, tally);
  const { draw, areNamed, ...resampling } = resampler(tally);
  const covariates = checkAskedAt(given.at, tally);

  const maxima: Maxima = new Map();
  const original = estimateChain(tally, settings, maxima);
  const initial = startsOf(tally);
  const fitted = chainOf(original.transitions, initial, tally, settings, covariates);
  const warnings: (Notice | string)[] = [...resampling.warnings, ...warningsAt(fitted, covariates)];
  const estimate = at(fitted);
  const values: number[][] = [];
  let failed = 0;
  for (let n = 1; n <= replicates; n++) {
    const counts = draw(random);
    let transitions: readonly FittedTransition[] | undefined;
    try {
      ({ transitions } = estimateChain(tally, settings, maxima, counts));
    } catch (error) {
      if (!isFailedFit(error)) throw error;
      if (++failed > MOST_FAILED * replicates) throw tooManyFailed(failed, n, error);
    }
    if (transitions) {
      const starts = areNamed ? startsOf(tally, counts) : initial;
      const chain = chainOf(
        withUnseen(transitions, original.transitions),
        starts,
        tally,
        settings,
        covariates,
      );
      values.push(at(chain));
    }
    onProgress?.(n / replicates);
  }
  if (failed > 0)
    warnings.push(
      `${failed} of ${replicates} resamples could not be fitted, so the interval may be too narrow.`,
    );

  const columns = estimate.map((_, i) => Float64Array.from(values, (value) => value[i]).sort());
  return {
    estimate: shaped(estimate),
    lower: shaped(columns.map((column) => (tails[0] > 0 ? percentile(column, tails[0]) : -Infinity))),
    upper: shaped(columns.map((column) => (tails[1] > 0 ? percentile(column, 1 - tails[1]) : Infinity))),
    ...sides,
    standardError: shaped(columns.map(deviation)),
    values: values.map(shaped),
    failed,
    fit: report(original, tally, settings),
    warnings: asWarnings(warnings),
  };
}

function checkResampling(
  { seed, replicates = 200 }: Pick<BootstrapOptions, 'seed' | 'replicates'>,
  { level, tails }: Sides,
): { random: () => number; replicates: number } {
  // With fewer, the ends of the interval would lie beyond the least and the greatest value.
  const least = Math.max(Math.ceil(1 / Math.max(...tails) - 1 - 1e-9), 2);
  checkInteger(replicates, `options.replicates, at the level ${level},`, least, MAX_REPLICATES);
  return { random: createRandom(checkInteger(seed, 'options.seed', -Infinity)), replicates };
}

/** In a race, a time that never comes. */
const NEVER = { family: 'table', at: [Number.MAX_SAFE_INTEGER], probabilities: [1] } as const;

/** A rare transition that a resample misses stays in its model, never taken, so that a quantity may name it. */
function withUnseen(
  found: readonly FittedTransition[],
  original: readonly FittedTransition[],
): FittedTransition[] {
  const exits = groupBy(found, ({ from }) => from);
  return original.flatMap((transition) => {
    const seen = exits.get(transition.from);
    const unseen =
      'after' in transition ? { ...transition, after: NEVER } : { ...transition, probability: 0 };
    return seen ? [seen.find(({ to }) => to === transition.to) ?? unseen] : [];
  });
}

function tooManyFailed(failed: number, tried: number, last: MarkovRenewalError): MarkovRenewalError {
  return new MarkovRenewalError(
    'NOT_CONVERGED',
    `${failed} of the first ${tried} resamples could not be fitted, but an interval needs nine in ten of them all; the last said: ${last.message}`,
  );
}

/** Value number (n + 1) × share of the n ascending ones, between two where that is not whole. */
function percentile(sorted: Float64Array, share: number): number {
  const place = Math.min(Math.max((sorted.length + 1) * share - 1, 0), sorted.length - 1);
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  const part = place - Math.floor(place);
  return below === above ? below : (1 - part) * below + part * above;
}

function deviation(values: Float64Array): number {
  if (!values.every(Number.isFinite)) return Infinity;
  const mean = total(values) / values.length;
  return Math.sqrt(total(values.map((value) => (value - mean) ** 2)) / (values.length - 1));
}
