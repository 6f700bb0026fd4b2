// Finding the rows of a table that are alike, by a hash table with open addressing. A Map takes ten times as long.

/** For each row, the first that has the same number in every column. */
export function firstsAlike(columns: readonly (Int32Array | Float64Array)[], rows: number): Int32Array {
  const hashes = new Int32Array(rows);
  for (const column of columns)
    mixIn(hashes, new Int32Array(column.buffer, column.byteOffset), column.BYTES_PER_ELEMENT / 4);
  const areAlike = (a: number, b: number): boolean =>
    columns.every((column) => Object.is(column[a], column[b]));

  /** For each slot, 1 + its row, or 0 if it is free. */
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * rows + 1)));
  const mask = slots.length - 1;
  const firsts = new Int32Array(rows);
  for (let row = 0; row < rows; row++) {
    let slot = hashes[row] & mask;
    while (slots[slot] > 0 && !(hashes[slots[slot] - 1] === hashes[row] && areAlike(slots[slot] - 1, row)))
      slot = (slot + 1) & mask;
    if (slots[slot] === 0) slots[slot] = row + 1;
    firsts[row] = slots[slot] - 1;
  }
  return firsts;
}

/** Whole numbers differ only in the high bits of a double, so each step folds those down. */
function mixIn(hashes: Int32Array, words: Int32Array, width: number): void {
  for (let row = 0; row < hashes.length; row++) {
    const high = Math.imul(words[width * (row + 1) - 1], 0x85ebca6b);
    const mixed = Math.imul(hashes[row] ^ words[width * row] ^ high ^ (high >>> 16), 0x9e3779b1);
    hashes[row] = mixed ^ (mixed >>> 15);
  }
}
