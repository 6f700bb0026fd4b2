// The greatest value of a quantity over the points whose log-likelihood is within a given drop of its top.
import { dot } from '../../math/lists.js';
import { rootBetween } from '../../math/roots.js';
import { climb } from './climb.js';
import { gradient, type Objective } from './derivatives.js';
import { along, type Vector } from './matrices.js';

/** In coordinates where the top is at the origin, and the log-likelihood falls by about half the squared distance. */
export interface Region {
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
const MOST_ROUNDS = 30;

/**
 * Each direction from a point inside leads to one on the edge, and the search climbs over directions. Where the region
 * bends, not all of its edge is seen from one point, so the search moves up to the best so far and looks round again.
 * Every point tried is in the region, so the result errs only inwards. `slope` is the quantity's at the origin.
 */
export function greatestWithin({ loss, drop }: Region, quantity: Objective, slope: Vector): Extreme {
  const identity = slope.map((_, i) => slope.map((_, j) => Number(i === j)));
  const metric = { covariance: identity, steps: slope.map(() => STEP) };
  const unit = (vector: Vector): Vector => along(vector, vector, 1 / Math.sqrt(dot(vector, vector)) - 1);
  const excess = (point: Vector): number =>
    Math.sqrt(Math.min(Math.max(loss(point), 0), 1e6)) - Math.sqrt(drop);

  let centre: Vector = slope.map(() => 0);
  let direction = unit(slope);
  let length = Math.sqrt(2 * drop);
  const middle = quantity(centre);
  let best: Extreme = { value: middle, isOpen: false };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const [from, inside] = [centre, excess(centre)];
    const reachOf = (way: Vector): number => {
      const at = (distance: number): number => excess(along(from, way, distance));
      let near: [number, number] = [0, inside];
      for (let distance = 1.1 * length; distance < 2 * FARTHEST; distance *= 2) {
        const far: [number, number] = [distance, at(distance)];
        if (far[1] > 0) return rootBetween(at, near, far, 1e-7 * distance);
        near = far;
      }
      return Infinity;
    };
    const edgeOf = (way: Vector): Vector => along(from, way, Math.min(reachOf(way), FARTHEST));
    // On this scale the height falls off like the cosine of the angle from the best direction.
    const base = round === 0 ? middle : quantity(from);
    const first = quantity(edgeOf(direction));
    const scale = Math.abs(first - base) || Math.hypot(...slope);
    const height: Objective = (way) => (quantity(edgeOf(unit(way))) - base) / scale;
    const start = { point: direction, value: (first - base) / scale };
    const isTurning = slope.length > 1 && Number.isFinite(first);
    const top = isTurning
      ? climb(height, start, metric, 1e-6, gradient(height, direction, metric.steps))
      : start;
    direction = unit(top.point);
    const reach = reachOf(direction);
    const value = isTurning ? base + scale * top.value : first;
    const gain = value - best.value;
    if (gain > 0) best = { value, isOpen: reach === Infinity };
    // A small turn from the first direction shows a region that is nearly a ball.
    const isRound = round === 0 && dot(direction, unit(slope)) > 0.99;
    if (!isTurning || best.isOpen || isRound || !(gain > 1e-4 * (best.value - middle))) return best;
    const next = along(from, direction, 0.7 * reach);
    if (!(excess(next) < 0)) return best;
    [centre, length] = [next, 0.3 * reach];
  }
  return { ...best, isOpen: true };
}
