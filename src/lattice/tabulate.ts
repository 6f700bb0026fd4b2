// A sojourn law on a lattice: the probabilities of its slices, shared out one clock at a time.
import { pointCount } from '../base/box.js';
import { allocate } from '../base/limits.js';
import type { Cuts, Law } from '../sojourn/law.js';
import { type BackendChoice, MOST_COPIED, withColumns } from '../kernels/laws/kernels.js';
import { shareAxis } from '../kernels/laws/share.js';
import { dot, sum } from '../math/lists.js';
import { gaussRule, lagrange, lagrangeSlope } from '../math/quadrature.js';
import { countBelow } from '../math/sums.js';
import { quickLaw } from '../sojourn/quick.js';
import { SHARES, type Slices, type Weights } from './slices.js';

export interface NodeTable {
  readonly horizon: readonly number[];
  readonly values: Float64Array;
}

export interface CellSource {
  (law: Law, cuts: Cuts): Float64Array;
  /** That on which the cells are to be shared out. */
  readonly backend: BackendChoice;
}

/** The relative error of a law's own probabilities. */
export const LAW_ERROR = 1e-11;

const WHAT = 'The table of a distribution';
/** Cells are kept for later solves until they come to this many. */
const MOST_KEPT = 2 ** 24;

/** `law.cells`, remembered: the solves on one lattice differ in their shares, but seldom in their cuts. */
export function rememberCells(backend: BackendChoice, isQuick = false): CellSource {
  const known = new Map<Law, { cuts: Cuts; cells: Float64Array }[]>();
  let kept = 0;
  const same = (a: Float64Array, b: Float64Array): boolean =>
    a === b || (a.length === b.length && a.every((cut, i) => cut === b[i]));
  const cellsOf = (law: Law, cuts: Cuts): Float64Array => {
    const earlier = known.get(law) ?? [];
    const found = earlier.find((entry) => entry.cuts.every((axis, u) => same(axis, cuts[u])));
    if (found) return found.cells;
    const cells = (isQuick ? quickLaw(law) : law).cells(cuts);
    kept += cells.length;
    if (kept <= MOST_KEPT) known.set(law, [...earlier, { cuts, cells }]);
    return cells;
  };
  return Object.assign(cellsOf, { backend });
}

/** The table up to the nodes `lasts`, cut to its support; undefined where it is zero throughout. */
export function tabulate(
  law: Law,
  slices: readonly Slices[],
  lasts: readonly number[],
  cellsOf: CellSource,
): NodeTable | undefined {
  const horizon = slices.map((axis, u) => lastNode(axis, lasts[u]));
  if (horizon.includes(-1)) return undefined;
  if (law.points) return { horizon, values: sharePoints(law.points, slices, horizon) };
  const weights = slices.flatMap((axis) => axis.weights ?? []);
  if (law.ray?.slopes.every((slope) => slope > 0) && weights.length === slices.length)
    return { horizon, values: shareRay(law.ray, weights, horizon) };
  const cuts = slices.map((axis) => axis.cuts);
  return { horizon, values: shareCells(cellsOf(law, cuts), slices, horizon, cellsOf.backend) };
}

function lastNode({ firsts, shares }: Slices, last: number): number {
  let found = -1;
  for (let slice = firsts.length - 1; slice >= 0 && found < last; slice--) {
    for (let i = 0, node = firsts[slice]; i < SHARES && node <= last; i++, node++)
      if (node > found && shares[SHARES * slice + i] !== 0) found = node;
  }
  return found;
}

function shareCells(
  cells: Float64Array,
  slices: readonly Slices[],
  horizon: readonly number[],
  backend: BackendChoice,
): Float64Array {
  /** The last index on each axis, once the first `done` of them have been shared. */
  const shapeAfter = (done: number): number[] =>
    slices.map(({ cuts }, u) => (u < done ? horizon[u] : cuts.length));
  const room = sum(
    slices.map(({ firsts }, u) => pointCount(shapeAfter(u + 1)) + (SHARES + 1) * firsts.length),
  );
  return withColumns(cells.length > MOST_COPIED ? 'ts' : backend, cells.length + room, (columns) => {
    let source = columns.reach(cells);
    slices.forEach(({ cuts, firsts, shares }, u) => {
      const shape = shapeAfter(u + 1);
      const job = columns.record({
        blocks: pointCount(shape.slice(0, u)),
        cells: cuts.length + 1,
        slices: firsts.length,
        nodes: horizon[u] + 1,
        run: pointCount(shape.slice(u + 1)),
        firsts: columns.column(firsts),
        shares: columns.column(shares),
        source,
        target: columns.column(pointCount(shape)),
      });
      columns.run(shareAxis, job);
      source = job.target;
    });
    return columns.keep(source);
  });
}

/** A table of n points has n slices on every clock, and nearly all of their cells are empty. */
function sharePoints(
  { columns, probabilities }: Required<Law>['points'],
  slices: readonly Slices[],
  horizon: readonly number[],
): Float64Array {
  const values = allocate(pointCount(horizon), WHAT);
  const share = (point: number, u: number, row: number, mass: number): void => {
    if (u === slices.length) {
      values[row] += mass;
      return;
    }
    const { cuts, firsts, shares } = slices[u];
    const slice = countBelow(cuts, columns[u][point]);
    for (let i = 0; i < SHARES && slice < firsts.length && firsts[slice] + i <= horizon[u]; i++) {
      const part = mass * shares[SHARES * slice + i];
      if (part !== 0) share(point, u + 1, row * (horizon[u] + 1) + firsts[slice] + i, part);
    }
  };
  probabilities.forEach((mass, point) => share(point, 0, 0, mass));
  return values;
}

/** The product of two cubic weights is a polynomial that its values at this many points fix. */
const RAY_POINTS = 8;

/**
 * Slices keep each clock's moments but not the mixed ones of a law on a line, so that is integrated along the line: by
 * parts, as the slices are, with the product of the clocks' weights taken as the polynomial through some points.
 */
function shareRay(
  { life, slopes }: Required<Law>['ray'],
  clocks: readonly Weights[],
  horizon: readonly number[],
): Float64Array {
  const { nodes, weights } = gaussRule(RAY_POINTS);
  // The weight of point k is a sum over the probability after the start of a piece and after each of its points.
  const byParts = nodes.map((_, k) => [
    lagrange(nodes, k, 0),
    ...nodes.map((x, m) => weights[m] * lagrangeSlope(nodes, k, x)),
  ]);
  const lists = clocks.map(({ edges }, u) => edges.map((edge) => edge / slopes[u]));
  const end = Math.min(...lists.map((list) => list[list.length - 1]));
  const edges = [...new Set(lists.flat())].filter((edge) => edge <= end).sort((a, b) => a - b);
  const pieces = edges.slice(1).map((to, n) => nodes.map((x) => edges[n] + (to - edges[n]) * x));
  const cells = life.cells([Float64Array.from([...pieces.flatMap((times, n) => [edges[n], ...times]), end])]);

  const values = allocate(pointCount(horizon), WHAT);
  const share = (time: number, u: number, row: number, mass: number): void => {
    if (u === clocks.length) {
      values[row] += mass;
      return;
    }
    const { first, values: shares } = clocks[u].at(time * slopes[u]);
    for (let i = 0; i < SHARES && first + i <= horizon[u]; i++)
      share(time, u + 1, row * (horizon[u] + 1) + first + i, mass * shares[i]);
  };
  pieces.forEach((times, n) => {
    const after = cells.slice(n * (RAY_POINTS + 1) + 1, (n + 1) * (RAY_POINTS + 1) + 1);
    for (let m = RAY_POINTS - 1; m >= 0; m--) after[m] += after[m + 1];
    times.forEach((time, k) => share(time, 0, 0, dot(byParts[k], after)));
  });
  return values;
}
