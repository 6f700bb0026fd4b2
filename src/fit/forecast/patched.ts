// A unit under minimal repair. Given its rate of use, its failures are Poisson with the cumulative hazard for a mean.
import { MarkovRenewalError } from '../../base/errors.js';
import type { ChainParts } from '../../chain/model/parts.js';
import { rectangle } from '../../lattice/index.js';
import { minimalFailures } from '../../reliability/warranty/minimal.js';
import { livesOf } from '../../reliability/warranty/repair.js';
import { cannotOutlast } from '../../sojourn/in-service.js';
import { averageOverRates, lifeAtRate, slopesAt, type UsagePart, usagesOf } from '../../sojourn/usage.js';
import { coveredTimes, limitsLeft, type Terms, type Unit, type UnitMoments } from './unit.js';

const TOLERANCE = 1e-6;
/** The work of a period for a unit of known rate and for one of unknown rate, in cells of a law. */
const [KNOWN_WORK, UNKNOWN_WORK] = [10, 300];

/** For each period, the mean and the mean square of the number of failures up to its end. */
type Failures = (readonly [number, number])[];

export function patchedMoments(parts: ChainParts, terms: Terms): UnitMoments {
  const usages = parts.axes.length > 1 ? usagesOf(livesOf(parts)) : undefined;
  const rewards = terms.rewards.map((reward) => reward(0, 0));
  return (unit, moments) => {
    const isNew = unit.elapsed.every((x) => !(x > 0));
    const averages = usages && usages.length > 0 && (isNew || unit.elapsed.some(Number.isNaN));
    const failures = averages
      ? overRates(usages, unit, terms, parts.states[0])
      : asRead(parts, unit, terms, isNew);
    failures.forEach(([mean, square], p) =>
      rewards.forEach((c, r) => moments.set([c * mean, c * c * square], 2 * (p * rewards.length + r))),
    );
    return terms.ends.length * (averages ? UNKNOWN_WORK : KNOWN_WORK);
  };
}

function asRead(parts: ChainParts, unit: Unit, terms: Terms, isNew: boolean): Failures {
  const within = minimalFailures(parts, isNew ? undefined : unit.elapsed);
  const others = limitsLeft(unit, terms.limits).slice(1);
  const asked = { rates: terms.limits.map(() => 0), variance: true, tolerance: TOLERANCE };
  return coveredTimes(unit, terms).map((time) => {
    if (time < 0) return [0, 0];
    const [mean, variance] = within([rectangle([time, ...others])], asked);
    return [mean.value, variance.value + mean.value ** 2];
  });
}

/** Each rate counts by its density times the chance that a unit of that rate has made no claim so far. */
function overRates(usages: readonly UsagePart[], unit: Unit, terms: Terms, state: string): Failures {
  const [{ usage }] = usages;
  const [age] = unit.elapsed;
  const { limits, seenWithin = [Infinity, Infinity] } = terms;
  const [, usageLeft] = limitsLeft(unit, limits);
  /** Corners in readings from the start: now, the last that a claim could have been seen at, and the end of each period. */
  const corners = [
    [age, Infinity],
    [Math.min(age, seenWithin[0]), seenWithin[1]],
    ...coveredTimes(unit, terms).map((time) => [age + time, usageLeft]),
  ].map((corner) => corner.map((reading, u) => Math.max(reading - usage.shift[u], 0)));

  const atRate = (rate: number): number[] => {
    const { logSurvival } = lifeAtRate(usages, rate);
    const slopes = slopesAt(usage, rate);
    const [now, seen, ...ends] = corners.map(([first, second]) =>
      logSurvival(Math.min(first / slopes[0], second / slopes[1])),
    );
    const weight = Math.exp(seen);
    const moments = [weight];
    for (const end of ends) {
      const mean = weight > 0 && end < now ? now - end : 0;
      moments.push(weight * mean, weight * mean * (1 + mean));
    }
    return moments;
  };
  const kinks = corners
    .map((corner) => corner[1 - usage.ageAxis] / corner[usage.ageAxis])
    .concat(corners[2][1] / corners[0][0])
    .filter((rate) => rate > 0 && rate < Infinity);
  const [lasting, ...sums] = averageOverRates(usages, atRate, { kinks, tolerance: TOLERANCE }).values;
  if (!(lasting > 0)) throw cannotOutlast([age, 0], state);
  if (sums.every(Number.isFinite))
    return terms.ends.map((_, p) => [sums[2 * p] / lasting, sums[2 * p + 1] / lasting]);
  throw new MarkovRenewalError(
    'UNDEFINED_QUANTITY',
    'Under minimal repair the number of failures has no finite mean or variance over the usage rates; give the usage a limit.',
  );
}
