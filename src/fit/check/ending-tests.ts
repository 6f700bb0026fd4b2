// Whether spells end as the model says, given when they do on the leading clock: in which state, and at what readings
// on the other clocks. Censoring by the leading clock has no bearing on that.
import { show } from '../../base/errors.js';
import { countBelow, total } from '../../math/sums.js';
import { type CountComparison, figure, reading, type Trials, trialsTest } from './comparison.js';
import { meanAbove } from './observation.js';
import { distinct } from './ranks.js';
import { seenCells } from './seen.js';
import { type BoundedSpell, byShare, type State, windowOf } from './state.js';

/** Stretches of time, by the shares of the endings that come before their two ends. */
const NEXT_STATE_WINDOWS = [
  [0, 1],
  [0, 0.3],
  [0.7, 1],
];
/** Readings on another clock are compared at these shares of the endings. */
const READING_SHARES = [0.15, 0.5, 0.85];
/** For that, the leading clock is cut into this many bins of even counts, and as many of even lengths. */
const BINS = 24;

export function nextStateTests(state: State): CountComparison[] {
  const { observation, jumps, course, endings, name } = state;
  if (jumps.length < 2) return [];
  const chances = jumps.map((_, n) => endings.map(({ from, to }) => course.chance(n, from, to)));
  const sums = endings.map((_, i) => chances.reduce((sum, row) => sum + row[i], 0));
  // Of two next states, the second says nothing that the first does not.
  return jumps.slice(0, jumps.length === 2 ? 1 : undefined).flatMap((jump, n) =>
    NEXT_STATE_WINDOWS.flatMap((shares) => {
      const window = windowOf(state, shares);
      if (!window) return [];
      const target = observation.parts.states[jump.to];
      const trials: Trials[] = [];
      endings.forEach(({ spell, count, to }, i) => {
        if (to <= window.start || to > window.end || sums[i] === 0) return;
        trials.push({ count, hits: spell.to === target ? count : 0, chance: chances[n][i] / sums[i] });
      });
      const { count, observed, expected, ...test } = trialsTest(trials);
      const sentence = `The model misses where lives in ${name} lead: of the ${figure(count)} that ended${window.words}, ${figure(observed)} went to ${show(target)}, where it expects ${figure(expected)}.`;
      return { subject: `${name} next`, ...test, sentence };
    }),
  );
}

/** Whether the readings on clock `u` are as the model expects, given each spell's length on the leading clock. */
export function readingTests(
  { observation, jumps, endings, ordered, name, clock }: State,
  u: number,
): CountComparison[] {
  if (endings.length === 0) return [];
  const other = observation.clocks[u];
  const above = meanAbove(observation, endings, u);
  const byReading = ordered
    .map(({ spell, count }) => ({ count, x: spell.duration[u] }))
    .sort((a, b) => a.x - b.x);
  const readings = distinct(READING_SHARES.map(byShare(byReading)).map(({ x }) => x));
  const cuts = binsOf(ordered);
  const { cells } = seenCells(observation, jumps, cuts, {
    axis: u,
    cuts: readings.map((x) => x + above),
  });
  const bins = endings.map(({ to }) => Math.min(countBelow(cuts, to), cuts.length - 1));

  return Array.from(readings, (x, n) => {
    const trials = Array.from(cuts, (_, bin) => {
      const row = cells.subarray(bin * (readings.length + 1), (bin + 1) * (readings.length + 1));
      return { count: 0, hits: 0, chance: total(row.subarray(0, n + 1)) / total(row) };
    });
    endings.forEach(({ spell, count }, i) => {
      trials[bins[i]].count += count;
      if (spell.duration[u] <= x) trials[bins[i]].hits += count;
    });
    const { count, observed, expected, ...test } = trialsTest(trials.filter(({ chance }) => chance >= 0));
    const sentence = `The model misses the ${other.name} of lives in ${name}: of the ${figure(count)} that ended, ${figure(observed)} did so by ${reading(x, other.name)}, where from their ${clock} it expects ${figure(expected)}.`;
    return { subject: `${name} ${u}`, ...test, sentence };
  });
}

/** Cuts halfway between endings, so that none lies at the edge of its bin. */
function binsOf(endings: readonly BoundedSpell[]): Float64Array {
  const ends = endings.map(({ to }) => to);
  const [first, last] = [ends[0], ends[ends.length - 1]];
  const inner = Array.from({ length: BINS - 1 }, (_, n) => {
    const share = (n + 1) / BINS;
    return [
      countBelow(ends, ends[Math.floor(share * ends.length)]),
      countBelow(ends, first + share * (last - first)),
    ];
  });
  const cuts = inner
    .flat()
    .flatMap((i) => (i > 0 ? (ends[i - 1] + Math.max(endings[i].from, ends[i - 1])) / 2 : []));
  return distinct([endings[0].from / 2, ...cuts, last]);
}
