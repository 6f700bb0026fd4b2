// Confidence limits from the profile likelihood of a quantity.
import { checkRecord } from '../base/checks.js';
import type { ByName } from '../base/clocks.js';
import { MarkovRenewalError, unexpected } from '../base/errors.js';
import { asWarnings } from '../base/notice.js';
import type { MarkovRenewalChain } from '../chain/chain.js';
import { normalQuantile } from '../math/normal.js';
import type { Spells } from '../records/spells.js';
import { type AskedAt, checkAskedAt, warningsAt, withAdviceOnValues } from './asked-at.js';
import { chainOf, startsOf, statesLeft } from './fit.js';
import { moved } from './optimise/derivatives.js';
import { greatestWithin } from './optimise/extremes.js';
import type { Vector } from './optimise/matrices.js';
import { checkSettings, FIT_KEYS, type FitOptions } from './options.js';
import { doubtsOnLikelihood } from './parametric/describe.js';
import { nearFit } from './parametric/near-fit.js';
import { solve } from './parametric/solution.js';
import { checkSides, measured, type Quantity, type SideOptions } from './quantity.js';
import { tallySpells } from './tally.js';
import type { Interval } from './uncertainty/interval.js';

export interface LikelihoodIntervalOptions extends FitOptions, SideOptions, AskedAt {}

/** In standard errors: for the slope of the quantity, and for the first direction, which a whole number must show too. */
const STEPS = { slope: 0.1, lead: 1.5 };

/**
 * The values of a quantity whose profile log-likelihood is within half the χ²₁ quantile of the top. With few failures
 * they hold their level better than the limits of `interval`.
 */
export function likelihoodInterval(
  spells: Spells,
  quantity: (chain: MarkovRenewalChain) => number,
  options: ByName<LikelihoodIntervalOptions>,
): Interval;
export function likelihoodInterval(
  spells: Spells,
  quantity: (chain: MarkovRenewalChain) => ArrayLike<number>,
  options: ByName<LikelihoodIntervalOptions>,
): Interval<number[]>;
export function likelihoodInterval(
  spells: Spells,
  quantity: Quantity,
  options: ByName<LikelihoodIntervalOptions>,
): Interval<number | number[]> {
  const { at, shaped } = measured(withAdviceOnValues(quantity));
  const given = checkRecord(options, 'options', [...FIT_KEYS, 'level', 'bound', 'at']);
  const { tails, ...sides } = checkSides(given);
  if (Math.max(...tails) >= 0.5)
    throw unexpected('options.level', sides.level, 'above 0.5 for a bound on one side');
  const tally = tallySpells(spells, given);
  const { onProgress, ...settings } = checkSettings(given, tally);
  if (!settings.rules) {
    throw unexpected(
      'options.family',
      'empirical',
      'a parametric family; for an empirical fit use bootstrap',
      'UNSUPPORTED',
    );
  }
  const covariates = checkAskedAt(given.at, tally);
  const solution = solve(statesLeft(tally.cases(), tally, settings), settings, tally, new Map());
  const { dimensions, loss, transitionsAt } = nearFit(solution, settings);
  const initial = startsOf(tally);
  const chainAt = (deviates: Vector): MarkovRenewalChain =>
    chainOf(transitionsAt(deviates), initial, tally, settings, covariates);

  const origin = new Array<number>(dimensions).fill(0);
  const fitted = chainAt(origin);
  const extrapolations = warningsAt(fitted, covariates);
  const estimate = at(fitted);
  let isOpen = false;
  /** None so far out that the quantity does not exist. A limit is then only the furthest value found. */
  const valuesAt = (deviates: Vector): number[] | undefined => {
    try {
      return at(chainAt(deviates));
    } catch (error) {
      if (!(error instanceof MarkovRenewalError)) throw error;
      isOpen = true;
      return undefined;
    }
  };
  const around = (step: number): number[][][] =>
    origin.map((_, k) => [-step, step].map((by) => valuesAt(moved(origin, k, by)) ?? estimate));
  const [near, far] = [around(STEPS.slope), around(STEPS.lead)];

  const entries = estimate.map((value, n) => {
    // An infinite quantity shows no way to its finite values, so only its sign is taken as known.
    if (!Number.isFinite(value))
      return { lower: Math.min(value, 0), upper: Math.max(value, 0), error: Infinity };
    const [lower, upper] = [-1, 1].map((sign, side) => {
      if (tails[side] === 0) return sign * Infinity;
      // At the end of a parameter's range, the steps up and down both lead to the same side.
      const gains = far.map((pair) => pair.map((values) => Math.max(sign * (values[n] - value), 0)));
      const lead = gains.map(([down, up]) => (down > up ? -down : up));
      if (lead.every((gain) => gain === 0)) return value;
      if (!lead.every(Number.isFinite)) return sign * Infinity;
      const signed = (deviates: Vector): number => sign * (valuesAt(deviates)?.[n] ?? -sign * Infinity);
      const found = greatestWithin({ loss, drop: normalQuantile(tails[side]) ** 2 / 2 }, signed, lead);
      isOpen ||= found.isOpen;
      onProgress?.((n + (side + 1) / 2) / estimate.length);
      return sign * Math.max(found.value, sign * value);
    });
    const error = Math.hypot(...near.map(([down, up]) => (up[n] - down[n]) / (2 * STEPS.slope)));
    return { lower, upper, error: Number.isNaN(error) ? Infinity : error };
  });
  return {
    estimate: shaped(estimate),
    lower: shaped(entries.map(({ lower }) => lower)),
    upper: shaped(entries.map(({ upper }) => upper)),
    ...sides,
    standardError: shaped(entries.map(({ error }) => error)),
    warnings: asWarnings([
      ...doubtsOnLikelihood(solution, settings, tally),
      ...extrapolations,
      ...(isOpen ? [OPEN] : []),
    ]),
  };
}

const OPEN =
  'The data do not rule out values beyond a limit, which is only as far as the search went; hold a parameter fixed, or take that side as open.';
