// The product of two non-negative lines with every term relatively accurate, in about the time of a few transforms.
// The operands are cut into pieces until, under some tilt, the transform of each pair has errors far below the whole
// product. Those errors are added up, and the terms that they could still spoil are found again.
import { withWorkspace } from '../../kernels/backends.js';
import type { Workspace } from '../../kernels/workspace.js';
import { allocateBlock, type Block } from '../engine/block.js';
import { multiply } from '../engine/product.js';
import { valuesOf } from '../engine/transfer.js';
import type { Settings } from '../options.js';
import { cut, endOf, hasMoreThan, type Line, termAt, type Window, windowOf } from './line.js';
import { type Norms, normsOf, tiltedBits } from './norms.js';
import { heightOf, lowestOf, type Outline, outlineOf } from './outline.js';
import { exactSlope, FLUSHED, RUN, Tilt } from './tilt.js';

/** The relative error allowed in a term: a fifth of the promise. */
const TOLERANCE = 2e-11;
/** The largest error of a transformed product, as a share of the operands' two norms. */
const NOISE = 2 ** -50;
/** Bits by which those norms may stand above the outline. It leaves a margin, as the outline is rough and errors add. */
const HEADROOM = 11.5;
/** A pair of pieces this many bits below the outline is lost in rounding. */
const NEGLIGIBLE = 56;
/** An error below this does not matter to any term above 1e-280. */
const TINY = 1e-300;
/** With no more terms than this in one operand, direct sums are as fast as a tilted transform. */
const FEW_TERMS = 384;
/** A product with more valleys than this is summed directly. */
const MOST_VALLEYS = 32;

/** For each index, a number that the product's term is to be added to, so that its error may be that much larger. */
export type Floor = (k: number) => number;

/** The terms of a window, as a new line. */
export function lineProduct(window: Window, settings: Settings, floor: Floor = () => 0): Line {
  const quiet = { ...settings, onProgress: undefined };
  return {
    first: window.start,
    values: withWorkspace(quiet, (workspace) => termsOf(workspace, window, floor)),
  };
}

function termsOf(workspace: Workspace, window: Window, floor: Floor): Float64Array {
  const isLong = hasMoreThan(window.a.values, FEW_TERMS) && hasMoreThan(window.b.values, FEW_TERMS);
  const outline = isLong && outlineOf(window, (k) => Math.max(floor(k), TINY / TOLERANCE));
  const top = workspace.top;
  const terms =
    (outline && byPieces(workspace, window, outline, floor)) || summedDirectly(workspace, window).slice();
  workspace.top = top;
  return terms;
}

/** A product under way: the sums of its pieces so far, and bounds on their errors, from `start` on. */
interface LineTotals {
  readonly start: number;
  readonly outline: Outline;
  readonly norms: readonly [a: Norms, b: Norms];
  readonly sums: Float64Array;
  readonly errors: Float64Array;
}

/** Undefined if so many terms are left in doubt that all had better be summed directly. */
function byPieces(
  workspace: Workspace,
  whole: Window,
  outline: Outline,
  floor: Floor,
): Float64Array | undefined {
  const { start, end } = whole;
  const [sums, errors] = [new Float64Array(end - start), new Float64Array(end - start)];
  const totals: LineTotals = { start, outline, norms: [normsOf(whole.a), normsOf(whole.b)], sums, errors };
  const pieces = [whole];
  for (let piece; (piece = pieces.pop());) {
    const top = workspace.top;
    if (!addPiece(workspace, piece, totals)) pieces.push(...halves(piece));
    workspace.top = top;
  }

  // A valley that the outline missed is a stretch of terms in doubt.
  const stretches: { start: number; end: number }[] = [];
  for (let k = 0; k < sums.length; k++) {
    if (errors[k] <= TOLERANCE * sums[k]) continue;
    if (errors[k] <= Math.max(TINY, TOLERANCE * floor(start + k))) {
      // Noise that is too small to matter must still not be negative, nor stand where the product is exactly zero.
      if (sums[k] <= 16 * TINY) sums[k] = 0;
      continue;
    }
    const latest = stretches.at(-1);
    if (latest && start + k - latest.end < RUN) latest.end = start + k + 1;
    else stretches.push({ start: start + k, end: start + k + 1 });
  }
  if (stretches.length > MOST_VALLEYS || stretches.some((each) => each.end - each.start > 0.75 * sums.length))
    return undefined;
  for (const stretch of stretches) {
    sums.fill(0, stretch.start - start, stretch.end - start);
    const valley = windowOf(whole.a, whole.b, stretch);
    if (!valley) continue;
    if (valley.end - valley.start > RUN) sums.set(termsOf(workspace, valley, floor), valley.start - start);
    else for (let k = valley.start; k < valley.end; k++) sums[k - start] = termAt(valley, k);
  }
  return sums;
}

/** The windows of the two halves of the longer operand. */
function halves(piece: Window): Window[] {
  const isFirst = piece.a.values.length > piece.b.values.length;
  const long = isFirst ? piece.a : piece.b;
  const middle = long.first + (long.values.length >> 1);
  return [cut(long, long.first, middle), cut(long, middle, endOf(long))].flatMap(
    (half) => (isFirst ? windowOf(half, piece.b, piece) : windowOf(piece.a, half, piece)) ?? [],
  );
}

/** Adds a piece to the totals, under the tilt that levels the outline there. False if it must be cut first. */
function addPiece(
  workspace: Workspace,
  piece: Window,
  { start, outline, norms, sums, errors }: LineTotals,
): boolean {
  const { a, b } = piece;
  const [first, last, origin] = [piece.start, piece.end - 1, a.first + b.first];
  const slope = exactSlope((heightOf(outline, first) - heightOf(outline, last)) / Math.max(1, last - first));
  const bits = [tiltedBits(norms[0], a, slope), tiltedBits(norms[1], b, slope)].map(Math.ceil);
  // By Cauchy's inequality, no tilted term passes the product of the two norms.
  const excess = bits[0] + bits[1] - lowestOf(outline, first, last, slope, origin);
  const untilt = (terms: Float64Array, more = 0): Float64Array => {
    new Tilt(-slope).weigh(terms, terms, bits[0] + bits[1] + more - slope * (first - origin));
    return terms;
  };
  const addError = (size: number, more?: number): void =>
    addTo(
      errors,
      untilt(valuesOf(workspace, allocateBlock(workspace, [last + 1 - first], 1, 1)).fill(size), more),
      first - start,
    );

  const slack = Math.abs(slope) * RUN;
  if (excess + slack < -NEGLIGIBLE) {
    addError(1, Math.ceil(slack));
  } else if (Math.min(a.values.length, b.values.length) <= FEW_TERMS) {
    addTo(sums, summedDirectly(workspace, piece), first - start);
  } else if (excess <= HEADROOM && slack <= NEGLIGIBLE) {
    const tilt = new Tilt(slope);
    let size = NOISE;
    const operands = [a, b].map(({ values }, n) => {
      const block = allocateBlock(workspace, [values.length], 1, 1);
      tilt.weigh(valuesOf(workspace, block), values, -bits[n], FLUSHED);
      size *= normOf(valuesOf(workspace, block));
      return block;
    });
    addTo(sums, untilt(product(workspace, piece, operands, 'fft')), first - start);
    addError(size);
  } else {
    return false;
  }
  return true;
}

function summedDirectly(workspace: Workspace, window: Window): Float64Array {
  const operands = [window.a, window.b].map(({ values }) => {
    const block = allocateBlock(workspace, [values.length], 1, 1);
    workspace.doubles.set(values, block.at);
    // The terms of the sparser operand are the ones to list.
    return { ...block, density: hasMoreThan(values, FEW_TERMS) ? 1 : Math.min(1, FEW_TERMS / values.length) };
  });
  return product(workspace, window, operands, 'direct');
}

/** The terms of a window whose operands are in the workspace. The view holds until the next allocation. */
function product(
  workspace: Workspace,
  { a, b, start, end }: Window,
  [left, right]: readonly Block[],
  method: 'direct' | 'fft',
): Float64Array {
  const c = allocateBlock(workspace, [end - start], 1, 1);
  multiply(workspace, c, left, right, { method, start: [start - a.first - b.first] });
  return valuesOf(workspace, c);
}

function addTo(target: Float64Array, terms: Float64Array, offset: number): void {
  for (let k = 0; k < terms.length; k++) target[offset + k] += terms[k];
}

function normOf(values: Float64Array): number {
  let squares = 0;
  for (let k = 0; k < values.length; k++) squares += values[k] * values[k];
  return Math.sqrt(squares);
}
