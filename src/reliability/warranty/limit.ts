// The limit on one clock at which a warranty costs as much as a budget.
import { checkNumber } from '../../base/checks.js';
import { MarkovRenewalError, show, unexpected } from '../../base/errors.js';
import { asWarnings, noticeOf } from '../../base/notice.js';
import type { ChainSource } from '../../chain/chain.js';
import { axisIndex } from '../../chain/model/parts.js';
import { meanOn } from '../../chain/moments/moments.js';
import { silent } from '../../chain/solving/progress.js';
import { estimateOf, type ValueWithError, rectangle, type Region } from '../../lattice/index.js';
import { bisect, rootBetween } from '../../math/roots.js';
import { parseLimits } from '../limits.js';
import { parsePricing, type Pricing, type WarrantyOptions, type WarrantyTerms } from './options.js';
import { price, swappedTerms, warningsOf } from './price.js';
import { underContract } from './terms.js';

export interface WarrantyLimitOptions extends Omit<WarrantyOptions, 'region' | 'variance'> {
  /** The clock whose limit is sought, and which has none in `limits`. It may be left out if only one clock has none. */
  readonly axis?: string | number;
  /** The expected cost of one unit that is to be met. */
  readonly budget: number;
}

export interface WarrantyLimit {
  /** The limit, in the units of its clock. Where the cost steps past the budget, it is the longest that stays within it. */
  readonly value: number;
  /** How far `value` may be from the truth, in the same units. */
  readonly error: number;
  /** Whether that is within the tolerance, relative to `value`. */
  readonly converged: boolean;
  readonly warnings: string[];
}

/** How far the cost at a limit is above the budget. A cost with no end is Infinity. */
type Excess = (limit: number) => ValueWithError;

/** The share of the tolerance that each cost gets. */
const COST_SHARE = 0.1;
/** A first look at a limit, which only has to tell on which side of the budget it is. */
const ROUGH = { tolerance: 1e-2, maxPoints: 20_000 };
const MOST_STRIDES = 60;

/** The limit on one clock at which the expected cost of a warranty equals a budget. */
export function warrantyLimit(
  chain: ChainSource,
  options: WarrantyTerms<WarrantyLimitOptions>,
): WarrantyLimit {
  const asked = parsePricing(chain, options, ['limits', 'axis', 'budget']);
  const pricing = { ...asked, whole: { ...asked.whole, settings: silent(asked.whole.settings) } };
  const { whole, given, terms } = pricing;
  const { limits, axis } = parseOpenLimits(pricing);
  const budget = checkNumber(given.budget, 'budget', 'a cost above 0', (x) => x > 0);
  const limitsAt = (limit: number): number[] => limits.map((own, u) => (u === axis ? limit : own));
  const regionAt = (limit: number): Region => underContract([rectangle(limitsAt(limit))], pricing.contract);
  let solves = 0;
  const excessWith = (precision: Partial<Pricing['terms']>): Excess =>
    remembered((limit) => {
      asked.whole.settings.onProgress?.(1 - 0.9 ** solves++);
      const { value, error } = costOrEndless(
        { ...pricing, terms: { ...terms, ...precision } },
        regionAt(limit),
      );
      return { value: value - budget, error };
    });
  const [rough, exact] = [excessWith(ROUGH), excessWith({ tolerance: COST_SHARE * terms.tolerance })];
  const sideOf: Excess = (limit) =>
    Math.abs(rough(limit).value) > rough(limit).error ? rough(limit) : exact(limit);

  const clock = show(whole.axes[axis].name);
  const costAt = (limit: number): number => Number((exact(limit).value + budget).toPrecision(6));
  if (!(sideOf(Infinity).value > sideOf(Infinity).error))
    throw outOfReach(budget, `with no limit on ${clock} the cost is only ${costAt(Infinity)}`);
  if (sideOf(0).value > 0)
    throw outOfReach(budget, `with a limit of 0 on ${clock} the cost is already ${costAt(0)}`);
  const lives = whole.transitions.map(({ law }) => meanOn(law, axis)).filter(Number.isFinite);
  const [low, high] = bracket(sideOf, lives.reduce((a, b) => Math.max(a, b), 0) || 1);
  if (high === Infinity) throw outOfReach(budget, `the cost is still below it at ${low} on ${clock}`);

  const isWhole = !whole.continuous[axis] && !pricing.contract.proRata;
  const { value, error, next } = isWhole
    ? wholeLimit(sideOf, low, high)
    : smoothLimit(sideOf, exact, low, high, terms.tolerance);
  const { value: excess, error: doubt } = exact(value);
  const cost = estimateOf([{ value: excess + budget, error: doubt }]);
  const warnings = [
    ...swappedTerms(pricing, limits),
    ...warningsOf(pricing, [regionAt(value)], [cost]),
    ...(-excess > doubt + 1e3 * terms.tolerance * budget
      ? [
          `No limit costs just the budget: the cost steps from ${costAt(value)} at this one to ${costAt(next)} after it.`,
        ]
      : []),
  ];
  asked.whole.settings.onProgress?.(1);
  return { value, error, converged: error <= terms.tolerance * value, warnings: asWarnings(warnings) };
}

function parseOpenLimits({ whole, given, costOf }: Pricing): { limits: number[]; axis: number } {
  const limits =
    given.limits === undefined
      ? whole.axes.map(() => Infinity)
      : parseLimits(given.limits, 'limits', whole.axes);
  const open = [...limits.keys()].filter((u) => limits[u] === Infinity);
  const axis =
    given.axis === undefined && open.length === 1 ? open[0] : axisIndex(whole.axes, given.axis, 'axis');
  if (limits[axis] < Infinity) {
    throw unexpected(
      `The limit on ${show(whole.axes[axis].name)}`,
      limits[axis],
      'left out, as it is the one sought',
    );
  }
  const income = whole.transitions.map(({ from, to }) => costOf(from, to).mean).find((cost) => cost < 0);
  if (income === undefined) return { limits, axis };
  throw unexpected(
    'A cost',
    income,
    '0 or more for a budget, or else several limits could meet it',
    'UNSUPPORTED',
  );
}

function costOrEndless(pricing: Pricing, region: Region): ValueWithError {
  try {
    const [{ values, errors }] = price(pricing, [region]).estimates;
    return { value: values[0], error: errors[0] };
  } catch (error) {
    if (error instanceof MarkovRenewalError && noticeOf(error).code === 'endless-cost')
      return { value: Infinity, error: 0 };
    throw error;
  }
}

/** A limit within the budget, and one above it. Strides stay short upwards, where a lattice grows with the limit. */
function bracket(excess: Excess, start: number): [number, number] {
  const isOver = excess(start).value > 0;
  let near = start;
  for (let stride = 0; stride < MOST_STRIDES; stride++) {
    const far = isOver ? near / 2 ** (stride + 1) : near * 2;
    if (excess(far).value > 0 !== isOver) return isOver ? [far, near] : [near, far];
    near = far;
  }
  return isOver ? [0, near] : [near, Infinity];
}

/** `next` is a limit that is surely over the budget. */
type FoundLimit = ValueWithError & { readonly next: number };

function wholeLimit(excess: Excess, low: number, high: number): FoundLimit {
  const isOver = (limit: number): boolean => excess(limit).value > excess(limit).error;
  const next = bisect(isOver, Math.floor(low), Math.ceil(high), { whole: true });
  return { value: next - 1, error: 0, next };
}

function smoothLimit(rough: Excess, exact: Excess, low: number, high: number, tolerance: number): FoundLimit {
  const width = (COST_SHARE * tolerance * (low || high)) / 2;
  const finite = ({ value }: ValueWithError): number => Math.min(value, Number.MAX_VALUE / 4);
  const root = rootBetween(
    (limit) => finite(exact(limit)),
    [low, finite(rough(low))],
    [high, finite(rough(high))],
    width,
  );
  /** The nearest limit on one side whose cost is surely on that side of the budget. */
  const surely = (side: number): number => {
    for (let gap = (tolerance * root) / 2 || width; ; gap *= 4) {
      const limit = Math.min(Math.max(root + side * gap, low / 2), 2 * high);
      if (side * exact(limit).value >= exact(limit).error || limit === low / 2 || limit === 2 * high)
        return limit;
    }
  };
  const [below, next] = [surely(-1), surely(1)];
  // The cost may step at the root, which is then over the budget by far more than its slope explains.
  const value = exact(root).value > 0.9 * exact(next).value ? below : root;
  return { value, error: Math.max(value - below, next - value), next };
}

function remembered(excess: Excess): Excess {
  const known = new Map<number, ValueWithError>();
  return (limit) => {
    if (!known.has(limit)) known.set(limit, excess(limit));
    return known.get(limit) as ValueWithError;
  };
}

function outOfReach(budget: number, cause: string): MarkovRenewalError {
  return new MarkovRenewalError('UNDEFINED_QUANTITY', `No limit meets the budget of ${budget}: ${cause}.`);
}
