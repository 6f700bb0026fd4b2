// Chooses the lengths of a transform. A plan is plain data.
import { type Backend, ELEMENT } from '../../../kernels/kernels.js';
import { COSTS, type KernelCosts } from '../costs.js';
import type { Product } from '../window.js';
import { memoize } from '../memo.js';
import type { Slots } from './slots.js';
import { lastRadixOf, radicesOf } from './tables.js';

/** One axis of a product: the points of the operands, the window of the result, and the transform's length. */
export interface Extent {
  readonly axis: number;
  readonly aCount: number;
  readonly bCount: number;
  readonly cStart: number;
  readonly cCount: number;
  readonly length: number;
  /** The points at the start of the window onto which the far end of the product wraps round. */
  readonly wrapped: number;
}

export interface TransformPlan {
  /** The axes with more than one point. The last is the real axis. */
  readonly extents: readonly Extent[];
  /** The number of rows into which a lone axis is folded, or else 0. */
  readonly fold: number;
  /** The real axis takes two real points in each of this many complex ones. */
  readonly rowLength: number;
  /** The cyclic axes of a strip, outermost first. */
  readonly strip: readonly Extent[];
  /** Estimates in nanoseconds: of one entry of one row, of all the strips, and of the whole. */
  readonly rowCost: number;
  readonly stripsCost: number;
  readonly cost: number;
  /** The doubles that the strips take, and about as many as each thread needs beside them. */
  readonly memory: number;
  readonly scratch: number;
}

/** With `like`, the plan takes that one's axes and lengths, which must hold the operands and the window. */
export function planTransform(
  backend: Backend,
  product: Product,
  slots: Slots,
  like?: TransformPlan,
): TransformPlan {
  const { a, b, c, start } = product;
  const { aEntries, bEntries, cEntries, terms } = slots;
  const key = [start.length, aEntries.length, a === b ? 0 : bEntries.length, cEntries.length, terms];
  for (let u = 0; u < start.length; u++) key.push(a.shape[u], b.shape[u], start[u], c.shape[u]);
  if (like) for (const { axis, length } of like.extents) key.push(axis, length);
  return memoize(backend, key, 0, () => makePlan(COSTS[backend], product, slots, like));
}

/** A real axis shorter than this makes rows that cost more to enter than to transform. */
const SHORT_ROW = 24;

function makePlan(costs: KernelCosts, product: Product, slots: Slots, like?: TransformPlan): TransformPlan {
  const { a, b, c, start } = product;
  const all = start.map((cStart, axis) => {
    const [aCount, bCount] = [a.shape[axis], b.shape[axis]];
    return {
      axis,
      aCount,
      bCount,
      cStart,
      cCount: c.shape[axis],
      length: aCount + bCount - 1 - cStart,
      wrapped: 0,
    };
  });
  const wanted = all.filter(({ aCount, bCount }) => aCount * bCount > 1);
  if (wanted.length === 0) wanted.push(all[0]);
  if (wanted[wanted.length - 1].length < SHORT_ROW) wanted.sort((x, y) => x.length - y.length);

  const counts = [slots.aEntries.length, a === b ? 0 : slots.bEntries.length, slots.cEntries.length];
  const entries = counts[0] + counts[1] + counts[2];
  const elements = wanted.reduce((total, { length }) => total * length, 1 / 4);
  // What an element costs besides the passes along the axis in question.
  const rest = costs.move + (wanted.length - 1) * 2 * costs.pass + (slots.terms / entries) * costs.pointwise;
  const passesAlong = (length: number, n: number): number =>
    wanted.length === 1
      ? chooseFold(length).passes
      : n === wanted.length - 1
        ? passes(length / 2, true)
        : passes(length);
  const extents =
    like?.extents.map(({ axis, length }) => ({
      ...all[axis],
      length,
      wrapped: Math.max(0, all[axis].length - length),
    })) ??
    wanted.map((extent, n) =>
      withLength(extent, wanted.length === 1 ? 32 : n === wanted.length - 1 ? 8 : 4, (length, wrapped) => {
        const points = length + (wrapped > 1 ? 4 * wrapped : 2 * wrapped);
        const perPoint = (elements / extent.length) * entries * (rest + passesAlong(length, n) * costs.pass);
        return points * perPoint + (wrapped > 0 ? costs.fftCall : 0);
      }),
    );

  const real = extents[extents.length - 1];
  const fold = extents.length === 1 ? chooseFold(real.length).rows : 0;
  const rowLength = real.length / 2 / (fold || 1);
  const strip = fold ? [foldedExtent(real, fold)] : extents.slice(0, -1);
  const rowCost = (rowLength / 2) * (costs.move + (passes(rowLength, true) + (fold ? 1 : 0)) * costs.pass);

  // A position of each level holds all the levels inside it.
  let lineCost = slots.terms * costs.pointwise;
  const tile = ELEMENT * rowLength * Math.max(...counts);
  let stripScratch = 0;
  for (const { aCount, bCount, cCount, length } of [...strip].reverse()) {
    lineCost =
      costs.strip + length * (lineCost + (counts[0] + counts[1] + counts[2]) * passes(length) * costs.pass);
    stripScratch += ELEMENT * length * (counts[0] + counts[1] + counts[2]);
    [aCount, bCount, cCount].forEach((count, n) => (counts[n] *= count));
  }
  const stripsCost = (rowLength / 2) * lineCost;
  const work = stripsCost + (counts[0] + counts[1] + counts[2]) * rowCost;
  const mending = extents.map(
    ({ wrapped, length }) => wrapped && costs.fftCall + (3 * wrapped * work) / length,
  );
  const cost = mending.reduce((total, part) => total + part, costs.fftCall + work);
  const memory = 2 * rowLength * (Math.max(counts[0], counts[2]) + counts[1]);
  return {
    extents,
    fold,
    rowLength,
    strip,
    rowCost,
    stripsCost,
    cost,
    memory,
    scratch: Math.max(tile, stripScratch),
  };
}

/**
 * Gives an axis the cheapest length that is a multiple of `unit`. One a little too short will do where the window
 * starts at the origin, as the spoilt points are then cheap to mend: that is why 129 points cost no more than 128.
 */
function withLength(
  extent: Extent,
  unit: number,
  costOf: (length: number, wrapped: number) => number,
): Extent {
  const { aCount, bCount, cStart, cCount, length: needed } = extent;
  const least = Math.max(aCount, bCount, cStart + cCount, needed - (cStart === 0 ? cCount >> 3 : 0));
  let best = extent;
  let bestCost = Infinity;
  for (let fives = unit; fives <= 2 * least || fives === unit; fives *= 5) {
    for (let threes = fives; threes <= 2 * least || threes === unit; threes *= 3) {
      let length = threes;
      while (length < least) length *= 2;
      for (const candidate of [length, 2 * length]) {
        const wrapped = Math.max(0, needed - candidate);
        const cost = costOf(candidate, wrapped);
        if (cost < bestCost) [best, bestCost] = [{ ...extent, length: candidate, wrapped }, cost];
      }
    }
  }
  return best;
}

/** The cost of a transform for each element, in radix-4 passes. A row's last pass hides behind its way to the strips. */
function passes(length: number, isRow = false): number {
  const all = radicesOf(length, isRow).reduce((total, radix) => total + [0.7, 1, 1, 1.95][radix - 2], 0);
  return isRow && lastRadixOf(length) > 1 ? all - 0.6 : all;
}

/** Folds a lone axis near its square root, so that a row and a strip each fit in cache. */
function chooseFold(length: number): { rows: number; passes: number } {
  let best = { rows: 4, passes: Infinity };
  for (let twos = 4; length % (8 * twos) === 0; twos *= 2) {
    for (let threes = twos; length % threes === 0; threes *= 3) {
      for (let rows = threes; length % rows === 0; rows *= 5) {
        const rowLength = length / 2 / rows;
        const cost =
          passes(rows) + passes(rowLength, true) + 0.2 * Math.abs(Math.log2((2 * rows) / rowLength));
        if (cost < best.passes) best = { rows, passes: cost };
      }
    }
  }
  return best;
}

function foldedExtent({ axis, aCount, bCount }: Extent, rows: number): Extent {
  return {
    axis,
    aCount: Math.min(aCount, rows),
    bCount: Math.min(bCount, rows),
    cStart: 0,
    cCount: rows,
    length: rows,
    wrapped: 0,
  };
}
