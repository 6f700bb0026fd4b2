import { checkInteger, checkNumber, checkRecord } from '../base/checks.js';
import { MarkovRenewalError, unexpected } from '../base/errors.js';
import type { MarkovRenewalChain } from '../chain/chain.js';
import { createRandom } from '../sojourn/random.js';
import { total } from '../math/sums.js';
import { isFailedFit } from './compare.js';
import { chainOf, estimateChain, firstSpells, report } from './fit.js';
import { checkSettings, FIT_KEYS, type FitOptions } from './options.js';
import type { Maxima } from './parametric.js';
import type { Fit, FittedTransition } from './result.js';
import type { Spells } from '../records/spells.js';
import { countCases, groupBy, type Tally, tallySpells } from './tally.js';

export interface BootstrapOptions extends FitOptions {
  /** Any whole number. The same seed gives the same resamples. */
  readonly seed: number;
  /** How many resamples to fit: 200 by default. */
  readonly replicates?: number;
  /** Of the interval: 0.95 by default. */
  readonly level?: number;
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
const FEW_UNITS = 20;

/** An interval for any quantity of the fitted chain, by fitting resamples of whole units. */
export function bootstrap(
  spells: Spells,
  quantity: (chain: MarkovRenewalChain) => number,
  options: BootstrapOptions,
): Bootstrap;
export function bootstrap(
  spells: Spells,
  quantity: (chain: MarkovRenewalChain) => ArrayLike<number>,
  options: BootstrapOptions,
): Bootstrap<number[]>;
export function bootstrap(
  spells: Spells,
  quantity: (chain: MarkovRenewalChain) => number | ArrayLike<number>,
  options: BootstrapOptions,
): Bootstrap<number | number[]> {
  if (typeof quantity !== 'function') throw unexpected('quantity', quantity, 'a function of a chain');
  const given = checkRecord(options, 'options', [...FIT_KEYS, 'seed', 'replicates', 'level', 'onProgress']);
  const { random, replicates, level, onProgress } = checkResampling(options);
  const tally = tallySpells(spells);
  const settings = checkSettings(given, tally);
  const { units, areNamed, warnings } = findUnits(tally);

  const maxima: Maxima = new Map();
  const original = estimateChain(countCases(tally), tally, settings, maxima);
  const firsts = firstSpells(tally);
  const first = quantity(chainOf(original.transitions, firsts, tally, settings));
  const estimate = checkValue(first);
  const values: number[][] = [];
  let failed = 0;
  for (let n = 1; n <= replicates; n++) {
    const drawn = units.map(() => units[Math.floor(random() * units.length)]);
    let transitions: readonly FittedTransition[] | undefined;
    try {
      ({ transitions } = estimateChain(countCases(tally, drawn.flat()), tally, settings, maxima));
    } catch (error) {
      if (!isFailedFit(error)) throw error;
      if (++failed > MOST_FAILED * replicates) throw tooManyFailed(failed, n, error);
    }
    if (transitions) {
      const starts = areNamed ? drawn.map(([spell]) => spell) : firsts;
      const chain = chainOf(withUnseen(transitions, original.transitions), starts, tally, settings);
      values.push(checkValue(quantity(chain), estimate.length));
    }
    onProgress?.(n / replicates);
  }
  if (failed > 0)
    warnings.push(
      `${failed} of ${replicates} resamples could not be fitted, so the interval may be too narrow.`,
    );

  const shaped = (value: number[]): number | number[] => (typeof first === 'number' ? value[0] : value);
  const columns = estimate.map((_, i) => Float64Array.from(values, (value) => value[i]).sort());
  return {
    estimate: shaped(estimate),
    lower: shaped(columns.map((column) => percentile(column, (1 - level) / 2))),
    upper: shaped(columns.map((column) => percentile(column, (1 + level) / 2))),
    level,
    standardError: shaped(columns.map(deviation)),
    values: values.map(shaped),
    failed,
    fit: report(original, tally, settings),
    warnings,
  };
}

function checkResampling({ seed, replicates = 200, level = 0.95, onProgress }: BootstrapOptions): {
  random: () => number;
  replicates: number;
  level: number;
  onProgress: BootstrapOptions['onProgress'];
} {
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw unexpected('options.onProgress', onProgress, 'a function');
  }
  checkNumber(level, 'options.level', 'a number between 0 and 1', (share) => share > 0 && share < 1);
  // With fewer, the ends of the interval would lie beyond the least and the greatest value.
  const least = Math.max(Math.ceil(2 / (1 - level) - 1 - 1e-9), 2);
  checkInteger(replicates, `options.replicates, at the level ${level},`, least, MAX_REPLICATES);
  return {
    random: createRandom(checkInteger(seed, 'options.seed', -Infinity)),
    replicates,
    level,
    onProgress,
  };
}

/** The spells of each unit. One unit alone has only its spells to resample. */
function findUnits({ spells }: Tally): { units: number[][]; areNamed: boolean; warnings: string[] } {
  let units = [...groupBy(spells.keys(), (n) => spells[n].unit ?? n).values()];
  const isOne = units.length === 1;
  if (isOne) units = units[0].map((spell) => [spell]);
  if (units.length === 1) {
    throw new MarkovRenewalError('INVALID_DATA', 'There is 1 spell, but a bootstrap needs several.');
  }
  const warnings = [
    ...(isOne ? ['All spells belong to one unit, so they were resampled one by one.'] : []),
    ...(units.length < FEW_UNITS
      ? [`There are only ${units.length} units to resample, so the interval may be too narrow.`]
      : []),
  ];
  return { units, areNamed: !isOne && spells.every(({ unit }) => unit !== undefined), warnings };
}

/** A rare transition that a resample misses stays in its model with probability 0, so that a quantity may name it. */
function withUnseen(
  found: readonly FittedTransition[],
  original: readonly FittedTransition[],
): FittedTransition[] {
  const exits = groupBy(found, ({ from }) => from);
  return original.flatMap((transition) => {
    const seen = exits.get(transition.from);
    return seen ? [seen.find(({ to }) => to === transition.to) ?? { ...transition, probability: 0 }] : [];
  });
}

/** Infinity is a value like any other: a mean time may well be infinite in some resamples. */
function checkValue(value: unknown, length?: number): number[] {
  const isList = Array.isArray(value) || value instanceof Float64Array;
  const values: unknown[] = isList ? Array.from(value) : [value];
  const isSound = values.every((item) => typeof item === 'number' && !Number.isNaN(item));
  if (isSound && values.length === (length ?? values.length)) return values as number[];
  throw unexpected(
    'The value of quantity',
    value,
    'a number other than NaN, or an array of those with a fixed length',
  );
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
