// The normal distribution function in both lanes, relatively accurate in its tails.
import { exp, horner, one } from './elementary';
import { add, choose, div, entry, mul, sub } from './lanes';

/** 5, −½ and −log √(2π). */
const NUMBERS = memory.data<f64>([5, -0.5, -0.9189385332046728]);

/**
 * (z + 5) × Mills's ratio, in powers of t = (z − 5) / (z + 5): the polynomial through 24 Chebyshev points of [−1, 1],
 * worked out at 60 digits. It is within 5e-17 for every z ≥ 0. The change of variable is Shepherd and Laframboise's.
 */
const MILLS = memory.data<f64>([
  1.9280810471531575, -1.66786659518896, 1.2415470615738775, -0.7859110755465564, 0.4136447157321585,
  -0.17325473408686237, 0.05212550242204108, -0.007503282824110726, -0.001999962068763271,
  0.0013658591836822514, -0.00014883252059344195, -0.00012473575030704642, 4.1812674011026156e-5,
  9.975019887056722e-6, -6.940506858753588e-6, -8.364769829555506e-7, 1.0865133209531299e-6,
  9.714014063729512e-8, -1.6895078588786814e-7, -1.7716963082651302e-8, 2.3233082810126316e-8,
  3.314020668482012e-9, -1.9658975117262993e-9, -3.5573872689803867e-10,
]);

/** Φ(−z) / φ(z), for z ≥ 0. */
export function millsRatio(z: v128): v128 {
  const inverse = div(one(), add(z, entry(NUMBERS, 0)));
  const t = sub(one(), mul(add(inverse, inverse), entry(NUMBERS, 0)));
  const square = mul(t, t);
  const fourth = mul(square, square);
  // Four terms at a time, so that few steps wait for each other.
  let sum = inline.always(fourTerms(20, t, square));
  sum = add(inline.always(fourTerms(16, t, square)), mul(fourth, sum));
  sum = add(inline.always(fourTerms(12, t, square)), mul(fourth, sum));
  sum = add(inline.always(fourTerms(8, t, square)), mul(fourth, sum));
  sum = add(inline.always(fourTerms(4, t, square)), mul(fourth, sum));
  return mul(add(inline.always(fourTerms(0, t, square)), mul(fourth, sum)), inverse);
}

function fourTerms(first: usize, t: v128, square: v128): v128 {
  const late = horner(MILLS, first + 2, t, entry(MILLS, first + 3));
  return add(horner(MILLS, first, t, entry(MILLS, first + 1)), mul(square, late));
}

export function normalLogDensity(z: v128): v128 {
  return horner(NUMBERS, 2, mul(entry(NUMBERS, 1), z), z);
}

/** Φ(−|z|). */
export function normalTail(z: v128): v128 {
  return mul(exp(normalLogDensity(z)), inline.always(millsRatio(f64x2.abs(z))));
}

/** Φ(z). */
export function normalCdf(z: v128): v128 {
  const tail = normalTail(z);
  return choose(f64x2.gt(z, f64x2.splat(0)), sub(one(), tail), tail);
}
