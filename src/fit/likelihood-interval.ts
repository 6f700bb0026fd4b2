// Confidence limits from the profile likelihood of a quantity.
import { checkRecord } from '../base/checks.js';
import { MarkovRenewalError, unexpected } from '../base/errors.js';
import { asWarnings } from '../base/notice.js';
import type { MarkovRenewalChain } from '../chain/chain.js';
import { normalQuantile } from '../math/normal.js';
import type { Spells } from '../records/spells.js';
import { type AskedAt, checkAskedAt, warningsAt } from './asked-at.js';
import { chainOf, startsOf, statesLeft } from './fit.js';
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

/** In standard errors, for the slope of the quantity. */
const STEP = 0.1;

/**
 * The values of a quantity whose profile log-likelihood is within half the χ²₁ quantile of the top. With few failures
 * they hold their level better than the limits of `interval`.
 */
export function likelihoodInterval(
  spells: Spells,
  quantity: (chain: MarkovRenewalChain) => number,
  options: LikelihoodIntervalOptions,
): Interval;
export function likelihoodInterval(
  spells: Spells,
  quantity: (chain: MarkovRenewalChain) => ArrayLike<number>,
  options: LikelihoodIntervalOptions,
): Interval<number[]>;
export function likelihoodInterval(
  spells: Spells,
  quantity: Quantity,
  options: LikelihoodIntervalOptions,
): Interval<number | number[]> {
  const { at, shaped } = measured(quantity);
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
  const estimate = at(chainAt(origin));
  const around = origin.map((_, k) =>
    [-STEP, STEP].map((step) => at(chainAt(origin.map((_, other) => (other === k ? step : 0))))),
  );
  let isOpen = false;
  const entries = estimate.map((value, n) => {
    // At the end of a parameter's range the two steps lead to the same side.
    const slope = around.map(([down, up]) => (up[n] - down[n]) / (2 * STEP) || 0);
    const bend = around.map(([down, up]) => up[n] + down[n] - 2 * value || 0);
    const [lower, upper] = [-1, 1].map((sign, side) => {
      if (tails[side] === 0) return sign * Infinity;
      const lead = slope.map((entry, k) => sign * entry + Math.max(sign * bend[k], 0) / STEP);
      if (!Number.isFinite(value) || lead.every((entry) => entry === 0)) return value;
      const signed = (deviates: Vector): number => {
        try {
          return sign * at(chainAt(deviates))[n];
        } catch (error) {
          // So far out the quantity may not exist, and the limit is then only the furthest value found.
          if (!(error instanceof MarkovRenewalError)) throw error;
          isOpen = true;
          return -Infinity;
        }
      };
      const found = greatestWithin({ loss, drop: normalQuantile(tails[side]) ** 2 / 2 }, signed, lead);
      isOpen ||= found.isOpen;
      onProgress?.((n + (side + 1) / 2) / estimate.length);
      return sign * found.value;
    });
    return { lower, upper, error: Math.hypot(...slope) };
  });
  return {
    estimate: shaped(estimate),
    lower: shaped(entries.map(({ lower }) => lower)),
    upper: shaped(entries.map(({ upper }) => upper)),
    ...sides,
    standardError: shaped(entries.map(({ error }) => error)),
    warnings: asWarnings([
      ...doubtsOnLikelihood(solution, settings, tally),
      ...warningsAt(chainAt(origin), covariates),
      ...(isOpen ? [OPEN] : []),
    ]),
  };
}

const OPEN =
  'The data do not rule out values beyond a limit, which is only as far as the search went; hold a parameter fixed, or take that side as open.';
