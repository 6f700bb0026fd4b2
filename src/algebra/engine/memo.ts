// Keeps plans and tables between calls. An item must follow from its key alone, so that no result depends on earlier calls.
import { onRelease } from '../../kernels/backends.js';

/** The numbers that may be kept in all: 8 MiB. When they are reached, all is forgotten. */
const CAPACITY = 2 ** 20;
/** What any item costs to keep, in numbers. */
const OVERHEAD = 128;

interface MemoEntry {
  readonly kind: string;
  readonly key: readonly number[];
  readonly item: unknown;
}

/** By the hash of their keys; of two with one hash, the later stays. To make a key into text would cost more than a small product. */
let kept: Map<number, MemoEntry> | undefined;
let used = 0;

/** `size` is about how many numbers the item holds. */
export function memoize<T>(kind: string, key: readonly number[], size: number, make: () => T): T {
  const hash = hashOf(kind, key);
  const known = kept?.get(hash);
  if (known?.kind === kind && isSame(known.key, key)) return known.item as T;
  const item = make();
  size += key.length;
  if (size > CAPACITY / 2) return item;
  if (!kept || used + size > CAPACITY) [kept, used] = [new Map<number, MemoEntry>(), 0];
  kept.set(hash, { kind, key, item });
  used += size + OVERHEAD;
  onRelease(forget);
  return item;
}

/** FNV-1a over the whole parts, cut to a small integer. */
function hashOf(kind: string, key: readonly number[]): number {
  let hash = 256 * kind.charCodeAt(0) + kind.length;
  for (let n = 0; n < key.length; n++) hash = Math.imul(hash, 16777619) ^ key[n];
  return hash & 0x3fffffff;
}

function isSame(first: readonly number[], second: readonly number[]): boolean {
  if (first.length !== second.length) return false;
  for (let n = 0; n < first.length; n++) if (first[n] !== second[n]) return false;
  return true;
}

function forget(): void {
  kept = undefined;
}
