// The first pass of a pair of rows, straight from the sequence, and the last pass back, straight into it. It has radix
// 4. Modulo xᴺ − i, the values at positions N and beyond are the imaginary parts: they go through the same real
// butterfly in a second round, the high half, whose outcome is turned by i.
// The inner loops test at their ends. Otherwise V8 moves the setting up of the twiddles into them.
import { add, addProduct, COS_45, ELEMENT, im, mul, offset, put, re, sub, subProduct } from './complex';
import { RowsJob } from './rows-job';

/** The twiddles of the four legs turn by 0°, 22.5°, 45° and 67.5°. */
const COS_22: f64 = 0.9238795325112867;
const SIN_22: f64 = 0.3826834323650898;

/** The values of a row at positions from `first` up to `end` lie `step` apart, from the double numbered `start`. */
@unmanaged
class Row {
  start: usize;
  first: usize;
  end: usize;
}

/** A lane that has no value at a position reads another that is there, and takes it times 0. */
// prettier-ignore
export function gather(job: RowsJob, tile: usize, width: usize, index: usize): void {
  const length = job.length, quarter = length >> 2, leg = quarter * width, step = job.step;
  const entries = job.entries, count = job.entryCount;
  const a = rowAt(job, index), b = rowAt(job, index + 1);
  for (let half: usize = 0; half < a.end; half += length) {
    for (let end: usize = 0; end < quarter; ) {
      const j = end;
      end = min(runEnd(a, j, quarter), runEnd(b, j, quarter));
      const k0 = half + j, k1 = k0 + quarter, k2 = k1 + quarter, k3 = k2 + quarter;
      const a0 = addressOf(a, k0, step);
      let a1 = addressOf(a, k1, step), a2 = addressOf(a, k2, step), a3 = addressOf(a, k3, step);
      let b0 = addressOf(b, k0, step), b1 = addressOf(b, k1, step), b2 = addressOf(b, k2, step), b3 = addressOf(b, k3, step);
      if (a0 == 0) {
        if (half == 0) clear(tile + j * width, end - j, width, leg, count);
        continue;
      }
      const w0 = masked(1, a0, b0), w2 = masked(COS_45, a2, b2), minusW2 = masked(-COS_45, a2, b2);
      const w1r = masked(COS_22, a1, b1), w1i = masked(SIN_22, a1, b1), w3r = masked(SIN_22, a3, b3), w3i = masked(COS_22, a3, b3);
      a1 = a1 || a0; a2 = a2 || a0; a3 = a3 || a0; b0 = b0 || a0; b1 = b1 || a0; b2 = b2 || a0; b3 = b3 || a0;
      const last = tile + end * width;
      let at = tile + j * width, along: usize = 0;
      do {
        let e: usize = 0, p0 = at;
        do {
          const entry = along + offset(entries, e);
          const x1 = loadPair(a1, b1, entry), x3 = loadPair(a3, b3, entry);
          const x1r = mul(x1, w1r), x1i = mul(x1, w1i), x3r = mul(x3, w3r), x3i = mul(x3, w3i);
          const s1r = add(x1r, x3r), s1i = add(x1i, x3i), d1r = sub(x1r, x3r), d1i = sub(x1i, x3i);
          // x0 is real, and x2 is both parts of its leg.
          const x0 = mul(loadPair(a0, b0, entry), w0), value2 = loadPair(a2, b2, entry), x2 = mul(value2, w2);
          const s0 = add(x0, x2), d0 = sub(x0, x2);
          const y0r = add(s0, s1r), y0i = add(x2, s1i), y2r = sub(s0, s1r), y2i = sub(x2, s1i);
          const y1r = sub(d0, d1i), y1i = sub(d1r, x2), y3r = add(d0, d1i), y3i = sub(mul(value2, minusW2), d1r);
          const p1 = p0 + leg, p2 = p1 + leg, p3 = p2 + leg;
          if (half == 0) {
            put(p0, y0r, y0i); put(p2, y2r, y2i); put(p1, y1r, y1i); put(p3, y3r, y3i);
          } else {
            addTurned(p0, y0r, y0i); addTurned(p2, y2r, y2i); addTurned(p1, y1r, y1i); addTurned(p3, y3r, y3i);
          }
          p0 += ELEMENT;
        } while (++e != count);
        along += step;
      } while ((at += width) != last);
    }
  }
}

/** Adds i times a value. */
function addTurned(at: usize, real: v128, imaginary: v128): void {
  put(at, sub(re(at), imaginary), add(im(at), real));
}

/**
 * Stores the wanted positions of two rows. V8 repeats the arithmetic for every store that it must test. So where the
 * very first value is wanted, nothing is tested: those that are not wanted go to its place, and it is stored last.
 */
// prettier-ignore
export function scatter(job: RowsJob, tile: usize, width: usize, index: usize): void {
  const length = job.length, quarter = length >> 2, leg = quarter * width, step = job.step;
  const entries = job.entries, count = job.entryCount;
  const one = f64x2.splat(job.factor), root = f64x2.splat(job.factor * COS_45);
  const cos = f64x2.splat(job.factor * COS_22), sin = f64x2.splat(job.factor * SIN_22);
  const a = rowAt(job, index), b = rowAt(job, index + 1);
  for (let half: usize = 0; half < a.end; half += length) {
    for (let end: usize = 0; end < quarter; ) {
      const j = end;
      end = min(runEnd(a, j, quarter), runEnd(b, j, quarter));
      const k0 = half + j, k1 = k0 + quarter, k2 = k1 + quarter, k3 = k2 + quarter;
      const a0 = addressOf(a, k0, step), b0 = addressOf(b, k0, step) || a0;
      const a1 = addressOf(a, k1, step) || a0, b1 = addressOf(b, k1, step) || a0;
      const a2 = addressOf(a, k2, step) || a0, b2 = addressOf(b, k2, step) || a0;
      const a3 = addressOf(a, k3, step) || a0, b3 = addressOf(b, k3, step) || a0;
      if ((a1 | a2 | a3 | b0 | b1 | b2 | b3) == 0) continue;
      const last = tile + end * width;
      let at = tile + j * width, along: usize = 0;
      do {
        let e: usize = 0, p0 = at;
        do {
          const entry = along + offset(entries, e);
          const p1 = p0 + leg, p2 = p1 + leg, p3 = p2 + leg;
          const x1r = re(p1), x1i = im(p1), x3r = re(p3), x3i = im(p3);
          const s1r = add(x1r, x3r), s1i = add(x1i, x3i), d1r = sub(x1r, x3r), d1i = sub(x1i, x3i);
          const x0r = re(p0), x0i = im(p0), x2r = re(p2), x2i = im(p2);
          const s0r = add(x0r, x2r), s0i = add(x0i, x2i), d0r = sub(x0r, x2r), d0i = sub(x0i, x2i);
          const z1r = add(d0r, d1i), z1i = sub(d0i, d1r), z2r = sub(s0r, s1r), z2i = sub(s0i, s1i), z3r = sub(d0r, d1i), z3i = add(d0i, d1r);
          // Each leg over its twiddle: the real part for the low half, and the imaginary part for the high one.
          let y0: v128, y1: v128, y2: v128, y3: v128;
          if (half == 0) {
            y0 = mul(one, add(s0r, s1r)); y2 = mul(root, add(z2r, z2i));
            y1 = addProduct(mul(z1r, cos), z1i, sin); y3 = addProduct(mul(z3r, sin), z3i, cos);
          } else {
            y0 = mul(one, add(s0i, s1i)); y2 = mul(root, sub(z2i, z2r));
            y1 = subProduct(mul(z1i, cos), z1r, sin); y3 = subProduct(mul(z3i, sin), z3r, cos);
          }
          if (a0 != 0) {
            storePair(a3, b3, entry, y3); storePair(a1, b1, entry, y1);
            storePair(a2, b2, entry, y2); storePair(a0, b0, entry, y0);
          } else {
            inline.always(storeWanted(a3, b3, entry, y3)); inline.always(storeWanted(a1, b1, entry, y1));
            inline.always(storeWanted(a2, b2, entry, y2)); inline.always(storeWanted(0, b0, entry, y0));
          }
          p0 += ELEMENT;
        } while (++e != count);
        along += step;
      } while ((at += width) != last);
    }
  }
}

/** A last row with no partner fills both lanes. */
function rowAt(job: RowsJob, index: usize): Row {
  return changetype<Row>(job.rows + min(index, job.rowCount - 1) * offsetof<Row>());
}

/** The address of a row's value, or 0 where it has none. */
function addressOf(row: Row, position: usize, step: usize): usize {
  // Before the row's start this wraps round to a huge number, so one comparison tests both ends.
  const along = position - row.first;
  return select<usize>((row.start << 3) + along * step, 0, along < row.end - row.first);
}

/** The first place after j within a leg at which the row starts or ends, in any leg; or else the leg's end. */
function runEnd(row: Row, j: usize, quarter: usize): usize {
  const first = row.first % quarter;
  const end = row.end % quarter;
  return min(first > j ? first : quarter, end > j ? end : quarter);
}

/** The value in both lanes, but zero in one whose address is 0. */
function masked(value: f64, a: usize, b: usize): v128 {
  return v128.and(f64x2.splat(value), i64x2(-i64(a != 0), -i64(b != 0)));
}

function loadPair(a: usize, b: usize, entry: usize): v128 {
  return v128.load64_lane(b + entry, v128.load64_zero(a + entry), 1);
}

/** The second lane goes first, as it holds nothing of use where both are one row. */
function storePair(a: usize, b: usize, entry: usize, values: v128): void {
  store<f64>(b + entry, f64x2.extract_lane(values, 1));
  store<f64>(a + entry, f64x2.extract_lane(values, 0));
}

/** The same, but for a lane whose address is 0. */
function storeWanted(a: usize, b: usize, entry: usize, values: v128): void {
  if (b != 0) v128.store64_lane(b + entry, values, 1);
  if (a != 0) v128.store64_lane(a + entry, values, 0);
}

function clear(at: usize, positions: usize, width: usize, leg: usize, count: usize): void {
  const zero = f64x2.splat(0);
  for (; positions > 0; positions--, at += width) {
    for (let n: usize = 0; n < 4; n++) {
      for (let e: usize = 0; e < count; e++) put(at + n * leg + e * ELEMENT, zero, zero);
    }
  }
}
