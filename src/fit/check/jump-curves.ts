// The records' mean cumulative number of jumps beside the model's: its warranty cost with every jump at 1. Sojourns
// that each fit may still miss here, as where first lives differ from later ones.
import { MarkovRenewalError } from '../../base/errors.js';
import { countBelow } from '../../math/sums.js';
import { warrantySurface } from '../../reliability/warranty/warranty.js';
import { groupBy, totalCount } from '../tally.js';
import { type CountComparison, figure, normalTest, reading } from './comparison.js';
import { collect, type PointEstimate } from './estimates.js';
import { meanWithin } from './mean-cumulative.js';
import { type Observation, obstacle } from './observation.js';
import type { CheckedCurve } from './result.js';
import { riskSets } from './risk-sets.js';
import { followUnits, type FollowedUnit } from './units.js';

/** A curve has this many points at even distances, and is tested at these. */
const POINTS = 24;
const TESTED = [5, 11, 17, 23];
/** A curve ends where fewer than this share of the units are left, and is tested only while so many are. */
const LEAST_SHARE = 0.1;
const FEWEST_TESTED = 20;
/** Up to this share of the units may have a broken history, which moves the mean by about as much. */
const MOST_BROKEN = 0.02;
/** Rounding may move the time of a jump by at most this share of it, or the point is not tested. */
const MOST_BLUR = 0.02;
/** The model's values are wanted for a figure and a test, so a small lattice will do. Its error is allowed for. */
const PRECISION = { tolerance: 1e-2, maxPoints: 5000 };

export interface JumpCurves {
  readonly curves: CheckedCurve[];
  readonly comparisons: CountComparison[];
}

/** The curves and their tests, or else why there are none. */
export function jumpCurves(observation: Observation): JumpCurves | string {
  const { records, lead, censoring } = observation;
  if (records.spells.every(({ unit }) => unit === undefined)) return 'the records name no units';
  if (censoring === 'horizon') return 'suspensions show limits and not readings';
  if (lead !== 0) return 'some records have no reading of the first clock';
  if (records.spells.some(({ upper }) => upper)) return 'some lives ended within an interval';
  if (!records.repair && records.spells.some(({ entry }) => entry?.some((time) => time > 0))) {
    return 'units that entered late may have had failures before';
  }
  try {
    return obstacle(observation, records.spells) ?? compare(observation);
  } catch (error) {
    if (!(error instanceof MarkovRenewalError)) throw error;
    return error.message[0].toLowerCase() + error.message.slice(1, -1);
  }
}

function compare(observation: Observation): JumpCurves | string {
  const { records, chain, clocks } = observation;
  const { units, jumps } = followUnits(records);
  const count = totalCount(units);
  if (totalCount(units.filter(({ isWhole }) => !isWhole)) > MOST_BROKEN * count) {
    return 'the units have gaps between their records, or are not followed past their last failure';
  }
  const sets = riskSets(units, jumps);
  const end = Math.min(
    sets.times.filter((_, k) => sets.atRisk[k] >= LEAST_SHARE * count).at(-1) ?? 0,
    clocks[0].limit,
  );
  if (end === 0) return 'there are too few';
  if (units.every(({ entry }) => entry > 0)) return 'no unit was seen from its start';

  const options = {
    ...PRECISION,
    initial: startsOf(units),
    repair: records.repair ?? ('replace' as const),
  };
  const widest = clocks.map(({ limit }, u) => (u === 0 ? end : limit));
  const counted = jumps.filter(({ time }) => time <= end);
  const found: JumpCurves = { curves: [], comparisons: [] };
  clocks.forEach(({ name, rounding, limit }, u) => {
    const last = Math.min(
      counted.reduce((most, { readings }) => Math.max(most, readings[u]), 0),
      limit,
    );
    // NaN where some jump has no reading on this clock.
    if (!(last > 0)) return;
    const times = evenTimes(last, rounding || Number(records.whole[u]));
    const limits = clocks.map(({ above }, v) => (v === u ? times : [widest[v]]).map((time) => time + above));
    const surface = warrantySurface(chain, { ...options, limits });
    const estimates = times.map((time) =>
      meanWithin(
        sets,
        widest.map((most, v) => (v === u ? time : most)),
        records,
      ),
    );
    const within = u === 0 ? undefined : { axis: clocks[0].name, time: end };
    const fitted = [...surface.value.data];
    found.curves.push({ axis: name, times, ...collect(estimates), fitted, ...(within && { within }) });

    for (const n of new Set(TESTED.map((point) => Math.floor((point * times.length) / POINTS)))) {
      const atRisk = sets.atRisk[countBelow(sets.times, u === 0 ? times[n] : end)];
      const blur = Math.max(rounding / times[n], clocks[0].rounding / end) * Math.max(fitted[n], 1);
      if (atRisk < FEWEST_TESTED || blur > MOST_BLUR) continue;
      const { value, standardError } = estimates[n];
      const by = [...(within ? [reading(end, within.axis)] : []), reading(times[n], name)].join(' and ');
      found.comparisons.push({
        subject: 'jumps',
        ...meanTest(estimates[n], fitted[n], surface.error.data[n], atRisk),
        sentence: `The model misses the number of ${records.states.length > 1 ? 'transitions' : 'failures'}: within ${by} the records show ${figure(value)} ± ${figure(standardError)} a unit, where it expects ${figure(fitted[n])}.`,
      });
    }
  });
  return found;
}

/** The share of the units that start in each state. */
function startsOf(units: readonly FollowedUnit[]): Record<string, number> {
  const groups = groupBy(units, ({ start }) => start);
  return Object.fromEntries(
    Array.from(groups, ([state, group]) => [state, totalCount(group) / totalCount(units)]),
  );
}

/** Up to `last`, and multiples of `unit` if that is not 0. */
function evenTimes(last: number, unit: number): number[] {
  const times = Array.from({ length: POINTS }, (_, n) => {
    const time = last * ((n + 1) / POINTS);
    return unit > 0 ? unit * Math.floor(time / unit + 1e-9) : time;
  });
  return [...new Set(times)].filter((time) => time > 0).map((time) => Math.min(time, last));
}

/**
 * The records' standard error shrinks with their count, to 0 where there are no jumps. So it is scaled up to the model's
 * mean, and is no less than that of whole counts whose mean differs by so much.
 */
function meanTest(
  { value, standardError }: PointEstimate,
  fitted: number,
  error: number,
  atRisk: number,
): Pick<CountComparison, 'p' | 'gap'> {
  const difference = Math.max(Math.abs(value - fitted) - error, 0);
  const scaled = value > 0 ? standardError ** 2 * Math.max(fitted / value, 1) : 0;
  const variance = Math.max(scaled, difference / atRisk);
  return { p: difference > 0 ? normalTest(difference / Math.sqrt(variance)) : 1, gap: difference / fitted };
}
