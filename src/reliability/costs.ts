// What transitions cost and how that is discounted, with the checks.
import { checkNumber, checkRecord } from '../base/checks.js';
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import { axisIndex, type ChainParts, stateIndex } from '../chain/model/parts.js';
import { covarianceOf, meanOn } from '../chain/moments/moments.js';
import type { Law } from '../sojourn/law.js';
import type { SojournInput } from '../sojourn/model.js';
import { parseSojourn } from '../sojourn/parse.js';

/** A fixed amount, or a one-clock distribution from which each claim's amount is drawn afresh. */
export type Cost = number | SojournInput;

export interface TransitionCost<Amount = number> {
  readonly from: string | number;
  readonly to: string | number;
  readonly cost: Amount;
}

/** Give `cost` or `costs`. With neither, every transition costs 1. */
export interface ClaimCostOptions {
  /** One cost for every transition. */
  readonly cost?: Cost;
  /** What each transition costs; those not listed are free. */
  readonly costs?: readonly TransitionCost<Cost>[];
}

export const CLAIM_COST_KEYS = ['cost', 'costs'] as const;

export interface ClaimCost {
  readonly mean: number;
  readonly variance: number;
  /** None for a fixed amount. */
  readonly law?: Law;
}

export type ClaimCosts = (from: number, to: number) => ClaimCost;

/**
 * Checks the `ClaimCostOptions` among `options`. A pair that is not a transition is allowed: a chain fitted to a
 * resample may lack a rare one.
 */
export function parseClaimCosts(
  states: readonly string[],
  { cost, costs }: Readonly<Record<string, unknown>>,
): ClaimCosts {
  if (costs === undefined) {
    const usual = parseCost(cost === undefined ? 1 : cost, 'cost');
    return () => usual;
  }
  if (cost !== undefined) {
    throw new MarkovRenewalError(
      'INVALID_ARGUMENT',
      'options has both cost and costs, but must have only one of them.',
    );
  }
  if (!Array.isArray(costs)) {
    throw unexpected(
      'costs',
      costs,
      'an array of { from, to, cost }; one cost for every transition goes in cost',
    );
  }
  const listed = new Map<number, { place: string; cost: ClaimCost }>();
  for (const [n, item] of costs.entries()) {
    const place = `costs[${n}]`;
    const fields = checkRecord(item, place, ['from', 'to', 'cost']);
    const [from, to] = ['from', 'to'].map((key) => stateIndex(states, fields[key], `${place}.${key}`));
    const earlier = listed.get(from * states.length + to);
    if (earlier) {
      throw new MarkovRenewalError(
        'INVALID_ARGUMENT',
        `${place} goes from ${show(states[from])} to ${show(states[to])} as ${earlier.place} does, but a pair may appear only once.`,
      );
    }
    listed.set(from * states.length + to, { place, cost: parseCost(fields.cost, `${place}.cost`) });
  }
  const free = { mean: 0, variance: 0 };
  return (from, to) => listed.get(from * states.length + to)?.cost ?? free;
}

function parseCost(value: unknown, place: string): ClaimCost {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    return { mean: checkNumber(value, place, 'a finite number, or a one-clock distribution'), variance: 0 };
  }
  const { law } = parseSojourn(value, place, 1);
  const [mean, [[variance]]] = [meanOn(law, 0), covarianceOf(law)];
  if (variance < Infinity) return { mean, variance, law };
  const moment = `The ${mean < Infinity ? 'variance' : 'mean'} of ${place}`;
  throw unexpected(moment, Infinity, 'finite; give a claim size with a lighter tail', 'UNDEFINED_QUANTITY');
}

/** The rate on each clock. */
export function parseDiscount({ axes }: ChainParts, value: unknown): number[] {
  const rates = axes.map(() => 0);
  if (value === undefined) return rates;
  const { axis, rate } = checkRecord(value, 'discount', ['axis', 'rate']);
  const u = axisIndex(axes, axis, 'discount.axis');
  rates[u] = checkNumber(rate, 'discount.rate', 'a finite number, 0 or more', (r) => r >= 0);
  return rates;
}
