// What follows a unit's next jump: a ledger's figures from each state entered, for all that may be left of the limits.
import { nextPoint } from '../../base/box.js';
import { allocate } from '../../base/limits.js';
import { type ChainParts, oncePerLaw, pointMass } from '../../chain/model/parts.js';
import { silent } from '../../chain/solving/progress.js';
import { rectangle, type Region } from '../../lattice/index.js';
import { quickLaw } from '../../sojourn/quick.js';
import type { Ledger } from './ledger.js';
import { type Nodes, planNodes } from './nodes.js';
import type { CoverTerms } from './unit.js';

export interface Later {
  /** The first clock and those with a limit. The others do not matter. */
  readonly clocks: readonly number[];
  readonly nodes: readonly Nodes[];
  /** Undefined if the figures are all 0. */
  from(state: number): LaterTable | undefined;
}

/** At each node, in C order, `width` figures. */
export interface LaterTable {
  readonly width: number;
  readonly figures: Float64Array;
}

/**
 * By the number of clocks that matter: the table's cells on each, its most nodes on one that has atoms alone, and the
 * most points of a lattice. The shortest times would refine it without end, though they add next to nothing.
 */
const SIZES = [
  { cells: 192, exact: 20_000, points: 3000 },
  { cells: 32, exact: 200, points: 6000 },
  { cells: 12, exact: 36, points: 60_000 },
  { cells: 6, exact: 12, points: 200_000 },
];

const LEAST_ROOM = 250;

/** Each level of fineness is a share of those sizes, and a tolerance for the laws. */
export const FINENESS = [
  { cells: 1 / 3, points: 1 / 12, tolerance: 1e-2 },
  { cells: 1 / 2, points: 1 / 4, tolerance: 1e-3 },
  { cells: 1, points: 1, tolerance: 1e-4 },
  { cells: 2, points: 4, tolerance: 5e-5 },
];

/** The tables of one ledger at one fineness. Each is solved when it is first asked for. */
export class LaterTables {
  /** Whether any has been needed. */
  isUsed = false;
  private readonly known = new Map<ChainParts, Map<number, Later>>();

  constructor(
    readonly ledger: Ledger,
    private readonly terms: CoverTerms,
    private readonly level: number,
  ) {}

  /**
   * For a unit whose time runs `pace` times as fast as that of `parts`, and which needs them up to `reach` on the
   * first clock. Units within a factor of two share a table.
   */
  of(parts: ChainParts, pace: number, reach: number): Later {
    const { limits, ends } = this.terms;
    const usual = Math.min(limits[0], ends[ends.length - 1]);
    const doublings = (ratio: number): number => Math.max(Math.ceil(Math.log2(ratio || 1) - 1e-9), -12);
    // On one clock the reach is all that matters, and a table that is up to eight times too long is still fine enough.
    const isAlone = parts.axes.length === 1;
    const needed = doublings(Math.max(isAlone ? Math.min(1 / pace, 1) : 1 / pace, reach / usual || 0));
    const [first, others] = isAlone
      ? [needed > 0 ? needed : 3 * Math.ceil(needed / 3), 0]
      : [needed, doublings(1 / pace)];
    const own = this.known.get(parts) ?? new Map<number, Later>();
    this.known.set(parts, own);
    const key = 4096 * first + others;
    const later =
      own.get(key) ??
      this.tabulate(
        parts,
        parts.axes.map((_, u) => (u === 0 ? usual * 2 ** first : limits[u] * 2 ** others)),
      );
    own.set(key, later);
    return later;
  }

  private tabulate(parts: ChainParts, reaches: readonly number[]): Later {
    const clocks = [...reaches.keys()].filter((u) => reaches[u] < Infinity);
    const laws = [...new Set(parts.transitions.map(({ law }) => law))];
    const size = SIZES[Math.min(clocks.length, SIZES.length) - 1];
    const { cells, points, tolerance } = FINENESS[this.level];
    const nodes = clocks.map((u) =>
      planNodes(laws, u, reaches[u], Math.ceil(size.cells * cells), size.exact),
    );
    // A discrete clock has a point for each whole number, and must leave the others room to refine.
    const whole = clocks.reduce((count, u) => count * (parts.continuous[u] ? 1 : reaches[u] + 1), 1);
    const maxPoints = Math.ceil(points * Math.max(size.points, LEAST_ROOM * whole));
    // On one clock a ray is only a stretched life, which its cells tabulate far sooner.
    const quick = oncePerLaw((law) =>
      quickLaw(law.ray && reaches.length === 1 ? { ...law, ray: undefined } : law),
    );

    const solve = (state: number): LaterTable | undefined => {
      if (this.terms.repair === 'none' || !parts.transitions.some(({ from }) => from === state))
        return undefined;
      const regions = regionsAt(nodes, clocks, reaches);
      const columns = this.ledger.solve(
        {
          parts: { states: parts.states, settings: silent(parts.settings), initial: pointMass(parts, state) },
          rates: reaches.map(() => 0),
          noun: 'cost',
          tolerance,
          maxPoints,
          isRough: true,
        },
        parts.transitions.map((jump) => ({ ...jump, law: quick(jump.law) })),
        regions,
      );
      this.isUsed = true;
      const width = columns.length;
      const figures = allocate(width * regions.length, 'The table of repeat claims');
      columns.forEach((column, k) => column.forEach((figure, n) => (figures[n * width + k] = figure)));
      return figures.some(Boolean) ? { width, figures } : undefined;
    };
    const tables = new Map<number, LaterTable | undefined>();
    return {
      clocks,
      nodes,
      from(state) {
        if (!tables.has(state)) tables.set(state, solve(state));
        return tables.get(state);
      },
    };
  }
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
