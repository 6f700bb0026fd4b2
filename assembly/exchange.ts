// The last pass of a tile, straight into the strips, and the first pass back, straight from them. On the way, lanes
// that are two rows become lanes that are two frequencies: a 2×2 transposition of elements. The pass has radix 4 or 2,
// or 1 where the length has no such factor left.
//
// Where one axis is folded into two, row m is also weighted at each frequency by the m-th power of a root, which makes
// the strips cyclic.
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
  sub,
  subProduct,
  timesIm,
  timesRe,
} from './complex';
import { twiddlesOf } from './fft';
import { RowsJob } from './rows-job';

// prettier-ignore
export function toStrips(job: RowsJob, tile: usize, firstRow: usize, pairs: usize): void {
  const length = job.length, radix = job.lastRadix, stripSize = job.stripSize;
  const size = job.entryCount * ELEMENT, width = pairs * size, taken = max(radix, 2);
  const weights = weigh(job, tile + length * width, firstRow, pairs);
  prefetch(job, firstRow * size, 2 * width);
  let twiddles = twiddlesOf(job.table, radix, length / radix, 0);
  for (let f: usize = 0; f < length; f += taken, twiddles += (radix - 1) * COMPLEX) {
    const w1r = v128.load64_splat(twiddles, 0), w1i = v128.load64_splat(twiddles, 8);
    let p0 = tile + f * width, to = job.strips + (f >> 1) * stripSize + firstRow * size;
    for (let pair: usize = 0; pair < pairs; pair++, to += size) {
      const weight: usize = weights == 0 ? 0 : weights + (pair * length + f) * ELEMENT, end = p0 + size;
      if (radix == 4) {
        const w2r = v128.load64_splat(twiddles, 16), w2i = v128.load64_splat(twiddles, 24);
        const w3r = v128.load64_splat(twiddles, 32), w3i = v128.load64_splat(twiddles, 40);
        do {
          const p1 = p0 + width, p2 = p1 + width, p3 = p2 + width;
          const x1r = timesRe(re(p1), im(p1), w1r, w1i), x1i = timesIm(re(p1), im(p1), w1r, w1i);
          const x3r = timesRe(re(p3), im(p3), w3r, w3i), x3i = timesIm(re(p3), im(p3), w3r, w3i);
          const s1r = add(x1r, x3r), s1i = add(x1i, x3i), d1r = sub(x1r, x3r), d1i = sub(x1i, x3i);
          const x2r = timesRe(re(p2), im(p2), w2r, w2i), x2i = timesIm(re(p2), im(p2), w2r, w2i);
          const x0r = re(p0), x0i = im(p0);
          const s0r = add(x0r, x2r), s0i = add(x0i, x2i), d0r = sub(x0r, x2r), d0i = sub(x0i, x2i);
          inline.always(putFrequencies(to, size, weight, 0, add(s0r, s1r), add(s0i, s1i), sub(d0r, d1i), add(d0i, d1r)));
          inline.always(putFrequencies(to + stripSize, size, weight, 2, sub(s0r, s1r), sub(s0i, s1i), add(d0r, d1i), sub(d0i, d1r)));
          to += ELEMENT;
        } while ((p0 += ELEMENT) != end);
      } else {
        do {
          let x0r = re(p0), x0i = im(p0), x1r = re(p0 + width), x1i = im(p0 + width);
          if (radix == 2) {
            const r = timesRe(x1r, x1i, w1r, w1i), i = timesIm(x1r, x1i, w1r, w1i);
            x1r = sub(x0r, r); x1i = sub(x0i, i); x0r = add(x0r, r); x0i = add(x0i, i);
          }
          inline.always(putFrequencies(to, size, weight, 0, x0r, x0i, x1r, x1i));
          to += ELEMENT;
        } while ((p0 += ELEMENT) != end);
      }
    }
  }
}

// prettier-ignore
export function fromStrips(job: RowsJob, tile: usize, firstRow: usize, pairs: usize): void {
  const length = job.length, radix = job.lastRadix, stripSize = job.stripSize;
  const size = job.entryCount * ELEMENT, width = pairs * size, taken = max(radix, 2);
  const weights = weigh(job, tile + length * width, firstRow, pairs);
  prefetch(job, firstRow * size, 2 * width);
  let twiddles = twiddlesOf(job.table, radix, length / radix, 0);
  for (let f: usize = 0; f < length; f += taken, twiddles += (radix - 1) * COMPLEX) {
    const w1r = v128.load64_splat(twiddles, 0), w1i = v128.load64_splat(twiddles, 8);
    const w2r = v128.load64_splat(twiddles, 16), w2i = v128.load64_splat(twiddles, 24);
    const w3r = v128.load64_splat(twiddles, 32), w3i = v128.load64_splat(twiddles, 40);
    let p0 = tile + f * width, from = job.strips + (f >> 1) * stripSize + firstRow * size;
    for (let pair: usize = 0; pair < pairs; pair++, from += size) {
      const u0 = weights + (pair * length + f) * ELEMENT, u1 = u0 + ELEMENT, u2 = u1 + ELEMENT, u3 = u2 + ELEMENT;
      const end = p0 + size;
      do {
        const p1 = p0 + width;
        let ar = re(from), ai = im(from), br = re(from + size), bi = im(from + size);
        let x0r = lows(ar, br), x0i = lows(ai, bi), x1r = highs(ar, br), x1i = highs(ai, bi);
        if (weights != 0) {
          ar = overRe(x0r, x0i, u0); x0i = overIm(x0r, x0i, u0); x0r = ar;
          br = overRe(x1r, x1i, u1); x1i = overIm(x1r, x1i, u1); x1r = br;
        }
        if (radix == 4) {
          const p2 = p1 + width, p3 = p2 + width, next = from + stripSize;
          ar = re(next); ai = im(next); br = re(next + size); bi = im(next + size);
          let x2r = lows(ar, br), x2i = lows(ai, bi), x3r = highs(ar, br), x3i = highs(ai, bi);
          if (weights != 0) {
            ar = overRe(x2r, x2i, u2); x2i = overIm(x2r, x2i, u2); x2r = ar;
            br = overRe(x3r, x3i, u3); x3i = overIm(x3r, x3i, u3); x3r = br;
          }
          const s1r = add(x1r, x3r), s1i = add(x1i, x3i), d1r = sub(x1r, x3r), d1i = sub(x1i, x3i);
          const s0r = add(x0r, x2r), s0i = add(x0i, x2i), d0r = sub(x0r, x2r), d0i = sub(x0i, x2i);
          put(p0, add(s0r, s1r), add(s0i, s1i));
          putUntwiddled(p2, sub(s0r, s1r), sub(s0i, s1i), w2r, w2i);
          putUntwiddled(p3, sub(d0r, d1i), add(d0i, d1r), w3r, w3i);
          putUntwiddled(p1, add(d0r, d1i), sub(d0i, d1r), w1r, w1i);
        } else if (radix == 2) {
          put(p0, add(x0r, x1r), add(x0i, x1i));
          putUntwiddled(p1, sub(x0r, x1r), sub(x0i, x1i), w1r, w1i);
        } else {
          put(p0, x0r, x0i);
          put(p1, x1r, x1i);
        }
        from += ELEMENT;
      } while ((p0 += ELEMENT) != end);
    }
  }
}

/** Bytes in a cache line, and of strips that the second-level cache still holds beside the rest. */
const LINE: usize = 64;
const MOST_CACHED: usize = 1 << 19;

/**
 * Brings `size` bytes of every strip into the cache. The processor cannot foresee short runs far apart, and a loop of
 * butterflies waits for a few of their lines at a time. This one waits for many at once.
 */
function prefetch(job: RowsJob, start: usize, size: usize): void {
  const stripSize = job.stripSize;
  const all = (job.length >> 1) * stripSize;
  if (all <= MOST_CACHED) return;
  for (let run = job.strips + start, last = run + all; run != last; run += stripSize) {
    for (let line = run, end = run + size; line < end; line += LINE) load<u8>(line);
  }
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

/** Stores two frequencies of two rows, as two rows of a strip. Their weights, if any, are from the `first` at `weight`. */
// prettier-ignore
function putFrequencies(at: usize, apart: usize, weight: usize, first: usize, ar: v128, ai: v128, br: v128, bi: v128): void {
  if (weight != 0) {
    const u = weight + first * ELEMENT, v = u + ELEMENT;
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
