// A JavaScript engine that runs out of heap ends the process, and nothing can catch that. So the need is weighed first.
import { MarkovRenewalError } from './errors.js';

const MIB = 2 ** 20;
/** What the limit holds besides long-lived data: V8's young generation, and the program itself. */
const RESERVED = 56 * MIB;

interface Host {
  readonly process?: {
    getBuiltinModule?(name: 'v8'): { getHeapStatistics?(): { heap_size_limit: number } } | undefined;
  };
  readonly performance?: { readonly memory?: { readonly jsHeapSizeLimit: number } };
}

/** Refuses work that would keep more bytes than the heap can hold, where the runtime tells its size. */
export function checkHeap(bytes: number, what: string): void {
  if (bytes < 8 * MIB) return;
  const { process, performance } = globalThis as Host;
  // Bun imitates the module, but its heap has no such limit.
  const limit =
    'Bun' in globalThis
      ? undefined
      : (process?.getBuiltinModule?.('v8')?.getHeapStatistics?.().heap_size_limit ??
        performance?.memory?.jsHeapSizeLimit);
  if (limit === undefined || bytes + RESERVED <= limit) return;
  const [needed, room] = [bytes, Math.max(limit - RESERVED, 0)].map((size) => Math.ceil(size / MIB));
  throw new MarkovRenewalError(
    'OUT_OF_MEMORY',
    `${what} needs about ${needed} MiB, but the JavaScript heap has room for ${room}; merge like rows with a column of ` +
      `counts, or run Node with NODE_OPTIONS=--max-old-space-size=${256 * Math.ceil((3 * needed) / 256)}.`,
  );
}
