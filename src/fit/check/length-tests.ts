// Whether spells end when the model says, on the leading clock. The tests hold under any censoring or late entry that
// goes by that clock, and share out what a rounded time or an interval leaves open by the model's own odds.
import { show } from '../../base/errors.js';
import { total } from '../../math/sums.js';
import { lifeAtRate, usagesOf } from '../../sojourn/usage.js';
import { totalCount } from '../tally.js';
import { type CountComparison, figure, poissonTest, reading } from './comparison.js';
import { MOST_HAZARD } from './seen.js';
import { type State, windowOf } from './state.js';

/** One spell's cumulative hazard. */
export type FittedHazard = (time: number) => number;

/** Stretches of time, by the shares of the endings that come before their two ends. */
const HAZARD_WINDOWS = [
  [0, 1],
  [0, 0.05],
  [0, 0.2],
  [0.2, 0.5],
  [0.5, 0.8],
  [0.8, 1],
  [0.95, 1],
];

/** Spells that the model gives no chance at all. */
export function impossibleSpells({ observation, jumps, course, all, name, clock }: State): CountComparison[] {
  const targets = jumps.map(({ to }) => observation.parts.states[to]);
  const found = all.filter((life) => {
    const { from, to } = life;
    if (!life.ended) return course.hazard(from) >= course.endless;
    const n = targets.indexOf(life.spell.to ?? '');
    if (n < 0) return true;
    if (!(from < to) || course.chance(n, from, to) > 0) return false;
    // Far out a chance is too small for a double, though the hazard still rises.
    const [low, high] = [course.hazard(from), course.hazard(to)];
    return !(high > Math.max(low, MOST_HAZARD) && high < course.endless);
  });
  if (found.length === 0) return [];
  const { spell, exit, ended } = found[0];
  const example = `${ended ? `ended in ${show(spell.to)}` : 'was still running'} at ${reading(exit, clock)}`;
  const sentence = `The model gives no chance to ${totalCount(found)} of the lives in ${name}, such as one that ${example}.`;
  return [{ subject: `${name} length`, p: 0, gap: Infinity, sentence }];
}

/**
 * Under a usage law, the hazard of each spell at the rate that its readings reveal. That stays right where heavy users
 * are observed for less long than light ones. Undefined where the model or the records have no rates.
 */
export function hazardsAtRates({ observation, jumps, course, all }: State): FittedHazard[] | undefined {
  const { lead, clocks, censoring } = observation;
  const usages = usagesOf(jumps.map(({ probability, law }) => ({ weight: probability, law })));
  if (!usages?.length || censoring !== 'proportional' || clocks.some(({ limit }) => limit < Infinity))
    return undefined;
  if (usages.some(({ usage }) => usage.ageAxis !== lead || usage.shift.some(Boolean))) return undefined;
  if (all.some(({ spell }) => spell.unknown || spell.upper)) return undefined;
  const { above, rounding } = clocks[1 - lead];
  return all.map(({ spell, ended, from, to }) => {
    // A rounded reading stands for the middle of what it may have been.
    const age = ended ? (Math.max(from, 0) + to) / 2 : from;
    const rate = (spell.duration[1 - lead] + above - rounding / 2) / age;
    const life = rate > 0 && rate < Infinity ? lifeAtRate(usages, rate) : undefined;
    if (!life || life.logDensity === -Infinity) return course.hazard;
    return (time) => Math.min(-life.logSurvival(time), course.endless);
  });
}

/**
 * The one-sample log-rank test on stretches of time. Measured in cumulative hazard, a life is exponential with mean 1,
 * so the endings that are expected are the time at risk in that measure. With it comes each spell's own part.
 */
export function hazardTests(
  state: State,
  hazards?: readonly FittedHazard[],
): { comparisons: CountComparison[]; expected: Float64Array } {
  const { observation, course, jumps, all, name } = state;
  const windows = jumps.length > 0 ? HAZARD_WINDOWS.flatMap((shares) => windowOf(state, shares) ?? []) : [];
  const edges = [...new Set(windows.flatMap(({ start, end }) => [start, end]))].sort((a, b) => a - b);
  const edgesOn = (hazard: FittedHazard): number[] =>
    edges.map((time) => (time === -Infinity ? -1 : time === Infinity ? Number.MAX_VALUE : hazard(time)));
  const { rounding, above } = observation.clocks[observation.lead];
  const isRoughlyPatched = observation.records.repair !== undefined && rounding > 0;
  const shared = edgesOn(course.hazard);
  // For each stretch between two edges. The slack is what the rounded reading of a running spell may hide, which with
  // many spells must not pass for a miss.
  const [observed, expected, slack] = [0, 1, 2].map(() => new Float64Array(edges.length));
  const bySpell = new Float64Array(all.length);

  all.forEach((life, i) => {
    const { count, from, to, cutoff } = life;
    const own = hazards?.[i] ?? course.hazard;
    const hazard = cutoff < Infinity ? truncated(own, cutoff + above, course.endless) : own;
    const at = hazard === course.hazard ? shared : edgesOn(hazard);
    let entered = life.entry > 0 ? hazard(life.entry) : 0;
    let low = hazard(from);
    // One that ended as it entered was never at risk.
    let high = life.ended && from < to ? hazard(to) : NaN;
    if (isRoughlyPatched) {
      // A unit stays at risk through a repair, so each of its spells takes up where the last one is put.
      const entry = Math.max(life.entry, 0) + above;
      if (observation.isLater(life.spell))
        entered = (hazard(Math.max(entry - rounding, 0)) + hazard(entry)) / 2;
      if (life.ended) {
        low = (low + high) / 2;
        high = low;
      }
    }
    const earliest = life.ended || rounding === 0 ? low : hazard(Math.max(from - rounding / 2, 0));
    const last = high > low ? high : low;
    for (let k = 0; k + 1 < at.length && at[k] <= last; k++) {
      const reached = Math.min(low, at[k + 1]);
      let atRisk = Math.max(reached - Math.max(entered, at[k]), 0);
      slack[k] += count * Math.max(reached - Math.max(earliest, at[k]), 0);
      if (high > at[k] && low <= at[k + 1]) {
        const within = endingWithin(at[k] - low, at[k + 1] - low, high - low);
        observed[k] += count * within.chance;
        atRisk += within.atRisk;
      }
      expected[k] += count * atRisk;
      bySpell[i] += count * atRisk;
    }
  });

  const comparisons = windows.map(({ start, end, words }) => {
    const [found, due, hidden] = [observed, expected, slack].map((stretches) =>
      total(stretches.subarray(edges.indexOf(start), edges.indexOf(end))),
    );
    return {
      subject: `${name} length`,
      p: poissonTest(found, due),
      gap: (Math.abs(found - due) - hidden) / due,
      sentence: `The model misses when lives in ${name} end: ${figure(found)} ended${words}, where it expects ${figure(due)}.`,
    };
  });
  return { comparisons, expected: bySpell };
}

/** The cumulative hazard of a life that is known to end by `cutoff`. */
function truncated(hazard: FittedHazard, cutoff: number, endless: number): FittedHazard {
  const last = hazard(cutoff);
  return (time) => {
    const now = time < cutoff ? hazard(time) : last;
    return now < last ? now - Math.log(Math.expm1(now - last) / Math.expm1(-last)) : endless;
  };
}

/** For an exponential life that is known to end by `width`: its chance to do so in a window, and its mean time there. */
function endingWithin(start: number, end: number, width: number): { chance: number; atRisk: number } {
  if (width <= 0) return { chance: 1, atRisk: 0 };
  const [a, b] = [Math.max(start, 0), Math.min(end, width)];
  const [inside, whole] = [Math.exp(-a) * -Math.expm1(a - b), -Math.expm1(-width)];
  return { chance: inside / whole, atRisk: Math.max(inside - (b - a) * Math.exp(-width), 0) / whole };
}
