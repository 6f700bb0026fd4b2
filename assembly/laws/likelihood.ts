// The log-likelihood of lives whose logarithm is μ + σZ, with its derivatives in μ and s = log σ.
import { exp, expm1, log, log1p, one } from './elementary';
import { add, both, choose, div, entry, get, laneSum, mul, pair, set, sub } from './lanes';
import { millsRatio, normalLogDensity } from './normal';

const EXTREME = 0;
const NORMAL = 1;

const AT = 0;
const WITHIN = 2;
const BELOW = 3;

function put(column: usize, index: usize, values: v128): void {
  v128.store(column + index * 8, values);
}

export function standardTerms(
  standard: i32,
  isDensity: bool,
  points: usize,
  values: usize,
  slopes: usize,
  bends: usize,
  count: usize,
): void {
  if (standard == EXTREME) extremeTerms(isDensity, points, values, slopes, bends, count);
  else if (standard != NORMAL) logisticTerms(isDensity, points, values, slopes, bends, count);
  else if (!isDensity) normalSurvival(points, values, slopes, bends, count);
  else {
    for (let n: usize = 0; n < count; n += 2) {
      const z = pair(points, n);
      put(values, n, normalLogDensity(z));
      put(slopes, n, f64x2.neg(z));
      put(bends, n, f64x2.neg(one()));
    }
  }
}

function extremeTerms(
  isDensity: bool,
  points: usize,
  values: usize,
  slopes: usize,
  bends: usize,
  count: usize,
): void {
  for (let n: usize = 0; n < count; n += 2) {
    const z = pair(points, n);
    const bend = f64x2.neg(inline.always(exp(z)));
    put(values, n, isDensity ? add(z, bend) : bend);
    put(slopes, n, isDensity ? add(one(), bend) : bend);
    put(bends, n, bend);
  }
}

function logisticTerms(
  isDensity: bool,
  points: usize,
  values: usize,
  slopes: usize,
  bends: usize,
  count: usize,
): void {
  for (let n: usize = 0; n < count; n += 2) {
    const z = pair(points, n);
    const odds = inline.always(exp(f64x2.neg(f64x2.abs(z))));
    const larger = div(one(), add(one(), odds));
    const value = f64x2.neg(add(f64x2.pmax(z, both(0)), log1p(odds)));
    const slope = f64x2.neg(choose(f64x2.gt(z, both(0)), larger, mul(odds, larger)));
    const bend = f64x2.neg(mul(odds, mul(larger, larger)));
    // The density is eᶻ times the square of the survival function.
    put(values, n, isDensity ? add(z, add(value, value)) : value);
    put(slopes, n, isDensity ? add(one(), add(slope, slope)) : slope);
    put(bends, n, isDensity ? add(bend, bend) : bend);
  }
}

function normalSurvival(points: usize, values: usize, slopes: usize, bends: usize, count: usize): void {
  // Each stage has a short loop of its own, in which the work on neighbouring points overlaps.
  for (let n: usize = 0; n < count; n += 2)
    put(slopes, n, inline.always(millsRatio(f64x2.abs(pair(points, n)))));
  for (let n: usize = 0; n < count; n += 2)
    put(bends, n, inline.always(exp(normalLogDensity(pair(points, n)))));
  for (let n: usize = 0; n < count; n += 2) {
    const z = pair(points, n);
    const ratio = pair(slopes, n);
    const density = pair(bends, n);
    const isAbove = f64x2.gt(z, both(0));
    const tail = mul(density, ratio);
    const rest = sub(one(), tail);
    const argument = choose(isAbove, ratio, rest);
    const inverse = div(one(), argument);
    // Below 0, what rounding took from 1 − tail is put back to first order, so that one logarithm serves both sides.
    const added = choose(isAbove, normalLogDensity(z), mul(sub(sub(one(), rest), tail), inverse));
    const hazard = choose(isAbove, inverse, mul(density, inverse));
    put(values, n, add(inline.always(log(argument)), added));
    put(slopes, n, f64x2.neg(hazard));
    put(bends, n, mul(hazard, sub(z, hazard)));
  }
}

/** The six columns of a term's jet: its value, its derivatives in μ and s, and those in μμ, μs and ss. */
function jets(
  standard: i32,
  isDensity: bool,
  logs: usize,
  predictors: usize,
  jet: usize,
  stride: usize,
  count: usize,
): void {
  const logSpreads = predictors + stride;
  const perSpreads = logSpreads + stride;
  const slopes = jet + stride;
  const points = jet + stride * 2;
  const bends = jet + stride * 3;
  for (let n: usize = 0; n < count; n += 2)
    put(points, n, mul(sub(pair(logs, n), pair(predictors, n)), pair(perSpreads, n)));
  standardTerms(standard, isDensity, points, jet, slopes, bends, count);
  for (let n: usize = 0; n < count; n += 2) {
    const z = pair(points, n);
    const r = pair(perSpreads, n);
    const slope = pair(slopes, n);
    const bend = pair(bends, n);
    const mixed = add(mul(z, bend), slope);
    const inSpread = f64x2.neg(mul(z, slope));
    if (isDensity) put(jet, n, sub(pair(jet, n), pair(logSpreads, n)));
    put(slopes, n, f64x2.neg(mul(r, slope)));
    put(points, n, isDensity ? sub(inSpread, one()) : inSpread);
    put(bends, n, mul(mul(r, r), bend));
    put(jet + stride * 4, n, mul(r, mixed));
    put(jet + stride * 5, n, mul(z, mixed));
  }
}

/** Turns the jet of A into that of log(eᴬ − eᴮ). */
function subtractJets(a: usize, b: usize, stride: usize, count: usize): void {
  for (let n: usize = 0; n < count; n += 2) {
    const share = f64x2.neg(expm1(sub(pair(b, n), pair(a, n))));
    const perShare = div(one(), share);
    const odds = sub(perShare, one());
    const inLocation = sub(pair(a + stride, n), pair(b + stride, n));
    const inSpread = sub(pair(a + stride * 2, n), pair(b + stride * 2, n));
    put(a, n, add(pair(a, n), log(share)));
    for (let k: usize = 1; k < 6; k++) {
      const own = pair(a + stride * k, n);
      let term = add(own, mul(odds, sub(own, pair(b + stride * k, n))));
      if (k > 2)
        term = sub(
          term,
          mul(mul(odds, k < 5 ? inLocation : inSpread), mul(perShare, k < 4 ? inLocation : inSpread)),
        );
      put(a + stride * k, n, term);
    }
  }
}

/** Four sums run side by side, as each addition waits for the one before. */
function dot(a: usize, b: usize, count: usize): f64 {
  let first = both(0);
  let second = first;
  let third = first;
  let fourth = first;
  for (const end = a + count * 8; a < end; a += 64, b += 64) {
    first = add(first, mul(v128.load(a), v128.load(b)));
    second = add(second, mul(v128.load(a, 16), v128.load(b, 16)));
    third = add(third, mul(v128.load(a, 32), v128.load(b, 32)));
    fourth = add(fourth, mul(v128.load(a, 48), v128.load(b, 48)));
  }
  return laneSum(add(add(first, second), add(third, fourth)));
}

function multiply(a: usize, b: usize, products: usize, count: usize): void {
  for (const end = a + count * 8; a < end; a += 32, b += 32, products += 32) {
    v128.store(products, mul(v128.load(a), v128.load(b)));
    v128.store(products, mul(v128.load(a, 16), v128.load(b, 16)), 16);
  }
}

function addMultiple(sums: usize, factor: v128, column: usize, count: usize): void {
  for (const end = sums + count * 8; sums < end; sums += 32, column += 32) {
    v128.store(sums, add(v128.load(sums), mul(factor, v128.load(column))));
    v128.store(sums, add(v128.load(sums, 16), mul(factor, v128.load(column, 16))), 16);
  }
}

function addTo(sums: usize, index: usize, term: f64): void {
  set(sums, index, get(sums, index) + term);
}

export function addLogTimeSums(
  standard: i32,
  kind: i32,
  block: usize,
  rows: usize,
  count: usize,
  coefficients: usize,
  locations: usize,
  size: usize,
  sums: usize,
): void {
  const stride = rows * 8;
  const design = block + stride * 3;
  const predictors = design + stride * size;
  const jet = predictors + stride * 3;
  const other = jet + stride * 6;

  memory.fill(predictors, 0, stride * 2);
  for (let j: usize = 0; j < size; j++)
    addMultiple(
      j < locations ? predictors : predictors + stride,
      entry(coefficients, j),
      design + stride * j,
      count,
    );
  let perSpread = exp(f64x2.neg(pair(predictors + stride, 0)));
  for (let n: usize = 0; n < count; n += 2) {
    if (size > locations + 1) perSpread = exp(f64x2.neg(pair(predictors + stride, n)));
    put(predictors + stride * 2, n, perSpread);
  }

  if (kind == BELOW) memory.fill(jet, 0, stride * 6);
  else jets(standard, kind == AT, block + stride, predictors, jet, stride, count);
  if (kind >= WITHIN) {
    jets(standard, false, block + stride * 2, predictors, other, stride, count);
    subtractJets(jet, other, stride, count);
  }

  addTo(sums, 0, dot(block, jet, count));
  for (let k: usize = 1; k < 6; k++) multiply(block, jet + stride * k, jet + stride * k, count);
  for (let j: usize = 0; j < size; j++) {
    const column = design + stride * j;
    const ofSpread: usize = j < locations ? 0 : 1;
    addTo(sums, j + 1, dot(column, jet + stride * (ofSpread + 1), count));
    for (let k: usize = 0; k <= j; k++) {
      if (k == 0 || k == locations)
        multiply(column, jet + stride * (ofSpread + (k == 0 ? 3 : 4)), other, count);
      addTo(sums, size * (j + 1) + k + 1, dot(other, design + stride * k, count));
    }
  }
}
