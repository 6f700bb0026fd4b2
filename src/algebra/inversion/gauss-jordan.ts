// Gauss-Jordan elimination over the ring of scalar sequences (the paper's section 2.5), in place. A pivot is invertible
// when its term at the origin is not zero; its inverse comes from Newton's method, and the row operations are products.
import type { Workspace } from '../../kernels/workspace.js';
import { allocateBlock, type Block, sizeOf, submatrix } from '../engine/block.js';
import { addTo, assign, clear, copy, duplicate, forEachRun } from '../engine/moves.js';
import { patternOf } from '../engine/pattern.js';
import { multiply, productCost, reserveProduct } from '../engine/product.js';
import { invertScalar } from './newton.js';

/** Told, for each column p in turn, which row is brought to place p, and what the column then holds. */
export type PivotListener = (p: number, pivotRow: number, column: Block) => void;

export function invertByGaussJordan(
  workspace: Workspace,
  a: Block,
  b: Block,
  listener?: PivotListener,
): void {
  const size = a.rows;
  const column = (j: number): Block => submatrix(b, 0, j, size, 1);
  const row = (i: number): Block => submatrix(b, i, 0, 1, size);
  workspace.progress.expect(2 * size * productCost(workspace, b, column(0), row(0)));
  reserveProduct(workspace, sizeOf(b), b, column(0), row(0));
  assign(workspace, b, a);
  const present = Array.from({ length: size }, (_, i) =>
    a.pattern ? a.pattern.present.slice(i * size, (i + 1) * size) : new Uint8Array(size).fill(1),
  );

  const pivotRows: number[] = [];
  for (let p = 0; p < size; p++) {
    const i = choosePivot(workspace, b, p);
    pivotRows.push(i);
    swap(workspace, row(p), row(i));
    [present[p], present[i]] = [present[i], present[p]];
    listener?.(p, i, column(p));
    eliminateColumn(workspace, b, p, present);
  }
  // Exchanging rows of a matrix exchanges the columns of its inverse.
  for (let p = size - 1; p >= 0; p--) swap(workspace, column(p), column(pivotRows[p]));
}

/** Divides row p by its pivot and takes its multiples off the other rows. Column p becomes that of the inverse. */
function eliminateColumn(workspace: Workspace, b: Block, p: number, present: readonly Uint8Array[]): void {
  const top = workspace.top;
  const { shape, rows: size } = b;
  const reciprocal = allocateBlock(workspace, shape, 1, 1);
  invertScalar(workspace, submatrix(b, p, p, 1, 1), reciprocal);

  const others = present[p].map((isThere, j) => (j === p ? 0 : isThere));
  const divided = allocateBlock(workspace, shape, 1, size, patternOf(present[p]));
  multiply(workspace, divided, reciprocal, submatrix(b, p, 0, 1, size, patternOf(others)));
  copy(workspace, submatrix(divided, 0, p, 1, 1), reciprocal);

  const multiples = Uint8Array.from(present, (entries, i) => (i === p ? 0 : entries[p]));
  const update = allocateBlock(workspace, shape, size, size);
  multiply(workspace, update, submatrix(b, 0, p, size, 1, patternOf(multiples)), divided);
  clear(workspace, submatrix(b, 0, p, size, 1));
  addTo(workspace, b, update, -1);
  copy(workspace, submatrix(b, p, 0, 1, size), divided);
  present.forEach((entries, i) => multiples[i] && entries.forEach((_, j) => (entries[j] |= present[p][j])));
  workspace.top = top;
}

/** A pivot's term at the origin must be at least this share of the best, each measured against its own row. */
const THRESHOLD = 0.25;

/** Among the pivots that are large enough, the one whose origin weighs most against its later terms: its inverse grows least. */
function choosePivot(workspace: Workspace, b: Block, p: number): number {
  const { doubles } = workspace;
  const leading = (i: number, j: number): number =>
    Math.abs(doubles[b.at + i * b.rowStride + j * b.colStride]);
  const shares = Array.from({ length: b.rows }, (_, i) => {
    let largest = 0;
    for (let j = p; i >= p && j < b.cols; j++) largest = Math.max(largest, leading(i, j));
    return largest > 0 ? leading(i, p) / largest : 0;
  });
  const least = THRESHOLD * Math.max(...shares);
  const candidates = [...shares.keys()].filter((i) => shares[i] > 0 && shares[i] >= least);
  if (candidates.length <= 1) return candidates[0] ?? p;
  const growth = candidates.map((i) => {
    const entry = submatrix(b, i, p, 1, 1);
    let sum = 0;
    forEachRun(entry, (at, size, step) => {
      for (let n = 0; n < size; n++) sum += Math.abs(doubles[at + n * step]);
    });
    return sum / leading(i, p);
  });
  return candidates[Math.max(0, growth.indexOf(Math.min(...growth)))];
}

function swap(workspace: Workspace, first: Block, second: Block): void {
  if (first.at === second.at) return;
  const top = workspace.top;
  const kept = duplicate(workspace, first);
  copy(workspace, first, second);
  copy(workspace, second, kept);
  workspace.top = top;
}
