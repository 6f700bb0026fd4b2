/** For each entry of a matrix, row by row, 0 where it is zero at all times. Undefined where none is known to be. */
export type Pattern = Uint8Array | undefined;

export function isPresent(pattern: Pattern, entry: number): boolean {
  return pattern === undefined || pattern[entry] !== 0;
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
  if (!pattern) return rows * cols;
  let count = 0;
  for (let entry = 0; entry < pattern.length; entry++) count += pattern[entry];
  return count;
}

export function transposePattern(pattern: Pattern, rows: number, cols: number): Pattern {
  return pattern?.map((_, entry) => pattern[(entry % rows) * cols + Math.floor(entry / rows)]);
}

/** The pattern of every power of a square matrix, and so of its inverse: which rows lead to which. */
export function closure(pattern: Pattern, size: number): Pattern {
  if (!pattern) return undefined;
  const next = Array.from({ length: size }, (): number[] => []);
  pattern.forEach((present, entry) => present && next[Math.floor(entry / size)].push(entry % size));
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
  return reached.includes(0) ? reached : undefined;
}
