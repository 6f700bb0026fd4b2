// Which problems the regions need solved, and on which lattices.
import { checkSize } from '../base/limits.js';
import { type ClockPlan, FEWEST_CELLS, planClocks } from './clock.js';
import type { Precision, Question } from './question.js';
import { type Problem, reduce } from './problem.js';
import type { Piece, Region } from './region.js';

export interface LatticePlan {
  readonly problem: Problem;
  readonly clocks: readonly ClockPlan[];
  /** For a clock with no limit on which a cover starts late, the clock up to that start. */
  readonly starting: readonly (ClockPlan | undefined)[];
}

/** Pieces that share their solves. They have limits on the same clocks. */
export interface Group extends LatticePlan {
  /** For each region, its pieces in this group. */
  readonly regions: readonly Region[];
  readonly isDiscounted: boolean;
}

/** An error cannot be told from fewer lattices. */
export const FEWEST_LEVELS = 4;
/** Nodes past a limit: for the interpolation and for moving the edge, and more where a plane runs on past the axes. */
const MARGINS = { box: 5, plane: 9 };
const DEFAULT_POINTS = 1.1e6;
/** By default, the most numbers in a solution: one for each state and node. */
const DEFAULT_NUMBERS = 2 ** 23;
/** The table of a law may have this many cells for each point allowed. */
const CELLS_PER_POINT = 16;
/** Rectangles of one region share a lattice while their limits are within about this factor. */
const SCALE_RATIO = 4;

/** `weighsJumps` says that the regions' terms are to be put on the lattices, by weighted.ts. */
export function planGroups(question: Question, regions: readonly Region[], weighsJumps: boolean): Group[] {
  const all = regions.flat();
  const keyOf = groupKey(all, regions.length === 1 && !all.some(({ slopes }) => slopes));
  return [...new Set(all.map(keyOf))].flatMap((key) => {
    const pieces = all.filter((piece) => keyOf(piece) === key);
    const limits = question.rates.map((_, u) =>
      pieces.reduce((most, { extent }) => Math.max(most, extent[u]), 0),
    );
    const problem = reduce(question, limits);
    if (problem.jumps.length === 0) return [];
    const shape = pieces.some(({ slopes }) => slopes) ? 'plane' : 'box';
    return {
      problem,
      clocks: clocksFor(question, problem, shape),
      starting: weighsJumps ? startingClocks(question, problem, pieces) : [],
      isDiscounted: question.rates.some(Boolean),
      regions: regions.map((region) => region.filter((piece) => keyOf(piece) === key)),
    };
  });
}

function startingClocks(
  question: Question,
  problem: Problem,
  pieces: readonly Piece[],
): LatticePlan['starting'] {
  const limits = problem.limits.map((limit, u) => {
    const starts = pieces.map(({ startsAfter }) => startsAfter?.[u] ?? Infinity).filter(Number.isFinite);
    return limit === Infinity && starts.length > 0 ? Math.max(...starts) : limit;
  });
  const clocks = clocksFor(question, { ...problem, limits }, 'box');
  return clocks.map((clock, u) => (limits[u] < problem.limits[u] ? clock : undefined));
}

export function clocksFor(
  { rates, variance, tolerance }: Question,
  problem: Problem,
  shape: keyof typeof MARGINS,
  tiny = false,
): ClockPlan[] {
  const accuracy = Math.min(tolerance / 1000, 1e-5);
  return planClocks(problem, { rates, variance, accuracy, margin: MARGINS[shape], tiny });
}

/** With `byScale`, each arm of a thin L has its own lattice: on a common one it would be a few cells wide. */
function groupKey(pieces: readonly Piece[], byScale: boolean): (piece: Piece) => string {
  const longest = pieces[0].extent.map((_, u) =>
    pieces.reduce((most, { extent }) => (extent[u] < Infinity ? Math.max(most, extent[u]) : most), 0),
  );
  const scale = (limit: number, u: number): number =>
    byScale && limit > 0 ? Math.floor(Math.log(longest[u] / limit) / Math.log(SCALE_RATIO)) : 0;
  return ({ extent }) => extent.map((limit, u) => (limit < Infinity ? scale(limit, u) : 'none')).join();
}

/** Into how many cells each limit is divided, level by level. There is one level if every clock is exact. */
export function planLevels(
  { maxPoints, tolerance, isRough }: Precision,
  plans: readonly LatticePlan[],
): number[] {
  const groups = plans.flatMap((plan) => [
    plan,
    { ...plan, clocks: plan.clocks.map((clock, u) => plan.starting[u] ?? clock) },
  ]);
  const refines = groups.some(({ clocks }) => clocks.some((clock) => clock.refines));
  const cellsAt = (level: number): number => Math.round(FEWEST_CELLS * 2 ** (level / 2));
  const levels = Array.from({ length: refines ? (isRough ? 2 : FEWEST_LEVELS) : 1 }, (_, level) =>
    cellsAt(level),
  );
  for (const group of groups) {
    const { nodes } = sizeOf(group, levels[levels.length - 1]);
    checkSize(nodes * group.problem.initial.length, `A grid of ${nodes} points`);
  }
  while (refines && groups.every((group) => fits(group, cellsAt(levels.length), maxPoints))) {
    levels.push(cellsAt(levels.length));
  }
  if (isRough) return levels.slice(-2);
  // The coarsest cannot meet a tight tolerance, and would count in the error of the next three.
  const skipped = tolerance < 1e-5 ? 2 : tolerance < 1e-3 ? 1 : 0;
  return levels.slice(Math.min(skipped, Math.max(levels.length - FEWEST_LEVELS - 1, 0)));
}

function fits(group: LatticePlan, cells: number, maxPoints: number | undefined): boolean {
  if (!group.clocks.some(({ refines }) => refines)) return true;
  const { nodes, slices } = sizeOf(group, cells);
  const exact = sizeOf({ clocks: group.clocks.filter(({ refines }) => !refines) }, cells).nodes;
  // A long discrete clock must leave room to refine the others.
  const most =
    maxPoints ??
    Math.min(Math.max(DEFAULT_POINTS, 140 * exact), DEFAULT_NUMBERS / group.problem.initial.length);
  return nodes <= most && slices <= CELLS_PER_POINT * most && cells <= most;
}

export function sizeOf(
  { clocks }: Pick<LatticePlan, 'clocks'>,
  cells: number,
): ReturnType<ClockPlan['size']> {
  const sizes = clocks.map((clock) => clock.size(cells));
  return {
    nodes: sizes.reduce((product, { nodes }) => product * nodes, 1),
    slices: sizes.reduce((product, { slices }) => product * slices, 1),
  };
}
