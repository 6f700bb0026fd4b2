// A block is a view of a matrix sequence in the workspace. Slicing or transposing one moves no data.
import type { Workspace } from '../../kernels/workspace.js';
import { type Pattern, transposePattern } from './pattern.js';

export interface Block {
  readonly at: number;
  /** The number of points on each axis. The sequence counts as zero beyond them. */
  readonly shape: readonly number[];
  readonly strides: readonly number[];
  readonly rows: number;
  readonly cols: number;
  readonly rowStride: number;
  readonly colStride: number;
  readonly pattern: Pattern;
  /** The share of a dense block's direct work that this one's non-zero terms take. It only steers the cost model. */
  readonly density: number;
}

export function volume(shape: readonly number[]): number {
  let count = 1;
  for (const size of shape) count *= size;
  return count;
}

/** An uncleared block in C order. */
// prettier-ignore
export function allocateBlock(workspace: Workspace, shape: readonly number[], rows: number, cols: number, pattern?: Pattern): Block {
  const at = workspace.allocate(volume(shape) * rows * cols);
  const strides = shape.slice();
  for (let u = shape.length - 1, stride = rows * cols; u >= 0; stride *= shape[u--]) strides[u] = stride;
  return { at, shape, strides, rows, cols, rowStride: cols, colStride: 1, pattern, density: 1 };
}

/** One matrix, given row by row, as a block of a single point. */
export function matrixBlock(workspace: Workspace, axes: number, size: number, values: Float64Array): Block {
  const block = allocateBlock(workspace, new Array<number>(axes).fill(1), size, size);
  workspace.doubles.set(values, block.at);
  return block;
}

/** The points from `at` on, as a box of this shape. */
export function box(block: Block, at: number, shape: readonly number[]): Block {
  const { strides, rows, cols, rowStride, colStride, pattern, density } = block;
  return { at, shape, strides, rows, cols, rowStride, colStride, pattern, density };
}

/** Up to `count` points of one axis, from `start` on. */
export function slice(block: Block, axis: number, start: number, count = Infinity): Block {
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
  };
}

/** `rows` × `cols` entries of each matrix, from entry (i, j) on, with a pattern of their own. */
// prettier-ignore
export function submatrix(block: Block, i: number, j: number, rows: number, cols: number, pattern?: Pattern): Block {
  return { ...block, at: block.at + i * block.rowStride + j * block.colStride, rows, cols, pattern };
}

export function clear(workspace: Workspace, block: Block): void {
  const { doubles } = workspace;
  forEachRun(block, block, (to, _, { size, targetStep }) => {
    if (targetStep === 1) doubles.fill(0, to, to + size);
    else for (let n = 0; n < size; n++, to += targetStep) doubles[to] = 0;
  });
}

/** target = factor × source, on the points that they share. */
export function copy(workspace: Workspace, target: Block, source: Block, factor = 1): void {
  const { doubles } = workspace;
  forEachRun(target, source, (to, from, { size, targetStep, sourceStep }) => {
    for (let n = 0; n < size; n++, to += targetStep, from += sourceStep) doubles[to] = factor * doubles[from];
  });
}

/** target = factor × source, with zeros where the source ends. */
export function assign(workspace: Workspace, target: Block, source: Block, factor = 1): void {
  if (source.shape.some((size, u) => size < target.shape[u])) clear(workspace, target);
  copy(workspace, target, source, factor);
}

/** target += factor × source, on the points that they share. */
export function addTo(workspace: Workspace, target: Block, source: Block, factor = 1): void {
  const { doubles } = workspace;
  forEachRun(target, source, (to, from, { size, targetStep, sourceStep }) => {
    for (let n = 0; n < size; n++, to += targetStep, from += sourceStep)
      doubles[to] += factor * doubles[from];
  });
}

/** A new block with factor × source. */
export function duplicate(workspace: Workspace, source: Block, factor = 1): Block {
  const target = allocateBlock(workspace, source.shape, source.rows, source.cols, source.pattern);
  copy(workspace, target, source, factor);
  return { ...target, density: source.density };
}

interface Run {
  size: number;
  targetStep: number;
  sourceStep: number;
}

/** A run shorter than this is not worth its call, however well it lies. */
const SHORT_RUN = 16;

/** Cuts the values that two blocks share into evenly spaced runs, as long as their layouts allow. */
export function forEachRun(
  target: Block,
  source: Block,
  visit: (to: number, from: number, run: Run) => void,
): void {
  const loops: Run[] = [];
  const nest = (size: number, targetStep: number, sourceStep: number): void => {
    if (size === 1) return;
    const outer = loops[loops.length - 1] as Run | undefined;
    const merges = outer?.targetStep === size * targetStep && outer.sourceStep === size * sourceStep;
    if (merges) loops[loops.length - 1] = { size: size * outer.size, targetStep, sourceStep };
    else loops.push({ size, targetStep, sourceStep });
  };
  target.shape.forEach((size, u) =>
    nest(Math.min(size, source.shape[u]), target.strides[u], source.strides[u]),
  );
  nest(target.rows, target.rowStride, source.rowStride);
  nest(target.cols, target.colStride, source.colStride);

  let inner = loops.length - 1;
  for (let n = inner - 1; n >= 0 && loops[inner].size < SHORT_RUN; n--) {
    if (loops[n].size > loops[inner].size) inner = n;
  }
  const run = inner < 0 ? { size: 1, targetStep: 1, sourceStep: 1 } : loops.splice(inner, 1)[0];
  const walk = (depth: number, to: number, from: number): void => {
    if (depth === loops.length) return visit(to, from, run);
    const { size, targetStep, sourceStep } = loops[depth];
    for (let n = 0; n < size; n++) walk(depth + 1, to + n * targetStep, from + n * sourceStep);
  };
  walk(0, target.at, source.at);
}
