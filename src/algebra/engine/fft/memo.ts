import { onRelease } from '../../../kernels/backends.js';

/** The numbers that may be kept in all: 8 MiB. When they are reached, all is forgotten. */
const CAPACITY = 2 ** 20;
/** What any item costs to keep, in numbers. */
const OVERHEAD = 128;

let kept: Map<string, unknown> | undefined;
let used = 0;

/** Keeps plans and tables between calls. `size` is about how many numbers the item holds. */
export function memoize<T>(key: string, size: number, make: () => T): T {
  const known = kept?.get(key) as T | undefined;
  if (known !== undefined) return known;
  const item = make();
  if (size > CAPACITY / 2) return item;
  if (!kept || used + size > CAPACITY) [kept, used] = [new Map<string, unknown>(), 0];
  kept.set(key, item);
  used += size + OVERHEAD;
  onRelease(forget);
  return item;
}

function forget(): void {
  kept = undefined;
}
