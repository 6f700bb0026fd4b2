/** Which entries of a matrix sequence are not zero at all times. Undefined where none is known to be zero. */
export type Pattern = { readonly present: Uint8Array; readonly count: number } | undefined;

/** From a 1 or a 0 for each entry, row by row. */
export function patternOf(present: Uint8Array): Pattern {
  let count = 0;
  for (let entry = 0; entry < present.length; entry++) count += present[entry];
  return count < present.length ? { present, count } : undefined;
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
  return { present, count: pattern.count };
}

/** The pattern of every power of a square matrix, and so of its inverse: which rows lead to which. */
export function closure(pattern: Pattern, size: number): Pattern {
  if (!pattern) return undefined;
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
