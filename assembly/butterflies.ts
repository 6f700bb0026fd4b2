// One pass of the FFT, in each radix and direction. A block holds a polynomial modulo xᵐ − ζ; a pass of radix r
// splits it into its remainders modulo the r factors of that modulus. The twiddles are constant over a block, so they
// stay in registers, and the block may hold any number of interleaved transforms.
// Each pass covers the blocks from `at` to `end`, each made of r legs of `leg` bytes.
import {
  add,
  addProduct,
  COMPLEX,
  ELEMENT,
  im,
  put,
  putIm,
  putRe,
  putUntwiddled,
  re,
  settle,
  sub,
  subProduct,
  timesIm,
  timesRe,
} from './complex';

const SIN_60: f64 = 0.8660254037844386;
const COS_72: f64 = 0.30901699437494745;
const SIN_72: f64 = 0.9510565162951535;
const COS_144: f64 = -0.8090169943749475;
const SIN_144: f64 = 0.5877852522924731;

// prettier-ignore
export function forward2(at: usize, end: usize, leg: usize, twiddles: usize): void {
  do {
    const w1r = v128.load64_splat(twiddles, 0), w1i = v128.load64_splat(twiddles, 8);
    let p0 = at;
    at += leg;
    do {
      const p1 = p0 + leg;
      const x1r = timesRe(re(p1), im(p1), w1r, w1i), x1i = timesIm(re(p1), im(p1), w1r, w1i);
      const x0r = re(p0), x0i = im(p0);
      put(p0, add(x0r, x1r), add(x0i, x1i));
      put(p1, sub(x0r, x1r), sub(x0i, x1i));
    } while ((p0 += ELEMENT) != at);
    twiddles += COMPLEX;
  } while ((at += leg) != end);
}

// prettier-ignore
export function forward3(at: usize, end: usize, leg: usize, twiddles: usize): void {
  const half = f64x2.splat(0.5), sin = f64x2.splat(SIN_60);
  do {
    const w1r = v128.load64_splat(twiddles, 0), w1i = v128.load64_splat(twiddles, 8);
    const w2r = v128.load64_splat(twiddles, 16), w2i = v128.load64_splat(twiddles, 24);
    let p0 = at;
    at += leg;
    do {
      const p1 = p0 + leg, p2 = p1 + leg;
      const x1r = timesRe(re(p1), im(p1), w1r, w1i), x1i = timesIm(re(p1), im(p1), w1r, w1i);
      const x2r = timesRe(re(p2), im(p2), w2r, w2i), x2i = timesIm(re(p2), im(p2), w2r, w2i);
      const sr = add(x1r, x2r), si = add(x1i, x2i), dr = sub(x1r, x2r), di = sub(x1i, x2i);
      const x0r = re(p0), x0i = im(p0);
      put(p0, add(x0r, sr), add(x0i, si));
      const mr = subProduct(x0r, half, sr), mi = subProduct(x0i, half, si);
      put(p1, subProduct(mr, sin, di), addProduct(mi, sin, dr));
      put(p2, addProduct(mr, sin, di), subProduct(mi, sin, dr));
    } while ((p0 += ELEMENT) != at);
    twiddles += 2 * COMPLEX;
  } while ((at += 2 * leg) != end);
}

/** The real parts go first, so that the last imaginary one needs no register until others are free. */
// prettier-ignore
export function forward4(at: usize, end: usize, leg: usize, twiddles: usize): void {
  do {
    const w1r = v128.load64_splat(twiddles, 0), w1i = v128.load64_splat(twiddles, 8);
    const w2r = v128.load64_splat(twiddles, 16), w2i = v128.load64_splat(twiddles, 24);
    const w3r = v128.load64_splat(twiddles, 32), w3i = v128.load64_splat(twiddles, 40);
    let p0 = at;
    at += leg;
    do {
      const p1 = p0 + leg, p2 = p1 + leg, p3 = p2 + leg;
      const x1r = timesRe(re(p1), im(p1), w1r, w1i), x1i = timesIm(re(p1), im(p1), w1r, w1i);
      const x3r = timesRe(re(p3), im(p3), w3r, w3i), x3i = timesIm(re(p3), im(p3), w3r, w3i);
      const s1r = add(x1r, x3r), s1i = add(x1i, x3i), d1r = sub(x1r, x3r), d1i = sub(x1i, x3i);
      settle(p1, s1r, s1i);
      const x2r = timesRe(re(p2), im(p2), w2r, w2i), x2i = timesIm(re(p2), im(p2), w2r, w2i);
      const x0r = re(p0), s0r = add(x0r, x2r), d0r = sub(x0r, x2r);
      putRe(p0, add(s0r, s1r)); putRe(p2, sub(s0r, s1r)); putRe(p1, sub(d0r, d1i)); putRe(p3, add(d0r, d1i));
      const x0i = im(p0), s0i = add(x0i, x2i), d0i = sub(x0i, x2i);
      putIm(p0, add(s0i, s1i)); putIm(p2, sub(s0i, s1i)); putIm(p1, add(d0i, d1r)); putIm(p3, sub(d0i, d1r));
    } while ((p0 += ELEMENT) != at);
    twiddles += 3 * COMPLEX;
  } while ((at += 3 * leg) != end);
}

// prettier-ignore
export function forward5(at: usize, end: usize, leg: usize, twiddles: usize): void {
  const cos1 = f64x2.splat(COS_72), sin1 = f64x2.splat(SIN_72), cos2 = f64x2.splat(COS_144), sin2 = f64x2.splat(SIN_144);
  do {
    const w1r = v128.load64_splat(twiddles, 0), w1i = v128.load64_splat(twiddles, 8);
    const w2r = v128.load64_splat(twiddles, 16), w2i = v128.load64_splat(twiddles, 24);
    const w3r = v128.load64_splat(twiddles, 32), w3i = v128.load64_splat(twiddles, 40);
    const w4r = v128.load64_splat(twiddles, 48), w4i = v128.load64_splat(twiddles, 56);
    let p0 = at;
    at += leg;
    do {
      const p1 = p0 + leg, p2 = p1 + leg, p3 = p2 + leg, p4 = p3 + leg;
      const x1r = timesRe(re(p1), im(p1), w1r, w1i), x1i = timesIm(re(p1), im(p1), w1r, w1i);
      const x4r = timesRe(re(p4), im(p4), w4r, w4i), x4i = timesIm(re(p4), im(p4), w4r, w4i);
      const s1r = add(x1r, x4r), s1i = add(x1i, x4i), d1r = sub(x1r, x4r), d1i = sub(x1i, x4i);
      settle(p1, s1r, s1i);
      const x2r = timesRe(re(p2), im(p2), w2r, w2i), x2i = timesIm(re(p2), im(p2), w2r, w2i);
      const x3r = timesRe(re(p3), im(p3), w3r, w3i), x3i = timesIm(re(p3), im(p3), w3r, w3i);
      const s2r = add(x2r, x3r), s2i = add(x2i, x3i), d2r = sub(x2r, x3r), d2i = sub(x2i, x3i);
      const x0r = re(p0), x0i = im(p0);
      put(p0, add(x0r, add(s1r, s2r)), add(x0i, add(s1i, s2i)));
      const m1r = addProduct(addProduct(x0r, cos1, s1r), cos2, s2r), m1i = addProduct(addProduct(x0i, cos1, s1i), cos2, s2i);
      const m2r = addProduct(addProduct(x0r, cos2, s1r), cos1, s2r), m2i = addProduct(addProduct(x0i, cos2, s1i), cos1, s2i);
      const n1r = addProduct(f64x2.mul(sin1, d1r), sin2, d2r), n1i = addProduct(f64x2.mul(sin1, d1i), sin2, d2i);
      put(p1, sub(m1r, n1i), add(m1i, n1r));
      put(p4, add(m1r, n1i), sub(m1i, n1r));
      const n2r = subProduct(f64x2.mul(sin2, d1r), sin1, d2r), n2i = subProduct(f64x2.mul(sin2, d1i), sin1, d2i);
      put(p2, sub(m2r, n2i), add(m2i, n2r));
      put(p3, add(m2r, n2i), sub(m2i, n2r));
    } while ((p0 += ELEMENT) != at);
    twiddles += 4 * COMPLEX;
  } while ((at += 4 * leg) != end);
}

// prettier-ignore
export function backward2(at: usize, end: usize, leg: usize, twiddles: usize): void {
  do {
    const w1r = v128.load64_splat(twiddles, 0), w1i = v128.load64_splat(twiddles, 8);
    let p0 = at;
    at += leg;
    do {
      const p1 = p0 + leg;
      const x1r = re(p1), x1i = im(p1);
      const x0r = re(p0), x0i = im(p0);
      put(p0, add(x0r, x1r), add(x0i, x1i));
      putUntwiddled(p1, sub(x0r, x1r), sub(x0i, x1i), w1r, w1i);
    } while ((p0 += ELEMENT) != at);
    twiddles += COMPLEX;
  } while ((at += leg) != end);
}

// prettier-ignore
export function backward3(at: usize, end: usize, leg: usize, twiddles: usize): void {
  const half = f64x2.splat(0.5), sin = f64x2.splat(SIN_60);
  do {
    const w1r = v128.load64_splat(twiddles, 0), w1i = v128.load64_splat(twiddles, 8);
    const w2r = v128.load64_splat(twiddles, 16), w2i = v128.load64_splat(twiddles, 24);
    let p0 = at;
    at += leg;
    do {
      const p1 = p0 + leg, p2 = p1 + leg;
      const x1r = re(p1), x1i = im(p1);
      const x2r = re(p2), x2i = im(p2);
      const sr = add(x1r, x2r), si = add(x1i, x2i), dr = sub(x1r, x2r), di = sub(x1i, x2i);
      const x0r = re(p0), x0i = im(p0);
      put(p0, add(x0r, sr), add(x0i, si));
      const mr = subProduct(x0r, half, sr), mi = subProduct(x0i, half, si);
      putUntwiddled(p2, subProduct(mr, sin, di), addProduct(mi, sin, dr), w2r, w2i);
      putUntwiddled(p1, addProduct(mr, sin, di), subProduct(mi, sin, dr), w1r, w1i);
    } while ((p0 += ELEMENT) != at);
    twiddles += 2 * COMPLEX;
  } while ((at += 2 * leg) != end);
}

// prettier-ignore
export function backward4(at: usize, end: usize, leg: usize, twiddles: usize): void {
  do {
    const w1r = v128.load64_splat(twiddles, 0), w1i = v128.load64_splat(twiddles, 8);
    const w2r = v128.load64_splat(twiddles, 16), w2i = v128.load64_splat(twiddles, 24);
    const w3r = v128.load64_splat(twiddles, 32), w3i = v128.load64_splat(twiddles, 40);
    let p0 = at;
    at += leg;
    do {
      const p1 = p0 + leg, p2 = p1 + leg, p3 = p2 + leg;
      const x1r = re(p1), x3r = re(p3), x2r = re(p2), x0r = re(p0);
      const s1r = add(x1r, x3r), d1r = sub(x1r, x3r), s0r = add(x0r, x2r), d0r = sub(x0r, x2r);
      putRe(p0, add(s0r, s1r));
      const x1i = im(p1), x3i = im(p3), x2i = im(p2), x0i = im(p0);
      const s1i = add(x1i, x3i), d1i = sub(x1i, x3i), s0i = add(x0i, x2i), d0i = sub(x0i, x2i);
      putIm(p0, add(s0i, s1i));
      putUntwiddled(p2, sub(s0r, s1r), sub(s0i, s1i), w2r, w2i);
      putUntwiddled(p3, sub(d0r, d1i), add(d0i, d1r), w3r, w3i);
      putUntwiddled(p1, add(d0r, d1i), sub(d0i, d1r), w1r, w1i);
    } while ((p0 += ELEMENT) != at);
    twiddles += 3 * COMPLEX;
  } while ((at += 3 * leg) != end);
}

// prettier-ignore
export function backward5(at: usize, end: usize, leg: usize, twiddles: usize): void {
  const cos1 = f64x2.splat(COS_72), sin1 = f64x2.splat(SIN_72), cos2 = f64x2.splat(COS_144), sin2 = f64x2.splat(SIN_144);
  do {
    const w1r = v128.load64_splat(twiddles, 0), w1i = v128.load64_splat(twiddles, 8);
    const w2r = v128.load64_splat(twiddles, 16), w2i = v128.load64_splat(twiddles, 24);
    const w3r = v128.load64_splat(twiddles, 32), w3i = v128.load64_splat(twiddles, 40);
    const w4r = v128.load64_splat(twiddles, 48), w4i = v128.load64_splat(twiddles, 56);
    let p0 = at;
    at += leg;
    do {
      const p1 = p0 + leg, p2 = p1 + leg, p3 = p2 + leg, p4 = p3 + leg;
      const x1r = re(p1), x1i = im(p1);
      const x4r = re(p4), x4i = im(p4);
      const s1r = add(x1r, x4r), s1i = add(x1i, x4i), d1r = sub(x1r, x4r), d1i = sub(x1i, x4i);
      const x2r = re(p2), x2i = im(p2);
      const x3r = re(p3), x3i = im(p3);
      const s2r = add(x2r, x3r), s2i = add(x2i, x3i), d2r = sub(x2r, x3r), d2i = sub(x2i, x3i);
      const x0r = re(p0), x0i = im(p0);
      put(p0, add(x0r, add(s1r, s2r)), add(x0i, add(s1i, s2i)));
      const m1r = addProduct(addProduct(x0r, cos1, s1r), cos2, s2r), m1i = addProduct(addProduct(x0i, cos1, s1i), cos2, s2i);
      const m2r = addProduct(addProduct(x0r, cos2, s1r), cos1, s2r), m2i = addProduct(addProduct(x0i, cos2, s1i), cos1, s2i);
      const n1r = addProduct(f64x2.mul(sin1, d1r), sin2, d2r), n1i = addProduct(f64x2.mul(sin1, d1i), sin2, d2i);
      putUntwiddled(p4, sub(m1r, n1i), add(m1i, n1r), w4r, w4i);
      putUntwiddled(p1, add(m1r, n1i), sub(m1i, n1r), w1r, w1i);
      const n2r = subProduct(f64x2.mul(sin2, d1r), sin1, d2r), n2i = subProduct(f64x2.mul(sin2, d1i), sin1, d2i);
      putUntwiddled(p3, sub(m2r, n2i), add(m2i, n2r), w3r, w3i);
      putUntwiddled(p2, add(m2r, n2i), sub(m2i, n2r), w2r, w2i);
    } while ((p0 += ELEMENT) != at);
    twiddles += 4 * COMPLEX;
  } while ((at += 4 * leg) != end);
}
