// The recurrence in double-double arithmetic (Dekker, 1971), about 32 digits. It is scalar and slow, and is the last
// resort for a sequence such as (1 − x)⁴, whose inverse magnifies every rounding error by a power of the horizon.
import { nextPoint } from '../../base/box.js';
import type { Workspace } from '../../kernels/workspace.js';
import { allocateBlock, type Block, matrixBlock, volume } from '../engine/block.js';
import { assign, clear } from '../engine/moves.js';
import type { RecurrenceSystem } from './recurrence.js';

/** Each round against A(0) gains the digits that its condition leaves of sixteen. */
const ROUNDS = 4;
/** Nanoseconds for a multiply-add. */
const COST = 4;

/** Solves A * X = G, or inverts A. x and A are whole blocks. */
export function solveExtended(
  workspace: Workspace,
  { a, origin }: RecurrenceSystem,
  x: Block,
  g?: Block,
): void {
  const top = workspace.top;
  const { rows, cols, shape } = x;
  const width = rows * cols;
  const lowParts = allocateBlock(workspace, shape, rows, cols);
  const toLow = lowParts.at - x.at;
  clear(workspace, lowParts);
  if (g) assign(workspace, x, g);
  else assign(workspace, x, identity(workspace, x));
  const lags = listLags(workspace.doubles, a, x);
  const costOfPoint = (COST * lags.length * width * rows) / 2;
  workspace.progress.expect(volume(shape) * costOfPoint);

  const rest = new Accumulator(width);
  const solution = new Accumulator(width);
  const step = new Float64Array(width);
  const k = shape.map(() => 0);
  const horizon = shape.map((size) => size - 1);
  for (let at = x.at, more = true; more; at += width, more = nextPoint(k, horizon)) {
    const { doubles } = workspace;
    rest.reset(doubles, at);
    for (const { lag, term, back } of lags) {
      if (lag.every((index, u) => index <= k[u]))
        rest.subtractProduct(doubles, term, rows, doubles, at - back, toLow);
    }
    step.fill(0);
    solution.reset(step, 0);
    for (let round = 0; round < ROUNDS; round++) {
      for (let e = 0; e < width; e++) {
        const [i, j] = [Math.floor(e / cols), e % cols];
        step[e] = 0;
        for (let r = 0; r < rows; r++) step[e] += origin.inverse[i * rows + r] * rest.high[r * cols + j];
        solution.add(e, step[e], 0);
      }
      rest.subtractProduct(origin.matrix, 0, rows, step, 0, 0);
    }
    doubles.set(solution.high, at);
    doubles.set(solution.low, at + toLow);
    workspace.progress.advance(costOfPoint);
  }
  workspace.top = top;
}

export function extendedCost(a: Block, x: Block): number {
  return COST * volume(x.shape) * (volume(a.shape) / 2 + 2 * ROUNDS) * x.rows * x.rows * x.cols;
}

function identity(workspace: Workspace, { shape, rows }: Block): Block {
  const values = new Float64Array(rows * rows).map((_, at) => (at % (rows + 1) === 0 ? 1 : 0));
  return matrixBlock(workspace, shape.length, rows, values);
}

/** The points of A after the origin that are not zero: where each lies, and how far back it reaches in x. */
function listLags(
  doubles: Float64Array,
  a: Block,
  x: Block,
): { lag: number[]; term: number; back: number }[] {
  const lags = [];
  const width = a.rows * a.cols;
  const horizon = a.shape.map((size) => size - 1);
  for (let k = horizon.map(() => 0), term = a.at + width; nextPoint(k, horizon); term += width) {
    if (doubles.subarray(term, term + width).every((value) => value === 0)) continue;
    lags.push({ lag: [...k], term, back: k.reduce((sum, index, u) => sum + index * x.strides[u], 0) });
  }
  return lags;
}

/** A matrix of sums, each the unrounded total of a high and a low part. */
class Accumulator {
  readonly high: Float64Array;
  readonly low: Float64Array;

  constructor(size: number) {
    this.high = new Float64Array(size);
    this.low = new Float64Array(size);
  }

  reset(values: Float64Array, at: number): void {
    this.high.set(values.subarray(at, at + this.high.length));
    this.low.fill(0);
  }

  add(e: number, high: number, low: number): void {
    const sum = this.high[e] + high;
    const part = sum - this.high[e];
    const lost = this.high[e] - (sum - part) + (high - part) + this.low[e] + low;
    this.high[e] = sum + lost;
    this.low[e] = lost - (this.high[e] - sum);
  }

  /** Takes off the square matrix at `left` times the one at `right`, whose low parts lie `toLow` on, if anywhere. */
  // prettier-ignore
  subtractProduct(lefts: Float64Array, left: number, size: number, rights: Float64Array, right: number, toLow: number): void {
    const cols = this.high.length / size;
    for (let i = 0; i < size; i++) {
      for (let r = 0; r < size; r++) {
        const factor = -lefts[left + i * size + r];
        for (let j = 0, at = right + r * cols; factor !== 0 && j < cols; j++, at++) {
          const low = toLow === 0 ? 0 : factor * rights[at + toLow];
          this.add(i * cols + j, factor * rights[at], productError(factor, rights[at]) + low);
        }
      }
    }
  }
}

const SPLITTER = 2 ** 27 + 1;
/** Above this, splitting would overflow. */
const LARGEST_SPLIT = 2 ** 996;

/** What rounding takes from a × b. */
function productError(a: number, b: number): number {
  const aHigh = highHalf(a);
  const bHigh = highHalf(b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

function highHalf(value: number): number {
  const scale = Math.abs(value) > LARGEST_SPLIT ? 2 ** 28 : 1;
  const spread = SPLITTER * (value / scale);
  return (spread - (spread - value / scale)) * scale;
}
