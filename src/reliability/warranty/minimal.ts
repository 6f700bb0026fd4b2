// Minimal repair leaves a unit as old as it was, so along its path through time failures are a Poisson process whose
// mean is the cumulative hazard. Under a usage family the path is a line, and what is not known of its rate is averaged.
import { MarkovRenewalError, show } from '../../base/errors.js';
import { refusal } from '../../base/notice.js';
import { livesOf } from '../../chain/model/assumptions.js';
import type { ChainParts, Jump } from '../../chain/model/parts.js';
import { hiddenRate } from '../../chain/model/unit-rate.js';
import {
  type Answer,
  atomsOf,
  type Claims,
  DISCOUNT_SPAN,
  type Estimate,
  estimateOf,
  expectedShare,
  type ValueWithError,
  isConverged,
  justAfter,
  type Question,
  reachAlong,
  type Region,
} from '../../lattice/index.js';
import { LAW_ERROR } from '../../lattice/tabulate.js';
import { incompleteGamma, logPoissonMass } from '../../math/gamma.js';
import { discountedRise } from '../../math/integral.js';
import { dot } from '../../math/lists.js';
import { sumOver } from '../../math/sums.js';
import { mixtureLaw } from '../../sojourn/families/mixture.js';
import { type LogSurvival, logSurvivalOf } from '../../sojourn/hazard.js';
import { cannotOutlast, noSuchRate, revealedRate } from '../../sojourn/in-service.js';
import type { Law } from '../../sojourn/law.js';
import {
  averageOverRates,
  lifeAtRate,
  sinceShift,
  slopesAt,
  stretchAt,
  type UsagePart,
  usagesOf,
} from '../../sojourn/usage.js';
import type { ClaimCost } from '../costs.js';
import { cornerRates } from '../per-unit/index.js';

interface FailureTerms extends Pick<Question, 'rates' | 'variance' | 'tolerance'> {
  /** Where each failure has a random weight with the mean 1, its variance. */
  readonly scatter?: number;
}

/** The mean of the discounted number of failures within a region and, if it was asked for, its variance. */
export type Failures = (region: Region, terms: FailureTerms) => ValueWithError[];

/** ∫ exp(−rate × t) dΛ(t) up to `end`, for the cumulative hazard Λ along a path. */
type Hazard = (end: number, rate: number, tolerance: number) => ValueWithError;

/** The paths that a unit may take. */
interface Paths {
  /** The failures along its path, where that is known. */
  readonly only?: Failures;
  /** The expectation of figures that are not negative, and are smooth in the path but at the corners of `region`. */
  average(region: Region, figuresOf: (along: Failures) => number[], tolerance: number): ValueWithError[];
}

/** The integrals are cheap, so they aim this far below the tolerance. */
const MARGIN = 1e-3;
/** A count is followed this far past four times its mean at most, or until the rest is this share of the tolerance. */
const TAIL = { longest: 2048, share: 1e-4 };
/** The most single times at which a discounted life may end, without and with a density between them. */
const MAX_ATOMS = { alone: 2 ** 22, mixed: 2 ** 14 };

export function minimalCosts(
  parts: ChainParts,
  elapsed: readonly number[] | undefined,
  cost: ClaimCost,
  terms: FailureTerms,
  regions: readonly Region[],
): Answer {
  const failures = minimalFailures(parts, elapsed);
  const found = regions.map((region, r) => {
    parts.settings.onProgress?.(r / regions.length);
    const scatter = cost.variance > 0 ? cost.variance / cost.mean ** 2 : 0;
    return failures(region, { ...terms, scatter }).map((figure, n) => times(cost.mean ** (n + 1), figure));
  });
  found.flat().forEach(({ value }) => checkRange(value));
  const estimates = found[0].map((_, n) => estimateOf(found.map((figures) => figures[n])));
  parts.settings.onProgress?.(1);
  return { estimates, converged: isConverged(estimates, terms.tolerance) };
}

/** For a model that `parseRepair` has accepted. Regions and discounts run from `elapsed`. */
export function minimalFailures(parts: ChainParts, elapsed: readonly number[] | undefined): Failures {
  const { only, average } = pathsOf(parts, elapsed);
  const averaged: Failures = (region, terms) => {
    const tolerance = MARGIN * terms.tolerance;
    const slack = LAW_ERROR + (terms.rates.some(Boolean) || region[0].tapers ? tolerance : 0);
    /** The average of `f` of the figures on each path, and of what their errors can do to it. */
    const of = (variance: boolean, f: (figures: ValueWithError[]) => number): ValueWithError => {
      const [{ value, error }] = average(
        region,
        (along) => [f(along(region, { ...terms, variance }))],
        tolerance,
      );
      return { value, error: error + (variance ? 2 : 1) * slack * value };
    };
    const mean = of(false, ([given]) => given.value);
    if (!terms.variance) return [mean];
    // The variance on a given path, plus that of the mean between paths.
    const spread = of(true, ([given, within]) => within.value + (given.value - mean.value) ** 2);
    const moved = 2 * slack * mean.value * Math.sqrt(spread.value) + mean.error ** 2;
    return [mean, { value: spread.value, error: spread.error + moved }];
  };
  return (region, terms) => (only ?? averaged)(region, terms).map(checkFinite);
}

/** As `claimChances`, for one kind of claim: the chances of a first failure within the region, of a second, and so on. */
export function minimalChances(
  parts: ChainParts,
  elapsed: readonly number[] | undefined,
  region: Region,
  tolerance: number,
  claims: Claims,
): Estimate[] {
  const { average } = pathsOf(parts, elapsed);
  const terms = { rates: parts.axes.map(() => 0), variance: false, tolerance };
  const over = (f: (mean: number) => number[]): ValueWithError[] =>
    average(region, (along) => f(along(region, terms)[0].value), MARGIN * tolerance);
  const [whole] = minimalFailures(parts, elapsed)(region, terms);
  /** A bound on the expected number of failures after the first `count`. */
  const after = (count: number): number => over((mean) => [mean * incompleteGamma(count, mean)])[0].value;
  let count = Math.ceil(whole.value + 7 * Math.sqrt(whole.value) + 8);
  claims.checkRoom(count);
  while (count < TAIL.longest + 4 * whole.value && after(count) > TAIL.share * tolerance * whole.value)
    count *= 2;

  // With a floor under every chance, the tiny ones are not refined for their own sake.
  const floor = whole.value / count;
  const [level, ...chances] = over((mean) => {
    const tails = new Array<number>(count + 1).fill(floor);
    for (let n = count, tail = incompleteGamma(count + 1, mean); n > 0; n--)
      tails[n] += tail += Math.exp(logPoissonMass(n, mean));
    return tails;
  });
  return chances.map(({ value, error }, n) => {
    claims.placeOf([n], 0);
    const missed = (n === 0 ? whole.error : 0) + (n + 1 === count ? after(count) : 0);
    return estimateOf([{ value: value - level.value, error: error + level.error + missed + 1e-15 * value }]);
  });
}

function pathsOf(parts: ChainParts, elapsed: readonly number[] | undefined): Paths {
  const joint = parts.transitions[0]?.joint;
  if (joint) return onOneOfTwoClocks(parts, joint, elapsed);
  const lives = livesOf(parts);
  if (lives.length === 0) return onePath(alongLine([0], [0], () => ({ value: 0, error: 0 })));
  const usages = usagesOf(lives);
  if (usages) return underUsage(usages, elapsed ?? [0, 0], parts.states[0]);
  return onePath(onOneClock(mixtureLaw(lives), elapsed?.[0], parts.states[0]));
}

function onePath(only: Failures): Paths {
  return { only, average: (_, figuresOf) => figuresOf(only).map((value) => ({ value, error: 0 })) };
}

/** The hazard of a marginal is not the average of the units' own, so they are followed on both clocks. */
function onOneOfTwoClocks(
  parts: ChainParts,
  { law, axes: [axis] }: NonNullable<Jump['joint']>,
  elapsed: readonly number[] | undefined,
): Paths {
  if (elapsed?.some(Boolean)) throw hiddenRate();
  const { average } = pathsOf(
    { ...parts, transitions: [{ from: 0, to: 0, probability: 1, law }] },
    undefined,
  );
  const onBoth = ([value]: readonly number[], other: number): number[] =>
    axis === 0 ? [value, other] : [other, value];
  const widened = (region: Region): Region =>
    region.map((piece) => ({ ...piece, limits: onBoth(piece.limits, Infinity) }));
  const onOne =
    (along: Failures): Failures =>
    (region, terms) =>
      along(widened(region), { ...terms, rates: onBoth(terms.rates, 0) });
  return {
    average: (region, figuresOf, tolerance) =>
      average(widened(region), (along) => figuresOf(onOne(along)), tolerance),
  };
}

/** `knotsUpTo` gives the times along the line at which the hazard steps or bends. */
function alongLine(
  origin: readonly number[],
  slopes: readonly number[],
  hazard: Hazard,
  knotsUpTo: (end: number) => number[] = () => [],
): Failures {
  return (region, { rates, variance, tolerance, scatter = 0 }) => {
    const end = reachAlong(region, origin, slopes);
    const aim = {
      tolerance: MARGIN * tolerance,
      knots: region[0].tapers ? knotsUpTo(end).map((time) => time / end) : [],
    };
    // The variance of a Poisson sum is the mean of the sum of the squares.
    return (variance ? [1, 2] : [1]).map((power) => {
      const rate = power * dot(rates, slopes);
      // From the origin, a taper and a discount make one integral rather than two.
      const decay = region[0].tapers && !origin.some(Boolean) && end < Infinity ? rate * end : 0;
      const within = (plain: Region): ValueWithError => {
        const { value, error } = hazard(reachAlong(plain, origin, slopes), decay ? 0 : rate, aim.tolerance);
        return { value, error: error + LAW_ERROR * value };
      };
      const weight = Math.exp(-power * dot(rates, origin)) * (power === 1 ? 1 : 1 + scatter);
      return times(weight, expectedShare(region, power, within, { ...aim, decay }));
    });
  };
}

function onOneClock(life: Law, since: number | undefined, state: string): Failures {
  const { only, points, lattices } = atomsOf(life, 0);
  const plain = logSurvivalOf([{ weight: 1, law: life }]);
  const logSurvival: LogSurvival = points.length + lattices.length > 0 ? (x) => plain(justAfter(x)) : plain;
  const start = since ?? 0;
  const before = since === undefined ? 0 : logSurvival(since);
  if (before === -Infinity) throw cannotOutlast([start], state);
  const rise = (t: number): number => before - logSurvival(start + t);

  /** The times from now, up to `end`, that have a probability of their own. */
  const atomsUpTo = (end: number): number[] => {
    const times = points.map((time) => time - start);
    for (const { offset, span } of lattices) {
      const first = offset - start + span * Math.max(Math.floor((start - offset) / span), 0);
      const [count, most] = [Math.floor((end - first) / span) + 2, only ? MAX_ATOMS.alone : MAX_ATOMS.mixed];
      if (count > most) throw tooManyAtoms(count, most);
      for (let k = 0; k < count; k++) times.push(first + k * span);
    }
    return times.filter((time) => time >= 0 && time <= justAfter(start + end) - start).sort((a, b) => a - b);
  };

  const knotsAmong = (atoms: readonly number[]): number[] => [
    ...atoms,
    ...life.knots(0).map((time) => time - start),
  ];

  const hazard = withRounding(before, (end, rate, tolerance) => {
    if (rate === 0) return { value: rise(end), error: 0 };
    const reach = DISCOUNT_SPAN / rate;
    const atoms = atomsUpTo(Math.min(end, reach));
    if (!only) return discountedRise(rise, { rate, end, knots: knotsAmong(atoms), tolerance });
    const levels = atoms.map(rise);
    const step = (k: number): number => Math.exp(-rate * atoms[k]) * (levels[k] - (levels[k - 1] ?? 0));
    const dropped = end > reach ? Math.exp(-rate * reach) * rise(Math.min(end, 2 * reach)) : 0;
    return { value: sumOver(atoms.length, step), error: dropped };
  });
  return alongLine([0], [1], hazard, (end) => (end < Infinity ? knotsAmong(atomsUpTo(end)) : []));
}

/** A hazard from an age on is a difference of two cumulative ones, of which `before` is minus the first. */
function withRounding(before: number, hazard: Hazard): Hazard {
  return (end, rate, tolerance) => {
    const { value, error } = hazard(end, rate, tolerance);
    return { value, error: error + (end > 0 ? 1e-14 * Math.abs(before) : 0) };
  };
}

function underUsage(usages: readonly UsagePart[], elapsed: readonly number[], state: string): Paths {
  const [{ usage }] = usages;
  const atRate = (rate: number, origin: readonly number[], since: number): Failures => {
    const { logSurvival } = lifeAtRate(usages, rate);
    const before = logSurvival(since);
    if (before === -Infinity) throw cannotOutlast(elapsed, state);
    const knots = usages.map((part) => part.usage.age.shift * stretchAt(part.usage, rate) - since);
    const rise = (t: number): number => before - logSurvival(since + t);
    const hazard: Hazard = (end, discount, tolerance) =>
      discountedRise(rise, { rate: discount, end, knots, tolerance });
    return alongLine(origin, slopesAt(usage, rate), withRounding(before, hazard), () => knots);
  };

  const revealed = revealedRate(usage, elapsed);
  if (revealed !== undefined) {
    if (!(revealed >= 0 && lifeAtRate(usages, revealed).logDensity > -Infinity))
      throw noSuchRate(elapsed, state);
    return onePath(atRate(revealed, [0, 0], sinceShift(usage, elapsed)[0]));
  }
  const origin = usage.shift.map((by, u) => by - elapsed[u]);
  return {
    average(region, figuresOf, tolerance) {
      const kinks = cornerRates(region, usage.ageAxis, origin);
      const { values, errors } = averageOverRates(usages, (rate) => figuresOf(atRate(rate, origin, 0)), {
        kinks,
        tolerance,
      });
      return values.map((value, n) => ({ value, error: errors[n] }));
    },
  };
}

function times(factor: number, { value, error }: ValueWithError): ValueWithError {
  return { value: factor * value, error: Math.abs(factor) * error };
}

function checkFinite(figure: ValueWithError, n: number): ValueWithError {
  if (Number.isFinite(figure.value + figure.error)) return figure;
  throw refusal('UNDEFINED_QUANTITY', {
    code: 'endless-cost',
    text: `Under minimal repair the ${n === 0 ? 'mean' : 'variance'} of the number of failures is infinite or too large to find; the limits must end while a life can still outlast them, at every usage rate.`,
  });
}

function checkRange(value: number): void {
  if (Number.isFinite(value)) return;
  throw new MarkovRenewalError(
    'OVERFLOW',
    'The total of the costs, or its variance, is too large for a double.',
  );
}

function tooManyAtoms(count: number, most: number): MarkovRenewalError {
  return new MarkovRenewalError(
    'LIMIT_EXCEEDED',
    `A discounted or pro-rata cost under minimal repair has ${show(count)} values of a discrete life to follow, but the limit is ${most}.`,
  );
}
