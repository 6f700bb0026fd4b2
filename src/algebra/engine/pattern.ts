import { memoize } from './memo.js';

/** Which entries of a matrix sequence are not zero at all times. Undefined where none is known to be zero. */
export type Pattern = PatternEntries | undefined;

interface PatternEntries {
  readonly present: Uint8Array;
  readonly count: number;
  /** `present` again, `BITS` entries to a number. */
  readonly packed: readonly number[];
}

/** As many as any engine keeps in a small integer. */
const BITS = 30;

/** From a 1 or a 0 for each entry, row by row. */
export function patternOf(present: Uint8Array): Pattern {
  let count = 0;
  const packed: number[] = [];
  for (let first = 0; first < present.length; first += BITS) {
    let bits = 0;
    for (let entry = first; entry < first + BITS && entry < present.length; entry++) {
      bits = 2 * bits + present[entry];
      count += present[entry];
    }
    packed.push(bits);
  }
  return count < present.length ? { present, count, packed } : undefined;
}

/** Adds to a key for `memoize` what tells this pattern from the others of its size. */
export function addPatternKey(key: number[], pattern: Pattern): void {
  if (pattern) for (const bits of pattern.packed) key.push(bits);
  else key.push(-1);
}

export function isPresent(pattern: Pattern, entry: number): boolean {
  return pattern === undefined || pattern.present[entry] !== 0;
}

export function countPresent({
  pattern,
  rows,
  cols,
}: {
  pattern: Pattern;
  rows: number;
  cols: number;
}): number {
  return pattern ? pattern.count : rows * cols;
}

export function transposePattern(pattern: Pattern, rows: number, cols: number): Pattern {
  if (!pattern) return undefined;
  const present = new Uint8Array(rows * cols);
  for (let i = 0; i < rows; i++)
    for (let j = 0; j < cols; j++) present[j * rows + i] = pattern.present[i * cols + j];
  return patternOf(present);
}

/** The pattern of every power of a square matrix, and so of its inverse: which rows lead to which. */
export function closure(pattern: Pattern, size: number): Pattern {
  return (
    pattern && memoize('closure', [size, ...pattern.packed], size ** 2 / 4, () => reachable(pattern, size))
  );
}

function reachable(pattern: PatternEntries, size: number): Pattern {
  const next = Array.from({ length: size }, (): number[] => []);
  for (let entry = 0; entry < size * size; entry++) {
    if (pattern.present[entry]) next[Math.floor(entry / size)].push(entry % size);
  }
  const reached = new Uint8Array(size * size);
  for (let i = 0; i < size; i++) {
    const queue = [i];
    reached[i * size + i] = 1;
    for (let n = 0; n < queue.length && queue.length < size; n++) {
      for (const j of next[queue[n]]) {
        if (!reached[i * size + j]) queue.push(j);
        reached[i * size + j] = 1;
      }
    }
  }
  return patternOf(reached);
}
