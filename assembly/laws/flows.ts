// From the cuts of two clocks to the rates that pass their corners, and from the flows across them to cells.
import { log, logColumn } from './elementary';
import { add, both, div, entry, get, mul, pair, pairWithin, set, setPair, sub } from './lanes';

export function cornerRates(
  cuts: usize,
  count: usize,
  others: usize,
  width: usize,
  axis: usize,
  offset: f64,
  points: usize,
): void {
  if (offset == 0) return plainRates(cuts, count, others, width, axis == 0 ? 1 : -1, points);
  for (let n: usize = 0; n < count; n++, points += width * 8) {
    for (let k: usize = 0; k < width; k += 2) {
      const other = pairWithin(others, k, width);
      const rate = axis == 0 ? div(other, entry(cuts, n)) : div(entry(cuts, n), other);
      setPair(points, k, width, inline.always(log(f64x2.pmax(add(rate, both(offset)), both(0)))));
    }
  }
}

/** With no offset, a row and a column of logarithms give them all. The last row holds the first until its turn. */
function plainRates(cuts: usize, count: usize, others: usize, width: usize, sign: f64, points: usize): void {
  const logs = points + (count - 1) * width * 8;
  logColumn(others, logs, width);
  for (let n: usize = 0; n < count; n++, points += width * 8) {
    const own = log(entry(cuts, n));
    for (let k: usize = 0; k < width; k += 2)
      setPair(points, k, width, mul(both(sign), sub(pair(logs, k), own)));
  }
}

export function addFlows(
  flows: usize,
  count: usize,
  width: usize,
  factor: f64,
  cells: usize,
  start: isize,
  across: isize,
  along: isize,
): void {
  for (let n: usize = 0; n < count; n++, start += across, flows += width * 8) {
    for (let k: usize = 0, at = start; k < width; k++, at += along)
      set(cells, at, get(cells, at) + factor * get(flows, k));
  }
}
