// The best limits at which to replace a unit before it fails.
import { checkChoice, checkNumber, checkRecord } from '../../base/checks.js';
import { asWarnings, type Notice, noticesOf } from '../../base/notice.js';
import { chainParts, type ChainSource } from '../../chain/chain.js';
import type { StartOptions } from '../../chain/model/start.js';
import { exp, log } from '../../math/elementary.js';
import { type Probe, rootBetween } from '../../math/roots.js';
import { parseRepair } from '../warranty/repair.js';
import { type Policy, policyOf, type Prices } from './cycle.js';

export interface ReplacementOptions extends Pick<StartOptions, 'covariates'> {
  /** The cost of a replacement at a limit. */
  readonly planned: number;
  /** The whole cost of a failure, its replacement or repair included. */
  readonly failure: number;
  /** By default the model's. Under `'minimal'` a failure is patched, and only a limit renews the unit. */
  readonly repair?: 'replace' | 'minimal';
}

/** Costs are for the long run, per unit of the first clock. */
export interface BestReplacement {
  /** For each clock, the reading at which to replace; `Infinity` where no limit pays. */
  readonly limits: number[];
  /** The cost with those limits. */
  readonly value: number;
  /** How far `value` may be from the least cost. */
  readonly error: number;
  /** The cost with no limits. */
  readonly runToFailure: number;
  readonly warnings: string[];
}

/** A limit must save this share of the cost. */
const LEAST_SAVING = 1e-9;
const MOST_ROUNDS = 60;
/** The search ends once no limit moves by this share. */
const SETTLED = 1e-6;
/** Half the step, in the logarithm of a limit, of the difference that stands for the slope. */
const NUDGE = 1e-4;
/** Worth a warning: the share of the cost by which the reading of the usage rate matters, or that the limits save. */
const NOTABLE = { reading: 0.05, saving: 0.01 };

/** The age, or age and usage, at which preventive replacement costs least, beside the cost of running to failure. */
export function bestReplacement(chain: ChainSource, options: ReplacementOptions): BestReplacement {
  const given = checkRecord(options, 'options', ['planned', 'failure', 'repair', 'covariates']);
  const parts = chainParts(chain, given.covariates);
  const [planned, failure] = ['planned', 'failure'].map((key) =>
    checkNumber(given[key], key, 'a cost above 0', (cost) => cost > 0),
  );
  if (given.repair !== undefined) checkChoice(given.repair, 'repair', ['replace', 'minimal']);
  const isMinimal = parseRepair(parts, given.repair) === 'minimal';
  const prices = { planned, failure, isMinimal };
  const policy = policyOf(parts, prices);
  const isPerUnit = parts.usageRate === 'per-unit';
  const known = new Map<string, number>();
  const costAt = (limits: readonly number[]): number => {
    const cost = known.get(limits.join()) ?? policy.costAt(limits, isPerUnit).value;
    known.set(limits.join(), cost);
    return cost;
  };

  const none = parts.axes.map(() => Infinity);
  const runToFailure = costAt(none);
  const { limits, doubt } = runToFailure > 0 ? bestLimits(policy, costAt) : { limits: none, doubt: 0 };
  const { value, error } = policy.costAt(limits, isPerUnit);
  const warnings: (Notice | string)[] = noticesOf(parts.warnings);
  const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;
  if (!limits.some(Number.isFinite)) {
    warnings.push(`No limit pays, as ${causeOfNone(runToFailure, prices)}: run the unit to failure.`);
  } else if (1 - value / runToFailure < NOTABLE.saving) {
    warnings.push(
      `The best limits save only ${percent(1 - value / runToFailure)} of the cost of running to failure.`,
    );
  }
  const gap = limits.length > 1 && !parts.usageRate ? policy.costAt(limits, true).value / value - 1 : 0;
  if (Math.abs(gap) > NOTABLE.reading) {
    warnings.push({
      code: 'usage-rate-unstated',
      text: `The model has no usageRate, so each life draws a new rate of use. If a unit keeps its rate, the cost would be ${percent(Math.abs(gap))} ${gap > 0 ? 'higher' : 'lower'};`,
      advice: 'give the model usageRate "per-unit" for that, or "per-life" to keep this reading.',
    });
  }
  return { limits, value, error: error + doubt, runToFailure, warnings: asWarnings(warnings) };
}

function causeOfNone(runToFailure: number, { planned, failure, isMinimal }: Prices): string {
  if (runToFailure === 0)
    return 'the hazard falls to 0 in the end, so that failures cost nothing in the long run';
  if (planned >= failure && !isMinimal) return 'a planned replacement costs no less than a failure';
  return 'the hazard does not rise enough with age';
}

/** Moves one limit at a time to its best, from the best single one. `doubt` is what may still be saved. */
function bestLimits(
  { trials, isSmooth }: Policy,
  costAt: (limits: readonly number[]) => number,
): { limits: number[]; doubt: number } {
  const improved = (limits: readonly number[], u: number, tried: readonly number[]): number[] => {
    const withLimit = (limit: number): number[] => limits.map((own, v) => (v === u ? limit : own));
    return withLimit(leastAmong((limit) => costAt(withLimit(limit)), tried, isSmooth));
  };
  const none = trials.map(() => Infinity);
  const singles = trials.map((tried, u) => improved(none, u, tried));
  let limits = singles.reduce((best, other) =>
    costAt(other) < costAt(best) * (1 - LEAST_SAVING) ? other : best,
  );
  let saved = 0;
  for (let round = 0, isSettled = trials.length === 1; !isSettled && round < MOST_ROUNDS; round++) {
    const before = limits;
    trials.forEach((all, u) => {
      const near = [1 / 2, 0.9, 1, 1.1, 2].map((factor) => factor * limits[u]);
      limits = improved(limits, u, limits[u] < Infinity ? near : all);
    });
    isSettled = limits.every((limit, u) => limit === before[u] || Math.abs(limit / before[u] - 1) <= SETTLED);
    saved = Math.abs(costAt(before) - costAt(limits)) || 0;
  }
  return { limits, doubt: MOST_ROUNDS * saved + LEAST_SAVING * costAt(limits) };
}

/** The best of the ascending limits `tried`, or of those between its neighbours, unless no limit at all does as well. */
function leastAmong(costAt: (limit: number) => number, tried: readonly number[], isSmooth: boolean): number {
  const costs = tried.map(costAt);
  const n = costs.reduce((best, cost, k) => (cost < costs[best] ? k : best), 0);
  let [limit, cost] = [tried[n], costs[n]];
  if (isSmooth) {
    const slope = (x: number): number => Math.min(costAt(exp(x + NUDGE)) - costAt(exp(x - NUDGE)), cost);
    const probe = (at: number): Probe => [log(at), slope(log(at))];
    const here = probe(limit);
    const beside = probe(here[1] < 0 ? (tried[n + 1] ?? 2 * limit) : (tried[n - 1] ?? limit / 1e3));
    const root = here[1] < 0 === beside[1] < 0 ? limit : exp(rootBetween(slope, here, beside, SETTLED / 10));
    if (costAt(root) < cost) [limit, cost] = [root, costAt(root)];
  }
  return cost < costAt(Infinity) * (1 - LEAST_SAVING) ? limit : Infinity;
}
