// Chooses the backend, and owns the memory that is kept between calls.
import { checkInteger } from '../base/checks.js';
import { MarkovRenewalError } from '../base/errors.js';
import { holding, MAX_THREADS } from '../base/limits.js';
import { type Backend, type Kernels, RESERVED } from './kernels.js';
import { Progress } from './progress.js';
import { TsKernels } from './ts/backend.js';
import { createWasmKernels, WasmKernels } from './wasm/backend.js';
import { WorkerLost } from './wasm/threads.js';
import { Workspace } from './workspace.js';

export interface Resources {
  readonly backend: Backend | 'auto';
  readonly threads: number;
  readonly onProgress?: (fraction: number) => void;
}

let loaded: Partial<Record<Backend, Kernels>> = {};
let isWasmMissing = false;
/** The workspaces in use: more than one when a progress callback calls the library. */
const open: Workspace[] = [];
const forgetters = new Set<() => void>();

/** The backend that `'auto'` stands for here: `'wasm'` where SIMD WebAssembly runs, or else `'ts'`. */
export function activeBackend(): Backend {
  return kernelsOf('auto').backend;
}

/**
 * Lets go of the working memory and the results that are kept between calls, and stops any worker threads. The memory
 * returns to the system when the garbage collector next runs in full, which may be much later in an idle process.
 * It is never needed, but is of use after one large job in a process that lives on. The next call starts afresh.
 */
export function releaseMemory(): void {
  // A job that is under way keeps its memory, and goes on without workers, which are idle during a callback.
  dropKernels(open.length === 0);
  for (const forget of forgetters) forget();
  forgetters.clear();
}

/** Has the next `releaseMemory` call `forget`. Whatever keeps something between calls asks for this as it does so. */
export function onRelease(forget: () => void): void {
  forgetters.add(forget);
}

function dropKernels(isReusable: boolean): void {
  loaded.wasm?.close(isReusable);
  loaded = {};
}

/**
 * Starts the workers for calls with this many `threads`, and resolves to the number of threads that are ready: 1 where
 * there can be no workers. A browser starts a worker only while its parent is idle, so without this the first call
 * there runs on one thread. The workers stay until `releaseMemory`.
 */
export async function startThreads(threads: number): Promise<number> {
  checkInteger(threads, 'threads', 1, MAX_THREADS);
  const kernels = kernelsFor({ backend: 'auto', threads });
  return kernels instanceof WasmKernels && kernels.pool ? kernels.pool.ready(threads) : 1;
}

function kernelsFor({ backend, threads }: Resources): Kernels {
  const kernels = kernelsOf(backend);
  if (threads > 1 && kernels instanceof WasmKernels) kernels.share(topOf(kernels));
  return kernels;
}

/** The first address that no call under way is using. */
function topOf(kernels: Kernels): number {
  let top = RESERVED;
  for (const outer of open) if (outer.kernels === kernels) top = outer.top;
  return top;
}

export function kernelsOf(backend: Backend | 'auto'): Kernels {
  if (backend !== 'ts' && !isWasmMissing) {
    loaded.wasm ??= createWasmKernels();
    if (loaded.wasm) return loaded.wasm;
    isWasmMissing = true;
  }
  if (backend !== 'wasm') return (loaded.ts ??= new TsKernels());
  throw new MarkovRenewalError(
    'BACKEND_UNAVAILABLE',
    'backend is "wasm", but SIMD WebAssembly or its memory is not to be had here; use "auto" or "ts".',
  );
}

/**
 * Runs `work` in a workspace. It may be run again from its start, so it must write its result last. `outside` is the
 * doubles that it keeps in JavaScript beside the working memory, such as a new result.
 */
export function withWorkspace<T>(resources: Resources, work: (workspace: Workspace) => T, outside = 0): T {
  return holding(outside, 'This computation', () =>
    attempt(resources, new Progress(resources.onProgress), work),
  );
}

function attempt<T>(resources: Resources, progress: Progress, work: (workspace: Workspace) => T): T {
  const kernels = kernelsFor(resources);
  const workspace = new Workspace(kernels, resources.threads, progress, topOf(kernels));
  let retry: Resources;
  open.push(workspace);
  try {
    return work(workspace);
  } catch (error) {
    const isOutOfMemory = error instanceof MarkovRenewalError && error.code === 'OUT_OF_MEMORY';
    if (error instanceof WorkerLost) {
      dropKernels(false);
      retry = { ...resources, threads: 1 };
    } else if (isOutOfMemory && resources.backend === 'auto' && kernels.backend === 'wasm') {
      retry = { ...resources, backend: 'ts' };
    } else {
      throw error;
    }
  } finally {
    open.pop();
  }
  return attempt(retry, progress, work);
}
