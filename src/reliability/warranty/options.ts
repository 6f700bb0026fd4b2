// What a warranty is asked, and its checks.
import type { ByClock, ByName } from '../../base/clocks.js';
import { unexpected } from '../../base/errors.js';
import { type Notice, noticesOf } from '../../base/notice.js';
import { parseCall } from '../../chain/call.js';
import { untilLeaving } from '../../chain/model/assumptions.js';
import { parseInitial } from '../../chain/model/model.js';
import type { ChainParts } from '../../chain/model/parts.js';
import { checkElapsed, parseStart, type StartOptions } from '../../chain/model/start.js';
import { keepsRate } from '../../chain/model/unit-rate.js';
import type { Answer, Region } from '../../lattice/index.js';
import {
  CLAIM_COST_KEYS,
  type ClaimCostOptions,
  parseClaimCosts,
  parseDiscount,
  type TransitionCost,
} from '../costs.js';
import { otherReading, ROUGH_TOLERANCE } from '../per-unit/index.js';
import { parsePrecision, PRECISION_KEYS, type PrecisionOptions } from '../precision.js';
import { minimalCosts } from './minimal.js';
import { costsPerUnit } from './per-unit.js';
import type { WarrantyLimits, WarrantyRegion } from './regions.js';
import { firstOnly, parseRepair, type Repair } from './repair.js';
import { solveCosts } from './shortcuts.js';

interface CostOptions extends StartOptions, PrecisionOptions {
  /** What each transition costs; those not listed are free. Left out, every jump costs 1. */
  readonly costs?: readonly TransitionCost[];
  /** A cost at time t on that clock counts exp(−rate × t) times. `axis` may be left out if there is only one. */
  readonly discount?: { readonly axis?: string | number; readonly rate: number };
  /** Whether to find the variance of the cost as well. */
  readonly variance?: boolean;
  /**
   * For a model of one state, what follows a failure: a new unit (`'replace'`), the same unit as old as it
   * was (`'minimal'`), or nothing, so that only the first failure counts (`'none'`). By default the model's own, or `'replace'`.
   */
  readonly repair?: Repair;
}

/** Give either `limits` or `region`. */
export interface WarrantyOptions extends CostOptions {
  /** The warranty ends as soon as one clock passes its limit. */
  readonly limits?: WarrantyLimits;
  readonly region?: WarrantyRegion;
}

export interface WarrantySurfaceOptions extends CostOptions {
  /** For each clock, the limits to try; `null` or `Infinity` for none. */
  readonly limits: readonly (readonly (number | null)[])[];
}

/** What a function takes for these options: clocks by name, and any of the `ClaimCostOptions`. */
export type WarrantyTerms<Options> = ClaimCostOptions &
  ByName<Omit<Options, 'costs' | 'region'>> &
  ('region' extends keyof Options
    ? { readonly region?: WarrantyRegion<number | ByClock<number | null>, ByClock<number>> }
    : unknown);

/** A question without its regions: it prices any that it is given. */
export interface Pricing {
  readonly whole: ChainParts;
  readonly given: Readonly<Record<string, unknown>>;
  price(regions: readonly Region[]): Answer & { readonly warnings: readonly Notice[] };
}

const COST_KEYS = [...CLAIM_COST_KEYS, 'discount', 'variance', 'repair', ...PRECISION_KEYS];
/** Of a surface, about so many points are priced under the other reading of the usage rate. */
const MOST_COMPARED = 16;

/** Checks a chain and its options. The caller answers for the keys in `others`. */
export function parsePricing(chain: unknown, options: unknown, others: readonly string[]): Pricing {
  const { whole, given } = parseCall(chain, options, [...others, ...COST_KEYS]);
  const { variance = false } = given;
  if (typeof variance !== 'boolean') throw unexpected('variance', variance, 'true or false');
  const costOf = parseClaimCosts(whole.states, given);
  const repair = parseRepair(whole, given.repair);
  const terms = { rates: parseDiscount(whole, given.discount), variance, ...parsePrecision(given) };
  parseInitial(whole, given.initial);
  const elapsed = given.elapsed === undefined ? undefined : checkElapsed(whole, given.elapsed);

  const solve = (assumed: ChainParts, regions: readonly Region[], tolerance = terms.tolerance): Answer => {
    if (repair === 'minimal') return minimalCosts(assumed, elapsed, costOf(0, 0), terms, regions);
    const { parts, original } = parseStart(
      repair === 'none' ? untilLeaving(assumed, [false]) : assumed,
      given,
    );
    const jumps = parts.transitions.map((jump) => {
      const { mean, variance } = costOf(original[jump.from], jump.to);
      return { ...jump, reward: mean, rewardVariance: variance };
    });
    const question = { parts, jumps, noun: 'cost', ...terms, tolerance };
    if (keepsRate(parts)) return costsPerUnit(parts, question, regions);
    return solveCosts(repair === 'none' ? firstOnly(question) : question, regions);
  };
  const doubts = ({ estimates }: Answer, regions: readonly Region[]): Notice[] => {
    const every = Math.ceil(regions.length / MOST_COMPARED);
    const isCompared = (_: unknown, r: number): boolean => (regions.length - 1 - r) % every === 0;
    return otherReading(
      { ...whole, repair: 'replace' },
      estimates.map(({ values, errors }) => ({
        values: values.filter(isCompared),
        errors: errors.filter(isCompared),
      })),
      ['the cost', 'the variance'],
      (perUnit) => solve(perUnit, regions.filter(isCompared), ROUGH_TOLERANCE).estimates,
    );
  };
  return {
    whole,
    given,
    price(regions) {
      const answer = solve(whole, regions);
      const warnings = [
        ...noticesOf(whole.warnings),
        ...(repair === 'replace' ? doubts(answer, regions) : []),
      ];
      return { ...answer, warnings };
    },
  };
}
