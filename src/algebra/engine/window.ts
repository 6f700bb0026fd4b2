import { type Block, box, transposed } from './block.js';

/** c(k) = sign × (a * b)(start + k), for every k of c. */
export interface Product {
  readonly c: Block;
  readonly a: Block;
  readonly b: Block;
  readonly start: readonly number[];
  readonly sign: number;
}

/** Cuts the operands to the terms that reach the window, and the window to what they reach; undefined if nothing. */
export function trim({ c, a, b, start, sign }: Product): Product | undefined {
  const aShape: number[] = [];
  const bShape: number[] = [];
  const cShape: number[] = [];
  const first: number[] = [];
  let aAt = a.at;
  let bAt = b.at;
  for (let u = 0; u < start.length; u++) {
    const end = Math.min(start[u] + c.shape[u], a.shape[u] + b.shape[u] - 1);
    if (end <= start[u] || a.shape[u] === 0 || b.shape[u] === 0) return undefined;
    const aFirst = Math.max(0, start[u] + 1 - b.shape[u]);
    const bFirst = Math.max(0, start[u] + 1 - a.shape[u]);
    aShape.push(Math.min(a.shape[u], end - bFirst) - aFirst);
    bShape.push(Math.min(b.shape[u], end - aFirst) - bFirst);
    cShape.push(end - start[u]);
    first.push(start[u] - aFirst - bFirst);
    aAt += aFirst * a.strides[u];
    bAt += bFirst * b.strides[u];
  }
  const left = box(a, aAt, aShape);
  return { c: box(c, c.at, cShape), a: left, b: a === b ? left : box(b, bAt, bShape), start: first, sign };
}

/** The same product as cᵀ = bᵀ * aᵀ. */
export function mirrored({ c, a, b, start, sign }: Product): Product {
  return { c: transposed(c), a: transposed(b), b: transposed(a), start, sign };
}
