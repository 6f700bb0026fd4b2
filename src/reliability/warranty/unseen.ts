// Where every sojourn of a path is timed more sharply than a cell, the cost may rise in steps that all lattices so far
// have smoothed alike, so that they agree on a wrong value. A lattice misplaces such a path by a few cells at most.
// All the cost of those paths within that distance of an edge therefore counts as error.
import { blur, type Division, type Ruler } from './clock.js';
import { summed, totalOver } from './integrate.js';
import type { Piece, Region } from './region.js';
import { type Job, solveDensities } from './solve.js';

/** One kind of edge. */
interface Edge {
  /** For each clock across which it lies, how many times its own cell the coarsest cell across the edge is; else 0. */
  readonly coarser: readonly number[];
  /** A piece with this edge moved outwards by some cells. */
  move(piece: Piece, cells: number): Piece;
}

/** Adds to `bounds`, which has an array for each moment and in it a number for each region. */
export function addUnseen(
  bounds: readonly Float64Array[],
  regions: readonly Region[],
  job: Job,
  divisions: readonly Division[],
  cells: number,
): void {
  const jumps = job.problem.jumps.map((jump) => ({ ...jump, cost: Math.abs(jump.cost) }));
  const gross = { ...job, problem: { ...job.problem, jumps } };
  const plain = divisions.map(({ terms }) => terms[0].ruler);

  for (const { coarser, move } of edgesOf(regions.flat(), plain)) {
    const rulers = divisions.map(({ sharp }, u) => (sharp && coarser[u] > 0 ? sharp(coarser[u]) : plain[u]));
    const atoms = divisions.map((division, u) => (coarser[u] > 0 ? division.atoms : plain[u]));
    const counted = atoms.every((ruler) => ruler !== undefined) ? solveDensities(gross, atoms) : [];
    solveDensities(gross, rulers).forEach(({ values }, moment) => {
      const exact = counted[moment]?.values;
      for (let at = 0; at < values.length; at++) values[at] = Math.abs(values[at] - (exact ? exact[at] : 0));
      const lattice = summed(rulers, values);
      regions.forEach((region, r) => {
        const within = (by: number): number =>
          totalOver(
            lattice,
            region.map((piece) => move(piece, by)),
          );
        bounds[moment][r] += Math.abs(within(blur(cells)) - within(-blur(cells)));
      });
    });
  }
}

function edgesOf(pieces: readonly Piece[], rulers: readonly Ruler[]): Edge[] {
  const steps = rulers.map(({ smooth, step }) => (smooth ? step : 0));
  const edges = [...steps.keys()]
    .filter((u) => steps[u] > 0 && pieces.some(({ limits }) => limits[u] < Infinity))
    .map((axis) => flatEdge(rulers, axis));
  const sloping = slopingEdge(pieces, steps);
  return sloping.coarser.some(Boolean) ? [...edges, sloping] : edges;
}

function flatEdge(rulers: readonly Ruler[], axis: number): Edge {
  const { step, startsEmpty } = rulers[axis];
  return {
    coarser: rulers.map((_, u) => Number(u === axis)),
    move: (piece, cells) => ({
      ...piece,
      limits: piece.limits.map((limit, u) =>
        u !== axis || (limit === 0 && startsEmpty) ? limit : limit + cells * step,
      ),
    }),
  };
}

/** A path crosses a plane sharply only if it is sharp on all of the plane's clocks. */
function slopingEdge(pieces: readonly Piece[], steps: readonly number[]): Edge {
  const acrossCells = (slopes: readonly number[]): number[] => slopes.map((slope, u) => slope * steps[u]);
  const coarser = steps.map(() => 0);
  for (const { slopes = [] } of pieces) {
    const across = acrossCells(slopes);
    across.forEach((own, u) => {
      if (own > 0) coarser[u] = Math.max(coarser[u], Math.max(...across) / own);
    });
  }
  return {
    coarser,
    move(piece, cells) {
      if (!piece.slopes) return piece;
      const stretch = Math.max(1 + cells * Math.max(...acrossCells(piece.slopes)), 1e-9);
      return { ...piece, slopes: piece.slopes.map((slope) => slope / stretch) };
    },
  };
}
