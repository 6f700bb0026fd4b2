// The distribution of a fleet's total by chance, in the way of `warrantyDistribution`: from the chances of each unit's
// claims, by convolution.
import type { Settings } from '../../algebra/options.js';
import { MarkovRenewalError } from '../../base/errors.js';
import { sum } from '../../math/lists.js';
import type { ClaimCosts } from '../../reliability/costs.js';
import {
  type ClaimKinds,
  commonAmount,
  costMasses,
  type Masses,
  sizeMasses,
  sumOf,
  unitCost,
} from '../../reliability/distribution/index.js';
import { dearestOf } from '../../reliability/distribution/sizes.js';
import { LaterTables } from './later.js';
import { chanceLedger, type Row } from './ledger.js';
import type { FleetModel } from './model.js';
import { followEach } from './totals.js';
import type { CoverTerms, Unit } from './unit.js';

/** `masses` are at multiples of `step`. The variance is that before any rounding to those. */
export interface TotalByChance {
  readonly masses: Masses;
  readonly step: number;
  readonly variance: number;
}

/** The chances of the claims of each of some units, at each of the times in `terms`. */
export type UnitChances = readonly { readonly count: number; readonly rows: readonly Row[] }[];

/** One claim's cost has at most so many steps where it is fixed, and where it is random. */
const MOST_STEPS = { fixed: 20_000, random: 2000 };
/** Where the costs have no common amount, the cheapest has so many steps, if that allows. */
const FINENESS = 20;
/** The chance of the far tail of a random cost that is cut off. */
const TAIL = 1e-6;
/** The grid of a total is made coarser until its standard deviation is at most so many steps. */
const STEPS_TO_DEVIATION = 2000;
/** Units are pooled with their nearest into so many groups, or fewer where each takes more steps than `SHORT`. */
const [GROUPS, FEW_GROUPS, SHORT] = [64, 6, 30];

/** None if a unit's claims add up in too many ways. */
export function unitChances(
  model: FleetModel,
  units: readonly Unit[],
  terms: CoverTerms,
  kinds: ClaimKinds,
  costOf: ClaimCosts,
): UnitChances {
  const found: UnitChances[number][] = [];
  const tables = new LaterTables(chanceLedger(kinds, costOf), terms, 0);
  try {
    followEach(model, units, terms, tables, 2, ({ count }, rows) => found.push({ count, rows }));
  } catch (error) {
    if (error instanceof MarkovRenewalError && error.code === 'LIMIT_EXCEEDED') return [];
    throw error;
  }
  return found;
}

/** Gives the distribution at time `p`, with every count `times` as large. */
export function fleetByChance(
  units: UnitChances,
  kinds: ClaimKinds,
  settings: Settings,
): (p: number, times: number) => TotalByChance {
  const { costs, counted } = kinds;
  const dearest = Math.max(...costs.map((cost) => dearestOf(cost, TAIL)));
  const amount = commonAmount(costs);
  const step =
    amount !== undefined && dearest / amount <= MOST_STEPS.fixed
      ? amount
      : Math.max(Math.min(...costs.map(({ mean }) => mean)) / FINENESS, dearest / MOST_STEPS.random);
  const sizes = counted.map((cost) => cost.law && sizeMasses(cost, step, TAIL));
  return (p, times) => {
    const own = units.map(({ count, rows }) => ({ count: times * count, row: rows[p] }));
    const groups = pooled(own, dearest / step > SHORT ? FEW_GROUPS : GROUPS).map(({ count, row }) => {
      const chances = row.map((chance) => ({ values: Float64Array.of(chance), errors: NO_ERROR }));
      const { outcomes, variance } = unitCost(kinds, chances, 0);
      return { count, variance, masses: costMasses(outcomes, counted, sizes, step, settings) };
    });
    const variance = sum(groups.map((group) => group.count * group.variance));
    const halvings = Math.max(Math.ceil(Math.log2(Math.sqrt(variance) / step / STEPS_TO_DEVIATION)), 0);
    return { masses: sumOf(groups, settings, halvings), step: step * 2 ** halvings, variance };
  };
}

const NO_ERROR = /* @__PURE__ */ new Float64Array(1);

/** At most so many groups of whole numbers of units, each with the average chances of some that claim about as often. */
function pooled(units: readonly { count: number; row: Row }[], most: number): { count: number; row: Row }[] {
  const ordered = units
    .map((unit) => ({ ...unit, claims: sum(unit.row) }))
    .sort((a, b) => b.claims - a.claims);
  const stride = Math.ceil(units.length / most);
  const groups: { count: number; row: Row }[] = [];
  let [row, count]: [Row, number] = [[], 0];
  const take = (chances: Row, share: number): void => {
    chances.forEach((chance, k) => (row[k] = (row[k] ?? 0) + share * chance));
    count += share;
  };
  ordered.forEach((unit, n) => {
    const isLast = n + 1 === ordered.length;
    const whole = isLast ? Math.ceil(count + unit.count - 1e-9) : Math.floor(count + unit.count + 1e-9);
    if (whole === 0 || (!isLast && (n + 1) % stride > 0) || whole < count) return take(unit.row, unit.count);
    // What a whole number leaves over of this unit begins the next group.
    const share = Math.min(unit.count, whole - count);
    take(unit.row, share);
    groups.push({ count: whole, row: row.map((chance) => chance / whole) });
    [row, count] = [[], 0];
    take(unit.row, unit.count - share);
  });
  return groups;
}
