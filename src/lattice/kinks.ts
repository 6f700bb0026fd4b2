// A kink is a time at which a total is not smooth: a sum, along some path, of fixed times, shifts and the ends of laws.
// A lattice rounds it off, and the error there falls only as a low power of the step. But a path adds nothing before its
// kink, so the total is smooth on the way up to it, and is continuous once the paths of atoms alone are taken off. At a
// kink, or just before one, it is therefore extrapolated from earlier times that the rounding does not reach.
import { oncePerLaw } from '../chain/model/parts.js';
import { sum } from '../math/lists.js';
import { countBelow } from '../math/sums.js';
import type { Law } from '../sojourn/law.js';
import { justAfter, justBefore } from './atoms.js';
import { blur, type Division } from './clock.js';
import type { KeptJump, Problem } from './problem.js';
import type { Panel } from './profile.js';

/** How one time is read from earlier ones. */
export interface Approach {
  readonly axis: number;
  /** The value is the weighted sum of those with the edge moved along `axis` by these numbers of cells. */
  readonly terms: readonly { readonly shift: number; readonly weight: number }[];
  /** The jumps whose density may itself step at this time. */
  readonly stepping: readonly KeptJump[];
}

interface Kink {
  readonly time: number;
  /** The last jump of the path. */
  readonly jump: KeptJump;
  /** How many of its sojourns have a density, counted up to 2. */
  readonly densities: number;
  /** The probability of the path, with each sojourn near its knot. */
  readonly chance: number;
}

/** They continue the polynomial through six evenly spaced times by one more space. */
const WEIGHTS = [6, -15, 20, -15, 6, -1];
/** How much that magnifies noise, at most. */
export const MAGNIFICATION = 63;
/** A coarser lattice is cheap to refine, and could lose a whole peak between the last of those times and the kink. */
const FEWEST_CELLS = 500;
/** A panel is part of a peak if it lies this many of its widths past the law's last knot. */
const PEAK = 16;
const LEAST_CHANCE = 1e-40;
/** Where the search for kinks takes more steps than this, times are read as usual. */
const MOST_STEPS = 50_000;

/**
 * For a time on these lattices, its approach, or undefined if it is to be read as usual. Only one clock may have a limit:
 * the limit of a second makes kinks of its own.
 */
export function approaches(
  problem: Problem,
  divisions: readonly Division[],
  cells: number,
): (time: readonly number[]) => Approach | undefined {
  const none = (): undefined => undefined;
  const axis = problem.limits.findIndex(Number.isFinite);
  if (cells < FEWEST_CELLS || problem.limits.filter(Number.isFinite).length !== 1) return none;
  const { panels } = divisions[axis];
  const { step, startsEmpty } = divisions[axis].terms[0].ruler;
  if (!panels || !startsEmpty) return none;

  const spacing = 2 * blur(cells) + 4;
  const [gap, reach] = [spacing * step, (WEIGHTS.length + 1) * spacing * step];
  const laws = [...new Set(problem.jumps.map(({ law }) => law))];
  if (laws.some((law) => hasPeak(law.knots(axis), panels(law), gap))) return none;
  const kinks = kinksOf(problem, axis, panels, reach).sort((a, b) => a.time - b.time);
  const times = kinks.map(({ time }) => time);
  const terms = WEIGHTS.map((weight, n) => ({ shift: -(n + 1) * spacing, weight }));
  return ({ [axis]: time }) => {
    const next = countBelow(times, justBefore(time));
    if (!(times[next] <= time + gap) || time - (times[next - 1] ?? 0) < reach) return undefined;
    const here = kinks.slice(next, countBelow(times, justAfter(time)));
    return { axis, terms, stepping: here.filter(({ densities }) => densities === 1).map(({ jump }) => jump) };
  };
}

/** `read`, which moves the edge by some cells along a clock, as the approach has it. */
export function approaching(
  approach: Approach | undefined,
  read: (axis: number, shift: number) => number,
): typeof read {
  if (!approach) return read;
  const { axis, terms } = approach;
  return (_, moved) => sum(terms.map(({ shift, weight }) => weight * read(axis, moved + shift)));
}

/** The error of a reading, from a bound on that of the usual reading with the edge moved by some cells. */
export function misplaced(approach: Approach | undefined, bound: (shift: number) => number): number {
  return approach
    ? sum(approach.terms.map(({ shift, weight }) => Math.abs(weight) * bound(shift)))
    : bound(0);
}

/** A peak narrower than `width` acts as a fixed time that no knot tells of. */
function hasPeak(knots: readonly number[], panels: readonly Panel[], width: number): boolean {
  return panels.some(({ from, to, empty }) => {
    const knot = knots[Math.max(countBelow(knots, justAfter(from)) - 1, 0)];
    return !empty && to - from < Math.min(width, (from - knot) / PEAK);
  });
}

/** The kinks up to `reach` past the limit that are likely enough to show within `reach`; none if there are too many. */
function kinksOf(
  { jumps, initial, limits }: Problem,
  axis: number,
  panels: (law: Law) => readonly Panel[],
  reach: number,
): Kink[] {
  const end = limits[axis] + reach;
  const atomsIn = oncePerLaw((law) => new Set(panels(law).flatMap(({ atom, from }) => (atom ? from : []))));
  const knotsIn = oncePerLaw((law) =>
    [...new Set([...law.knots(axis), ...atomsIn(law)])].filter((time) => time <= end),
  );
  const counts = jumps.map(({ law }) => knotsIn(law).length);
  if (sum(counts) > MOST_STEPS || jumps.every(({ law }) => knotsIn(law).every((time) => time === 0)))
    return [];
  const endingsOf = oncePerLaw((law) => {
    const margin = law.marginal([axis]);
    return knotsIn(law).map((time) => ({
      time,
      densities: Number(!atomsIn(law).has(time)),
      chance: margin.cells([Float64Array.of(time - reach, time + reach)])[1],
    }));
  });
  const leaving = initial.map((): KeptJump[] => []);
  for (const jump of jumps) leaving[jump.from].push(jump);

  const found = new Map<string, Kink>();
  const paths = initial.flatMap((chance, state) =>
    chance > 0 ? { state, time: 0, densities: 0, chance } : [],
  );
  let steps = 0;
  for (const path of paths) {
    for (const [n, jump] of leaving[path.state].entries()) {
      for (const ending of endingsOf(jump.law)) {
        if (++steps > MOST_STEPS) return [];
        const time = path.time + ending.time;
        const densities = Math.min(path.densities + ending.densities, 2);
        const chance = path.chance * jump.probability * ending.chance;
        if (time > end || chance < LEAST_CHANCE) continue;
        const key = `${path.state} ${n} ${densities} ${time.toPrecision(14)}`;
        if (chance <= 2 * (found.get(key)?.chance ?? 0)) continue;
        found.set(key, { time, jump, densities, chance });
        paths.push({ state: jump.to, time, densities, chance });
      }
    }
  }
  return [...found.values()];
}
