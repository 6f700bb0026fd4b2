// An element is one complex number of each of two independent transforms: a vector of the two real parts, then a
// vector of the two imaginary parts. The lanes never meet, so no butterfly needs a shuffle.
// The optimiser inlines everything in this file.

/** Bytes in an element. */
export const ELEMENT: usize = 32;
/** Bytes in one complex number of a table. */
export const COMPLEX: usize = 16;
export const COS_45: f64 = 0.7071067811865476;

export function re(at: usize): v128 {
  return v128.load(at);
}

export function im(at: usize): v128 {
  return v128.load(at, 16);
}

export function put(at: usize, real: v128, imaginary: v128): void {
  v128.store(at, real);
  v128.store(at, imaginary, 16);
}

export function putRe(at: usize, real: v128): void {
  v128.store(at, real);
}

export function putIm(at: usize, imaginary: v128): void {
  v128.store(at, imaginary, 16);
}

/**
 * Stores a value that nothing will read, over an element that is done with. V8 puts off all arithmetic until a store
 * needs it, and so loads more than the registers hold. This has it finish the sums so far, which costs less than that.
 */
export function settle(at: usize, real: v128, imaginary: v128): void {
  put(at, real, imaginary);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** c + a·b */
export function addProduct(c: v128, a: v128, b: v128): v128 {
  return f64x2.add(c, f64x2.mul(a, b));
}

/** c − a·b */
export function subProduct(c: v128, a: v128, b: v128): v128 {
  return f64x2.sub(c, f64x2.mul(a, b));
}

/** The real part of a·w. */
export function timesRe(ar: v128, ai: v128, wr: v128, wi: v128): v128 {
  return subProduct(f64x2.mul(ar, wr), ai, wi);
}

/** The imaginary part of a·w. */
export function timesIm(ar: v128, ai: v128, wr: v128, wi: v128): v128 {
  return addProduct(f64x2.mul(ai, wr), ar, wi);
}

/** Stores a·conj(w), which undoes a twiddle. */
export function putUntwiddled(at: usize, ar: v128, ai: v128, wr: v128, wi: v128): void {
  put(at, addProduct(f64x2.mul(ar, wr), ai, wi), subProduct(f64x2.mul(ai, wr), ar, wi));
}

/** Item n of a table of 32-bit words. */
export function word(table: usize, n: usize): usize {
  return load<u32>(table + (n << 2));
}

/** Item n of a table of offsets that count doubles, in bytes. */
export function offset(table: usize, n: usize): usize {
  return load<u32>(table + (n << 2)) << 3;
}
