// The scalar twin of assembly/padding.ts.
import { IM, nextLane, put } from './complex.js';

// prettier-ignore
export function forwardPadded(h: Float64Array, target: number, leg: number, source: number, size: number): void {
  const end = source + size;
  for (let j = 0; j < leg; j = nextLane(j)) {
    const p0 = source + j, p1 = p0 + leg, p2 = p1 + leg, p3 = p2 + leg, to = target + j;
    let x0r = 0, x0i = 0, x1r = 0, x1i = 0, x2r = 0, x2i = 0, x3r = 0, x3i = 0;
    if (p0 < end) { x0r = h[p0]; x0i = h[p0 + IM]; }
    if (p1 < end) { x1r = h[p1]; x1i = h[p1 + IM]; }
    if (p2 < end) { x2r = h[p2]; x2i = h[p2 + IM]; }
    if (p3 < end) { x3r = h[p3]; x3i = h[p3 + IM]; }
    const s0r = x0r + x2r, s0i = x0i + x2i, d0r = x0r - x2r, d0i = x0i - x2i;
    const s1r = x1r + x3r, s1i = x1i + x3i, d1r = x1r - x3r, d1i = x1i - x3i;
    put(h, to, s0r + s1r, s0i + s1i);
    put(h, to + leg, d0r - d1i, d0i + d1r);
    put(h, to + 2 * leg, s0r - s1r, s0i - s1i);
    put(h, to + 3 * leg, d0r + d1i, d0i - d1r);
  }
}

// prettier-ignore
export function backwardCropped(h: Float64Array, target: number, start: number, size: number, source: number, leg: number): void {
  for (let j = 0; j < leg; j = nextLane(j)) {
    const p0 = source + j, p1 = p0 + leg, p2 = p1 + leg, p3 = p2 + leg;
    const x0r = h[p0], x0i = h[p0 + IM], x1r = h[p1], x1i = h[p1 + IM], x2r = h[p2], x2i = h[p2 + IM], x3r = h[p3], x3i = h[p3 + IM];
    const s0r = x0r + x2r, s0i = x0i + x2i, d0r = x0r - x2r, d0i = x0i - x2i;
    const s1r = x1r + x3r, s1i = x1i + x3i, d1r = x1r - x3r, d1i = x1i - x3i;
    const t0 = j - start, t1 = t0 + leg, t2 = t1 + leg, t3 = t2 + leg;
    if (t0 >= 0 && t0 < size) put(h, target + t0, s0r + s1r, s0i + s1i);
    if (t1 >= 0 && t1 < size) put(h, target + t1, d0r + d1i, d0i - d1r);
    if (t2 >= 0 && t2 < size) put(h, target + t2, s0r - s1r, s0i - s1i);
    if (t3 >= 0 && t3 < size) put(h, target + t3, d0r - d1i, d0i + d1r);
  }
}
