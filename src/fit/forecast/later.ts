// What follows a unit's next jump: the total from each state entered, for all that may be left of the limits.
import { nextPoint } from '../../base/box.js';
import { allocate } from '../../base/limits.js';
import { type ChainParts, pointMass } from '../../chain/model/parts.js';
import { rectangle, type Region } from '../../lattice/index.js';
import { solveCosts } from '../../reliability/warranty/shortcuts.js';
import { type Nodes, planNodes } from './nodes.js';
import type { Terms } from './unit.js';

export interface Later {
  /** The first clock and those with a limit. The others do not matter. */
  readonly clocks: readonly number[];
  readonly nodes: readonly Nodes[];
  /** At each node, in C order, the mean and the mean square of each reward's total. Undefined if they are all 0. */
  from(state: number): Float64Array | undefined;
}

/**
 * By the number of clocks that matter: the table's cells on each, its most nodes on one that has atoms alone, and the
 * most points of a lattice. The shortest times would refine it without end, though they add next to nothing.
 */
const SIZES = [
  { cells: 192, exact: 20_000, points: 3000 },
  { cells: 32, exact: 200, points: 20_000 },
  { cells: 12, exact: 36, points: 60_000 },
  { cells: 6, exact: 12, points: 200_000 },
];

const LEAST_ROOM = 250;

/** Each is a share of those sizes, and a tolerance. A sketch has no variances. */
const FINENESS = {
  sketch: { cells: 1 / 3, points: 1 / 20, tolerance: 1e-3 },
  rough: { cells: 1 / 2, points: 1 / 5, tolerance: 1e-3 },
  fine: { cells: 1, points: 1, tolerance: 5e-5 },
  finest: { cells: 3, points: 5, tolerance: 5e-5 },
};

export type Fineness = keyof typeof FINENESS;

/** Each state is solved when it is first asked for. */
export function tabulateLater(parts: ChainParts, terms: Terms, fineness: Fineness): Later {
  const { limits, ends, rewards } = terms;
  const reaches = [Math.min(limits[0], ends[ends.length - 1]), ...limits.slice(1)];
  const clocks = [...reaches.keys()].filter((u) => reaches[u] < Infinity);
  const laws = [...new Set(parts.transitions.map(({ law }) => law))];
  const size = SIZES[Math.min(clocks.length, SIZES.length) - 1];
  const { cells, points, tolerance } = FINENESS[fineness];
  const nodes = clocks.map((u) => planNodes(laws, u, reaches[u], Math.ceil(size.cells * cells), size.exact));
  // A discrete clock has a point for each whole number, and must leave the others room to refine.
  const whole = clocks.reduce((count, u) => count * (parts.continuous[u] ? 1 : reaches[u] + 1), 1);
  const maxPoints = Math.ceil(points * Math.max(size.points, LEAST_ROOM * whole));
  // The solver's progress would start again at each solve.
  const settings = { ...parts.settings, onProgress: undefined };

  const solve = (state: number): Float64Array | undefined => {
    if (terms.repair === 'none' || !parts.transitions.some(({ from }) => from === state)) return undefined;
    const regions = regionsAt(nodes, clocks, reaches);
    const table = allocate(2 * rewards.length * regions.length, 'The table of repeat claims');
    rewards.forEach((reward, r) => {
      const question = {
        parts: { states: parts.states, settings, initial: pointMass(parts, state) },
        jumps: parts.transitions.map((jump) => ({ ...jump, reward: reward(jump.from, jump.to) })),
        rates: limits.map(() => 0),
        variance: fineness !== 'sketch',
        noun: 'cost',
        tolerance,
        maxPoints,
      };
      const [means, variances] = solveCosts(question, regions).estimates;
      means.values.forEach((mean, n) =>
        table.set([mean, (variances?.values[n] ?? 0) + mean * mean], 2 * (n * rewards.length + r)),
      );
    });
    return table.some(Boolean) ? table : undefined;
  };
  const tables = new Map<number, Float64Array | undefined>();
  return {
    clocks,
    nodes,
    from(state) {
      if (!tables.has(state)) tables.set(state, solve(state));
      return tables.get(state);
    },
  };
}

function regionsAt(nodes: readonly Nodes[], clocks: readonly number[], reaches: readonly number[]): Region[] {
  const last = nodes.map(({ times }) => times.length - 1);
  const k = last.map(() => 0);
  const regions: Region[] = [];
  do {
    const corner = [...reaches];
    clocks.forEach((u, c) => (corner[u] = nodes[c].times[k[c]]));
    regions.push([rectangle(corner)]);
  } while (nextPoint(k, last));
  return regions;
}
