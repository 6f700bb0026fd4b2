// What a warranty is asked, and its checks.
import type { ByClock, ByName } from '../../base/clocks.js';
import { parseCall } from '../../chain/call.js';
import { parseInitial } from '../../chain/model/model.js';
import type { ChainParts } from '../../chain/model/parts.js';
import { checkElapsed, type StartOptions } from '../../chain/model/start.js';
import type { Question } from '../../lattice/index.js';
import {
  CLAIM_COST_KEYS,
  type ClaimCostOptions,
  type ClaimCosts,
  parseClaimCosts,
  parseDiscount,
  type TransitionCost,
} from '../costs.js';
import { parsePrecision, PRECISION_KEYS, type PrecisionOptions } from '../precision.js';
import type { WarrantyLimits, WarrantyRegion } from './regions.js';
import { parseRepair, type Repair } from './repair.js';
import { checkSwitch, type Contract, CONTRACT_KEYS, type ContractOptions, parseContract } from './terms.js';

interface CostOptions extends StartOptions, PrecisionOptions, ContractOptions {
  /** What each transition costs; those not listed are free. Left out, every jump costs 1. */
  readonly costs?: readonly TransitionCost[];
  /** A cost at time t on that clock counts exp(−rate × t) times. `axis` may be left out if there is only one. */
  readonly discount?: { readonly axis?: string | number; readonly rate: number };
  /** Whether to find the variance of the cost as well. */
  readonly variance?: boolean;
  /**
   * For a model of one state, what follows a failure: a new unit (`'replace'`), the same unit as old as it was (`'minimal'`),
   * or nothing, so that only the first failure counts (`'none'`). By default the model's own, or else `'replace'`.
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
  ByName<Omit<Options, 'costs' | 'region' | 'excluding'>> & {
    readonly excluding?: number | ByClock<number | null>;
  } & ('region' extends keyof Options
    ? { readonly region?: WarrantyRegion<number | ByClock<number | null>, ByClock<number>> }
    : unknown);

/** All that is asked but the regions, checked. */
export interface Pricing {
  readonly whole: ChainParts;
  readonly given: Readonly<Record<string, unknown>>;
  readonly costOf: ClaimCosts;
  readonly repair: Repair;
  readonly contract: Contract;
  readonly elapsed: readonly number[] | undefined;
  readonly terms: Pick<Question, 'rates' | 'variance' | 'tolerance' | 'maxPoints'>;
}

const COST_KEYS = [...CLAIM_COST_KEYS, 'discount', 'repair', ...CONTRACT_KEYS, ...PRECISION_KEYS];

/** Checks a chain and its options. `others` may hold `variance`; the caller answers for the rest of them. */
export function parsePricing(chain: unknown, options: unknown, others: readonly string[]): Pricing {
  const { whole, given } = parseCall(chain, options, [...others, ...COST_KEYS]);
  const variance = checkSwitch(given.variance, 'variance');
  const costOf = parseClaimCosts(whole.states, given);
  const repair = parseRepair(whole, given.repair);
  const contract = parseContract(given, whole.axes, repair);
  const terms = { rates: parseDiscount(whole, given.discount), variance, ...parsePrecision(given) };
  parseInitial(whole, given.initial);
  const elapsed = given.elapsed === undefined ? undefined : checkElapsed(whole, given.elapsed);
  return { whole, given, costOf, repair, contract, elapsed, terms };
}
