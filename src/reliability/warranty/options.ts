// What a warranty is asked, and its checks.
import { checkInteger, checkNumber, checkRecord } from '../../base/checks.js';
import { MarkovRenewalError, show, unexpected } from '../../base/errors.js';
import { chainParts } from '../../chain/chain.js';
import { axisIndex, type ChainParts, type Jump, stateIndex } from '../../chain/model/parts.js';
import { parseStart, START_KEYS, type StartOptions } from '../../chain/model/start.js';
import type { WarrantyLimits, WarrantyRegion } from '../../lattice/region.js';

export interface TransitionCost {
  readonly from: string | number;
  readonly to: string | number;
  readonly cost: number;
}

interface CostOptions extends StartOptions {
  /** What each transition costs; those not listed are free. Left out, every jump costs 1. */
  readonly costs?: readonly TransitionCost[];
  /** A cost at time t on that clock counts exp(−rate × t) times. `axis` may be left out if there is only one. */
  readonly discount?: { readonly axis?: string | number; readonly rate: number };
  /** Whether to find the variance of the cost as well. */
  readonly variance?: boolean;
  /** The relative error to aim for: 1e-6 by default. */
  readonly tolerance?: number;
  /** Refinement stops before the grid has more points than this: about a million by default. */
  readonly maxPoints?: number;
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

export interface PricedJump extends Jump {
  readonly cost: number;
}

export interface Question {
  readonly parts: ChainParts;
  readonly jumps: readonly PricedJump[];
  /** The discount rate on each clock. */
  readonly rates: readonly number[];
  readonly variance: boolean;
  readonly tolerance: number;
  readonly maxPoints: number | undefined;
}

const COST_KEYS = ['costs', 'discount', 'variance', 'tolerance', 'maxPoints', ...START_KEYS];

/** Checks a chain and its options. The caller answers for the keys in `others`. */
export function parseQuestion(
  chain: unknown,
  options: unknown,
  others: readonly string[],
): { question: Question; given: Readonly<Record<string, unknown>> } {
  const whole = chainParts(chain);
  const given = checkRecord(options, 'options', [...others, ...COST_KEYS]);
  const { variance = false, tolerance = 1e-6, maxPoints } = given;
  if (typeof variance !== 'boolean') throw unexpected('variance', variance, 'true or false');
  const costOf = parseCosts(whole.states, given.costs);
  const { parts, original } = parseStart(whole, given);
  const question = {
    parts,
    jumps: parts.transitions.map((jump) => ({ ...jump, cost: costOf(original[jump.from], jump.to) })),
    rates: parseDiscount(whole, given.discount),
    variance,
    tolerance: checkNumber(tolerance, 'tolerance', 'a number above 0 and below 1', (t) => t > 0 && t < 1),
    maxPoints: maxPoints === undefined ? undefined : checkInteger(maxPoints, 'maxPoints', 1),
  };
  return { question, given };
}

/** A pair that is not a transition is allowed: a chain fitted to a resample may lack a rare one. */
function parseCosts(states: readonly string[], value: unknown): (from: number, to: number) => number {
  if (value === undefined) return () => 1;
  if (!Array.isArray(value)) throw unexpected('costs', value, 'an array of { from, to, cost }');
  const listed = new Map<number, { place: string; cost: number }>();
  for (const [n, item] of value.entries()) {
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
    listed.set(from * states.length + to, { place, cost: checkNumber(fields.cost, `${place}.cost`) });
  }
  return (from, to) => listed.get(from * states.length + to)?.cost ?? 0;
}

function parseDiscount({ axes }: ChainParts, value: unknown): number[] {
  const rates = axes.map(() => 0);
  if (value === undefined) return rates;
  const { axis, rate } = checkRecord(value, 'discount', ['axis', 'rate']);
  const u = axisIndex(axes, axis, 'discount.axis');
  rates[u] = checkNumber(rate, 'discount.rate', 'a finite number, 0 or more', (r) => r >= 0);
  return rates;
}
