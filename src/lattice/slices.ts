// How a sojourn's time on one clock is put on the nodes of a lattice. The clock is cut into slices, and whatever
// probability falls in a slice is shared among four nodes in a row.
//
// On a continuous clock the shares are such that a node gets E ψ(X), for its Lagrange weight ψ. That keeps the first
// moments of a law however short or singular it is, where rounding would lose them. By parts, E ψ(X) is an integral of
// ψ′ times the distribution function; the cuts are the Gauss nodes of that integral.
import { allocate } from '../base/limits.js';
import { SHARES } from '../kernels/laws/share.js';
import { gaussRule } from '../math/quadrature.js';
import { countBelow } from '../math/sums.js';
import { justAfter, justBefore } from './atoms.js';
import { type Basis, CUBIC, QUADRATIC } from './cubic.js';
import { MOST_NODES, type Panel } from './profile.js';

export { SHARES };

/** Slice i ends at `cuts[i]`; what lies beyond the last cut is dropped. With no cuts there is one slice, of everything. */
export interface Slices {
  readonly cuts: Float64Array;
  /** The first node of each slice. */
  readonly firsts: ArrayLike<number>;
  /** `SHARES` numbers for each slice. */
  readonly shares: ArrayLike<number>;
  /** Where the slices are a quadrature, what it integrates. */
  readonly weights?: Weights;
}

/** The weights of the nodes as functions of time. Between two `edges`, they and the law are as good as polynomials. */
export interface Weights {
  readonly edges: readonly number[];
  /** The first of the nodes that share this time, and their shares. */
  at(time: number): { readonly first: number; readonly values: readonly number[] };
}

export interface PanelSlices extends Slices {
  /** The width of the panel of each slice: 0 for an atom. */
  readonly widths: readonly number[];
  /** About how far the quadrature may have moved the law's mean, relative to that mean. */
  readonly doubt: number;
}

/** The cells of a quadrature, with the functions that are integrated on each. */
export interface Mesh {
  readonly step: number;
  readonly cells: number;
  readonly fewestNodes: number;
  /** The doubt that a panel may leave. */
  readonly accuracy: number;
  /** Where the functions are exponentials, how far their logarithm falls over a cell; else 0. */
  readonly decay: number;
  basis(cell: number): Basis;
}

export function latticeMesh(step: number, last: number, accuracy: number): Mesh {
  return {
    step,
    cells: last + 2,
    fewestNodes: 2,
    accuracy,
    decay: 0,
    basis: (cell) => (cell === 0 ? QUADRATIC : CUBIC),
  };
}

/** For a clock with no limit: the one node 0, which gets E exp(−rate × X). */
export function discountMesh(step: number, cells: number, rate: number): Mesh {
  const basis = (cell: number): Basis => {
    const factor = (t: number): number => Math.exp(-rate * step * (cell + t));
    return {
      offset: -cell,
      values: (t) => [factor(t), 0, 0, 0],
      slopes: (t) => [-rate * step * factor(t), 0, 0, 0],
    };
  };
  return { step, cells, fewestNodes: MOST_NODES, accuracy: 0, decay: rate * step, basis };
}

export function slicePanels(panels: readonly Panel[], mesh: Mesh): PanelSlices {
  const { step, cells } = mesh;
  const [cuts, firsts, shares, widths, edges]: number[][] = [[], [], [], [], []];
  const add = (cut: number, first: number, values: readonly number[], width: number): void => {
    cuts.push(Math.max(cut, cuts.at(-1) ?? cut));
    firsts.push(first);
    shares.push(values[0], values[1], values[2], values[3]);
    widths.push(width);
  };
  const at: Weights['at'] = (time) => {
    const cell = Math.floor(time / step);
    const basis = mesh.basis(cell);
    return { first: cell + basis.offset, values: basis.values(time / step - cell) };
  };
  /** A slice whose probability all counts as lying at `time`. */
  const addAt = (cut: number, time: number, width: number): void => {
    const { first, values } = at(time);
    add(cut, first, values, width);
  };

  // After its last Gauss node a panel leaves a slice open, which the next one may share.
  let doubt = 0;
  let open: { time: number; width: number } | undefined;
  for (const panel of panels) {
    const { from, atom, empty } = panel;
    if (from >= cells * step) break;
    const [to, width] = [Math.min(panel.to, cells * step), panel.to - from];
    if (open && (atom || empty)) addAt(atom ? justBefore(from) : from, from, open.width);
    if (atom) addAt(justAfter(from), from, 0);
    open = empty ? undefined : { time: to, width };
    if (empty) continue;

    for (let cell = Math.floor(from / step); cell < to / step; cell++) {
      const start = Math.max(from / step - cell, 0);
      const length = Math.min(to / step - cell, 1) - start;
      const share = (length * step) / width;
      edges.push(Math.max(from, cell * step), Math.min(to, (cell + 1) * step));
      const count = nodesFor(panel, share, mesh);
      doubt += share * doubtOfProduct(panel, share, count, mesh.decay * length);
      const { nodes, weights } = gaussRule(count);
      const basis = mesh.basis(cell);
      const values = basis.values(start);
      for (let n = 0; n < nodes.length; n++) {
        const t = start + length * nodes[n];
        add((cell + t) * step, cell + basis.offset, values, width);
        const slopes = basis.slopes(t);
        for (let i = 0; i < SHARES; i++) values[i] += length * weights[n] * slopes[i];
      }
    }
  }
  if (open) addAt(open.time, open.time, open.width);
  if (cuts.length === 0) add(-1, 0, [0, 0, 0, 0], Infinity);
  return { cuts: Float64Array.from(cuts), firsts, shares, weights: { edges, at }, widths, doubt };
}

function nodesFor(panel: Panel, share: number, { fewestNodes, accuracy }: Mesh): number {
  let count = fewestNodes;
  while (count < MOST_NODES && doubtOf(panel, share, count) > accuracy) count++;
  return count;
}

/** The doubt of a panel cut into pieces of this share of it, with `count` nodes in each. */
function doubtOf({ doubts }: Panel, share: number, count: number): number {
  return doubts[count] * share ** (2 * count);
}

/** The same for the law times an exponential, whose Chebyshev term k is about (decay / 4)ᵏ / k!. */
function doubtOfProduct(panel: Panel, share: number, count: number, decay: number): number {
  let total = 0;
  for (let k = 0, term = 1; k <= 2 * count && term > 0; k += 2) {
    total += term * doubtOf(panel, share, count - k / 2);
    term *= (decay / 4) ** 2 / ((k + 1) * (k + 2));
  }
  return total;
}

/** Node k gets the multiple k of `unit`, for a law with no other times up to `end`. */
export function sliceMultiples(unit: number, end: number): Slices {
  const count = Math.floor(justAfter(end) / unit) + 1;
  const cuts = allocate(count, 'The table of a distribution');
  const shares = allocate(SHARES * count, 'The table of a distribution');
  for (let k = 0; k < count; k++) {
    cuts[k] = Math.min((k + 0.5) * unit, justAfter(end));
    shares[SHARES * k] = 1;
  }
  return { cuts, firsts: cuts.map((_, k) => k), shares };
}

/** Node k gets the atom at k × `unit`. All that is not an atom is dropped. */
export function sliceAtoms(panels: readonly Panel[], unit: number, limit: number): Slices {
  const times = panels.filter(({ atom, from }) => atom && from <= justAfter(limit)).map(({ from }) => from);
  return {
    cuts: Float64Array.from([-1, ...times.flatMap((time) => [justBefore(time), justAfter(time)])]),
    firsts: [0, ...times.flatMap((time) => [0, Math.round(time / unit)])],
    shares: [0, 0, 0, 0, ...times.flatMap(() => [0, 0, 0, 0, 1, 0, 0, 0])],
  };
}

/** The one slice of a clock that does not matter. */
export function sliceNothing(): Slices {
  return { cuts: new Float64Array(0), firsts: [0], shares: [1, 0, 0, 0] };
}

/** The same slices with each share times `factor` of its slice and its node. */
export function reweigh(slices: Slices, factor: (slice: number, node: number) => number): Slices {
  const shares = Float64Array.from(slices.shares);
  for (let at = 0; at < shares.length; at++) {
    const slice = Math.floor(at / SHARES);
    if (shares[at] !== 0) shares[at] *= factor(slice, slices.firsts[slice] + (at % SHARES));
  }
  const { cuts, weights } = slices;
  if (!weights) return { ...slices, shares };
  const at: Weights['at'] = (time) => {
    const { first, values } = weights.at(time);
    const slice = Math.min(countBelow(cuts, time), cuts.length - 1);
    return { first, values: values.map((value, i) => value && value * factor(slice, first + i)) };
  };
  return { ...slices, shares, weights: { ...weights, at } };
}
