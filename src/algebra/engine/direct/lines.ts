// The layout of the direct kernels: X and Y as planes of lines, and T as a list of its non-zero terms.
import { type DirectJob, SEGMENT, TILE } from '../../../kernels/kernels.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { type Block, crop, volume } from '../block.js';
import { forEachRun } from '../moves.js';
import type { KernelCosts } from '../costs.js';
import { countPresent } from '../pattern.js';

export interface Lines {
  readonly job: DirectJob;
  /** Both start as zeros. */
  readonly x: Block;
  readonly y: Block;
  /** In all lines together. */
  readonly segments: number;
}

/** Lays out the sums sign × T * X over a box, for an X of `cols` columns. `fromLag` 1 leaves T's origin out. */
// prettier-ignore
export function layOutLines(workspace: Workspace, t: Block, shape: readonly number[], cols: number, sign: number, fromLag: 0 | 1): Lines {
  const along = lineAxis(shape);
  const outer = [...shape.keys()].filter((u) => u !== along && shape[u] > 1);
  const lineLength = shape[along];
  const lineSize = TILE + Math.ceil(lineLength / TILE) * TILE;
  const strides = shape.map(() => 1);
  let planeSize = lineSize;
  for (let n = outer.length - 1; n >= 0; planeSize *= shape[outer[n--]]) strides[outer[n]] = planeSize;
  const lines = planeSize / lineSize;

  const planes = (rows: number): Block => {
    const at = workspace.allocate(rows * cols * planeSize);
    return { at: at + TILE, shape, strides, rows, cols, rowStride: cols * planeSize, colStride: planeSize, pattern: undefined, density: 1, transitions: undefined };
  };
  workspace.reserve((t.rows + t.cols) * cols * planeSize);
  const x = planes(t.cols);
  const y = planes(t.rows);

  const coordinates: number[] = [];
  const lags: Lag[] = [];
  for (let line = 0; line < lines; line++) {
    let at = t.at;
    let isInside = true;
    for (const u of outer) {
      const k = Math.floor((line * lineSize) / strides[u]) % shape[u];
      coordinates.push(k);
      at += k * t.strides[u];
      isInside &&= k < t.shape[u];
    }
    if (isInside) lags.push({ line, at });
  }
  const { rowStarts, groups, terms } = listTerms(workspace, t, { along, lags, lineSize, rowSize: x.rowStride, sign, fromLag });
  const segments = lines * Math.ceil(lineLength / SEGMENT);
  const job = {
    x: x.at, y: y.at, rows: t.rows, cols, planeSize, lineSize, lineLength, outerAxes: outer.length,
    coordinates: workspace.store(coordinates), rowStarts, groups, terms, firstSegment: 0, endSegment: segments,
    steps: 0, stepCount: 0, point: workspace.allocate(t.rows * cols),
  };
  const result = { job, x, y, segments };
  clearLines(workspace, result);
  return result;
}

/** How far along the lines a smaller box reaches, and through how many segments of that length. */
export function extentOf(
  { job, x }: Lines,
  shape: readonly number[],
): { lineLength: number; segments: number } {
  const along = lineAxis(x.shape);
  const lastLine =
    shape.reduce((at, size, u) => (u === along ? at : at + (size - 1) * x.strides[u]), 0) / job.lineSize;
  return { lineLength: shape[along], segments: (lastLine + 1) * Math.ceil(shape[along] / SEGMENT) };
}

export function clearLines({ doubles }: Workspace, { x, y }: Lines): void {
  for (const { at, rows, rowStride } of [x, y]) doubles.fill(0, at - TILE, at - TILE + rows * rowStride);
}

/** The doubles that `layOutLines` takes. */
export function linesMemory(workspace: Workspace, t: Block, shape: readonly number[], cols: number): number {
  const length = shape[lineAxis(shape)];
  const groups = t.rows * (volume(shape) / length) * Math.ceil(length / SEGMENT);
  const planes = (t.rows + t.cols) * cols * (volume(shape) / length) * (length + 2 * TILE);
  return planes + 2 * countTerms(workspace, crop(t, shape)) + 2 * groups;
}

/** What the sums of `layOutLines` cost. The product has `rows` rows and `cols` columns, and `inner` terms in an entry. */
// prettier-ignore
export function linesCost(costs: KernelCosts, t: Block, shape: readonly number[], rows: number, inner: number, cols: number): number {
  const along = lineAxis(shape);
  let linePairs = 1;
  for (let u = 0; u < shape.length; u++) if (u !== along) linePairs *= pairsWithin(t.shape[u], shape[u]);
  const lags = Math.min(t.shape[along], shape[along]);
  const padded = Math.ceil(shape[along] / TILE) * TILE;
  const present = termsAtPoint(t) * t.density;
  const products = present * cols * linePairs * (pairsWithin(lags, padded) + (lags * TILE) / 2);
  const visits = (rows * cols * linePairs * Math.ceil(lags / SEGMENT) * padded) / TILE;
  return (
    costs.directCall +
    listingCost(costs, t, shape) +
    products * costs.multiplyAdd +
    Math.min(visits, products / TILE) * costs.group +
    volume(shape) * (rows + inner) * cols * costs.layout
  );
}

/** The part of `linesCost` that is spent once, however often the lines are used. */
export function listingCost(costs: KernelCosts, t: Block, shape: readonly number[]): number {
  const looked = t.transitions ? termsAtPoint(t) : t.rows * t.cols;
  return (
    (volume(shape) / shape[lineAxis(shape)]) * (shape.length - 1) * costs.line +
    volume(t.shape) * (looked * costs.layout + termsAtPoint(t) * t.density * costs.term)
  );
}

/** How many terms a point of T may have. */
export function termsAtPoint(t: Block): number {
  return t.transitions ? t.transitions.weights.length : countPresent(t);
}

/** The lines run along the longest axis, or the last of equals. */
export function lineAxis(shape: readonly number[]): number {
  let longest = 0;
  for (let u = 1; u < shape.length; u++) if (shape[u] >= shape[longest]) longest = u;
  return longest;
}

/** The pairs of a lag below `lags` and a point below `points` that it reaches. */
function pairsWithin(lags: number, points: number): number {
  const count = Math.min(lags, points);
  return count * points - (count * (count - 1)) / 2;
}

/** A line of T: its number among the lines of X, and where it starts. */
interface Lag {
  readonly line: number;
  readonly at: number;
}

interface TermLayout {
  readonly along: number;
  readonly lags: readonly Lag[];
  readonly lineSize: number;
  readonly rowSize: number;
  readonly sign: number;
  readonly fromLag: number;
}

function listTerms(
  workspace: Workspace,
  t: Block,
  layout: TermLayout,
): Pick<DirectJob, 'rowStarts' | 'groups' | 'terms'> {
  const { along, lags, lineSize, rowSize, sign, fromLag } = layout;
  const { colStride, transitions } = t;
  const terms = workspace.allocate(2 * countTerms(workspace, t));
  const { doubles, words } = workspace;
  const rowStarts = [0];
  const groups: number[] = [];
  let count = 0;
  for (let i = 0; i < t.rows; i++) {
    const [firstEntry, endEntry] = transitions
      ? [transitions.rowStarts[i], transitions.rowStarts[i + 1]]
      : [0, t.cols];
    for (const { line, at } of lags) {
      for (let start = 0; start < t.shape[along]; start += SEGMENT) {
        const first = count;
        const isOrigin = line === 0 && start === 0;
        for (
          let lag = isOrigin ? fromLag : start, end = Math.min(start + SEGMENT, t.shape[along]);
          lag < end;
          lag++
        ) {
          const row = at + i * t.rowStride + lag * t.strides[along];
          for (let e = firstEntry; e < endEntry; e++) {
            const value = transitions
              ? transitions.weights[e] * doubles[row + transitions.tables[e]]
              : doubles[row + e * colStride];
            if (value === 0) continue;
            const term = terms + 2 * count++;
            doubles[term] = sign * value;
            words[2 * term + 2] =
              (transitions ? transitions.columns[e] : e) * rowSize - line * lineSize - lag;
            words[2 * term + 3] = lag;
          }
        }
        if (count > first || isOrigin) groups.push(line, first, count);
      }
    }
    rowStarts.push(groups.length / 3);
  }
  return { rowStarts: workspace.store(rowStarts), groups: workspace.store(groups), terms };
}

/** Up to this many values, room for all of them is cheaper than counting the terms. */
const MOST_UNCOUNTED = 2 ** 16;

/** At least as many as the terms of T that are not zero. */
function countTerms(workspace: Workspace, t: Block): number {
  const { transitions } = t;
  const size = volume(t.shape) * (transitions ? transitions.weights.length : t.rows * t.cols);
  if (size <= MOST_UNCOUNTED) return size;
  if (!transitions) return countNonZero(workspace, t);
  const counts = Array.from({ length: transitions.tableCount }, (_, table) =>
    countNonZero(workspace, { ...t, at: t.at + table, rows: 1, cols: 1 }),
  );
  return transitions.tables.reduce((count, table) => count + counts[table], 0);
}

function countNonZero({ doubles }: Workspace, block: Block): number {
  let count = 0;
  forEachRun(block, (at, length, step) => {
    for (let n = 0; n < length; n++, at += step) if (doubles[at] !== 0) count++;
  });
  return count;
}
