// Where every sojourn of a path is timed more sharply than a cell, the total may rise in steps that all lattices so far
// have smoothed alike, so that they agree on a wrong value. A lattice misplaces such a path by a few cells at most.
// All the reward of those paths within that distance of an edge therefore counts as error.
import { blur, type Ruler } from './clock.js';
import type { Inquiry, Job } from './inquiry.js';
import { summed, totalOver } from './integrate.js';
import { misplaced } from './kinks.js';
import type { Piece } from './region.js';

/** One kind of edge. */
interface CoverEdge {
  /** For each clock across which it lies, how many times its own cell the coarsest cell across the edge is; else 0. */
  readonly coarser: readonly number[];
  /** A piece with this edge moved outwards by some cells. */
  move(piece: Piece, cells: number): Piece;
}

/** A lattice rounds off the corners of a segment of fewer cells than this. */
const SHORT_SEGMENT = 3;

/** Adds to `bounds`, which has an array for each quantity and in it a number for each place. */
export function addUnseen(bounds: readonly Float64Array[], inquiry: Inquiry, job: Job): void {
  const { divisions, ways } = job;
  const plain = divisions.map(({ terms }) => terms[0].ruler);
  const reach = blur(job.cells);
  // What is misplaced where a cover starts does not make up for what is misplaced where it ends.
  const regions = job.regions.map((region) =>
    region.map((piece) => (piece.isRemoved ? { ...piece, sign: -piece.sign } : piece)),
  );

  for (const { coarser, move } of edgesOf(regions.flat(), plain)) {
    const rulers = divisions.map(({ sharp }, u) => (sharp && coarser[u] > 0 ? sharp(coarser[u]) : plain[u]));
    const atoms = divisions.map((division, u) => (coarser[u] > 0 ? division.atoms : plain[u]));
    const counted = atoms.every((ruler) => ruler !== undefined) ? [...inquiry.flows(job, atoms)] : [];
    const nearEdge = (flow: Float64Array): ((place: number, shift: number) => number) => {
      const lattice = summed(rulers, flow);
      const within = (place: number, by: number): number =>
        totalOver(
          lattice,
          regions[place].map((piece) => move(piece, by)),
        );
      return (place, shift) => Math.abs(within(place, shift + reach) - within(place, shift - reach));
    };
    for (const { quantity, values, near = nearEdge } of inquiry.flows(job, rulers)) {
      const same = counted.findIndex((flow) => flow.quantity === quantity);
      const exact = same < 0 ? undefined : counted.splice(same, 1)[0].values;
      for (let at = 0; at < values.length; at++) values[at] = Math.abs(values[at] - (exact ? exact[at] : 0));
      const boundAt = near(values, coarser.findIndex(Boolean));
      const own = bounds[Math.min(quantity, bounds.length - 1)];
      own.forEach((_, place) => (own[place] += misplaced(ways[place], (shift) => boundAt(place, shift))));
    }
  }

  // The same holds at the edge where a cover starts, if that was put on the lattice.
  job.starting.forEach((clock, blurred) => {
    const isEdge = regions.flat().some(({ startsAfter }) => startsAfter && startsAfter[blurred] < Infinity);
    if (!isEdge || !(clock?.refines ?? plain[blurred].smooth)) return;
    for (const { quantity, at } of inquiry.solve({ ...job, blurred }, plain, 1)) {
      const own = bounds[Math.min(quantity, bounds.length - 1)];
      own.forEach((_, place) => (own[place] += Math.abs(at(place, 0, 0))));
    }
  });
}

function edgesOf(pieces: readonly Piece[], rulers: readonly Ruler[]): CoverEdge[] {
  const steps = rulers.map(({ smooth, step }) => (smooth ? step : 0));
  const edges = [...steps.keys()]
    .filter((u) => steps[u] > 0 && pieces.some(({ limits }) => limits[u] < Infinity))
    .map((axis) => flatEdge(rulers, axis));
  const sloping = steps.map((_, axis) => slopingEdge(pieces, steps, axis));
  const rippled = steps.map((_, axis) => rippledEdge(pieces, steps, axis));
  return [...edges, ...[...sloping, ...rippled].filter(({ coarser }) => coarser.some(Boolean))];
}

function flatEdge(rulers: readonly Ruler[], axis: number): CoverEdge {
  const { step, startsEmpty } = rulers[axis];
  const moved = (time: number, cells: number): number =>
    time === 0 && startsEmpty ? 0 : time + cells * step;
  return {
    coarser: rulers.map((_, u) => Number(u === axis)),
    move: (piece, cells) => ({
      ...piece,
      limits: piece.limits.map((limit, u) => (u === axis ? moved(limit, cells) : limit)),
      after: axis === 0 && piece.after !== undefined ? moved(piece.after, cells) : piece.after,
    }),
  };
}

/**
 * The planes that a cell of `axis` crosses fastest. A path crosses a plane sharply only if it is sharp on all of the
 * plane's clocks. Taken together, the flat and the steep stretches of a curve would make every path seem so.
 */
function slopingEdge(pieces: readonly Piece[], steps: readonly number[], axis: number): CoverEdge {
  const acrossCells = (slopes: readonly number[]): number[] => slopes.map((slope, u) => slope * steps[u]);
  const faces = (across: readonly number[]): boolean => across.indexOf(Math.max(...across)) === axis;
  const coarser = steps.map(() => 0);
  for (const across of pieces.map(({ slopes = [] }) => acrossCells(slopes)).filter(faces)) {
    across.forEach((own, u) => {
      if (own > 0) coarser[u] = Math.max(coarser[u], Math.max(...across) / own);
    });
  }
  return {
    coarser,
    move(piece, cells) {
      if (!piece.slopes || !faces(acrossCells(piece.slopes))) return piece;
      return widened(piece, cells * Math.max(...acrossCells(piece.slopes)));
    },
  };
}

/** A run of short segments looks like a smooth curve, though not to a path that is sharp on the clock `axis`. */
function rippledEdge(pieces: readonly Piece[], steps: readonly number[], axis: number): CoverEdge {
  const sagOf = ({ segment }: Piece): number =>
    segment && segment.lengths[axis] < SHORT_SEGMENT * steps[axis] ? segment.sag : 0;
  const runsAlong = ({ slopes = [] }: Piece): boolean =>
    steps[1 - axis] === 0 || slopes[axis] * steps[axis] <= slopes[1 - axis] * steps[1 - axis];
  const ripples = (piece: Piece): boolean => sagOf(piece) > 0 && runsAlong(piece);
  return {
    coarser: steps.map((_, u) => Number(u === axis && pieces.some(ripples))),
    move: (piece, cells) => (ripples(piece) ? widened(piece, Math.sign(cells) * sagOf(piece)) : piece),
  };
}

/** With its plane moved from 1 to 1 + `share`. */
function widened(piece: Piece, share: number): Piece {
  return { ...piece, slopes: piece.slopes?.map((slope) => slope / Math.max(1 + share, 1e-9)) };
}
