// The scalar twin of assembly/butterflies.ts. `h` is the heap, and addresses count doubles.
import { IM, nextLane, put, putUntwiddled } from './complex.js';

const SIN_60 = 0.8660254037844386;
const COS_72 = 0.30901699437494745;
const SIN_72 = 0.9510565162951535;
const COS_144 = -0.8090169943749475;
const SIN_144 = 0.5877852522924731;

type ButterflyPass = (h: Float64Array, at: number, end: number, leg: number, twiddles: number) => void;

export const FORWARD: Readonly<Record<number, ButterflyPass>> = {
  2: forward2,
  3: forward3,
  4: forward4,
  5: forward5,
};
export const BACKWARD: Readonly<Record<number, ButterflyPass>> = {
  2: backward2,
  3: backward3,
  4: backward4,
  5: backward5,
};

// prettier-ignore
function forward2(h: Float64Array, at: number, end: number, leg: number, twiddles: number): void {
  for (; at < end; at += 2 * leg, twiddles += 2) {
    const w1r = h[twiddles], w1i = h[twiddles + 1];
    for (let p0 = at; p0 < at + leg; p0 = nextLane(p0)) {
      const p1 = p0 + leg;
      const a1 = h[p1], b1 = h[p1 + IM], x1r = a1 * w1r - b1 * w1i, x1i = b1 * w1r + a1 * w1i;
      const x0r = h[p0], x0i = h[p0 + IM];
      put(h, p0, x0r + x1r, x0i + x1i);
      put(h, p1, x0r - x1r, x0i - x1i);
    }
  }
}

// prettier-ignore
function forward3(h: Float64Array, at: number, end: number, leg: number, twiddles: number): void {
  for (; at < end; at += 3 * leg, twiddles += 4) {
    const w1r = h[twiddles], w1i = h[twiddles + 1];
    const w2r = h[twiddles + 2], w2i = h[twiddles + 3];
    for (let p0 = at; p0 < at + leg; p0 = nextLane(p0)) {
      const p1 = p0 + leg, p2 = p1 + leg;
      const a1 = h[p1], b1 = h[p1 + IM], x1r = a1 * w1r - b1 * w1i, x1i = b1 * w1r + a1 * w1i;
      const a2 = h[p2], b2 = h[p2 + IM], x2r = a2 * w2r - b2 * w2i, x2i = b2 * w2r + a2 * w2i;
      const sr = x1r + x2r, si = x1i + x2i, dr = x1r - x2r, di = x1i - x2i;
      const x0r = h[p0], x0i = h[p0 + IM];
      put(h, p0, x0r + sr, x0i + si);
      const mr = x0r - 0.5 * sr, mi = x0i - 0.5 * si, nr = SIN_60 * dr, ni = SIN_60 * di;
      put(h, p1, mr - ni, mi + nr);
      put(h, p2, mr + ni, mi - nr);
    }
  }
}

// prettier-ignore
function forward4(h: Float64Array, at: number, end: number, leg: number, twiddles: number): void {
  for (; at < end; at += 4 * leg, twiddles += 6) {
    const w1r = h[twiddles], w1i = h[twiddles + 1];
    const w2r = h[twiddles + 2], w2i = h[twiddles + 3];
    const w3r = h[twiddles + 4], w3i = h[twiddles + 5];
    for (let p0 = at; p0 < at + leg; p0 = nextLane(p0)) {
      const p1 = p0 + leg, p2 = p1 + leg, p3 = p2 + leg;
      const a1 = h[p1], b1 = h[p1 + IM], x1r = a1 * w1r - b1 * w1i, x1i = b1 * w1r + a1 * w1i;
      const a3 = h[p3], b3 = h[p3 + IM], x3r = a3 * w3r - b3 * w3i, x3i = b3 * w3r + a3 * w3i;
      const s1r = x1r + x3r, s1i = x1i + x3i, d1r = x1r - x3r, d1i = x1i - x3i;
      const a2 = h[p2], b2 = h[p2 + IM], x2r = a2 * w2r - b2 * w2i, x2i = b2 * w2r + a2 * w2i;
      const x0r = h[p0], x0i = h[p0 + IM];
      const s0r = x0r + x2r, s0i = x0i + x2i, d0r = x0r - x2r, d0i = x0i - x2i;
      put(h, p0, s0r + s1r, s0i + s1i);
      put(h, p2, s0r - s1r, s0i - s1i);
      put(h, p1, d0r - d1i, d0i + d1r);
      put(h, p3, d0r + d1i, d0i - d1r);
    }
  }
}

// prettier-ignore
function forward5(h: Float64Array, at: number, end: number, leg: number, twiddles: number): void {
  for (; at < end; at += 5 * leg, twiddles += 8) {
    const w1r = h[twiddles], w1i = h[twiddles + 1];
    const w2r = h[twiddles + 2], w2i = h[twiddles + 3];
    const w3r = h[twiddles + 4], w3i = h[twiddles + 5];
    const w4r = h[twiddles + 6], w4i = h[twiddles + 7];
    for (let p0 = at; p0 < at + leg; p0 = nextLane(p0)) {
      const p1 = p0 + leg, p2 = p1 + leg, p3 = p2 + leg, p4 = p3 + leg;
      const a1 = h[p1], b1 = h[p1 + IM], x1r = a1 * w1r - b1 * w1i, x1i = b1 * w1r + a1 * w1i;
      const a4 = h[p4], b4 = h[p4 + IM], x4r = a4 * w4r - b4 * w4i, x4i = b4 * w4r + a4 * w4i;
      const s1r = x1r + x4r, s1i = x1i + x4i, d1r = x1r - x4r, d1i = x1i - x4i;
      const a2 = h[p2], b2 = h[p2 + IM], x2r = a2 * w2r - b2 * w2i, x2i = b2 * w2r + a2 * w2i;
      const a3 = h[p3], b3 = h[p3 + IM], x3r = a3 * w3r - b3 * w3i, x3i = b3 * w3r + a3 * w3i;
      const s2r = x2r + x3r, s2i = x2i + x3i, d2r = x2r - x3r, d2i = x2i - x3i;
      const x0r = h[p0], x0i = h[p0 + IM];
      put(h, p0, x0r + (s1r + s2r), x0i + (s1i + s2i));
      const m1r = x0r + COS_72 * s1r + COS_144 * s2r, m1i = x0i + COS_72 * s1i + COS_144 * s2i;
      const m2r = x0r + COS_144 * s1r + COS_72 * s2r, m2i = x0i + COS_144 * s1i + COS_72 * s2i;
      const n1r = SIN_72 * d1r + SIN_144 * d2r, n1i = SIN_72 * d1i + SIN_144 * d2i;
      put(h, p1, m1r - n1i, m1i + n1r);
      put(h, p4, m1r + n1i, m1i - n1r);
      const n2r = SIN_144 * d1r - SIN_72 * d2r, n2i = SIN_144 * d1i - SIN_72 * d2i;
      put(h, p2, m2r - n2i, m2i + n2r);
      put(h, p3, m2r + n2i, m2i - n2r);
    }
  }
}

// prettier-ignore
function backward2(h: Float64Array, at: number, end: number, leg: number, twiddles: number): void {
  for (; at < end; at += 2 * leg, twiddles += 2) {
    const w1r = h[twiddles], w1i = h[twiddles + 1];
    for (let p0 = at; p0 < at + leg; p0 = nextLane(p0)) {
      const p1 = p0 + leg;
      const x1r = h[p1], x1i = h[p1 + IM];
      const x0r = h[p0], x0i = h[p0 + IM];
      put(h, p0, x0r + x1r, x0i + x1i);
      putUntwiddled(h, p1, x0r - x1r, x0i - x1i, w1r, w1i);
    }
  }
}

// prettier-ignore
function backward3(h: Float64Array, at: number, end: number, leg: number, twiddles: number): void {
  for (; at < end; at += 3 * leg, twiddles += 4) {
    const w1r = h[twiddles], w1i = h[twiddles + 1];
    const w2r = h[twiddles + 2], w2i = h[twiddles + 3];
    for (let p0 = at; p0 < at + leg; p0 = nextLane(p0)) {
      const p1 = p0 + leg, p2 = p1 + leg;
      const x1r = h[p1], x1i = h[p1 + IM];
      const x2r = h[p2], x2i = h[p2 + IM];
      const sr = x1r + x2r, si = x1i + x2i, dr = x1r - x2r, di = x1i - x2i;
      const x0r = h[p0], x0i = h[p0 + IM];
      put(h, p0, x0r + sr, x0i + si);
      const mr = x0r - 0.5 * sr, mi = x0i - 0.5 * si, nr = SIN_60 * dr, ni = SIN_60 * di;
      putUntwiddled(h, p2, mr - ni, mi + nr, w2r, w2i);
      putUntwiddled(h, p1, mr + ni, mi - nr, w1r, w1i);
    }
  }
}

// prettier-ignore
function backward4(h: Float64Array, at: number, end: number, leg: number, twiddles: number): void {
  for (; at < end; at += 4 * leg, twiddles += 6) {
    const w1r = h[twiddles], w1i = h[twiddles + 1];
    const w2r = h[twiddles + 2], w2i = h[twiddles + 3];
    const w3r = h[twiddles + 4], w3i = h[twiddles + 5];
    for (let p0 = at; p0 < at + leg; p0 = nextLane(p0)) {
      const p1 = p0 + leg, p2 = p1 + leg, p3 = p2 + leg;
      const x1r = h[p1], x1i = h[p1 + IM];
      const x3r = h[p3], x3i = h[p3 + IM];
      const s1r = x1r + x3r, s1i = x1i + x3i, d1r = x1r - x3r, d1i = x1i - x3i;
      const x2r = h[p2], x2i = h[p2 + IM];
      const x0r = h[p0], x0i = h[p0 + IM];
      const s0r = x0r + x2r, s0i = x0i + x2i, d0r = x0r - x2r, d0i = x0i - x2i;
      put(h, p0, s0r + s1r, s0i + s1i);
      putUntwiddled(h, p2, s0r - s1r, s0i - s1i, w2r, w2i);
      putUntwiddled(h, p3, d0r - d1i, d0i + d1r, w3r, w3i);
      putUntwiddled(h, p1, d0r + d1i, d0i - d1r, w1r, w1i);
    }
  }
}

// prettier-ignore
function backward5(h: Float64Array, at: number, end: number, leg: number, twiddles: number): void {
  for (; at < end; at += 5 * leg, twiddles += 8) {
    const w1r = h[twiddles], w1i = h[twiddles + 1];
    const w2r = h[twiddles + 2], w2i = h[twiddles + 3];
    const w3r = h[twiddles + 4], w3i = h[twiddles + 5];
    const w4r = h[twiddles + 6], w4i = h[twiddles + 7];
    for (let p0 = at; p0 < at + leg; p0 = nextLane(p0)) {
      const p1 = p0 + leg, p2 = p1 + leg, p3 = p2 + leg, p4 = p3 + leg;
      const x1r = h[p1], x1i = h[p1 + IM];
      const x4r = h[p4], x4i = h[p4 + IM];
      const s1r = x1r + x4r, s1i = x1i + x4i, d1r = x1r - x4r, d1i = x1i - x4i;
      const x2r = h[p2], x2i = h[p2 + IM];
      const x3r = h[p3], x3i = h[p3 + IM];
      const s2r = x2r + x3r, s2i = x2i + x3i, d2r = x2r - x3r, d2i = x2i - x3i;
      const x0r = h[p0], x0i = h[p0 + IM];
      put(h, p0, x0r + (s1r + s2r), x0i + (s1i + s2i));
      const m1r = x0r + COS_72 * s1r + COS_144 * s2r, m1i = x0i + COS_72 * s1i + COS_144 * s2i;
      const m2r = x0r + COS_144 * s1r + COS_72 * s2r, m2i = x0i + COS_144 * s1i + COS_72 * s2i;
      const n1r = SIN_72 * d1r + SIN_144 * d2r, n1i = SIN_72 * d1i + SIN_144 * d2i;
      putUntwiddled(h, p4, m1r - n1i, m1i + n1r, w4r, w4i);
      putUntwiddled(h, p1, m1r + n1i, m1i - n1r, w1r, w1i);
      const n2r = SIN_144 * d1r - SIN_72 * d2r, n2i = SIN_144 * d1i - SIN_72 * d2i;
      putUntwiddled(h, p3, m2r - n2i, m2i + n2r, w3r, w3i);
      putUntwiddled(h, p2, m2r + n2i, m2i - n2r, w2r, w2i);
    }
  }
}
