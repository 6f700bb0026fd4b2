// The distribution of one unit's cost, by whichever way its repair, its rate of use and its terms need.
import { keepsRate } from '../../chain/model/unit-rate.js';
import {
  allowedForClaims,
  claimChances,
  type Estimate,
  isPlain,
  type Question,
  type Region,
  totalRewards,
} from '../../lattice/index.js';
import { type ClaimKinds, claimKinds, type UnitCost, unitCost } from '../distribution/index.js';
import { minimalChances, minimalCosts } from './minimal.js';
import type { Pricing } from './options.js';
import { overUnits } from './per-unit.js';
import { questionOf } from './price.js';
import { renewingChances } from './renewing.js';
import { shortened, solveCosts } from './shortcuts.js';

export function costOfUnit(pricing: Pricing, region: Region): { kinds: ClaimKinds; unit: UnitCost } {
  if (pricing.repair === 'minimal') return underMinimalRepair(pricing, region);
  const kinds = claimKinds(pricing.whole.transitions.map(({ from, to }) => pricing.costOf(from, to)));
  const { parts, question } = questionOf(pricing, kinds.kindOf);
  const { claims } = kinds;
  const isPerUnit = keepsRate(parts);
  const solve = (own: Question, regions: readonly Region[]): Estimate[] => {
    if (pricing.contract.renewing)
      return renewingChances(own, regions, claims, isPerUnit ? totalRewards : solveCosts);
    if (isPerUnit) return claimChances(own, regions, claims).estimates;
    return claimChances(...shortened(own, regions, regions.every(isPlain)), claims).estimates;
  };
  const rewards = kinds.costs.map(({ mean }) => mean);
  const chances = isPerUnit
    ? overUnits(parts, question, [region], solve, (found) =>
        allowedForClaims(found, claims, rewards, question.tolerance),
      )
    : solve(question, [region]);
  return { kinds, unit: unitCost(kinds, chances, 0) };
}

/** The count may have so long a tail that it is cut short, which the moments found directly do not suffer from. */
function underMinimalRepair(
  { whole, elapsed, costOf, terms }: Pricing,
  region: Region,
): ReturnType<typeof costOfUnit> {
  const cost = costOf(0, 0);
  const kinds = claimKinds([cost]);
  const [mean, variance] = minimalCosts(whole, elapsed, cost, { ...terms, variance: true }, [
    region,
  ]).estimates;
  const chances = cost.mean > 0 ? minimalChances(whole, elapsed, region, terms.tolerance, kinds.claims) : [];
  const unit = unitCost(kinds, chances, 0);
  const error = Math.max(unit.error, mean.errors[0]);
  return {
    kinds,
    unit: {
      ...unit,
      mean: mean.values[0],
      error,
      variance: variance.values[0],
      varianceError: variance.errors[0],
    },
  };
}
