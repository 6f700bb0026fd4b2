// Finding rows of numbers that are alike, by a hash table with open addressing. A Map takes ten times as long.

const double = /* @__PURE__ */ new Float64Array(1);
const halves = /* @__PURE__ */ new Int32Array(double.buffer);

/** A hash that takes in one more number. */
export function mix(hash: number, x: number): number {
  double[0] = x;
  const mixed = Math.imul(hash ^ halves[0] ^ Math.imul(halves[1], 0x85ebca6b), 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

/** Numbers up to `most` kinds of item, in order of first appearance. */
export class Kinds<Item> {
  /** The first item of each kind. */
  readonly firsts: Item[] = [];
  /** For each slot, 1 + the number of its kind, or 0 if it is free. */
  private readonly slots: Int32Array;
  private readonly hashes: Int32Array;

  constructor(
    most: number,
    private readonly areAlike: (a: Item, b: Item) => boolean,
  ) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * most + 1)));
    this.hashes = new Int32Array(most);
  }

  numberOf(item: Item, hash: number): number {
    const { slots, hashes, firsts } = this;
    const mask = slots.length - 1;
    let slot = (hash ^ (hash >>> 17)) & mask;
    for (; slots[slot] > 0; slot = (slot + 1) & mask) {
      const kind = slots[slot] - 1;
      if (hashes[kind] === hash && this.areAlike(firsts[kind], item)) return kind;
    }
    hashes[firsts.length] = hash;
    slots[slot] = firsts.push(item);
    return firsts.length - 1;
  }
}
