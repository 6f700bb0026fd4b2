// The cells of a mixture of independent distributions, a batch of its terms at a time.
import { add, both, div, entry, get, mul, pair, pairWithin, set, setPair, sub } from './lanes';
import { normalTail } from './normal';

const BATCH: usize = 8;
const ROW = memory.data(8 * i32(BATCH), 16);

export function addProducts(
  cells: usize,
  scales: usize,
  left: usize,
  height: usize,
  right: usize,
  width: usize,
  least: f64,
): void {
  let from: usize = 0;
  let to = width - 1;
  while (from < to && isEmpty(right, from, width)) from++;
  while (to > from && isEmpty(right, to - 1, width)) to--;
  for (let i: usize = 0; i < height; i++, cells += width * 8) {
    let matters = false;
    for (let b: usize = 0; b < BATCH; b++) {
      const product = get(scales, b) * get(left, b * height + i);
      set(ROW, b, product > least ? product : 0);
      matters = matters || product > least;
    }
    if (!matters) continue;
    addRun(cells, right, width * 8, from, to);
    addRun(cells, right, width * 8, width - 1, width);
  }
}

function isEmpty(right: usize, j: usize, width: usize): bool {
  for (let b: usize = 0; b < BATCH; b++) if (get(right, b * width + j) != 0) return false;
  return true;
}

// prettier-ignore
function addRun(cells: usize, right: usize, stride: usize, from: usize, to: usize): void {
  const s0 = entry(ROW, 0), s1 = entry(ROW, 1), s2 = entry(ROW, 2), s3 = entry(ROW, 3);
  const s4 = entry(ROW, 4), s5 = entry(ROW, 5), s6 = entry(ROW, 6), s7 = entry(ROW, 7);
  for (let j = from; j < to; j += 2) {
    const p0 = right + j * 8, p2 = p0 + stride * 2, p4 = p2 + stride * 2, p6 = p4 + stride * 2;
    const early = add(twoTerms(s0, s1, p0, stride), twoTerms(s2, s3, p2, stride));
    const late = add(twoTerms(s4, s5, p4, stride), twoTerms(s6, s7, p6, stride));
    setPair(cells, j, to, add(pair(cells, j), add(early, late)));
  }
}

function twoTerms(first: v128, second: v128, at: usize, stride: usize): v128 {
  return add(mul(first, v128.load(at)), mul(second, v128.load(at + stride)));
}

export function scaleAbove(values: usize, count: usize, least: f64, factor: f64): void {
  for (let n: usize = 0; n < count; n += 2) {
    const given = pair(values, n);
    setPair(values, n, count, mul(v128.and(given, f64x2.gt(given, both(least))), both(factor)));
  }
}

export function normalCells(
  cuts: usize,
  count: usize,
  mean: f64,
  deviation: f64,
  farthest: f64,
  cells: usize,
): void {
  for (let n: usize = 0; n < count; n += 2) {
    const z = div(sub(pairWithin(cuts, n, count), both(mean)), both(deviation));
    const isNear = f64x2.le(f64x2.abs(z), both(farthest));
    setPair(cells, n, count, v128.any_true(isNear) ? v128.and(inline.always(normalTail(z)), isNear) : isNear);
  }
  let before: f64 = 0;
  let n: usize = 0;
  for (; n < count && get(cuts, n) <= mean; n++) {
    const tail = get(cells, n);
    set(cells, n, max(tail - before, 0));
    before = tail;
  }
  set(cells, count, 0);
  for (before = 1 - before; n <= count; n++) {
    const tail = get(cells, n);
    set(cells, n, max(before - tail, 0));
    before = tail;
  }
}
