// The transform along the real axis, between a sequence and its strips. A task takes a few pairs of rows, one row to
// a lane, through a tile laid out as [position][pair][entry].
import { COMPLEX, ELEMENT, im, offset, put, re, timesIm, timesRe } from './complex';
import { backward, forward } from './fft';

@unmanaged
class RowsJob {
  factor: f64;
  length: usize;
  table: usize;
  rowCount: usize;
  rows: usize;
  step: usize;
  entryCount: usize;
  entries: usize;
  pairsPerTask: usize;
  strips: usize;
  stripSize: usize;
  twist: usize;
  twistPeriod: usize;
  scratch: usize;
  scratchSize: usize;
}

/** The values of a row at positions from `first` up to `end` lie `step` apart, from the double numbered `start`. */
@unmanaged
class Row {
  start: usize;
  first: usize;
  end: usize;
}

export function forwardRows(job: RowsJob, from: usize, to: usize, thread: usize): void {
  const tile = job.scratch + thread * job.scratchSize;
  const pairSize = job.entryCount * ELEMENT;
  for (let task = from; task < to; task++) {
    const firstRow = task * job.pairsPerTask * 2;
    const pairs = min(job.pairsPerTask, (job.rowCount - firstRow + 1) >> 1);
    const width = pairs * pairSize;
    for (let pair: usize = 0; pair < pairs; pair++)
      gather(job, tile + pair * pairSize, width, firstRow + 2 * pair);
    forward(tile, job.length * width, 1, job.table, 0, 1, 0);
    exchange(job, tile, firstRow, pairs, true);
  }
}

export function backwardRows(job: RowsJob, from: usize, to: usize, thread: usize): void {
  const tile = job.scratch + thread * job.scratchSize;
  const pairSize = job.entryCount * ELEMENT;
  for (let task = from; task < to; task++) {
    const firstRow = task * job.pairsPerTask * 2;
    const rows = min(job.pairsPerTask * 2, job.rowCount - firstRow);
    const pairs = (rows + 1) >> 1;
    const width = pairs * pairSize;
    exchange(job, tile, firstRow, pairs, false);
    backward(tile, job.length * width, 1, job.table, 0, 1, 0);
    for (let n: usize = 0; n < rows; n++) {
      scatter(job, tile + (n >> 1) * pairSize + (n & 1) * 8, width, rowAt(job, firstRow + n));
    }
  }
}

function rowAt(job: RowsJob, index: usize): Row {
  return changetype<Row>(job.rows + index * offsetof<Row>());
}

/** Loads two rows. Modulo xᴺ − i, the values at positions N and beyond are the imaginary parts. */
function gather(job: RowsJob, tile: usize, width: usize, index: usize): void {
  const length = job.length;
  const step = job.step;
  const count = job.entryCount;
  const entries = job.entries;
  const zero = f64x2.splat(0);
  const row = rowAt(job, index);
  // A last row with no partner fills both lanes.
  const partner = rowAt(job, min(index + 1, job.rowCount - 1));
  const shared = partner.end;
  let from0 = row.start << 3;
  let from1 = partner.start << 3;
  let at = tile;
  for (let j: usize = 0; j < length; j++, at += width) {
    let to = at;
    if (j < shared) {
      for (let e: usize = 0; e < count; e++, to += ELEMENT)
        put(to, loadPair(from0, from1, offset(entries, e)), zero);
      from0 += step;
      from1 += step;
    } else {
      for (let e: usize = 0; e < count; e++, to += ELEMENT) put(to, zero, zero);
    }
  }
  at = tile + 16;
  for (let j = length; j < shared; j++, at += width, from0 += step, from1 += step) {
    for (let e: usize = 0; e < count; e++)
      v128.store(at + e * ELEMENT, loadPair(from0, from1, offset(entries, e)));
  }
  // Where one axis is folded into two, the first row can be one value longer than its partner.
  if (row.end > shared) {
    at = tile + partAt(shared, length, width);
    for (let e: usize = 0; e < count; e++)
      store<f64>(at + e * ELEMENT, load<f64>(from0 + offset(entries, e)));
  }
}

function loadPair(from0: usize, from1: usize, entry: usize): v128 {
  return v128.load64_lane(from1 + entry, v128.load64_zero(from0 + entry), 1);
}

/** Stores the wanted positions of the row in one lane. */
function scatter(job: RowsJob, lane: usize, width: usize, row: Row): void {
  const length = job.length;
  const step = job.step;
  const count = job.entryCount;
  const entries = job.entries;
  const factor = job.factor;
  let to = row.start << 3;
  for (let j = row.first, end = row.end; j < end; j++, to += step) {
    let from = lane + partAt(j, length, width);
    for (let e: usize = 0; e < count; e++, from += ELEMENT)
      store<f64>(to + offset(entries, e), factor * load<f64>(from));
  }
}

function partAt(position: usize, length: usize, width: usize): usize {
  return position < length ? position * width : (position - length) * width + 16;
}

/**
 * Moves a tile into the strips, or back. Lanes that are two rows become lanes that are two frequencies: a 2×2
 * transposition of elements.
 *
 * Where one axis is folded into two, row m is also weighted at each frequency by the m-th power of a root, which makes
 * the strips cyclic. The weight is a coarse factor times a fine one, so that the table stays small.
 */
// prettier-ignore
function exchange(job: RowsJob, tile: usize, firstRow: usize, pairs: usize, isForward: bool): void {
  const length = job.length, period = job.twistPeriod, stripSize = job.stripSize, twist = job.twist;
  const size = job.entryCount * ELEMENT, width = pairs * size;
  const sourceApart = isForward ? width : size, targetApart = isForward ? size : width;
  const firstFine = firstRow % max(period, 1), firstCoarse = period + firstRow / max(period, 1);
  let strip = job.strips + firstRow * size;
  for (let f: usize = 0; f < length; f += 2, strip += stripSize, tile += 2 * width) {
    let fineRow = firstFine, coarseRow = firstCoarse;
    for (let at: usize = 0; at < width; at += size) {
      let source = isForward ? tile + at : strip + 2 * at, target = isForward ? strip + 2 * at : tile + at;
      const end = source + size;
      if (twist == 0) {
        for (; source < end; source += ELEMENT, target += ELEMENT) {
          inline.always(putTransposed(target, targetApart, re(source), im(source), re(source + sourceApart), im(source + sourceApart)));
        }
        continue;
      }
      const fine = twist + fineRow * length * COMPLEX + f * ELEMENT, coarse = twist + (coarseRow * length + f) * COMPLEX;
      if ((fineRow += 2) == period) { fineRow = 0; coarseRow++; }
      let cr = v128.load64_splat(coarse), ci = v128.load64_splat(coarse, 8);
      let vr = timesRe(re(fine), im(fine), cr, ci), vi = timesIm(re(fine), im(fine), cr, ci);
      cr = v128.load64_splat(coarse, 16); ci = v128.load64_splat(coarse, 24);
      let wr = timesRe(re(fine + ELEMENT), im(fine + ELEMENT), cr, ci), wi = timesIm(re(fine + ELEMENT), im(fine + ELEMENT), cr, ci);
      if (!isForward) {
        // The conjugates undo the weights, and are transposed as the elements that they meet still are.
        const r = vr, i = vi;
        vr = lows(r, wr); vi = f64x2.neg(lows(i, wi));
        wr = highs(r, wr); wi = f64x2.neg(highs(i, wi));
      }
      for (; source < end; source += ELEMENT, target += ELEMENT) {
        const ar = re(source), ai = im(source), br = re(source + sourceApart), bi = im(source + sourceApart);
        inline.always(putTransposed(target, targetApart, timesRe(ar, ai, vr, vi), timesIm(ar, ai, vr, vi), timesRe(br, bi, wr, wi), timesIm(br, bi, wr, wi)));
      }
    }
  }
}

function putTransposed(at: usize, apart: usize, ar: v128, ai: v128, br: v128, bi: v128): void {
  put(at, lows(ar, br), lows(ai, bi));
  put(at + apart, highs(ar, br), highs(ai, bi));
}

function lows(a: v128, b: v128): v128 {
  return f64x2.shuffle(a, b, 0, 2);
}

function highs(a: v128, b: v128): v128 {
  return f64x2.shuffle(a, b, 1, 3);
}
