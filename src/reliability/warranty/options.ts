// What a warranty is asked, and its checks.
import { checkRecord } from '../../base/checks.js';
import { unexpected } from '../../base/errors.js';
import { chainParts } from '../../chain/chain.js';
import { parseStart, START_KEYS, type StartOptions } from '../../chain/model/start.js';
import type { Question } from '../../lattice/index.js';
import { parseCosts, parseDiscount, type TransitionCost } from '../costs.js';
import { parsePrecision, PRECISION_KEYS, type PrecisionOptions } from '../precision.js';
import type { WarrantyLimits, WarrantyRegion } from './regions.js';

interface CostOptions extends StartOptions, PrecisionOptions {
  /** What each transition costs; those not listed are free. Left out, every jump costs 1. */
  readonly costs?: readonly TransitionCost[];
  /** A cost at time t on that clock counts exp(−rate × t) times. `axis` may be left out if there is only one. */
  readonly discount?: { readonly axis?: string | number; readonly rate: number };
  /** Whether to find the variance of the cost as well. */
  readonly variance?: boolean;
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

const COST_KEYS = ['costs', 'discount', 'variance', ...PRECISION_KEYS, ...START_KEYS];

/** Checks a chain and its options. The caller answers for the keys in `others`. */
export function parseQuestion(
  chain: unknown,
  options: unknown,
  others: readonly string[],
): { question: Question; given: Readonly<Record<string, unknown>> } {
  const whole = chainParts(chain);
  const given = checkRecord(options, 'options', [...others, ...COST_KEYS]);
  const { variance = false } = given;
  if (typeof variance !== 'boolean') throw unexpected('variance', variance, 'true or false');
  const costOf = parseCosts(whole.states, given.costs);
  const { parts, original } = parseStart(whole, given);
  const question = {
    parts,
    jumps: parts.transitions.map((jump) => ({ ...jump, reward: costOf(original[jump.from], jump.to) })),
    rates: parseDiscount(whole, given.discount),
    variance,
    noun: 'cost',
    ...parsePrecision(given),
  };
  return { question, given };
}
