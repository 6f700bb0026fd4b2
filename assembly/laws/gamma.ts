// The regularised incomplete gamma function in both lanes, by the series and the fraction of src/math/gamma.ts.
import { exp, one } from './elementary';
import { add, both, choose, div, mul, sub } from './lanes';

/**
 * P(a, x), or Q(a, x) if `upper`, for 0 ≤ x ≤ 1e300. `logRatio` is log(x / a), which may be finite where x has
 * underflowed, and `logPeak` is log(aᵃ e⁻ᵃ / a!).
 */
export function incompleteGamma(a: f64, logPeak: f64, x: v128, logRatio: v128, upper: bool): v128 {
  const front = exp(sub(both(logPeak), deviance(both(a), x, logRatio)));
  const isLow = f64x2.lt(x, both(a + 1));
  let tail = both(0);
  // Each lane that a method does not serve is given a point at which that method ends at once.
  if (v128.any_true(isLow)) tail = mul(front, lowerSeries(a, v128.and(x, isLow)));
  if (!i64x2.all_true(isLow)) {
    const fraction = upperFraction(a, choose(isLow, both(1e300), x));
    tail = choose(isLow, tail, div(mul(front, both(a)), fraction));
  }
  tail = f64x2.pmin(tail, one());
  return upper ? choose(isLow, sub(one(), tail), tail) : choose(isLow, tail, sub(one(), tail));
}

/** a log(a / x) + x − a, by a series where those terms cancel. */
export function deviance(a: v128, x: v128, logRatio: v128): v128 {
  const gap = sub(a, x);
  const direct = f64x2.neg(add(mul(a, logRatio), gap));
  const t = div(gap, add(a, x));
  const isNear = f64x2.lt(f64x2.abs(t), both(0.3));
  if (!v128.any_true(isNear)) return direct;
  let sum = both(0);
  for (let n: f64 = 33; n > 1; n -= 2) sum = mul(add(sum, both(1 / n)), mul(t, t));
  return choose(isNear, mul(t, add(gap, mul(add(a, a), sum))), direct);
}

/** P(a, x) over xᵃ e⁻ˣ / a!, for x < a + 1. */
export function lowerSeries(a: f64, x: v128): v128 {
  const least = both(1e-17);
  let sum = one();
  let term = one();
  for (let n = a + 1; v128.any_true(f64x2.gt(term, mul(least, sum))); n++) {
    term = mul(term, div(x, both(n)));
    sum = add(sum, term);
  }
  return sum;
}

/** xᵃ e⁻ˣ / Γ(a) over Q(a, x), for x ≥ a + 1, by Lentz's method. */
export function upperFraction(a: f64, x: v128): v128 {
  const least = both(3e-16);
  const first = add(x, both(1 - a));
  let value = first;
  let c = first;
  let d = both(0);
  let isOpen = f64x2.eq(first, first);
  for (let m: f64 = 1; v128.any_true(isOpen); m++) {
    const above = both(m * (a - m));
    const below = add(first, both(2 * m));
    c = add(below, div(above, c));
    d = div(one(), add(below, mul(above, d)));
    const change = mul(c, d);
    value = choose(isOpen, mul(value, change), value);
    isOpen = v128.and(isOpen, f64x2.gt(f64x2.abs(sub(change, one())), least));
  }
  return value;
}
