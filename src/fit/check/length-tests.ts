// Whether spells end when the model says, on the leading clock. The tests hold under any censoring or late entry that
// goes by that clock, and share out what a rounded time or an interval leaves open by the model's own odds.
import { show } from '../../base/errors.js';
import { lifeAtRate, usagesOf } from '../../sojourn/usage.js';
import { totalCount } from '../tally.js';
import { type Comparison, figure, poissonTest, reading } from './comparison.js';
import { MOST_HAZARD } from './seen.js';
import { type State, windowOf } from './state.js';

/** One spell's cumulative hazard. */
type Hazard = (time: number) => number;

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
export function impossibleSpells({ observation, jumps, course, all, name, clock }: State): Comparison[] {
  const targets = jumps.map(({ to }) => observation.parts.states[to]);
  const found = all.filter(({ life, from, to }) => {
    if (!life.ended) return course.hazard(from) >= MOST_HAZARD;
    const n = targets.indexOf(life.spell.to ?? '');
    return n < 0 || (from < to && course.chance(n, from, to) === 0);
  });
  if (found.length === 0) return [];
  const { spell, exit, ended } = found[0].life;
  const example = `${ended ? `ended in ${show(spell.to)}` : 'was still running'} at ${reading(exit, clock)}`;
  const sentence = `The model gives no chance to ${totalCount(found)} of the spells in ${name}, such as one that ${example}.`;
  return [{ subject: `${name} length`, p: 0, gap: Infinity, sentence }];
}

/**
 * Under a usage law, the hazard of each spell at the rate that its readings reveal. That stays right where heavy users
 * are observed for less long than light ones. Undefined where the model or the records have no rates.
 */
export function hazardsAtRates({ observation, jumps, course, all }: State): Hazard[] | undefined {
  const { lead, clocks, censoring } = observation;
  const usages = usagesOf(jumps.map(({ probability, law }) => ({ weight: probability, law })));
  if (!usages?.length || censoring !== 'proportional' || clocks.some(({ limit }) => limit < Infinity))
    return undefined;
  if (usages.some(({ usage }) => usage.ageAxis !== lead || usage.shift.some(Boolean))) return undefined;
  if (all.some(({ life: { spell } }) => spell.unknown || spell.upper)) return undefined;
  return all.map(({ life: { spell } }) => {
    const rate = spell.duration[1 - lead] / spell.duration[lead];
    const life = rate > 0 && rate < Infinity ? lifeAtRate(usages, rate) : undefined;
    if (!life || life.logDensity === -Infinity) return course.hazard;
    return (time) => Math.min(-life.logSurvival(time), MOST_HAZARD);
  });
}

/**
 * The one-sample log-rank test on stretches of time. Measured in cumulative hazard, a life is exponential with mean 1,
 * so the endings that are expected are the time at risk in that measure.
 */
export function hazardTests(state: State, hazards?: readonly Hazard[]): Comparison[] {
  const { observation, course, jumps, all, name } = state;
  const windows = jumps.length > 0 ? HAZARD_WINDOWS.flatMap((shares) => windowOf(state, shares) ?? []) : [];
  const edges = [...new Set(windows.flatMap(({ start, end }) => [start, end]))];
  const edgesOn = (hazard: Hazard): number[] =>
    edges.map((time) => (time === -Infinity ? -1 : time === Infinity ? MOST_HAZARD : hazard(time)));
  // A rounded reading of a running spell may be this far out, and with many spells that must not pass for a miss.
  const blur = observation.clocks[observation.lead].rounding / 2;
  const shared = edgesOn(course.hazard);
  const counts = windows.map(({ start, end }) => ({
    first: edges.indexOf(start),
    last: edges.indexOf(end),
    observed: 0,
    expected: 0,
    slack: 0,
  }));

  all.forEach(({ life, count, from, to }, i) => {
    const hazard = hazards?.[i] ?? course.hazard;
    const at = hazards ? edgesOn(hazard) : shared;
    const [entered, low] = [life.entry > 0 ? hazard(life.entry) : 0, hazard(from)];
    // One that ended as it entered was never at risk.
    const high = life.ended && from < to ? hazard(to) : undefined;
    const earliest = life.ended || blur === 0 ? low : hazard(Math.max(from - blur, 0));
    for (const window of counts) {
      const [start, end] = [at[window.first], at[window.last]];
      window.expected += count * Math.max(Math.min(low, end) - Math.max(entered, start), 0);
      window.slack += count * Math.max(Math.min(low, end) - Math.max(earliest, start), 0);
      if (high === undefined || high <= start || low > end) continue;
      const { chance, atRisk } = endingWithin(start - low, end - low, high - low);
      window.observed += count * chance;
      window.expected += count * atRisk;
    }
  });

  return counts.map(({ observed, expected, slack }, n) => ({
    subject: `${name} length`,
    p: poissonTest(observed, expected),
    gap: (Math.abs(observed - expected) - slack) / expected,
    sentence: `The model misses when spells in ${name} end: ${figure(observed)} ended${windows[n].words}, where it expects ${figure(expected)}.`,
  }));
}

/** For an exponential life that is known to end by `width`: its chance to do so in a window, and its mean time there. */
function endingWithin(start: number, end: number, width: number): { chance: number; atRisk: number } {
  if (width <= 0) return { chance: 1, atRisk: 0 };
  const [a, b] = [Math.max(start, 0), Math.min(end, width)];
  const [inside, whole] = [Math.exp(-a) * -Math.expm1(a - b), -Math.expm1(-width)];
  return { chance: inside / whole, atRisk: Math.max(inside - (b - a) * Math.exp(-width), 0) / whole };
}
