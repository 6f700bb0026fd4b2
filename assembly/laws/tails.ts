// A tail of a continuous life, through the standard variable that its logarithm is a multiple of.
import { exp, expm1, log, one } from './elementary';
import { incompleteGamma } from './gamma';
import { add, both, div, mul, pairWithin, setPair, sub } from './lanes';
import { normalCdf } from './normal';

/** As `packTail` writes it. */
@unmanaged
export class Tail {
  standard: f64;
  /** 1 for the upper tail of the standard variable, 0 for the lower. */
  isUpper: f64;
  shift: f64;
  scale: f64;
  location: f64;
  perSpread: f64;
  shape: f64;
  logShape: f64;
  logPeak: f64;
}

const EXTREME = 0;
const NORMAL = 1;
const LOGISTIC = 2;

export function tails(tail: Tail, points: usize, values: usize, count: usize): void {
  // Each stage has a short loop of its own, in which the work on neighbouring points overlaps.
  if (tail.standard > LOGISTIC) return gammaTails(tail, points, values, count);
  for (let n: usize = 0; n < count; n += 2)
    setPair(values, n, count, inline.always(standardised(tail, scaled(tail, pairWithin(points, n, count)))));
  const sign = both(tail.isUpper ? -1 : 1);
  if (tail.standard == EXTREME) return extremeTails(tail.isUpper != 0, values, count);
  for (let n: usize = 0; n < count; n += 2) {
    const z = mul(sign, pairWithin(values, n, count));
    setPair(
      values,
      n,
      count,
      tail.standard == NORMAL ? normalCdf(z) : div(one(), add(one(), exp(f64x2.neg(z)))),
    );
  }
}

function scaled(tail: Tail, x: v128): v128 {
  return div(f64x2.pmax(sub(x, both(tail.shift)), both(0)), both(tail.scale));
}

function standardised(tail: Tail, ratio: v128): v128 {
  return mul(sub(inline.always(log(ratio)), both(tail.location)), both(tail.perSpread));
}

function extremeTails(isUpper: bool, values: usize, count: usize): void {
  for (let n: usize = 0; n < count; n += 2)
    setPair(values, n, count, f64x2.neg(inline.always(exp(pairWithin(values, n, count)))));
  fromLogSurvivals(isUpper, values, count);
}

/** Whether the life is Weibull with no shift, so that its cumulative hazard at a product is a product too. */
export function hasPowerHazard(tail: Tail): bool {
  return tail.standard == EXTREME && tail.shift == 0;
}

export function cumulativeHazard(tail: Tail, x: v128): v128 {
  return exp(standardised(tail, scaled(tail, x)));
}

/** In place. */
export function fromLogSurvivals(isUpper: bool, values: usize, count: usize): void {
  for (let n: usize = 0; n < count; n += 2) {
    const logSurvival = pairWithin(values, n, count);
    setPair(values, n, count, isUpper ? exp(logSurvival) : f64x2.abs(inline.always(expm1(logSurvival))));
  }
}

function gammaTails(tail: Tail, points: usize, values: usize, count: usize): void {
  // A plain gamma variable is the ratio itself, which the way through its logarithm would round.
  const isPlain = tail.location == 0 && tail.perSpread == 1;
  for (let n: usize = 0; n < count; n += 2) {
    const ratio = scaled(tail, pairWithin(points, n, count));
    const z = f64x2.pmin(standardised(tail, ratio), both(690));
    const x = isPlain ? f64x2.pmin(ratio, both(1e300)) : exp(z);
    const logRatio = sub(z, both(tail.logShape));
    setPair(values, n, count, incompleteGamma(tail.shape, tail.logPeak, x, logRatio, tail.isUpper != 0));
  }
}
