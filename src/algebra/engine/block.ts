// A block is a view of a matrix sequence in the workspace. Slicing or transposing one moves no data.
import type { Workspace } from '../../kernels/workspace.js';
import { addPatternKey, type Pattern, transposePattern } from './pattern.js';

export interface Block {
  readonly at: number;
  /** The number of points on each axis. The sequence counts as zero beyond them. */
  readonly shape: readonly number[];
  readonly strides: readonly number[];
  readonly rows: number;
  readonly cols: number;
  readonly rowStride: number;
  readonly colStride: number;
  /** An entry that it leaves out may be read or skipped. */
  readonly pattern: Pattern;
  /** The share of a dense block's direct work that this one's non-zero terms take. It only steers the cost model. */
  readonly density: number;
  /**
   * Makes the block sparse. A point then holds a number for each table, side by side, and the matrix is made of those.
   * Such a block serves only as the left operand of a product, or as the A of a system.
   */
  readonly transitions: Transitions | undefined;
}

/** Entry (i, j) is the sum of weight × table over the transitions of row i that have column j. */
export interface Transitions {
  readonly tableCount: number;
  /** The first transition of each row, and the end of the last. */
  readonly rowStarts: readonly number[];
  readonly columns: readonly number[];
  readonly tables: readonly number[];
  readonly weights: readonly number[];
}

export function volume(shape: readonly number[]): number {
  let count = 1;
  for (let u = 0; u < shape.length; u++) count *= shape[u];
  return count;
}

/** The numbers in a block. */
export function sizeOf({ shape, rows, cols, transitions }: Block): number {
  return volume(shape) * (transitions ? transitions.tableCount : rows * cols);
}

/** Adds to a key for `memoize` all that the cost model reads of a block. */
export function addBlockKey(
  key: number[],
  { shape, rows, cols, density, pattern, transitions }: Block,
): void {
  key.push(shape.length, ...shape, rows, cols, density, transitions?.tableCount ?? -1);
  addPatternKey(key, pattern);
  if (!transitions) return;
  for (const start of transitions.rowStarts) key.push(start);
  for (const column of transitions.columns) key.push(column);
}

/** An uncleared block in C order. */
// prettier-ignore
export function allocateBlock(workspace: Workspace, shape: readonly number[], rows: number, cols: number, pattern?: Pattern): Block {
  return blockAt(workspace.allocate(volume(shape) * rows * cols), shape, rows, cols, pattern);
}

/** A block in C order. One that serves only to make a plan needs no memory, and may lie anywhere. */
// prettier-ignore
export function blockAt(at: number, shape: readonly number[], rows: number, cols: number, pattern?: Pattern): Block {
  const strides = shape.slice();
  for (let u = shape.length - 1, stride = rows * cols; u >= 0; stride *= shape[u--]) strides[u] = stride;
  return { at, shape, strides, rows, cols, rowStride: cols, colStride: 1, pattern, density: 1, transitions: undefined };
}

/** One matrix, given row by row, as a block of a single point. */
export function matrixBlock(workspace: Workspace, axes: number, size: number, values: Float64Array): Block {
  const block = allocateBlock(workspace, new Array<number>(axes).fill(1), size, size);
  workspace.doubles.set(values, block.at);
  return block;
}

/** The points from `at` on, as a box of this shape. */
export function box(block: Block, at: number, shape: readonly number[]): Block {
  const { strides, rows, cols, rowStride, colStride, pattern, density, transitions } = block;
  return { at, shape, strides, rows, cols, rowStride, colStride, pattern, density, transitions };
}

/** Up to `count` points of one axis, from `start` on. */
export function slice(block: Block, axis: number, start: number, count = block.shape[axis]): Block {
  const shape = block.shape.slice();
  shape[axis] = Math.max(0, Math.min(count, shape[axis] - start));
  return box(block, block.at + start * block.strides[axis], shape);
}

/** The part that lies within `shape`. */
export function crop(block: Block, shape: readonly number[]): Block {
  return box(
    block,
    block.at,
    block.shape.map((size, u) => Math.min(size, shape[u])),
  );
}

export function origin(block: Block): Block {
  return box(
    block,
    block.at,
    block.shape.map(() => 1),
  );
}

export function transposed(block: Block): Block {
  const { at, shape, strides, rows, cols, rowStride, colStride, density } = block;
  const pattern = transposePattern(block.pattern, rows, cols);
  return {
    at,
    shape,
    strides,
    rows: cols,
    cols: rows,
    rowStride: colStride,
    colStride: rowStride,
    pattern,
    density,
    transitions: undefined,
  };
}

/** `rows` × `cols` entries of each matrix, from entry (i, j) on, with a pattern of their own. */
// prettier-ignore
export function submatrix(block: Block, i: number, j: number, rows: number, cols: number, pattern?: Pattern): Block {
  return { ...block, at: block.at + i * block.rowStride + j * block.colStride, rows, cols, pattern };
}
