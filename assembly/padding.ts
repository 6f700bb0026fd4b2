// The first pass of a cyclic transform and the last of its inverse. They have radix 4 and no twiddles, and can work
// out of place, so that zero padding is never stored and unwanted outputs are never written.
import { add, COS_45, ELEMENT, im, mul, put, re, sub } from './complex';

/** The first pass over the `size` bytes at `source`, taken as padded with zeros to four legs of `leg` bytes. */
// prettier-ignore
export function forwardPadded(target: usize, leg: usize, source: usize, size: usize): void {
  const zero = f64x2.splat(0);
  const leg2 = leg * 2, leg3 = leg * 3;
  let j: usize = 0;
  for (; j < leg && j + leg2 < size; j += ELEMENT) {
    const from = source + j, to = target + j;
    let x3r = zero, x3i = zero;
    if (j + leg3 < size) { x3r = re(from + leg3); x3i = im(from + leg3); }
    const x0r = re(from), x0i = im(from), x1r = re(from + leg), x1i = im(from + leg), x2r = re(from + leg2), x2i = im(from + leg2);
    const s0r = add(x0r, x2r), s0i = add(x0i, x2i), d0r = sub(x0r, x2r), d0i = sub(x0i, x2i);
    const s1r = add(x1r, x3r), s1i = add(x1i, x3i), d1r = sub(x1r, x3r), d1i = sub(x1i, x3i);
    put(to, add(s0r, s1r), add(s0i, s1i));
    put(to + leg, sub(d0r, d1i), add(d0i, d1r));
    put(to + leg2, sub(s0r, s1r), sub(s0i, s1i));
    put(to + leg3, add(d0r, d1i), sub(d0i, d1r));
  }
  // Half is padding in the usual case, and half of the additions fall away.
  for (; j < leg && j + leg < size; j += ELEMENT) {
    const from = source + j, to = target + j;
    const x0r = re(from), x0i = im(from), x1r = re(from + leg), x1i = im(from + leg);
    put(to, add(x0r, x1r), add(x0i, x1i));
    put(to + leg, sub(x0r, x1i), add(x0i, x1r));
    put(to + leg2, sub(x0r, x1r), sub(x0i, x1i));
    put(to + leg3, add(x0r, x1i), sub(x0i, x1r));
  }
  for (; j < leg; j += ELEMENT) {
    let x0r = zero, x0i = zero;
    if (j < size) { x0r = re(source + j); x0i = im(source + j); }
    const to = target + j;
    put(to, x0r, x0i);
    put(to + leg, x0r, x0i);
    put(to + leg2, x0r, x0i);
    put(to + leg3, x0r, x0i);
  }
}

/**
 * `forwardPadded` and a pass of radix 2 at once, into eight legs of `leg` bytes. Each of the two would wait on its
 * stores. `size` must be from three legs to five, and the target apart from the source.
 */
// prettier-ignore
export function forwardEighths(target: usize, leg: usize, source: usize, size: usize): void {
  const zero = f64x2.splat(0), root = f64x2.splat(COS_45);
  const leg2 = leg * 2, leg3 = leg * 3, leg4 = leg * 4;
  let j: usize = 0;
  do {
    const from = source + j, to = target + j, high = to + leg4;
    let x3r = zero, x3i = zero;
    if (j + leg3 < size) { x3r = re(from + leg3); x3i = im(from + leg3); }
    const x1r = re(from + leg), x1i = im(from + leg), x0r = re(from), x0i = im(from), x2r = re(from + leg2), x2i = im(from + leg2);
    const s0r = add(x0r, x2r), s0i = add(x0i, x2i), s1r = add(x1r, x3r), s1i = add(x1i, x3i);
    put(to, add(s0r, s1r), add(s0i, s1i));
    put(to + leg, sub(s0r, s1r), sub(s0i, s1i));
    const d0r = sub(x0r, x2r), d0i = sub(x0i, x2i), d1r = sub(x1r, x3r), d1i = sub(x1i, x3i);
    put(high, sub(d0r, d1i), add(d0i, d1r));
    put(high + leg, add(d0r, d1i), sub(d0i, d1r));
    // x1·ω + x3·ω³ and x1·ω³ + x3·ω, where ω is an eighth of a turn.
    const pr = mul(root, sub(d1r, s1i)), pi = mul(root, add(d1i, s1r)), qr = mul(root, add(d1r, s1i)), qi = mul(root, sub(s1r, d1i));
    const ur = sub(x0r, x2i), ui = add(x0i, x2r), vr = add(x0r, x2i), vi = sub(x0i, x2r);
    put(to + leg2, add(ur, pr), add(ui, pi));
    put(to + leg3, sub(ur, pr), sub(ui, pi));
    put(high + leg2, sub(vr, qr), add(vi, qi));
    put(high + leg3, add(vr, qr), sub(vi, qi));
  } while ((j += ELEMENT) != leg);
  // A fifth leg adds to the blocks of the even powers of ω, and takes from the others.
  for (j = 0; j + leg4 < size; j += ELEMENT) {
    const xr = re(source + j + leg4), xi = im(source + j + leg4);
    for (let n: usize = 0, to = target + j; n < 8; n++, to += leg) {
      if (n & 2) put(to, sub(re(to), xr), sub(im(to), xi));
      else put(to, add(re(to), xr), add(im(to), xi));
    }
  }
}

/** The last pass back over four legs of `leg` bytes, keeping `size` bytes of the outcome from byte `start` on. */
// prettier-ignore
export function backwardCropped(target: usize, start: usize, size: usize, source: usize, leg: usize): void {
  for (let j: usize = 0; j < leg; j += ELEMENT) {
    const p0 = source + j, p1 = p0 + leg, p2 = p1 + leg, p3 = p2 + leg;
    const x0r = re(p0), x0i = im(p0), x1r = re(p1), x1i = im(p1), x2r = re(p2), x2i = im(p2), x3r = re(p3), x3i = im(p3);
    const s0r = add(x0r, x2r), s0i = add(x0i, x2i), d0r = sub(x0r, x2r), d0i = sub(x0i, x2i);
    const s1r = add(x1r, x3r), s1i = add(x1i, x3i), d1r = sub(x1r, x3r), d1i = sub(x1i, x3i);
    // Before the window this wraps round to a huge number, so one comparison tests both ends.
    let to = j - start;
    if (to < size) put(target + to, add(s0r, s1r), add(s0i, s1i));
    if ((to += leg) < size) put(target + to, add(d0r, d1i), sub(d0i, d1r));
    if ((to += leg) < size) put(target + to, sub(s0r, s1r), sub(s0i, s1i));
    if ((to += leg) < size) put(target + to, sub(d0r, d1i), add(d0i, d1r));
  }
}
