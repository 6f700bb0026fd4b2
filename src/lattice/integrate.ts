// The total of a lattice density over a region. On a continuous clock it is the integral of the density's
// cubic interpolant, so an edge may fall anywhere between nodes, at any slope.
import { accumulate } from '../base/box.js';
import { gaussRule } from '../math/quadrature.js';
import { SAME_TIME } from './atoms.js';
import type { Ruler } from './clock.js';
import { CUBIC, cubicIntegrals } from './cubic.js';
import type { Piece, Region } from './region.js';

export interface Lattice {
  readonly rulers: readonly Ruler[];
  /** The running sums of the density. */
  readonly sums: Float64Array;
}

/** Weights on the running sums at consecutive nodes of one clock. */
export interface Stencil {
  readonly first: number;
  readonly weights: readonly number[];
}

export const NOTHING: Stencil = { first: 0, weights: [] };
/** The weight of a node reaches this many cells to either side. */
const REACH = 2;

/** Takes over `density`. */
export function summed(rulers: readonly Ruler[], density: Float64Array): Lattice {
  accumulate(
    density,
    rulers.map(({ last }) => last),
  );
  return { rulers, sums: density };
}

/** The total over `region`, moved by `shifts` cells on the continuous clocks. */
export function totalOver(lattice: Lattice, region: Region, shifts = lattice.rulers.map(() => 0)): number {
  return region.reduce((total, piece) => total + piece.sign * integrate(lattice, piece, shifts), 0);
}

function integrate(lattice: Lattice, piece: Piece, shifts: readonly number[]): number {
  const { rulers } = lattice;
  const { limits, slopes, after } = piece;
  // Only an outer integral can start part of the way along.
  if (after !== undefined && !(after > 0 && rulers.every(({ smooth }) => smooth))) {
    const [whole, before] = [limits, [after, ...limits.slice(1)]].map((ends) =>
      integrate(lattice, { ...piece, limits: ends, after: undefined }, shifts),
    );
    return whole - before;
  }
  if (rulers.some(({ startsEmpty }, u) => startsEmpty && limits[u] === 0)) return 0;
  const stencils = rulers.map((ruler, u) => upTo(ruler, limits[u], shifts[u]));
  if (!slopes) return contract(lattice, stencils);

  // Sums come outside integrals, whose integrands then have no steps.
  const order = [...rulers.keys()]
    .filter((u) => slopes[u] > 0)
    .sort((u, v) => Number(rulers[u].smooth) - Number(rulers[v].smooth));
  const isPointwise = !rulers[order[order.length - 2]].smooth;

  /** Over the clocks from `depth` on, when the earlier ones have left `budget` of the plane's 1. */
  const under = (depth: number, budget: number): number => {
    const u = order[depth];
    const [ruler, slope] = [rulers[u], slopes[u]];
    if (depth === order.length - 1) {
      if (isPointwise && ruler.startsEmpty && budget <= SAME_TIME) return 0;
      const edge = (ruler.smooth ? budget : budget + SAME_TIME) / slope;
      stencils[u] = upTo(ruler, Math.min(limits[u], edge), shifts[u]);
      return contract(lattice, stencils);
    }
    let total = 0;
    if (!ruler.smooth) {
      for (let k = Math.min(nodeAt(ruler, limits[u]), ruler.last); k >= 0; k--) {
        stencils[u] = { first: k - 1, weights: [-1, 1] };
        total += under(depth + 1, budget - slope * k * ruler.step);
      }
      return total;
    }
    const { nodes, weights } = gaussRule(4);
    const edges = breaks(order.slice(depth), budget, rulers, piece, shifts);
    for (let i = 1; i < edges.length; i++) {
      const length = edges[i] - edges[i - 1];
      for (let n = 0; n < nodes.length; n++) {
        const cells = edges[i - 1] + length * nodes[n];
        stencils[u] = summedByParts(cells + shifts[u], 0, CUBIC.values);
        total += length * weights[n] * under(depth + 1, budget - slope * cells * ruler.step);
      }
    }
    return total;
  };
  return under(0, 1);
}

/**
 * In cells of the first of `axes`: the range of its integral, divided wherever it or the next clock passes a node.
 * The range goes on past the axes for as long as any node has weight, as a plane cut short there would not be smooth.
 */
function breaks(
  axes: readonly number[],
  budget: number,
  rulers: readonly Ruler[],
  { limits, slopes = [], after }: Piece,
  shifts: readonly number[],
): number[] {
  const [u, next] = axes;
  const perCell = (v: number): number => slopes[v] * rulers[v].step;
  const overhang = axes.slice(1).reduce((total, v) => total + perCell(v) * (REACH + shifts[v]), 0);
  const start = Math.max(-REACH - shifts[u], (after ?? -Infinity) / rulers[u].step);
  const end = Math.min(
    limits[u] / rulers[u].step,
    rulers[u].last + REACH - shifts[u],
    (budget + overhang) / perCell(u),
  );
  if (!(end > start)) return [];
  const edges = [start, end];
  for (let k = Math.floor(start) + 1; k < end; k++) edges.push(k);
  for (let k = -REACH; k <= rulers[next].last + REACH; k++) {
    const crossing = (budget - (k - shifts[next]) * perCell(next)) / perCell(u);
    if (crossing > start && crossing < end && Math.abs(crossing - Math.round(crossing)) > 1e-9)
      edges.push(crossing);
  }
  return edges.sort((a, b) => a - b);
}

/** The stencil of the total up to `time`, moved by `shift` cells on a smooth ruler. */
export function upTo(ruler: Ruler, time: number, shift: number): Stencil {
  if (time === Infinity) return { first: ruler.last, weights: [1] };
  if (ruler.smooth) return summedByParts(time / ruler.step + shift, 1, cubicIntegrals);
  return time < 0 ? NOTHING : { first: nodeAt(ruler, time), weights: [1] };
}

export function nodeAt({ step }: Ruler, time: number): number {
  return Math.floor((time * (1 + SAME_TIME)) / step);
}

/** From weights on the density at the four nodes about `cells`, and the one weight of all `earlier` nodes. */
function summedByParts(cells: number, earlier: number, weightsAt: (t: number) => number[]): Stencil {
  const cell = Math.floor(cells);
  const [a, b, c, d] = weightsAt(cells - cell);
  return { first: cell - 2, weights: [earlier - a, a - b, b - c, c - d, d] };
}

/** The sum under a stencil on each clock. A node past the last stands for the last. */
export function contract(lattice: Lattice, stencils: readonly Stencil[], u = 0, row = 0): number {
  const { first, weights } = stencils[u];
  const { last } = lattice.rulers[u];
  let total = 0;
  for (let i = Math.max(0, -first); i < weights.length; i++) {
    const at = row * (last + 1) + Math.min(first + i, last);
    total +=
      weights[i] * (u + 1 < stencils.length ? contract(lattice, stencils, u + 1, at) : lattice.sums[at]);
  }
  return total;
}
