// A JavaScript engine that runs out of heap ends the process, and nothing can catch that. So the need is weighed first.
import { MarkovRenewalError } from './errors.js';

const MIB = 2 ** 20;
/** Of the limit that V8 reports, this much is for short-lived objects, unless Node's flags say how much is not. */
const YOUNG = 48 * MIB;
const PROGRAM = 8 * MIB;

interface HeapHost {
  readonly process?: {
    readonly execArgv?: readonly string[];
    readonly env?: { readonly NODE_OPTIONS?: string };
    getBuiltinModule?(name: 'v8'): { getHeapStatistics?(): { heap_size_limit: number } } | undefined;
  };
  readonly performance?: { readonly memory?: { readonly jsHeapSizeLimit: number } };
}

/** Refuses work that would keep more bytes than the heap can hold, where the runtime tells its size. */
export function checkHeap(bytes: number, what: string): void {
  const room = bytes < PROGRAM ? Infinity : Math.max(heapSize() - PROGRAM, 0);
  if (bytes <= room) return;
  const needed = Math.ceil(bytes / MIB);
  throw new MarkovRenewalError(
    'OUT_OF_MEMORY',
    `${what} needs about ${needed} MiB, but the JavaScript heap has room for ${Math.floor(room / MIB)}; merge like rows ` +
      `with a column of counts, or run Node with NODE_OPTIONS=--max-old-space-size=${256 * Math.ceil((3 * needed) / 256)}.`,
  );
}

function heapSize(): number {
  const { process, performance } = globalThis as HeapHost;
  // Bun imitates Node's figures, but has no such limit, and Deno would ask for leave to read them.
  if ('Bun' in globalThis || 'Deno' in globalThis) return Infinity;
  const flags = [process?.env?.NODE_OPTIONS, ...(process?.execArgv ?? [])].join(' ');
  const flag = /.*--max[-_]old[-_]space[-_]size=([1-9]\d*)/.exec(flags);
  if (flag !== null) return Number(flag[1]) * MIB;
  const reported = process?.getBuiltinModule?.('v8')?.getHeapStatistics?.().heap_size_limit;
  return (reported ?? performance?.memory?.jsHeapSizeLimit ?? Infinity) - YOUNG;
}
