// Minimal repair leaves a unit as old as it was, so along its path through time failures are a Poisson process whose
// mean is the cumulative hazard. Under a usage family the path is a line, and what is not known of its rate is averaged.
import { MarkovRenewalError, show } from '../../base/errors.js';
import { livesOf } from '../../chain/model/assumptions.js';
import type { ChainParts, Jump } from '../../chain/model/parts.js';
import { hiddenRate } from '../../chain/model/unit-rate.js';
import {
  type Answer,
  atomsOf,
  DISCOUNT_SPAN,
  justAfter,
  type Question,
  reachAlong,
  rectangle,
  type Region,
} from '../../lattice/index.js';
import { LAW_ERROR } from '../../lattice/tabulate.js';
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

type Terms = Pick<Question, 'rates' | 'variance' | 'tolerance'>;

interface Figure {
  readonly value: number;
  readonly error: number;
}

/** The mean of the discounted number of failures within a region and, if it was asked for, its variance. */
export type Failures = (region: Region, terms: Terms) => Figure[];

/** ∫ exp(−rate × t) dΛ(t) up to `end`, for the cumulative hazard Λ along a path. */
type Hazard = (end: number, rate: number, tolerance: number) => Figure;

/** The integrals are cheap, so they aim this far below the tolerance. */
const MARGIN = 1e-3;
/** The most single times at which a discounted life may end, without and with a density between them. */
const MAX_ATOMS = { alone: 2 ** 22, mixed: 2 ** 14 };

export function minimalCosts(
  parts: ChainParts,
  elapsed: readonly number[] | undefined,
  cost: ClaimCost,
  terms: Terms,
  regions: readonly Region[],
): Answer {
  const failures = minimalFailures(parts, elapsed);
  const found = regions.map((region, r) => {
    parts.settings.onProgress?.(r / regions.length);
    const figures = failures(region, terms).map((figure, n) => times(cost.mean ** (n + 1), figure));
    if (!terms.variance || cost.variance === 0) return figures;
    // Each claim's own variance adds to that of the total, with the discount twice over.
    const [claims] = failures(region, {
      ...terms,
      rates: terms.rates.map((rate) => 2 * rate),
      variance: false,
    });
    const [own, [mean, spread]] = [times(cost.variance, claims), figures];
    return [mean, { value: spread.value + own.value, error: spread.error + own.error }];
  });
  const estimates = found[0].map((_, n) => ({
    values: Float64Array.from(found, (figures) => checkRange(figures[n].value)),
    errors: Float64Array.from(found, (figures) => figures[n].error),
  }));
  parts.settings.onProgress?.(1);
  const converged = estimates.every(({ values, errors }) => {
    const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    return errors.every((error) => error <= terms.tolerance * largest);
  });
  return { estimates, converged };
}

/** For a model that `parseRepair` has accepted. Regions and discounts run from `elapsed`. */
export function minimalFailures(parts: ChainParts, elapsed: readonly number[] | undefined): Failures {
  const joint = parts.transitions[0]?.joint;
  if (joint) return onOneOfTwoClocks(parts, joint, elapsed);
  const lives = livesOf(parts);
  if (lives.length === 0) return alongLine([0], [0], () => ({ value: 0, error: 0 }));
  const usages = usagesOf(lives);
  const failures = usages
    ? underUsage(usages, elapsed ?? [0, 0], parts.states[0])
    : alongLine([0], [1], onOneClock(mixtureLaw(lives), elapsed?.[0], parts.states[0]));
  return (region, terms) => failures(region, terms).map(checkFinite);
}

/** The hazard of a marginal is not the average of the units' own, so they are followed on both clocks. */
function onOneOfTwoClocks(
  parts: ChainParts,
  { law, axes: [axis] }: NonNullable<Jump['joint']>,
  elapsed: readonly number[] | undefined,
): Failures {
  if (elapsed?.some(Boolean)) throw hiddenRate();
  const failures = minimalFailures(
    { ...parts, transitions: [{ from: 0, to: 0, probability: 1, law }] },
    undefined,
  );
  const onBoth = (value: number, other: number): number[] => (axis === 0 ? [value, other] : [other, value]);
  return (region, terms) =>
    failures([rectangle(onBoth(reachAlong(region, [0], [1]), Infinity))], {
      ...terms,
      rates: onBoth(terms.rates[0], 0),
    });
}

function alongLine(origin: readonly number[], slopes: readonly number[], hazard: Hazard): Failures {
  return (region, { rates, variance, tolerance }) => {
    const end = reachAlong(region, origin, slopes);
    // The variance of a Poisson sum is the mean of the sum of the squares.
    return (variance ? [1, 2] : [1]).map((power) => {
      const { value, error } = hazard(end, power * dot(rates, slopes), MARGIN * tolerance);
      const delay = Math.exp(-power * dot(rates, origin));
      return { value: delay * value, error: delay * (error + LAW_ERROR * value) };
    });
  };
}

function onOneClock(life: Law, since: number | undefined, state: string): Hazard {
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

  return withRounding(before, (end, rate, tolerance) => {
    if (rate === 0) return { value: rise(end), error: 0 };
    const reach = DISCOUNT_SPAN / rate;
    const atoms = atomsUpTo(Math.min(end, reach));
    const knots = [...atoms, ...life.knots(0).map((time) => time - start)];
    if (!only) return discountedRise(rise, { rate, end, knots, tolerance });
    const levels = atoms.map(rise);
    const step = (k: number): number => Math.exp(-rate * atoms[k]) * (levels[k] - (levels[k - 1] ?? 0));
    const dropped = end > reach ? Math.exp(-rate * reach) * rise(Math.min(end, 2 * reach)) : 0;
    return { value: sumOver(atoms.length, step), error: dropped };
  });
}

/** A hazard from an age on is a difference of two cumulative ones, of which `before` is minus the first. */
function withRounding(before: number, hazard: Hazard): Hazard {
  return (end, rate, tolerance) => {
    const { value, error } = hazard(end, rate, tolerance);
    return { value, error: error + (end > 0 ? 1e-14 * Math.abs(before) : 0) };
  };
}

function underUsage(usages: readonly UsagePart[], elapsed: readonly number[], state: string): Failures {
  const [{ usage }] = usages;
  const atRate = (rate: number, origin: readonly number[], since: number): Failures => {
    const { logSurvival } = lifeAtRate(usages, rate);
    const before = logSurvival(since);
    if (before === -Infinity) throw cannotOutlast(elapsed, state);
    const knots = usages.map((part) => part.usage.age.shift * stretchAt(part.usage, rate) - since);
    const rise = (t: number): number => before - logSurvival(since + t);
    const hazard: Hazard = (end, discount, tolerance) =>
      discountedRise(rise, { rate: discount, end, knots, tolerance });
    return alongLine(origin, slopesAt(usage, rate), withRounding(before, hazard));
  };

  const revealed = revealedRate(usage, elapsed);
  if (revealed !== undefined) {
    if (!(revealed >= 0 && lifeAtRate(usages, revealed).logDensity > -Infinity))
      throw noSuchRate(elapsed, state);
    return atRate(revealed, [0, 0], sinceShift(usage, elapsed)[0]);
  }
  const origin = usage.shift.map((by, u) => by - elapsed[u]);
  return (region, terms) => {
    const options = {
      kinks: cornerRates(region, usage.ageAxis, origin),
      tolerance: MARGIN * terms.tolerance,
    };
    /** The average of `f` of the figures at each rate, and of what their errors can do to it. */
    const average = (variance: boolean, f: (figures: Figure[]) => number, slack: number): Figure => {
      const at = (rate: number): number[] => [f(atRate(rate, origin, 0)(region, { ...terms, variance }))];
      const { values, errors } = averageOverRates(usages, at, options);
      return { value: values[0], error: errors[0] + slack * values[0] };
    };
    const slack = LAW_ERROR + (terms.rates.some(Boolean) ? options.tolerance : 0);
    const mean = average(false, ([given]) => given.value, slack);
    if (!terms.variance) return [mean];
    // The variance at a given rate, plus that of the mean between rates.
    const spread = average(
      true,
      ([given, within]) => within.value + (given.value - mean.value) ** 2,
      2 * slack,
    );
    const moved = 2 * slack * mean.value * Math.sqrt(spread.value) + mean.error ** 2;
    return [mean, { value: spread.value, error: spread.error + moved }];
  };
}

function times(factor: number, { value, error }: Figure): Figure {
  return { value: factor * value, error: Math.abs(factor) * error };
}

function checkFinite(figure: Figure, n: number): Figure {
  if (Number.isFinite(figure.value + figure.error)) return figure;
  throw new MarkovRenewalError(
    'UNDEFINED_QUANTITY',
    `Under minimal repair the ${n === 0 ? 'mean' : 'variance'} of the number of failures is infinite or too large to find; the limits must end while a life can still outlast them, at every usage rate.`,
  );
}

function checkRange(value: number): number {
  if (Number.isFinite(value)) return value;
  throw new MarkovRenewalError(
    'OVERFLOW',
    'The total of the costs, or its variance, is too large for a double.',
  );
}

function tooManyAtoms(count: number, most: number): MarkovRenewalError {
  return new MarkovRenewalError(
    'LIMIT_EXCEEDED',
    `A discounted cost under minimal repair has ${show(count)} values of a discrete life to follow, but the limit is ${most}.`,
  );
}
