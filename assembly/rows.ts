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
    if (job.twist != 0) twist(job, tile, firstRow, pairs, 1);
    let strip = job.strips + firstRow * pairSize;
    for (let f: usize = 0; f < job.length; f += 2, strip += job.stripSize) {
      swapLanes(strip, pairSize, 2 * pairSize, tile + f * width, width, pairSize, pairs, pairSize);
    }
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
    let strip = job.strips + firstRow * pairSize;
    for (let f: usize = 0; f < job.length; f += 2, strip += job.stripSize) {
      swapLanes(tile + f * width, width, pairSize, strip, pairSize, 2 * pairSize, pairs, pairSize);
    }
    if (job.twist != 0) twist(job, tile, firstRow, pairs, -1);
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
 * Turns lanes that are two rows into lanes that are two frequencies, or back: a 2×2 transposition of elements. On each
 * side the two elements lie `apart`, and the `runs` of `size` bytes lie `stride` from one another.
 */
// prettier-ignore
function swapLanes(
  target: usize, targetApart: usize, targetStride: usize,
  source: usize, sourceApart: usize, sourceStride: usize,
  runs: usize, size: usize,
): void {
  for (; runs > 0; runs--, target += targetStride, source += sourceStride) {
    for (let e: usize = 0; e < size; e += ELEMENT) {
      const ar = re(source + e), ai = im(source + e), br = re(source + sourceApart + e), bi = im(source + sourceApart + e);
      put(target + e, f64x2.shuffle(ar, br, 0, 2), f64x2.shuffle(ai, bi, 0, 2));
      put(target + targetApart + e, f64x2.shuffle(ar, br, 1, 3), f64x2.shuffle(ai, bi, 1, 3));
    }
  }
}

/**
 * Where one axis is folded into two, weights row m at each frequency by the m-th power of a root, which makes the
 * strips cyclic. The weight is a coarse factor times a fine one, so that the table stays small. `sign` −1 undoes it.
 */
function twist(job: RowsJob, tile: usize, firstRow: usize, pairs: usize, sign: f64): void {
  const length = job.length;
  const period = job.twistPeriod;
  const pairSize = job.entryCount * ELEMENT;
  const signs = f64x2.splat(sign);
  for (let pair: usize = 0; pair < pairs; pair++) {
    const row = firstRow + 2 * pair;
    let fine = job.twist + (row % period) * length * COMPLEX;
    let coarse = job.twist + (period + row / period) * length * COMPLEX;
    let at = tile + pair * pairSize;
    for (let f: usize = 0; f < length; f++, fine += ELEMENT, coarse += COMPLEX, at += pairs * pairSize) {
      const cr = v128.load64_splat(coarse);
      const ci = v128.load64_splat(coarse, 8);
      const wr = timesRe(re(fine), im(fine), cr, ci);
      const wi = f64x2.mul(signs, timesIm(re(fine), im(fine), cr, ci));
      for (let p = at; p < at + pairSize; p += ELEMENT) {
        put(p, timesRe(re(p), im(p), wr, wi), timesIm(re(p), im(p), wr, wi));
      }
    }
  }
}
