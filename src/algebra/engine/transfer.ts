// Sequences come into the workspace once and leave it once. On the way in, their zeros and sizes are noted.
import { copyOverlap, nextPoint, pointCount, shapeOf } from '../../base/box.js';
import { type Resources, withWorkspace } from '../../kernels/backends.js';
import type { Workspace } from '../../kernels/workspace.js';
import { checkFinite, checkOverflow, largestOf } from '../operands.js';
import { MatrixSequence } from '../sequence.js';
import { allocateBlock, type Block, sizeOf, submatrix, volume } from './block.js';
import { countPresent, isPresent, type Pattern, patternOf } from './pattern.js';

/** A whole block in C order. */
export interface Operand extends Block {
  /** For each entry, the sum of its magnitudes over all times. */
  readonly magnitudes: readonly number[];
}

/** Copies in what lies within `shape`, less any zeros at the far end of an axis. Refuses NaN and ±Infinity. */
export function load(
  workspace: Workspace,
  sequence: MatrixSequence,
  shape: readonly number[],
  name: string,
): Operand {
  const { horizon, rows, cols, data } = sequence;
  const kept = support(sequence).map((size, u) => Math.min(size, shape[u]));
  const block = allocateBlock(workspace, kept, rows, cols);
  if (sizeOf(block) === data.length) {
    workspace.doubles.set(data, block.at);
  } else {
    if (horizon.some((last, u) => last >= shape[u])) checkFinite(sequence, name);
    copyOverlap(
      workspace.doubles.subarray(block.at),
      kept.map((size) => size - 1),
      data,
      horizon,
      rows * cols,
    );
  }
  const operand = survey(workspace, block, shape);
  if (!(largestOf(operand.magnitudes) < Infinity)) checkFinite(sequence, name);
  return operand;
}

/** The size of a result, and where to write it: by default a new sequence. */
export interface TransferTarget {
  readonly horizon: readonly number[];
  readonly rows: number;
  readonly cols: number;
  readonly target?: () => MatrixSequence;
}

/**
 * Has `fill` compute a result in the working memory, and copies it out. Both copies count towards the limit on memory.
 * The copying is the last step, so a call that fails leaves its target as it was.
 */
export function compute(
  resources: Resources,
  { horizon, rows, cols, target }: TransferTarget,
  fill: (workspace: Workspace, result: Block) => void,
): MatrixSequence {
  const work = (workspace: Workspace): MatrixSequence => {
    const block = allocateBlock(workspace, shapeOf(horizon), rows, cols);
    fill(workspace, block);
    workspace.progress.finish();
    const result = target?.() ?? MatrixSequence.create(horizon, rows, cols);
    result.data.set(valuesOf(workspace, block));
    return result;
  };
  return withWorkspace(resources, work, pointCount(horizon) * rows * cols);
}

export function refuseOverflow(workspace: Workspace, x: Block): void {
  const { shape, rows, cols } = x;
  checkOverflow({ horizon: shape.map((size) => size - 1), rows, cols, data: valuesOf(workspace, x) });
}

/** The values of a whole block. The view holds until the next allocation or report of progress. */
export function valuesOf(workspace: Workspace, block: Block): Float64Array {
  return workspace.doubles.subarray(block.at, block.at + sizeOf(block));
}

/** Finds the zeros and the size of a whole block, which is to serve for a result of `shape`. */
export function survey(workspace: Workspace, block: Block, shape: readonly number[]): Operand {
  const { at, strides, rows, cols, rowStride, colStride } = block;
  const magnitudes = sumMagnitudes(workspace, block);
  const pattern = magnitudes.includes(0) ? patternOfMagnitudes(magnitudes) : undefined;
  const operand = {
    at,
    shape: block.shape,
    strides,
    rows,
    cols,
    rowStride,
    colStride,
    pattern,
    density: 1,
    transitions: undefined,
    magnitudes,
  };
  if (!looksDense(workspace.doubles, operand)) operand.density = densityOf(workspace.doubles, operand, shape);
  return operand;
}

/** The sum of all its magnitudes. */
export function totalOf({ magnitudes }: Operand): number {
  return magnitudes.reduce((total, sum) => total + sum);
}

/** Column j of an operand, less the entry in row `without`. */
export function columnOf(operand: Operand, j: number, without = -1): Block {
  const { rows, cols, pattern } = operand;
  const present = new Uint8Array(rows).map((_, i) =>
    Number(i !== without && isPresent(pattern, i * cols + j)),
  );
  return submatrix(operand, 0, j, rows, 1, patternOf(present));
}

function patternOfMagnitudes(magnitudes: readonly number[]): Pattern {
  const present = new Uint8Array(magnitudes.length);
  for (let entry = 0; entry < present.length; entry++) present[entry] = magnitudes[entry] === 0 ? 0 : 1;
  return patternOf(present);
}

/** Enough sums at once to fill the vector unit, however small the matrices. */
const LEAST_PERIOD = 32;

export function sumMagnitudes(workspace: Workspace, { at, shape, rows, cols }: Block): number[] {
  const width = rows * cols;
  const size = volume(shape) * width;
  const period = 2 * width * Math.ceil(LEAST_PERIOD / width / 2);
  const top = workspace.top;
  const sums = workspace.allocate(period);
  const { doubles } = workspace;
  doubles.fill(0, sums, sums + period);
  workspace.kernels.run('addMagnitudes', { values: at, size, sums, period }, 0, Math.ceil(size / period), 1);
  // A plain array, as a small typed one takes a microsecond to make.
  const magnitudes: number[] = [];
  for (let entry = 0; entry < width; entry++) {
    let sum = 0;
    for (let at = sums + entry; at < sums + period; at += width) sum += doubles[at];
    magnitudes.push(sum);
  }
  workspace.top = top;
  return magnitudes;
}

/** The number of points on each axis up to the last that is not zero. */
function support({ horizon, rows, cols, data }: MatrixSequence): number[] {
  const width = rows * cols;
  for (let at = data.length - width; at < data.length; at++) {
    if (data[at] !== 0) return shapeOf(horizon);
  }
  const inner = horizon.length - 1;
  const lineSize = (horizon[inner] + 1) * width;
  const lastLine = [...horizon.slice(0, inner), 0];
  const k = horizon.map(() => 0);
  const shape = horizon.map(() => 1);
  for (let start = 0; start < data.length; start += lineSize, nextPoint(k, lastLine)) {
    let end = start + lineSize;
    while (end > start && data[end - 1] === 0) end--;
    if (end === start) continue;
    for (let u = 0; u < inner; u++) shape[u] = Math.max(shape[u], k[u] + 1);
    shape[inner] = Math.max(shape[inner], Math.ceil((end - start) / width));
  }
  return shape;
}

const SAMPLES = 24;
/** Steps of this fraction spread the samples evenly, and in step with no period. */
const GOLDEN = 0.6180339887498949;

function looksDense(doubles: Float64Array, block: Block): boolean {
  const width = block.rows * block.cols;
  const points = volume(block.shape);
  let zeros = 0;
  for (let n = 1, entry = 0; n <= SAMPLES; n++) {
    let tries = width;
    do entry = (entry + 1) % width;
    while (!isPresent(block.pattern, entry) && --tries > 0);
    const fraction = n * GOLDEN - Math.floor(n * GOLDEN);
    if (doubles[block.at + Math.floor(fraction * points) * width + entry] === 0) zeros++;
  }
  return zeros <= SAMPLES / 8;
}

/** A term counts by the number of points of the result that it reaches. */
function densityOf(doubles: Float64Array, block: Block, shape: readonly number[]): number {
  const width = block.rows * block.cols;
  const inner = shape.length - 1;
  const lastLine = block.shape.map((size, u) => (u < inner ? size - 1 : 0));
  const k = shape.map(() => 0);
  let at = block.at;
  let found = 0;
  let all = 0;
  do {
    let lines = 1;
    for (let u = 0; u < inner; u++) lines *= shape[u] - k[u];
    for (let lag = 0; lag < block.shape[inner]; lag++) {
      let terms = 0;
      for (const end = at + width; at < end; at++) if (doubles[at] !== 0) terms++;
      found += terms * lines * (shape[inner] - lag);
      all += lines * (shape[inner] - lag);
    }
  } while (nextPoint(k, lastLine));
  return found / Math.max(1, all * countPresent(block));
}
