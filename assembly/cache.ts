/** Bytes in a cache line. */
const LINE: usize = 64;
/** Bytes of strips that the second-level cache still holds beside the rest. */
export const MOST_CACHED: usize = 1 << 19;

/**
 * Brings `size` bytes into the cache. A loop of butterflies waits for a few lines at a time, and the processor does not
 * foresee runs that lie far apart. This loop waits for many at once.
 */
export function prefetch(at: usize, size: usize): void {
  for (const end = at + size; at < end; at += LINE) load<u8>(at);
}
