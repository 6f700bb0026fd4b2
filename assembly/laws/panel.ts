// One panel of an integral over the rate of use, for many cuts at once.
import { exp, log } from './elementary';
import { add, both, div, entry, get, laneSum, mul, pair, set, setPair, sub } from './lanes';
import { cumulativeHazard, fromLogSurvivals, hasPowerHazard, Tail, tails } from './tails';

@unmanaged
class PanelJob {
  stretches: f64;
  tolerance: f64;
  firstThatMatters: f64;
  endThatMatters: f64;
  tail: Tail = changetype<Tail>(0);
  transform: usize;
  weights: usize;
  factors: usize;
  densities: usize;
  cuts: usize;
  points: usize;
  integrals: usize;
  found: usize;
  pending: usize;
  scratch: usize;
}

const DEGREE: usize = 20;
/** The nodes, rounded up to whole vectors. */
const NODES: usize = DEGREE + 2;
const MOST_RANGE: f64 = 500;
const UNSEEN: f64 = 1e-4;
const DROPPED: f64 = 1e-3;
const NEGLIGIBLE: f64 = 1e-304;

const VALUES = memory.data(8 * i32(NODES), 16);
/** How many times the cumulative hazard at the first node each node has, whatever the cut; NaN where that is not known. */
const POWERS = memory.data(8 * i32(NODES), 16);
const FOLDED = memory.data(8 * i32(NODES), 16);
const TERMS = memory.data(8 * i32(NODES + 2), 16);
const SERIES = memory.data(8 * i32(NODES + 2), 16);

export function integratePanel(job: PanelJob, from: f64, to: f64, mass: f64, count: usize): usize {
  let leastFound = Infinity;
  for (let n: usize = 0; n < count; n++)
    leastFound = min(leastFound, get(job.found, usize(get(job.pending, n))));
  // No tail is above 1, so most of the far panels need none worked out.
  if (mass <= UNSEEN * job.tolerance * leastFound) return 0;

  const ends = v128.load64_lane(job.factors + DEGREE * 8, entry(job.factors, 0), 1);
  const atEnds = job.scratch + (usize(job.stretches) + 4) * 8;
  for (let n: usize = 0; n < count; n++)
    v128.store(atEnds + n * 16, mul(entry(job.cuts, usize(get(job.pending, n))), ends));
  tails(job.tail, atEnds, atEnds, count * 2);

  findPowers(job);
  let left: usize = 0;
  for (let n: usize = 0; n < count; n++) {
    const cut = get(job.pending, n);
    if (tryWhole(job, usize(cut), from, to, mass, get(atEnds, n * 2), get(atEnds, n * 2 + 1))) continue;
    set(job.pending, n, get(job.pending, left));
    set(job.pending, left++, cut);
  }
  return left;
}

function tryWhole(job: PanelJob, cut: usize, from: f64, to: f64, mass: f64, atStart: f64, atEnd: f64): bool {
  const bound = mass * max(atStart, atEnd) - NEGLIGIBLE;
  if (bound <= UNSEEN * job.tolerance * get(job.found, cut)) return true;
  const stretches = usize(job.stretches);
  const points = job.points + cut * (stretches - 1) * 8;
  const first = countBelow(points, 0, stretches - 1, from);
  const last = countBelow(points, first, stretches - 1, to);
  const known = max(get(job.found, cut), first == last ? get(job.integrals, cut * stretches + first) : 0);
  if (bound <= UNSEEN * job.tolerance * known) return true;

  const noise = (2e-15 * (1 + abs(from))) / (to - from);
  const countsWhole = first == last || (matters(job, first) && matters(job, last));
  const start = get(job.densities, 0) * atStart;
  const end = get(job.densities, DEGREE) * atEnd;
  const isSteep = max(start, end) > MOST_RANGE * (min(start, end) + known + NEGLIGIBLE);
  if (isSteep && !countsWhole && noise < 1e-3) return false;

  const isFlat = atStart == atEnd;
  if (!isFlat) findTails(job, cut);
  let least = both(Infinity);
  let sum = both(0);
  for (let k: usize = 0; k < NODES; k += 2) {
    const values = mul(pair(job.densities, k), isFlat ? both(atStart) : pair(VALUES, k));
    v128.store(VALUES + k * 8, values);
    least = f64x2.pmin(least, values);
    sum = add(sum, mul(pair(job.weights, k), values));
  }
  const whole = laneSum(sum);
  const scale =
    known + (countsWhole ? whole : min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)));
  fold();
  findTerms(job.transform, DEGREE - 2, NODES);
  const miss = abs(get(TERMS, DEGREE)) + abs(get(TERMS, DEGREE - 1));
  if (miss > job.tolerance * scale + noise * whole + NEGLIGIBLE) return false;

  if (first == last) {
    set(job.scratch, 0, whole);
  } else {
    findTerms(job.transform, 0, DEGREE - 2);
    set(job.scratch, 0, from);
    memory.copy(job.scratch + 8, points + first * 8, (last - first) * 8);
    set(job.scratch, last - first + 1, to);
    integrateBetween(job.scratch, last - first + 1, antiderivative(DROPPED * job.tolerance * scale));
  }
  addStretches(job, cut, first, last);
  return true;
}

function findPowers(job: PanelJob): void {
  const perSpread = both(hasPowerHazard(job.tail) ? job.tail.perSpread : NaN);
  for (let k: usize = 0; k < NODES; k += 2)
    v128.store(POWERS + k * 8, exp(mul(perSpread, log(div(pair(job.factors, k), entry(job.factors, 0))))));
}

/** At the nodes. The powers save a logarithm and an exponential at each, where no product can leave the range of doubles. */
function findTails(job: PanelJob, cut: usize): void {
  const at = entry(job.cuts, cut);
  if (isModerate(get(POWERS, DEGREE))) {
    const first = cumulativeHazard(job.tail, mul(at, entry(job.factors, 0)));
    if (isModerate(f64x2.extract_lane(first, 0))) {
      for (let k: usize = 0; k < NODES; k += 2)
        v128.store(VALUES + k * 8, f64x2.neg(mul(first, pair(POWERS, k))));
      return fromLogSurvivals(job.tail.isUpper != 0, VALUES, NODES);
    }
  }
  for (let k: usize = 0; k < NODES; k += 2) v128.store(VALUES + k * 8, mul(at, pair(job.factors, k)));
  tails(job.tail, VALUES, VALUES, NODES);
}

function isModerate(x: f64): bool {
  return x > 1e-30 && x < 1e30;
}

function matters(job: PanelJob, stretch: usize): bool {
  return stretch >= usize(job.firstThatMatters) && stretch < usize(job.endThatMatters);
}

function countBelow(values: usize, low: usize, high: usize, x: f64): usize {
  while (low < high) {
    const middle = (low + high) >> 1;
    const isBelow = get(values, middle) < x;
    low = select(middle + 1, low, isBelow);
    high = select(high, middle, isBelow);
  }
  return low;
}

/** The sum and the difference of opposite values, side by side: one lane serves the even terms, and one the odd. */
function fold(): void {
  for (let k: usize = 0; k <= DEGREE / 2; k++) {
    const opposite = k < DEGREE / 2 ? get(VALUES, DEGREE - k) : 0;
    set(FOLDED, k * 2, get(VALUES, k) + opposite);
    set(FOLDED, k * 2 + 1, get(VALUES, k) - opposite);
  }
}

function findTerms(transform: usize, from: usize, to: usize): void {
  for (let m = from; m < to; m += 2) {
    const row = transform + m * (NODES / 2) * 8;
    let even = mul(pair(row, DEGREE), pair(FOLDED, DEGREE));
    let odd = both(0);
    for (let k: usize = 0; k < DEGREE; k += 4) {
      even = add(even, mul(pair(row, k), pair(FOLDED, k)));
      odd = add(odd, mul(pair(row, k + 2), pair(FOLDED, k + 2)));
    }
    v128.store(TERMS + m * 8, add(even, odd));
  }
}

function antiderivative(negligible: f64): usize {
  let degree: usize = 1;
  for (let m: usize = 1; m <= DEGREE + 1; m++) {
    const gap = get(TERMS, m - 1) * (m == 1 ? 2 : 1) - get(TERMS, m + 1);
    set(SERIES, m, gap / f64(m * 2));
    degree = select(m, degree, abs(gap) > negligible);
  }
  return degree;
}

/**
 * Replaces each of `count` edges by the integral from it to the next. Two vectors, a and b, go through the recurrence
 * together, since each step must wait for the one before. The edges are followed by room for three more.
 */
function integrateBetween(edges: usize, count: usize, degree: usize): void {
  const from = entry(edges, 0);
  const perUnit = both(1 / (get(edges, count) - get(edges, 0)));
  v128.store(edges + count * 8 + 8, from);
  set(edges, count + 3, get(edges, 0));
  for (let n: usize = 0; n < count; n += 4) {
    const xa = doubled(pair(edges, n), from, perUnit);
    const ya = doubled(pair(edges, n + 1), from, perUnit);
    const xb = doubled(pair(edges, n + 2), from, perUnit);
    const yb = doubled(pair(edges, n + 3), from, perUnit);
    let valueA = both(0),
      valueAfterA = valueA,
      slopeA = valueA,
      slopeAfterA = valueA;
    let valueB = valueA,
      valueAfterB = valueA,
      slopeB = valueA,
      slopeAfterB = valueA;
    // Two steps a turn, from an even degree, so that the values need not change places.
    for (let m = (degree + 1) & ~1; m > 0; m -= 2) {
      slopeAfterA = step(add(valueA, valueA), slopeAfterA, xa, slopeA);
      slopeAfterB = step(add(valueB, valueB), slopeAfterB, xb, slopeB);
      valueAfterA = step(entry(SERIES, m), valueAfterA, ya, valueA);
      valueAfterB = step(entry(SERIES, m), valueAfterB, yb, valueB);
      slopeA = step(add(valueAfterA, valueAfterA), slopeA, xa, slopeAfterA);
      slopeB = step(add(valueAfterB, valueAfterB), slopeB, xb, slopeAfterB);
      valueA = step(entry(SERIES, m - 1), valueA, ya, valueAfterA);
      valueB = step(entry(SERIES, m - 1), valueB, yb, valueAfterB);
    }
    const widthA = mul(sub(pair(edges, n + 1), pair(edges, n)), perUnit);
    const widthB = mul(sub(pair(edges, n + 3), pair(edges, n + 2)), perUnit);
    v128.store(edges + n * 8, mul(widthA, step(valueA, slopeAfterA, mul(xa, both(0.5)), slopeA)));
    v128.store(edges + n * 8, mul(widthB, step(valueB, slopeAfterB, mul(xb, both(0.5)), slopeB)), 16);
  }
}

/** Twice an edge's place on [−1, 1]. */
function doubled(edge: v128, from: v128, perUnit: v128): v128 {
  return sub(mul(mul(sub(edge, from), perUnit), both(4)), both(2));
}

function step(term: v128, after: v128, twiceX: v128, last: v128): v128 {
  return add(sub(term, after), mul(twiceX, last));
}

/** Adds those that the scratch space holds. */
function addStretches(job: PanelJob, cut: usize, first: usize, last: usize): void {
  const integrals = job.integrals + (cut * usize(job.stretches) + first) * 8;
  const count = last - first + 1;
  for (let n: usize = 0; n < count; n += 2)
    setPair(integrals, n, count, add(pair(integrals, n), pair(job.scratch, n)));
  let found = get(job.found, cut);
  const end = min(last + 1, usize(job.endThatMatters));
  for (let stretch = max(first, usize(job.firstThatMatters)); stretch < end; stretch++)
    found += get(job.scratch, stretch - first);
  set(job.found, cut, found);
}
