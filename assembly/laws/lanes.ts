// Arithmetic on two doubles at once. The optimiser inlines everything in this file.
export { add, mul, sub } from '../complex';

export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

export function both(x: f64): v128 {
  return f64x2.splat(x);
}

/** Entry `index` of a column, in both lanes. Engines build a literal vector in several steps, but load this in one. */
export function entry(column: usize, index: usize): v128 {
  return v128.load64_splat(column + index * 8);
}

export function get(column: usize, index: usize): f64 {
  return load<f64>(column + index * 8);
}

export function set(column: usize, index: usize, value: f64): void {
  store<f64>(column + index * 8, value);
}

/** Entries `index` and the next. Past the end of a column the second is any double at all. */
export function pair(column: usize, index: usize): v128 {
  return v128.load(column + index * 8);
}

/** The same, with the last of `count` entries in both lanes where it has no neighbour. */
export function pairWithin(column: usize, index: usize, count: usize): v128 {
  return index + 1 < count ? pair(column, index) : entry(column, index);
}

/** Writes entries `index` and the next, but nothing past the last of `count`. */
export function setPair(column: usize, index: usize, count: usize, values: v128): void {
  if (index + 1 < count) v128.store(column + index * 8, values);
  else v128.store64_lane(column + index * 8, values, 0);
}

/** In each lane, `yes` where the comparison holds and `no` where it does not. */
export function choose(holds: v128, yes: v128, no: v128): v128 {
  return v128.bitselect(yes, no, holds);
}

export function laneSum(values: v128): f64 {
  return f64x2.extract_lane(values, 0) + f64x2.extract_lane(values, 1);
}
