// The mean and the variance of a warranty's cost, by whichever way its repair, its rate of use and its terms need.
import { type Notice, noticesOf } from '../../base/notice.js';
import { untilLeaving } from '../../chain/model/assumptions.js';
import type { ChainParts } from '../../chain/model/parts.js';
import { parseStart } from '../../chain/model/start.js';
import { keepsRate } from '../../chain/model/unit-rate.js';
import { type Answer, type Estimate, type Question, type Region, totalRewards } from '../../lattice/index.js';
import type { ClaimCost } from '../costs.js';
import { otherReading } from '../per-unit/index.js';
import { swappedClocks } from '../swapped.js';
import { minimalCosts } from './minimal.js';
import type { Pricing } from './options.js';
import { costsPerUnit } from './per-unit.js';
import { swappedInRegion } from './regions.js';
import { endlessRates, renewingCosts } from './renewing.js';
import { firstOnly } from './repair.js';
import { solveCosts } from './shortcuts.js';

/** Of a surface, about so many points are priced under the other reading of the usage rate. */
const MOST_COMPARED = 16;

export function price(pricing: Pricing, regions: readonly Region[]): Answer {
  const { whole, elapsed, costOf, terms, contract } = pricing;
  if (pricing.repair === 'minimal') return minimalCosts(whole, elapsed, costOf(0, 0), terms, regions);
  const { parts, question } = questionOf(pricing);
  // On one clock, the shortcuts have nothing to gain.
  const plain = keepsRate(parts) ? totalRewards : solveCosts;
  const solve: typeof plain = contract.renewing ? (own, covers) => renewingCosts(own, covers, plain) : plain;
  return keepsRate(parts) ? costsPerUnit(parts, question, regions, solve) : solve(question, regions);
}

/** For any repair but minimal: the chain from its start, and the lattice's question. */
export function questionOf(
  { whole, given, repair, costOf, terms }: Pricing,
  kindOf?: (cost: ClaimCost) => number,
): { parts: ChainParts; question: Question } {
  const { parts, original } = parseStart(repair === 'none' ? untilLeaving(whole, [false]) : whole, given);
  const jumps = parts.transitions.map((jump) => {
    const cost = costOf(original[jump.from], jump.to);
    return { ...jump, reward: cost.mean, rewardVariance: cost.variance, kind: kindOf?.(cost) };
  });
  const question = { parts, jumps, noun: 'cost', ...terms };
  return { parts, question: repair === 'none' ? firstOnly(question) : question };
}

/** The warnings of clocks in the wrong order, in any option that has a limit for each. `limits` stands for that option. */
export function swappedTerms({ whole, given, contract }: Pricing, limits: readonly number[]): Notice[] {
  return [
    ...swappedClocks(whole, 'limits', given.limits, limits),
    ...swappedInRegion(whole, given.region),
    ...swappedClocks(whole, 'excluding', given.excluding, contract.excluding ?? []),
  ];
}

/** What goes with these estimates of the mean and perhaps the variance. */
export function warningsOf(
  pricing: Pricing,
  regions: readonly Region[],
  estimates: readonly Estimate[],
): Notice[] {
  const { whole, repair, terms } = pricing;
  if (repair !== 'replace') return noticesOf(whole.warnings);
  const every = Math.ceil(regions.length / MOST_COMPARED);
  const isCompared = (_: unknown, r: number): boolean => (regions.length - 1 - r) % every === 0;
  const same = { ...terms, variance: estimates.length > 1 };
  const doubts = otherReading(
    { ...whole, repair },
    estimates.map(({ values, errors }) => ({
      values: values.filter(isCompared),
      errors: errors.filter(isCompared),
    })),
    ['the cost', 'the variance'],
    (perUnit, precision) =>
      price({ ...pricing, whole: perUnit, terms: { ...same, ...precision } }, regions.filter(isCompared))
        .estimates,
  );
  const mayNotEnd = pricing.contract.renewing && keepsRate(whole) && !terms.rates.some(Boolean);
  return [...noticesOf(whole.warnings), ...doubts, ...(mayNotEnd ? endlessRates(whole, regions) : [])];
}
