// exp and log in both lanes, by the formulas of src/math/elementary.ts. Only results below 1e-307 differ: they are 0.
import { add, both, choose, div, entry, mul, pairWithin, setPair, sub } from './lanes';

// prettier-ignore
const NUMBERS = memory.data<f64>([
  0.5, 1, 2, 1.4426950408889634, 0.6931471803691238, 1.9082149292705877e-10, 1.4142135623730951,
  -707, 709.78, 1e-300, 1e300, 4503599627371518, 4503599627370496, 4503599627371519, 0.35,
]);
const HALF: usize = 0;
const ONE: usize = 1;
const TWO: usize = 2;
const LOG2_E: usize = 3;
const LN2_HIGH: usize = 4;
const LN2_LOW: usize = 5;
const ROOT_TWO: usize = 6;
const LEAST_POWER: usize = 7;
const MOST_POWER: usize = 8;
const TINY: usize = 9;
const HUGE: usize = 10;
/** A whole number added to 2⁵² stands in the low bits of the sum. These are 2⁵² + 1022, 2⁵² and 2⁵² + 1023. */
const BIAS_OF_HALF: usize = 11;
const WHOLE: usize = 12;
const BIAS: usize = 13;
const SMALL: usize = 14;

/** Of the even and the odd part of the Padé approximant of order 6. */
const PADE = memory.data<f64>([665280, 75600, 840, 332640, 10080, 42]);
/** Of 2 artanh t, from t³ on. */
// prettier-ignore
const ARTANH = memory.data<f64>([2 / 3.0, 2 / 5.0, 2 / 7.0, 2 / 9.0, 2 / 11.0, 2 / 13.0, 2 / 15.0, 2 / 17.0, 2 / 19.0, 2 / 21.0]);

function constant(place: usize): v128 {
  return entry(NUMBERS, place);
}

export function one(): v128 {
  return constant(ONE);
}

/** Coefficient `index` of a polynomial, plus x times the terms after it. */
export function horner(coefficients: usize, index: usize, x: v128, later: v128): v128 {
  return add(entry(coefficients, index), mul(x, later));
}

export function expColumn(points: usize, values: usize, count: usize): void {
  for (let n: usize = 0; n < count; n += 2)
    setPair(values, n, count, inline.always(exp(pairWithin(points, n, count))));
}

export function logColumn(points: usize, values: usize, count: usize): void {
  for (let n: usize = 0; n < count; n += 2)
    setPair(values, n, count, inline.always(log(pairWithin(points, n, count))));
}

export function exp(x: v128): v128 {
  const bounded = f64x2.pmin(f64x2.pmax(x, constant(LEAST_POWER)), constant(MOST_POWER));
  const k = f64x2.floor(add(mul(bounded, constant(LOG2_E)), constant(HALF)));
  const reduced = sub(sub(bounded, mul(k, constant(LN2_HIGH))), mul(k, constant(LN2_LOW)));
  const excess = inline.always(smallExpm1(reduced));
  const halfPower = i64x2.shl(add(k, constant(BIAS_OF_HALF)), 52);
  const value = mul(add(constant(TWO), add(excess, excess)), halfPower);
  if (i64x2.all_true(f64x2.eq(x, bounded))) return value;
  return choose(f64x2.gt(x, bounded), both(Infinity), v128.andnot(value, f64x2.lt(x, bounded)));
}

/** eˣ − 1. */
export function expm1(x: v128): v128 {
  const isSmall = f64x2.lt(f64x2.abs(x), constant(SMALL));
  if (!v128.any_true(isSmall)) return sub(exp(x), one());
  const small = inline.always(smallExpm1(x));
  return i64x2.all_true(isSmall) ? small : choose(isSmall, small, sub(exp(x), one()));
}

function smallExpm1(x: v128): v128 {
  const s = mul(x, x);
  const even = horner(PADE, 0, s, horner(PADE, 1, s, add(entry(PADE, 2), s)));
  const odd = mul(x, horner(PADE, 3, s, horner(PADE, 4, s, entry(PADE, 5))));
  return div(add(odd, odd), sub(even, odd));
}

export function log(x: v128): v128 {
  const isUsual = v128.and(f64x2.gt(x, constant(TINY)), f64x2.lt(x, constant(HUGE)));
  return i64x2.all_true(isUsual) ? inline.always(usualLog(x)) : extremeLog(x, isUsual);
}

function usualLog(x: v128): v128 {
  const exponent = i64x2.shr_u(mul(x, constant(ROOT_TWO)), 52);
  const k = sub(v128.or(exponent, constant(WHOLE)), constant(BIAS));
  const reduced = i64x2.add(i64x2.sub(x, i64x2.shl(exponent, 52)), one());
  const rest = add(inline.always(smallLog1p(sub(reduced, one()))), mul(k, constant(LN2_LOW)));
  return add(mul(k, constant(LN2_HIGH)), rest);
}

/** Where a lane is near an end of the range of doubles, or outside it. */
function extremeLog(x: v128, isUsual: v128): v128 {
  const isSmall = f64x2.lt(x, one());
  const factor = choose(
    isUsual,
    one(),
    choose(isSmall, both(3.402823669209385e38), both(2.938735877055719e-39)),
  );
  const logFactor = v128.andnot(choose(isSmall, both(128 * Math.LN2), both(-128 * Math.LN2)), isUsual);
  const finite = choose(f64x2.eq(x, both(Infinity)), x, sub(usualLog(mul(x, factor)), logFactor));
  return choose(f64x2.gt(x, both(0)), finite, choose(f64x2.eq(x, both(0)), both(-Infinity), both(NaN)));
}

/** log(1 + x). */
export function log1p(x: v128): v128 {
  const isSmall = v128.and(f64x2.gt(x, both(-0.29)), f64x2.lt(x, both(0.41)));
  return choose(isSmall, smallLog1p(x), log(add(one(), x)));
}

function smallLog1p(x: v128): v128 {
  const t = div(x, add(constant(TWO), x));
  const s = mul(t, t);
  const late = horner(ARTANH, 6, s, horner(ARTANH, 7, s, horner(ARTANH, 8, s, entry(ARTANH, 9))));
  const middle = horner(ARTANH, 3, s, horner(ARTANH, 4, s, horner(ARTANH, 5, s, late)));
  const series = horner(ARTANH, 0, s, horner(ARTANH, 1, s, horner(ARTANH, 2, s, middle)));
  return sub(x, mul(t, sub(x, mul(s, series))));
}
