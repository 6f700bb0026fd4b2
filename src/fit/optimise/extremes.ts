// The greatest value of a quantity over the points whose log-likelihood is within a given drop of its top.
import { dot } from '../../math/lists.js';
import { type Probe, rootBetween } from '../../math/roots.js';
import { climb } from './climb.js';
import { information, type Objective, type Position } from './derivatives.js';
import { along, eigenpairs, type Vector } from './matrices.js';
import { maximise } from './maximise.js';

/** In coordinates where the top is at the origin, and the log-likelihood falls by about half the squared distance. */
export interface ConfidenceRegion {
  /** How far the log-likelihood lies below its top. */
  readonly loss: Objective;
  readonly drop: number;
}

export interface Extreme {
  readonly value: number;
  /** Whether the region went on beyond where the search ended, so that the true extreme may lie further out. */
  readonly isOpen: boolean;
}

/** In standard errors. A region that reaches so far has no edge that way. */
const FARTHEST = 200;
/** A difference of directions is about a fiftieth of a radian, which drowns the error of a quantity that a solver gives. */
const STEP = 0.3;
const MOST_ROUNDS = 100;
const MOST_IDLE = 4;
const LEAST_GAIN = 1e-4;

/**
 * Each direction from a point inside leads to one on the edge, and the search climbs over directions. Where the region
 * bends, not all of its edge is seen from one point, so the search moves up to the best so far and looks round again.
 * Every point tried is in the region, so the result errs only inwards. `slope` is the quantity's at the origin.
 */
export function greatestWithin(region: ConfidenceRegion, quantity: Objective, slope: Vector): Extreme {
  let centre: Vector = slope.map(() => 0);
  let edge = edgeAlong(
    region,
    centre,
    along(centre, slope, Math.sqrt(2 * region.drop) / Math.hypot(...slope)),
  );
  let value = quantity(edge.point);
  for (let round = 0, idle = 0; round < MOST_ROUNDS; round++) {
    if (slope.length === 1 || edge.isOpen || !Number.isFinite(value)) return { value, isOpen: edge.isOpen };
    const turned = lookRound(region, quantity, centre, { point: edge.point, value });
    [edge, value] = [turned.edge, quantity(turned.edge.point)];
    // From far down the ridge the view may be blocked by its bend, so only near the edge is one look enough.
    idle = turned.gain < LEAST_GAIN ? idle + 1 : 0;
    if (idle >= (region.loss(centre) > region.drop / 3 ? 1 : MOST_IDLE))
      return { value, isOpen: edge.isOpen };
    const move = along(edge.point, centre, -1);
    const nearer = onRidge(region, along(centre, move, 0.6), move);
    if (region.loss(nearer) < region.drop) centre = nearer;
  }
  return { value, isOpen: true };
}

/** The most likely point straight across from `point`, for one who came by `move`. */
function onRidge({ loss }: ConfidenceRegion, point: Vector, move: Vector): Vector {
  const across = eigenpairs(move.map((a) => move.map((b) => (a * b) / dot(move, move)))).slice(0, -1);
  const at = (way: Vector): Vector =>
    across.reduce((sum, { vector }, k) => along(sum, vector, way[k]), point);
  return at(
    maximise(
      { objective: (way) => -loss(at(way)) },
      across.map(() => 0),
    ).point,
  );
}

interface RegionEdge {
  readonly point: Vector;
  readonly isOpen: boolean;
}

/** Where the line from a point inside leaves the region, which is expected at about one `move`. */
function edgeAlong({ loss, drop }: ConfidenceRegion, from: Vector, move: Vector): RegionEdge {
  // The root of the loss is nearly straight.
  const excess = (moves: number): number =>
    Math.sqrt(Math.min(Math.max(loss(along(from, move, moves)), 0), 1e6)) - Math.sqrt(drop);
  let near: Probe = [0, excess(0)];
  for (let moves = 1.1; Math.hypot(...along(from, move, near[0])) < FARTHEST; moves *= 2) {
    const far: Probe = [moves, excess(moves)];
    if (far[1] > 0)
      return { point: along(from, move, rootBetween(excess, near, far, 1e-8 * moves)), isOpen: false };
    near = far;
  }
  return { point: along(from, move, near[0]), isOpen: true };
}

/** The best edge that is seen from `centre`. Its `gain` on the `known` one is a share of that one's on the centre. */
function lookRound(
  region: ConfidenceRegion,
  quantity: Objective,
  centre: Vector,
  known: Position,
): { edge: RegionEdge; gain: number } {
  const frame = frameAt(region, centre);
  const move = along(known.point, centre, -1);
  const first = frame.map((axis) => dot(move, axis) / dot(axis, axis));
  const length = Math.hypot(...first);
  const edgeOf = (way: Vector): RegionEdge => {
    const sized = way.map((entry) => (entry * length) / Math.hypot(...way));
    return edgeAlong(
      region,
      centre,
      frame.reduce(
        (sum, axis, k) => along(sum, axis, sized[k]),
        move.map(() => 0),
      ),
    );
  };
  // A life may vary by powers of ten within the region, so a quantity that keeps its sign is taken much as its logarithm.
  const base = quantity(centre);
  const unit =
    base * known.value > 0
      ? Math.min(Math.abs(base), Math.abs(known.value)) / 100
      : Math.abs(known.value - base);
  const rise = (value: number): number => Math.asinh(value / unit) - Math.asinh(base / unit);
  // On this scale the height falls off like the cosine of the angle from the best direction.
  const scale = Math.abs(rise(known.value));
  const start = { point: first.map((entry) => entry / length), value: Math.sign(known.value - base) };
  if (!(scale > 0)) return { edge: edgeOf(start.point), gain: 0 };
  const identity = first.map((_, i) => first.map((_, j) => Number(i === j)));
  const height: Objective = (way) => rise(quantity(edgeOf(way).point)) / scale;
  const top = climb(
    { objective: height },
    start,
    { covariance: identity, steps: first.map(() => STEP) },
    LEAST_GAIN / 10,
  );
  return { edge: edgeOf(top.point), gain: top.value - start.value };
}

/** Axes at right angles, each about as long as the region is wide that way near a point. */
function frameAt({ loss }: ConfidenceRegion, point: Vector): Vector[] {
  const { matrix } = information((other) => -loss(other), { point, value: -loss(point) });
  const isKnown = matrix.flat().every(Number.isFinite);
  return eigenpairs(matrix.map((row, i) => row.map((entry, j) => (isKnown ? entry : Number(i === j))))).map(
    ({ value, vector }) => vector.map((entry) => entry / Math.sqrt(Math.max(Math.abs(value), 0.1))),
  );
}
