// The long-run cost of renewing a unit at some limits: the mean cost of a cycle over its mean length.
import { MarkovRenewalError, show } from '../../base/errors.js';
import { type ChainParts, outgoing } from '../../chain/model/parts.js';
import { meanOn } from '../../chain/moments/moments.js';
import type { ValueWithError } from '../../lattice/index.js';
import { exp, expm1 } from '../../math/elementary.js';
import { sum } from '../../math/lists.js';
import { mixtureLaw } from '../../sojourn/families/mixture.js';
import type { LogSurvival } from '../../sojourn/hazard.js';
import type { Part } from '../../sojourn/law.js';
import { shiftedLaw } from '../../sojourn/shift.js';
import { univariateLaw } from '../../sojourn/univariate.js';
import {
  averageOverRates,
  lifeAtRate,
  logDensityOfRate,
  posterior,
  slopesAt,
  stretchAt,
  type UsagePart,
  usagesOf,
} from '../../sojourn/usage.js';
import { finalHazard, type LifeTable, lifeOf } from './life.js';

export interface Prices {
  readonly planned: number;
  readonly failure: number;
  /** Whether a failure is patched, and only a limit renews the unit. */
  readonly isMinimal: boolean;
}

export interface Policy {
  /** Per unit of the first clock. `isPerUnit` says whether a unit keeps its rate of use from one cycle to the next. */
  costAt(limits: readonly number[], isPerUnit: boolean): ValueWithError;
  /** For each clock, the limits that are worth trying, ascending. */
  readonly trials: readonly (readonly number[])[];
  /** Whether the cost is smooth between those. If not, the best is one of them. */
  readonly isSmooth: boolean;
}

const TOLERANCE = 1e-10;
/** Lives at a rate of 0 may never end. One this many times as long is as good. */
const LONGEST_STRETCH = 1e100;

export function policyOf(parts: ChainParts, prices: Prices): Policy {
  const lives = livesFromNew(parts);
  if (parts.axes.length === 1 && parts.usageRate !== 'per-unit')
    return byAge(lifeOf(mixtureLaw(lives)), parts.continuous[0], prices);
  const usages = usagesOf(lives);
  const isSteady = ({ usage }: UsagePart): boolean =>
    usage.ageAxis === usages?.[0].usage.ageAxis && !usage.shift.some(Boolean);
  if (usages?.every(isSteady)) return byUsage(usages, meanOn(mixtureLaw(lives), 0), prices);
  throw new MarkovRenewalError(
    'UNDEFINED_QUANTITY',
    'A replacement on several clocks needs a life of the family "usage-rate" or "accelerated-usage", on both its clocks and with any shift on its age, as no other says when a unit reaches a limit.',
  );
}

/** The ways in which a new unit can fail. Each must lead nowhere, or at once back to the start. */
function livesFromNew(parts: ChainParts): Part[] {
  const start = parts.initial.indexOf(1);
  const leaving = outgoing(parts);
  const isFailure = (state: number): boolean =>
    state === start || leaving[state].every(({ to, law }) => to === start && law.isInstant());
  const jumps = leaving[start] ?? [];
  if (jumps.length > 0 && jumps.every(({ to }) => isFailure(to))) {
    return jumps.map(({ probability, law }) => ({ weight: probability, law }));
  }
  throw new MarkovRenewalError(
    'UNSUPPORTED',
    `The model has the states ${show(parts.states)}, but a replacement needs one life: a start in one state, whose every transition is a failure that is final or at once renews the unit. For others, write the policy as a race and use costRate.`,
  );
}

/** The mean cost of a cycle that ends at this age at the latest. */
function cycleCost(logSurvival: LogSurvival, age: number, { planned, failure, isMinimal }: Prices): number {
  const lasting = age < Infinity ? logSurvival(age) : -Infinity;
  return isMinimal ? planned - failure * lasting : planned * exp(lasting) - failure * expm1(lasting);
}

function byAge(life: LifeTable, isContinuous: boolean, prices: Prices): Policy {
  const { logSurvival, ages, atoms } = life;
  const typical = ages[ages.length >> 1] || 1;
  // A failure at the limit itself is a failure, so a limit does best just before an age at which many happen.
  const justBefore = atoms.map((age) => (isContinuous ? age * (1 - 1e-9) : age - 1));
  const trials = [...ages, ...justBefore, ...(isContinuous && prices.isMinimal ? farLimits(typical) : [])];
  return {
    costAt([age]) {
      const value =
        prices.isMinimal && age === Infinity
          ? prices.failure * finalHazard(logSurvival, typical)
          : cycleCost(logSurvival, age, prices) / (prices.isMinimal ? age : life.meanUpTo(age));
      return { value, error: life.error * value };
    },
    trials: [ascending(trials)],
    isSmooth: isContinuous,
  };
}

/** `meanLife` is on the first clock. It may be infinite, which no quadrature would tell. */
function byUsage(usages: readonly UsagePart[], meanLife: number, prices: Prices): Policy {
  const lives = usages.map(({ usage: { age } }) =>
    lifeOf(shiftedLaw(univariateLaw(age.family), [age.shift])),
  );
  const [{ usage: first }] = usages;
  const stretchOf = ({ usage }: UsagePart, rate: number): number =>
    Math.min(stretchAt(usage, rate), LONGEST_STRETCH);
  const typical = lives[0].ages[lives[0].ages.length >> 1] || 1;
  const weights = usages.map(({ weight }) => weight);

  /** The mean cost and the mean length of the cycle of a unit with this rate. */
  const cycleAt = (rate: number, limits: readonly number[]): number[] => {
    const slopes = slopesAt(first, Math.max(rate, Number.MIN_VALUE));
    const age = Math.min(...limits.map((limit, u) => limit / slopes[u]));
    const { logSurvival } = lifeAtRate(usages, rate);
    if (prices.isMinimal && age === Infinity)
      return [prices.failure * finalHazard(logSurvival, typical * stretchOf(usages[0], rate)), slopes[0]];
    const cost = cycleCost(logSurvival, age, prices);
    if (prices.isMinimal) return [cost, slopes[0] * age];
    const { logWeights } = posterior(
      weights,
      usages.map(({ usage }) => logDensityOfRate(usage.rate, rate)),
    );
    const means = usages.map((part, k) => {
      const stretch = stretchOf(part, rate);
      return exp(logWeights[k]) * stretch * lives[k].meanUpTo(age / stretch) || 0;
    });
    return [cost, slopes[0] * sum(means)];
  };

  const slack = TOLERANCE + Math.max(...lives.map(({ error }) => error));
  return {
    costAt(limits, isPerUnit) {
      if (!isPerUnit && !prices.isMinimal && !limits.some(Number.isFinite))
        return { value: prices.failure / meanLife, error: (slack * prices.failure) / meanLife };
      const kinks = [limits[1 - first.ageAxis] / limits[first.ageAxis]].filter(
        (rate) => rate > 0 && rate < Infinity,
      );
      const figures = (rate: number): number[] => {
        const [cost, length] = cycleAt(rate, limits);
        return isPerUnit ? [cost / length, 1] : [cost, length];
      };
      const { values, errors } = averageOverRates(usages, figures, { kinks, tolerance: TOLERANCE });
      const value = values[0] < Infinity ? values[0] / values[1] : Infinity;
      return { value, error: value * (slack + errors[0] / values[0] + errors[1] / values[1]) || 0 };
    },
    trials: [0, 1].map((u) =>
      ascending(
        usages.flatMap((part, k) => {
          const rate = part.usage.rate.shift + part.usage.rate.family.quantile(0.5);
          const scale = slopesAt(first, rate)[u] * stretchOf(part, rate);
          return [...lives[k].ages.filter((_, n) => n % 3 === 1), ...farLimits(typical)].map(
            (age) => scale * age,
          );
        }),
      ),
    ),
    isSmooth: true,
  };
}

/** Limits far from the lives themselves may be best where rates differ widely, or failures are only patched. */
function farLimits(typical: number): number[] {
  return Array.from({ length: 15 }, (_, n) => typical * 4 ** (n - 4));
}

function ascending(limits: readonly number[]): number[] {
  return [...new Set(limits)].filter((limit) => limit > 0).sort((a, b) => a - b);
}
