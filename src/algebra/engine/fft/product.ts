// The product by FFT, in three sweeps: the rows of each operand go forward along the real axis into strips, each strip
// is convolved over the other axes while it is in cache, and the wanted rows come back.
import { ELEMENT, type RowsJob, type StripAxis } from '../../../kernels/kernels.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { Block } from '../block.js';
import type { Product } from '../window.js';
import type { TransformPlan } from './plan.js';
import { type Slots, storeSlots } from './slots.js';
import { lastRadixOf, storeTransform, storeTwist, twistPeriod } from './tables.js';

/** A task of rows should hold at least this many elements at each position, to keep the butterflies' loops long. */
const LEAST_TILE_WIDTH = 8;
/** Short rows take more, up to about this many elements in all, which the first-level cache holds. */
const CACHED_TILE = 576;
/** Doubles in a cache line. */
const LINE = 8;

/** One of a, b and c, as rows. */
interface OperandSide {
  readonly block: Block;
  readonly entries: readonly number[];
  /** The index of its first point on the real axis. */
  readonly start: number;
  readonly rowCount: number;
  readonly pairsPerTask: number;
}

/** The rows of an operand after their transform: where the first strip lies, and the size of each. */
export interface Strips {
  readonly at: number;
  readonly size: number;
  /** Whether they have also been transformed along their first axis. */
  readonly isTransformed: boolean;
}

/** How two products of the same lengths share an operand, which is the b of the first and the a of the second. */
export interface Sharing {
  /** For the first: b's strips are wanted again. */
  readonly isKept?: boolean;
  /** For the second: those strips. It uses them up. */
  readonly made?: Strips;
}

/** Strips that are kept transformed are twice the size. Beyond this many doubles in a product, memory counts for more. */
const MOST_KEPT = 2 ** 25;

/**
 * Leaves the first `wrapped` points of each extent spoilt, and entries with no slot unwritten. Returns b's strips, which
 * stay on top of the workspace.
 */
// prettier-ignore
export function multiplyByTransform(workspace: Workspace, product: Product, plan: TransformPlan, slots: Slots, { isKept, made }: Sharing): Strips {
  const { rowLength, fold, strip } = plan;
  const isSquare = product.a === product.b;
  const { axes, scratchSize: stripScratch, rowCounts } = layOutStrip(workspace, plan, slots, isSquare);
  const a = sideOf(product.a, slots.aEntries, 0, rowCounts.a, rowLength);
  const b = sideOf(product.b, slots.bEntries, 0, rowCounts.b, rowLength);
  const c = sideOf(product.c, slots.cEntries, plan.extents[plan.extents.length - 1].cStart, rowCounts.c, rowLength);
  const allocateStrips = (size: number, isTransformed = false): Strips => ({ at: workspace.allocate((rowLength / 2) * size), size, isTransformed });

  // The result takes the place of a, strip by strip.
  const aStripSize = Math.max(stripSizeOf(a), stripSizeOf(c));
  const keepsB = isKept === true && (fold > 0 || plan.memory <= MOST_KEPT);
  const bStripSize = keepsB ? oddLines(axes[0].length * axes[0].bWidth) : stripSizeOf(b);
  const bStrips = allocateStrips(isSquare ? aStripSize : bStripSize, keepsB);
  const top = workspace.top;
  const aStrips = isSquare ? bStrips : made && made.size >= aStripSize ? made : allocateStrips(aStripSize);
  const scratchSize = oddLines(Math.max(stripScratch, rowLength * Math.max(widthOf(a), widthOf(b), widthOf(c))));
  const scratch = workspace.allocate(workspace.threadsFor(plan.cost) * scratchSize);
  const table = storeTransform(workspace, rowLength, false);
  const twist = fold ? storeTwist(workspace, rowLength, fold) : 0;
  const factor = product.sign / strip.reduce((total, { length }) => total * length, rowLength);

  const sweep = (name: 'forwardRows' | 'backwardRows', side: OperandSide, strips: Strips): void => {
    const { block, entries, rowCount, pairsPerTask } = side;
    const { cols, rowStride, colStride } = block;
    const job: RowsJob = {
      factor,
      length: rowLength,
      table,
      lastRadix: lastRadixOf(rowLength),
      rowCount,
      rows: fold ? storeFoldedRows(workspace, side, plan) : storeRows(workspace, side, plan),
      step: block.strides[plan.extents[plan.extents.length - 1].axis] * (fold || 1),
      entryCount: entries.length,
      entries: workspace.store(block.transitions ? entries : entries.map((e) => Math.floor(e / cols) * rowStride + (e % cols) * colStride)),
      pairsPerTask,
      strips: strips.at,
      stripSize: strips.size,
      twist,
      twistPeriod: twistPeriod(fold),
      scratch,
      scratchSize,
    };
    workspace.run(
      name,
      job,
      Math.ceil(rowCount / (2 * pairsPerTask)),
      rowCount * entries.length * plan.rowCost,
    );
  };

  if (aStrips !== made) sweep('forwardRows', a, aStrips);
  if (!isSquare) sweep('forwardRows', b, bStrips);
  const job = {
    count: rowLength / 2, a: aStrips.at, aStripSize: aStrips.size, b: bStrips.at, bStripSize: bStrips.size,
    isAReady: aStrips.isTransformed, keepsB, scratch, scratchSize, product: storeSlots(workspace, slots, product.a.cols), axes,
  };
  workspace.run('multiplyStrips', job, job.count, plan.stripsCost);
  sweep('backwardRows', c, aStrips);
  workspace.top = top;
  return bStrips;
}

function sideOf(
  block: Block,
  entries: readonly number[],
  start: number,
  rowCount: number,
  rowLength: number,
): OperandSide {
  const width = Math.max(LEAST_TILE_WIDTH, CACHED_TILE / rowLength);
  const pairsPerTask = Math.min(Math.ceil(width / entries.length), Math.ceil(rowCount / 2));
  return { block, entries, start, rowCount, pairsPerTask };
}

/** The doubles at each position of a task's tile, with room for its weights. */
function widthOf({ pairsPerTask, entries }: OperandSide): number {
  return pairsPerTask * (entries.length + 1) * ELEMENT;
}

function stripSizeOf({ rowCount, entries }: OperandSide): number {
  return oddLines((rowCount + (rowCount & 1)) * entries.length * ELEMENT);
}

/** Strides of an odd number of cache lines spread over all the cache's sets. */
function oddLines(size: number): number {
  const lines = Math.ceil(size / LINE);
  return (lines + 1 - (lines % 2)) * LINE;
}

// prettier-ignore
function layOutStrip(workspace: Workspace, plan: TransformPlan, slots: Slots, isSquare: boolean): {
  axes: StripAxis[]; scratchSize: number; rowCounts: Record<'a' | 'b' | 'c', number>;
} {
  const axes: StripAxis[] = [];
  const rowCounts = { a: 1, b: 1, c: 1 };
  let scratchSize = 0;
  for (let level = plan.strip.length - 1; level >= 0; level--) {
    const { length, aCount, bCount, cStart, cCount } = plan.strip[level];
    const aWidth = rowCounts.a * slots.aEntries.length * ELEMENT;
    const bWidth = rowCounts.b * slots.bEntries.length * ELEMENT;
    const cWidth = rowCounts.c * slots.cEntries.length * ELEMENT;
    const aScratch = scratchSize;
    const bScratch = isSquare ? aScratch : aScratch + oddLines(length * aWidth);
    const cScratch = bScratch + oddLines(length * bWidth);
    scratchSize = cScratch + oddLines(length * cWidth);
    const table = storeTransform(workspace, length, true);
    axes.unshift({ length, table, aCount, bCount, cStart, cCount, aWidth, bWidth, cWidth, aScratch, bScratch, cScratch });
    rowCounts.a *= aCount;
    rowCounts.b *= bCount;
    rowCounts.c *= cCount;
  }
  return { axes, scratchSize, rowCounts };
}

/** A row for each point of the strip's axes, in C order. */
function storeRows(
  workspace: Workspace,
  { block, start, rowCount }: OperandSide,
  { extents, strip }: TransformPlan,
): number {
  const table = workspace.allocate(1.5 * rowCount);
  const { words } = workspace;
  const end = start + block.shape[extents[extents.length - 1].axis];
  let word = 2 * table;
  const walk = (level: number, at: number): void => {
    const { axis } = strip[level];
    for (let k = 0; k < block.shape[axis]; k++, at += block.strides[axis]) {
      if (level + 1 < strip.length) walk(level + 1, at);
      else word = putRow(words, word, at, start, end);
    }
  };
  walk(0, block.at);
  return table;
}

/** Row m of a folded axis has the points m, m + fold, m + 2 × fold, … */
function storeFoldedRows(
  workspace: Workspace,
  { block, start, rowCount }: OperandSide,
  { extents, fold }: TransformPlan,
): number {
  const table = workspace.allocate(1.5 * rowCount);
  const { words } = workspace;
  const [{ axis }] = extents;
  for (let m = 0, word = 2 * table; m < rowCount; m++) {
    const first = Math.ceil((start - m) / fold);
    const end = Math.ceil((start + block.shape[axis] - m) / fold);
    word = putRow(words, word, block.at + (m + first * fold - start) * block.strides[axis], first, end);
  }
  return table;
}

function putRow(words: Int32Array, word: number, at: number, first: number, end: number): number {
  words[word] = at;
  words[word + 1] = first;
  words[word + 2] = end;
  return word + 3;
}
