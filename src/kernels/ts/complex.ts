// The scalar twin of assembly/complex.ts: the same elements, visited one lane at a time.

/** From a real part to its imaginary part. */
export const IM = 2;

/** The real part after the one at `at`: the other lane, or the next element. Elements start at even addresses. */
export function nextLane(at: number): number {
  return at + 1 + 2 * (at & 1);
}

export function put(h: Float64Array, at: number, real: number, imaginary: number): void {
  h[at] = real;
  h[at + IM] = imaginary;
}

/** Stores a·conj(w), which undoes a twiddle. */
export function putUntwiddled(
  h: Float64Array,
  at: number,
  ar: number,
  ai: number,
  wr: number,
  wi: number,
): void {
  h[at] = ar * wr + ai * wi;
  h[at + IM] = ai * wr - ar * wi;
}
