// One state's estimates beside the model's. Observation ends by the leading clock, and on another clock that censoring
// is not independent of the life: a car that is driven hard is both failed and censored at a high mileage. So there
// the endings are weighed by the risk sets of the leading clock, as Aalen and Johansen weigh causes.
import type { Jump } from '../../chain/model/parts.js';
import { total } from '../../math/sums.js';
import type { Spell } from '../../records/spells.js';
import { collect, type MeasuredValue, probabilityLimits } from './estimates.js';
import { hasRiskSets, type Life, riskSetsOf } from './lives.js';
import { meanAbove, type Observation } from './observation.js';
import type { CheckedNextState, CheckedSojourn } from './result.js';
import { distinct } from './ranks.js';
import { lasting, seenCells } from './seen.js';
import { turnbull } from './turnbull.js';

/** A curve has at most about this many points. */
const POINTS = 40;
const FEWEST_AT_RISK = 8;

/** Some spell must have ended. `others` are the other clocks on which every ending was read. */
export function sojournCurves(
  observation: Observation,
  jumps: readonly Jump[],
  lives: readonly Life[],
  others: readonly number[],
): { sojourns: CheckedSojourn[]; nextStates: CheckedNextState[] } {
  const { lead, clocks, parts } = observation;
  const { from } = lives[0].spell;
  const axis = clocks[lead].name;
  const ended = lives.filter((life) => life.ended);
  const sets = hasRiskSets(lives) ? riskSetsOf(lives) : undefined;
  const curve = sets ?? turnbull(lives);
  // Turnbull's estimate may fall to 0 where few lives reach, and no resample then shows its error.
  const times = pointsOf(curve.times).filter((t) => sets ?? curve.survival(t).value > 1e-6);
  if (times.length === 0) return { sojourns: [], nextStates: [] };

  // The bounds of an interval are not rounded.
  const above = ended.some(({ after, exit }) => after < exit) ? 0 : meanAbove(observation, ended, lead);
  // The records show only the spells that lasted to the first entry, and ended by the last cutoff.
  let [start, cutoff] = [Infinity, 0];
  for (const life of lives) {
    start = Math.max(Math.min(start, life.entry), -1);
    cutoff = Math.max(cutoff, life.cutoff);
  }
  const [entered, ...left] = lasting(observation, jumps, [start, ...times.map((t) => t + above)]);
  const beyond = cutoff < Infinity ? lasting(observation, jumps, [cutoff + above])[0] : 0;
  const given = (chance: number): number => (entered > beyond ? chance / (entered - beyond) : 0);
  const leading = {
    from,
    axis,
    times,
    ...collect(times.map((t) => probabilityLimits(curve.survival(t)))),
    fitted: times.map((_, n) => given(Math.max(left[n] - beyond, 0))),
  };
  if (!sets) return { sojourns: [leading], nextStates: [] };

  // After censoring, the last few at risk stand for many, and a single ending would swing the other estimates.
  let steady = sets.times.length - 1;
  while (steady >= 0 && sets.atRisk[steady] < FEWEST_AT_RISK && ended.length < lives.length) steady--;
  const time = sets.times[steady] ?? times[times.length - 1];
  const meanOf = (counted: (spell: Spell) => boolean): MeasuredValue =>
    sets.mean((ending) => ending.time <= time && counted(lives[ending.history].spell));
  const window = [start, time + above];
  const onOther = (u: number): CheckedSojourn => {
    const readings = pointsOf(
      distinct(ended.flatMap(({ exit, spell }) => (exit <= time ? spell.duration[u] : []))),
    );
    const estimates = readings.map((x) => {
      const { value, standardError } = meanOf(({ duration }) => duration[u] <= x);
      return probabilityLimits({ value: 1 - value, standardError });
    });
    const rounded = meanAbove(observation, ended, u);
    const across = { axis: u, cuts: readings.map((x) => x + rounded) };
    const row = seenCells(observation, jumps, window, across).cells.subarray(readings.length + 1);
    const fitted = readings.map((_, n) => Math.max(1 - given(total(row.subarray(0, n + 1))), 0));
    return {
      from,
      axis: clocks[u].name,
      times: readings,
      ...collect(estimates),
      fitted,
      within: { axis, time },
    };
  };

  const targets = new Set(jumps.map(({ to }) => parts.states[to]));
  for (const { spell } of ended) targets.add(spell.to ?? '');
  const nextStates = Array.from(targets.size > 1 ? targets : [], (to) => {
    const own = jumps.filter((jump) => parts.states[jump.to] === to);
    const estimate = probabilityLimits(meanOf((spell) => spell.to === to));
    return { from, to, axis, time, ...estimate, fitted: given(seenCells(observation, own, window).cells[1]) };
  });
  return { sojourns: [leading, ...others.map(onOther)], nextStates };
}

/** Some of many ascending times, and more of the early ones, which a probability plot spreads out. */
function pointsOf(times: Float64Array): number[] {
  if (times.length <= POINTS) return [...times];
  const ranks = Array.from({ length: POINTS / 2 }, (_, n) => {
    const share = (n + 1) / (POINTS / 2);
    return [times.length * share, times.length ** (share - 2 / POINTS)];
  });
  return [...distinct(ranks.flat().map((rank) => times[Math.round(rank) - 1]))];
}
