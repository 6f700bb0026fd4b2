// The last pass of a tile, straight into the strips, and the first pass back, straight from them. On the way, lanes
// that are two rows become lanes that are two frequencies: a 2×2 transposition of elements. The pass has radix 4 or 2,
// or 1 where the length has no such factor left.
//
// Where one axis is folded into two, row m is also weighted at each frequency by the m-th power of a root, which makes
// the strips cyclic.
import { MOST_CACHED, prefetch } from './cache';
import {
  add,
  addProduct,
  COMPLEX,
  ELEMENT,
  im,
  mul,
  put,
  putUntwiddled,
  re,
  settle,
  sub,
  subProduct,
  timesIm,
  timesRe,
} from './complex';
import { twiddlesOf } from './fft';
import { RowsJob } from './rows-job';

// Each pass is inlined for radix 4 with weights and without, as one loop for all would not keep to the registers.
// prettier-ignore
export function toStrips(job: RowsJob, tile: usize, firstRow: usize, pairs: usize): void {
  const weights = prepare(job, tile, firstRow, pairs);
  const isWeighted = weights != 0;
  const radix = job.lastRadix;
  if (radix != 4) inline.always(passOut(job, tile, firstRow, pairs, weights, radix, false, isWeighted));
  else if (isWeighted) inline.always(passOut(job, tile, firstRow, pairs, weights, 4, true, true));
  else inline.always(passOut(job, tile, firstRow, pairs, 0, 4, true, false));
}

// prettier-ignore
export function fromStrips(job: RowsJob, tile: usize, firstRow: usize, pairs: usize): void {
  const weights = prepare(job, tile, firstRow, pairs);
  const isWeighted = weights != 0;
  const radix = job.lastRadix;
  if (radix != 4) inline.always(passIn(job, tile, firstRow, pairs, weights, radix, false, isWeighted));
  else if (isWeighted) inline.always(passIn(job, tile, firstRow, pairs, weights, 4, true, true));
  else inline.always(passIn(job, tile, firstRow, pairs, 0, 4, true, false));
}

/** Fetches a tile's part of the strips, and returns its weights. */
function prepare(job: RowsJob, tile: usize, firstRow: usize, pairs: usize): usize {
  const size = job.entryCount * ELEMENT;
  const stripSize = job.stripSize;
  const all = (job.length >> 1) * stripSize;
  if (all > MOST_CACHED) {
    for (let run = job.strips + firstRow * size, last = run + all; run != last; run += stripSize)
      inline.always(prefetch(run, pairs * size * 2));
  }
  return weigh(job, tile + job.length * pairs * size, firstRow, pairs);
}

/** A round of the outer loop takes two or four frequencies; the inner one runs through the entries of each pair of rows. */
// prettier-ignore
function passOut(job: RowsJob, tile: usize, firstRow: usize, pairs: usize, weights: usize, radix: usize, isFour: bool, isWeighted: bool): void {
  const length = job.length, stripSize = job.stripSize, taken: usize = isFour ? 4 : 2;
  const size = job.entryCount * ELEMENT, width = pairs * size, nextWeights = length * ELEMENT;
  const end = tile + length * width;
  let twiddles = twiddlesOf(job.table, radix, length / radix, 0), strip = job.strips + firstRow * size;
  do {
    const w1r = v128.load64_splat(twiddles, 0), w1i = v128.load64_splat(twiddles, 8);
    const last = tile + width;
    let p0 = tile, to = strip, pairEnd = tile + size, u = weights;
    do {
      const p1 = p0 + width;
      if (isFour) {
        const p2 = p1 + width, p3 = p2 + width;
        const w3r = v128.load64_splat(twiddles, 32), w3i = v128.load64_splat(twiddles, 40);
        const x1r = timesRe(re(p1), im(p1), w1r, w1i), x1i = timesIm(re(p1), im(p1), w1r, w1i);
        const x3r = timesRe(re(p3), im(p3), w3r, w3i), x3i = timesIm(re(p3), im(p3), w3r, w3i);
        const s1r = add(x1r, x3r), s1i = add(x1i, x3i), d1r = sub(x1r, x3r), d1i = sub(x1i, x3i);
        settle(p1, s1r, s1i);
        const w2r = v128.load64_splat(twiddles, 16), w2i = v128.load64_splat(twiddles, 24);
        const x2r = timesRe(re(p2), im(p2), w2r, w2i), x2i = timesIm(re(p2), im(p2), w2r, w2i);
        const x0r = re(p0), x0i = im(p0);
        const s0r = add(x0r, x2r), s0i = add(x0i, x2i), d0r = sub(x0r, x2r), d0i = sub(x0i, x2i);
        if (isWeighted) settle(p0, s0r, s0i);
        inline.always(putFrequencies(to, size, isWeighted, u, add(s0r, s1r), add(s0i, s1i), sub(d0r, d1i), add(d0i, d1r)));
        inline.always(putFrequencies(to + stripSize, size, isWeighted, u + 2 * ELEMENT, sub(s0r, s1r), sub(s0i, s1i), add(d0r, d1i), sub(d0i, d1r)));
      } else {
        let x0r = re(p0), x0i = im(p0), x1r = re(p1), x1i = im(p1);
        if (radix == 2) {
          const r = timesRe(x1r, x1i, w1r, w1i), i = timesIm(x1r, x1i, w1r, w1i);
          x1r = sub(x0r, r); x1i = sub(x0i, i); x0r = add(x0r, r); x0i = add(x0i, i);
        }
        inline.always(putFrequencies(to, size, isWeighted, u, x0r, x0i, x1r, x1i));
      }
      to += ELEMENT;
      if ((p0 += ELEMENT) == pairEnd) { pairEnd += size; to += size; u += nextWeights; }
    } while (p0 != last);
    twiddles += (radix - 1) * COMPLEX; strip += (taken >> 1) * stripSize; weights += taken * ELEMENT;
  } while ((tile += taken * width) != end);
}

/** Undoes `passOut`, but for a factor of the radix. */
// prettier-ignore
function passIn(job: RowsJob, tile: usize, firstRow: usize, pairs: usize, weights: usize, radix: usize, isFour: bool, isWeighted: bool): void {
  const length = job.length, stripSize = job.stripSize, taken: usize = isFour ? 4 : 2;
  const size = job.entryCount * ELEMENT, width = pairs * size, nextWeights = length * ELEMENT;
  const end = tile + length * width;
  let twiddles = twiddlesOf(job.table, radix, length / radix, 0), strip = job.strips + firstRow * size;
  do {
    const w1r = v128.load64_splat(twiddles, 0), w1i = v128.load64_splat(twiddles, 8);
    const last = tile + width;
    let p0 = tile, from = strip, pairEnd = tile + size, u = weights;
    do {
      const p1 = p0 + width;
      let ar = re(from), ai = im(from), br = re(from + size), bi = im(from + size);
      let x0r = lows(ar, br), x0i = lows(ai, bi), x1r = highs(ar, br), x1i = highs(ai, bi);
      if (isWeighted) {
        ar = overRe(x0r, x0i, u); x0i = overIm(x0r, x0i, u); x0r = ar;
        br = overRe(x1r, x1i, u + ELEMENT); x1i = overIm(x1r, x1i, u + ELEMENT); x1r = br;
      }
      if (isFour) {
        const p2 = p1 + width, p3 = p2 + width, next = from + stripSize;
        if (isWeighted) { settle(p0, x0r, x0i); settle(p1, x1r, x1i); }
        ar = re(next); ai = im(next); br = re(next + size); bi = im(next + size);
        let x2r = lows(ar, br), x2i = lows(ai, bi), x3r = highs(ar, br), x3i = highs(ai, bi);
        if (isWeighted) {
          ar = overRe(x2r, x2i, u + 2 * ELEMENT); x2i = overIm(x2r, x2i, u + 2 * ELEMENT); x2r = ar;
          br = overRe(x3r, x3i, u + 3 * ELEMENT); x3i = overIm(x3r, x3i, u + 3 * ELEMENT); x3r = br;
        }
        const s1r = add(x1r, x3r), s1i = add(x1i, x3i), d1r = sub(x1r, x3r), d1i = sub(x1i, x3i);
        const s0r = add(x0r, x2r), s0i = add(x0i, x2i), d0r = sub(x0r, x2r), d0i = sub(x0i, x2i);
        put(p0, add(s0r, s1r), add(s0i, s1i));
        putUntwiddled(p2, sub(s0r, s1r), sub(s0i, s1i), v128.load64_splat(twiddles, 16), v128.load64_splat(twiddles, 24));
        putUntwiddled(p3, sub(d0r, d1i), add(d0i, d1r), v128.load64_splat(twiddles, 32), v128.load64_splat(twiddles, 40));
        putUntwiddled(p1, add(d0r, d1i), sub(d0i, d1r), w1r, w1i);
      } else if (radix == 2) {
        put(p0, add(x0r, x1r), add(x0i, x1i));
        putUntwiddled(p1, sub(x0r, x1r), sub(x0i, x1i), w1r, w1i);
      } else {
        put(p0, x0r, x0i);
        put(p1, x1r, x1i);
      }
      from += ELEMENT;
      if ((p0 += ELEMENT) == pairEnd) { pairEnd += size; from += size; u += nextWeights; }
    } while (p0 != last);
    twiddles += (radix - 1) * COMPLEX; strip += (taken >> 1) * stripSize; weights += taken * ELEMENT;
  } while ((tile += taken * width) != end);
}

/**
 * Writes the weights of a tile at `at`, as elements by [pair][frequency], and returns that address; or 0 where no axis
 * is folded. Each is a coarse factor times a fine one, so that the job's table stays small.
 */
function weigh(job: RowsJob, at: usize, firstRow: usize, pairs: usize): usize {
  if (job.twist == 0) return 0;
  const length = job.length;
  const period = job.twistPeriod;
  for (let row = firstRow, to = at; row < firstRow + 2 * pairs; row += 2) {
    let fine = job.twist + (row % period) * length * COMPLEX;
    let coarse = job.twist + (period + row / period) * length * COMPLEX;
    for (const end = to + length * ELEMENT; to < end; to += ELEMENT, fine += ELEMENT, coarse += COMPLEX) {
      const cr = v128.load64_splat(coarse);
      const ci = v128.load64_splat(coarse, 8);
      put(to, timesRe(re(fine), im(fine), cr, ci), timesIm(re(fine), im(fine), cr, ci));
    }
  }
  return at;
}

/** Stores two frequencies of two rows, as two rows of a strip. Their weights, if any, are at `u`. */
// prettier-ignore
function putFrequencies(at: usize, apart: usize, isWeighted: bool, u: usize, ar: v128, ai: v128, br: v128, bi: v128): void {
  if (isWeighted) {
    const v = u + ELEMENT;
    const r = timesRe(ar, ai, re(u), im(u)), s = timesRe(br, bi, re(v), im(v));
    ai = timesIm(ar, ai, re(u), im(u)); ar = r;
    bi = timesIm(br, bi, re(v), im(v)); br = s;
  }
  put(at, lows(ar, br), lows(ai, bi));
  put(at + apart, highs(ar, br), highs(ai, bi));
}

/** The real part of a over the weight at `weight`, whose modulus is 1. */
function overRe(ar: v128, ai: v128, weight: usize): v128 {
  return addProduct(mul(ar, re(weight)), ai, im(weight));
}

function overIm(ar: v128, ai: v128, weight: usize): v128 {
  return subProduct(mul(ai, re(weight)), ar, im(weight));
}

function lows(a: v128, b: v128): v128 {
  return f64x2.shuffle(a, b, 0, 2);
}

function highs(a: v128, b: v128): v128 {
  return f64x2.shuffle(a, b, 1, 3);
}
