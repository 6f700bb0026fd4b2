// Chooses the backend, and owns the memory that is kept between calls.
import { MarkovRenewalError } from '../base/errors.js';
import type { Backend, Kernels } from './kernels.js';
import { Progress } from './progress.js';
import { TsKernels } from './ts/backend.js';
import { createWasmKernels } from './wasm/backend.js';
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

/** The backend that `'auto'` stands for here: `'wasm'` where SIMD WebAssembly runs, or else `'ts'`. */
export function activeBackend(): Backend {
  return kernelsOf('auto').backend;
}

/**
 * Gives back the working memory that is kept between calls, and stops any worker threads. It is never needed, but
 * is of use after one large job in a process that lives on. The next call starts afresh.
 */
export function releaseMemory(): void {
  // A job that is under way keeps its memory, and goes on without workers, which are idle during a callback.
  loaded.wasm?.close();
  loaded = {};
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

/** Runs `work` in a workspace. It may be run again from its start, so it must write its result last. */
export function withWorkspace<T>(resources: Resources, work: (workspace: Workspace) => T): T {
  return attempt(resources, new Progress(resources.onProgress), work);
}

function attempt<T>(resources: Resources, progress: Progress, work: (workspace: Workspace) => T): T {
  const kernels = kernelsOf(resources.backend);
  let top: number | undefined;
  for (const outer of open) if (outer.kernels === kernels) top = outer.top;
  const workspace = new Workspace(kernels, resources.threads, progress, top);
  let retry: Resources;
  open.push(workspace);
  try {
    return work(workspace);
  } catch (error) {
    const isOutOfMemory = error instanceof MarkovRenewalError && error.code === 'OUT_OF_MEMORY';
    if (error instanceof WorkerLost) {
      releaseMemory();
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
