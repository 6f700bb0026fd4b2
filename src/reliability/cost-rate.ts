// The cost per unit of time in the long run: the constants of the strong law and of the central limit theorem.
import type { ByName } from '../base/clocks.js';
import { MarkovRenewalError } from '../base/errors.js';
import { asWarnings, noticesOf } from '../base/notice.js';
import { sum } from '../math/lists.js';
import { parseCall } from '../chain/call.js';
import type { ChainSource } from '../chain/chain.js';
import { withCuredStates } from '../chain/model/cured.js';
import { axisIndex, type Jump, oncePerLaw } from '../chain/model/parts.js';
import { parseStart, type StartOptions } from '../chain/model/start.js';
import { eliminateAmong, expectedTotals } from '../chain/moments/elimination.js';
import { type FinalClass, finalClasses } from '../chain/moments/long-run.js';
import { covarianceOf, meanOn } from '../chain/moments/moments.js';
import {
  CLAIM_COST_KEYS,
  type ClaimCostOptions,
  type ClaimCosts,
  parseClaimCosts,
  type TransitionCost,
} from './costs.js';

export interface CostRateOptions extends StartOptions {
  /** What each transition costs; those not listed are free. Left out, every jump costs 1. */
  readonly costs?: readonly TransitionCost[];
  /** The clock that the rate is measured on, by name or index. It may be left out if there is only one. */
  readonly axis?: string | number;
}

export interface CostRate {
  /** The limit of E C(t) / t, for the cost C(t) up to time t. */
  value: number;
  /** The limit of Var C(t) / t. It is infinite if that of a sojourn is, or if the unit can end in classes with different rates. */
  variance: number;
  /** Only where there is something to know before relying on them. */
  warnings?: readonly string[];
}

/** The long-run cost per unit of time on one clock, and its variance. */
export function costRate(
  chain: ChainSource,
  options: ByName<Omit<CostRateOptions, 'costs'>> & ClaimCostOptions = {},
): CostRate {
  const { whole, given } = parseCall(chain, options, [...CLAIM_COST_KEYS, 'axis']);
  const costOf = parseClaimCosts(whole.states, given);
  const axis = axisIndex(whole.axes, given.axis, 'axis');
  const classes = finalClasses(withCuredStates(parseStart(whole, given).parts).parts, axis, 'a cost rate');
  const rates = classes.map((each) => rateWithin(each, axis, costOf));

  const mixed = (key: 'value' | 'variance'): number =>
    sum(classes.map(({ weight }, n) => weight * rates[n][key]));
  const [value, variance] = [mixed('value'), mixed('variance')];
  const isHeavy = rates.some((rate) => rate.isHeavy);
  if (!Number.isFinite(value) || !(isHeavy || Number.isFinite(variance))) {
    throw new MarkovRenewalError('OVERFLOW', 'The cost rate or its variance is too large for a double.');
  }
  // Where the rate itself is left to chance, the variance grows as t².
  const [first] = rates;
  const isSure = rates.every(
    (rate) => Math.abs(rate.value - first.value) <= SAME_RATE * (rate.gross + first.gross),
  );
  const rate = { value, variance: isSure && !isHeavy ? variance : Infinity };
  return whole.warnings.length > 0 ? { ...rate, warnings: asWarnings(noticesOf(whole.warnings)) } : rate;
}

/** Rates that agree to this share of their gross amounts differ by rounding alone. */
const SAME_RATE = 1e-13;

/**
 * The rate r is the mean cost of a jump over its mean time. With h solving Poisson's equation h = E[c − rX + h(next)], the
 * terms c − rX + h(next) − h(now) are a martingale's steps, so their variances add. `gross` counts incomes as costs.
 */
function rateWithin(
  { members, jumps, visits, meanSojourn }: FinalClass,
  axis: number,
  costOf: ClaimCosts,
): CostRate & { gross: number; isHeavy?: boolean } {
  if (jumps[0].length === 0) return { value: 0, variance: 0, gross: 0 };
  const fromEach = (term: (jump: Jump) => number): number[] =>
    jumps.map((out) => sum(out.map((jump) => jump.probability * term(jump))));
  const perTime = (term: (jump: Jump) => number): number =>
    sum(fromEach(term).map((mean, n) => visits[n] * mean)) / meanSojourn;
  const time = oncePerLaw((law) => ({
    mean: meanOn(law, axis),
    variance: covarianceOf(law.marginal([axis]))[0][0],
  }));

  const value = perTime(({ from, to }) => costOf(from, to).mean);
  const excess = ({ from, to, law }: Jump): number => costOf(from, to).mean - value * time(law).mean;
  // h is the excess until the next entry into the commonest state, which keeps its sums short.
  const home = members[visits.indexOf(Math.max(...visits))];
  const totals = expectedTotals(
    eliminateAmong(jumps.flat(), members, (state) => state === home),
    fromEach(excess),
  );
  const h: number[] = [];
  members.forEach((state, n) => (h[state] = state === home ? 0 : totals[n]));
  const variance = perTime(
    (jump) =>
      (excess(jump) + h[jump.to] - h[jump.from]) ** 2 +
      (value && value ** 2 * time(jump.law).variance) +
      costOf(jump.from, jump.to).variance,
  );
  const isHeavy = value !== 0 && jumps.flat().some(({ law }) => time(law).variance === Infinity);
  return { value, variance, isHeavy, gross: perTime(({ from, to }) => Math.abs(costOf(from, to).mean)) };
}
