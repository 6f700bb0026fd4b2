// Not a kernel: the most f64x2 arithmetic that this machine does in WebAssembly, for the benchmarks to compare with.

/** Each round has six products and six sums of two lanes, 24 operations, in chains that wait on nothing else. */
// prettier-ignore
export function peak(rounds: i32, seed: f64): f64 {
  // One constant serves both, as a second would not fit in the registers of x64.
  const factor = f64x2.splat(seed);
  let p0 = f64x2.splat(1), p1 = f64x2.splat(2), p2 = f64x2.splat(3), p3 = f64x2.splat(4), p4 = f64x2.splat(5), p5 = f64x2.splat(6);
  let s0 = f64x2.splat(7), s1 = f64x2.splat(8), s2 = f64x2.splat(9), s3 = f64x2.splat(10), s4 = f64x2.splat(11), s5 = f64x2.splat(12);
  for (; rounds > 0; rounds--) {
    p0 = f64x2.mul(p0, factor); s0 = f64x2.add(s0, factor); p1 = f64x2.mul(p1, factor); s1 = f64x2.add(s1, factor);
    p2 = f64x2.mul(p2, factor); s2 = f64x2.add(s2, factor); p3 = f64x2.mul(p3, factor); s3 = f64x2.add(s3, factor);
    p4 = f64x2.mul(p4, factor); s4 = f64x2.add(s4, factor); p5 = f64x2.mul(p5, factor); s5 = f64x2.add(s5, factor);
  }
  const products = f64x2.add(f64x2.add(f64x2.add(p0, p1), f64x2.add(p2, p3)), f64x2.add(p4, p5));
  const sums = f64x2.add(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)), f64x2.add(s4, s5));
  return f64x2.extract_lane(f64x2.add(products, sums), 0);
}
