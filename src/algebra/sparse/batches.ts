// A sparse kernel acts on each column alone. Taking a few at a time keeps the working memory in step with the states.
import { pointCount, shapeOf } from '../../base/box.js';
import type { Workspace } from '../../kernels/workspace.js';
import { allocateBlock, type Block, blockAt, transposed } from '../engine/block.js';
import { load, valuesOf } from '../engine/transfer.js';
import { MatrixSequence } from '../sequence.js';

/** A batch has about this many entries at each point, or else one column. */
const BATCH_ENTRIES = 64;

/** The vectors of a sequence that a kernel acts on: its columns, or with `areRows` its rows. */
export interface Vectors {
  readonly sequence: MatrixSequence;
  readonly areRows: boolean;
}

export function countOf({ sequence, areRows }: Vectors): number {
  return areRows ? sequence.rows : sequence.cols;
}

/** A block, with no memory, that has the shape of the first batch of a result whose vectors have `size` entries. */
export function firstBatch(vectors: Vectors, horizon: readonly number[], size: number): Block {
  const width = Math.min(countOf(vectors), Math.max(1, Math.floor(BATCH_ENTRIES / size)));
  return blockAt(0, shapeOf(horizon), size, width);
}

/** The doubles that `mapBatches` and its input keep in JavaScript. */
export function sizeOutside(vectors: Vectors, horizon: readonly number[], size: number): number {
  return vectors.sequence.data.length + pointCount(horizon) * size * countOf(vectors);
}

/**
 * The sequence whose vectors are what `fill` makes of the given ones. Both reach it as the columns of a block; `like` is
 * the first batch of the result.
 */
export function mapBatches(
  workspace: Workspace,
  vectors: Vectors,
  like: Block,
  fill: (result: Block, given: Block) => void,
): MatrixSequence {
  const { sequence, areRows } = vectors;
  const count = countOf(vectors);
  const horizon = like.shape.map((size) => size - 1);
  const [rows, cols] = areRows ? [count, like.rows] : [like.rows, count];
  const result = MatrixSequence.create(horizon, rows, cols);
  if (count === like.cols) {
    // One batch keeps the sequences' own layout, and is copied whole.
    const asColumns = (block: Block): Block => (areRows ? transposed(block) : block);
    const whole = allocateBlock(workspace, like.shape, rows, cols);
    fill(asColumns(whole), asColumns(load(workspace, sequence, like.shape, 'g')));
    result.data.set(valuesOf(workspace, whole));
  } else {
    const top = workspace.top;
    for (let first = 0; first < count; first += like.cols, workspace.top = top) {
      const width = Math.min(like.cols, count - first);
      const batch = allocateBlock(workspace, like.shape, like.rows, width);
      const given = allocateBlock(
        workspace,
        shapeOf(sequence.horizon),
        areRows ? sequence.cols : sequence.rows,
        width,
      );
      exchange(vectors, first, valuesOf(workspace, given), width, true);
      fill(batch, given);
      exchange({ sequence: result, areRows }, first, valuesOf(workspace, batch), width, false);
    }
  }
  workspace.progress.finish();
  return result;
}

/** Copies `width` vectors, from `first` on, into the columns of a batch, or back. */
function exchange(
  { sequence, areRows }: Vectors,
  first: number,
  batch: Float64Array,
  width: number,
  isIn: boolean,
): void {
  const { data, rows, cols } = sequence;
  const [size, along, across] = areRows ? [cols, 1, cols] : [rows, cols, 1];
  for (let point = first * across, at = 0; at < batch.length; point += rows * cols) {
    for (let i = 0; i < size; i++) {
      for (let j = 0, place = point + i * along; j < width; j++, at++, place += across) {
        if (isIn) batch[at] = data[place];
        else data[place] = batch[at];
      }
    }
  }
}
