import { instantiateSync } from '@assemblyscript/loader';
import compileShared from '../../../build/kernels-shared.wasm';
import compilePrivate from '../../../build/kernels.wasm';
import { type Jobs, type Kernels, RESERVED } from '../kernels.js';
import { JOB, WRITERS } from './jobs.js';
import { type KernelExport, mayStartWorkers, ThreadPool } from './threads.js';

/** Doubles in a page of WebAssembly memory. */
const PAGE = 8192;
/** A memory may reserve its maximum at once, which a phone may refuse; so smaller ones are tried too. */
const MAXIMUM_PAGES = [65535, 16384, 4096];

interface Instance {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly exports: Record<keyof Jobs, KernelExport>;
}

const compiled: { shared?: WebAssembly.Module; private?: WebAssembly.Module } = {};

/**
 * The shared memory that was last let go. The garbage collector is not told a shared memory's size, so it is in no
 * hurry to take one. Until it does, this one serves again, and abandoned ones do not pile up.
 */
let spare: WeakRef<WebAssembly.Memory> | undefined;

/** The kernels over `memory` or a new one; undefined where WebAssembly, SIMD or the memory is not to be had. */
function instantiate(shared: boolean, memory?: WebAssembly.Memory): Instance | undefined {
  let module: WebAssembly.Module | undefined;
  for (const maximum of MAXIMUM_PAGES) {
    try {
      module = shared ? (compiled.shared ??= compileShared()) : (compiled.private ??= compilePrivate());
      memory ??= new WebAssembly.Memory({ initial: 4, maximum, shared });
      const { exports } = instantiateSync<Instance['exports']>(module, { env: { memory } });
      return { module, memory, exports };
    } catch {
      if (!module) break;
    }
  }
  return undefined;
}

/** Makes a memory at least `size` doubles long; false where that is refused. */
function extend(memory: WebAssembly.Memory, size: number): boolean {
  try {
    const pages = Math.ceil((size - memory.buffer.byteLength / 8) / PAGE);
    if (pages > 0) memory.grow(pages);
    return true;
  } catch {
    return false;
  }
}

export function createWasmKernels(): WasmKernels | undefined {
  const instance = instantiate(false);
  return instance && new WasmKernels(instance);
}

/** The SIMD kernels. Their memory is private until threads are asked for. */
export class WasmKernels implements Kernels {
  readonly backend = 'wasm';
  /** There once the memory is shared. */
  pool: ThreadPool | undefined;
  doubles!: Float64Array;
  words!: Int32Array;
  #instance: Instance;
  #mayShare = true;

  constructor(instance: Instance) {
    this.#instance = instance;
    this.#renewViews();
  }

  grow(size: number): boolean {
    if (!extend(this.#instance.memory, size)) return false;
    this.#renewViews();
    return true;
  }

  /** Moves to a memory that workers can share, keeping the first `used` doubles. Where none could start, it stays. */
  share(used: number): void {
    if (!this.#mayShare) return;
    this.#mayShare = false;
    const shared = mayStartWorkers() ? instantiate(true, spare?.deref()) : undefined;
    if (!shared || !extend(shared.memory, this.doubles.length)) return;
    spare = undefined;
    const kept = this.words.subarray(2 * RESERVED, 2 * used);
    this.#instance = shared;
    this.#renewViews();
    this.words.set(kept, 2 * RESERVED);
    this.pool = new ThreadPool(shared.module, shared.memory, Object.keys(WRITERS));
  }

  run<Name extends keyof Jobs>(name: Name, job: Jobs[Name], from: number, to: number, threads: number): void {
    WRITERS[name](this, job);
    const kernel = this.#instance.exports[name];
    if (this.pool && threads > 1 && to - from > 1) this.pool.run(name, kernel, from, to, threads);
    else kernel(JOB, from, to, 0);
  }

  close(isReusable: boolean): void {
    this.pool?.close();
    if (this.pool && isReusable) spare = new WeakRef(this.#instance.memory);
  }

  #renewViews(): void {
    const { buffer } = this.#instance.memory;
    this.doubles = new Float64Array(buffer);
    this.words = new Int32Array(buffer);
  }
}
