import { instantiateSync } from '@assemblyscript/loader';
import compile from '../../../build/kernels.wasm';
import type { Jobs, Kernels } from '../kernels.js';
import { JOB, WRITERS } from './jobs.js';
import { type Kernel, ThreadPool } from './threads.js';

/** Doubles in a page of WebAssembly memory. */
const PAGE = 8192;
/** A shared memory reserves its maximum at once, which a phone may refuse; so smaller ones are tried too. */
const MAXIMUM_PAGES = [65535, 16384, 4096];

let compiled: WebAssembly.Module | undefined;

/** The SIMD kernels over a new memory, or undefined where WebAssembly, SIMD or the memory is not to be had. */
export function createWasmKernels(): WasmKernels | undefined {
  for (const maximum of MAXIMUM_PAGES) {
    try {
      compiled ??= compile();
      return new WasmKernels(compiled, new WebAssembly.Memory({ initial: 4, maximum, shared: true }));
    } catch {
      if (!compiled) break;
    }
  }
  return undefined;
}

export class WasmKernels implements Kernels {
  readonly backend = 'wasm';
  readonly pool: ThreadPool;
  doubles: Float64Array;
  words: Int32Array;
  private readonly memory: WebAssembly.Memory;
  private readonly exports: Record<keyof Jobs, Kernel>;

  constructor(module: WebAssembly.Module, memory: WebAssembly.Memory) {
    this.memory = memory;
    this.exports = instantiateSync<Record<keyof Jobs, Kernel>>(module, { env: { memory } }).exports;
    this.pool = new ThreadPool(module, memory, Object.keys(WRITERS));
    this.doubles = new Float64Array(memory.buffer);
    this.words = new Int32Array(memory.buffer);
  }

  grow(size: number): boolean {
    try {
      this.memory.grow(Math.ceil((size - this.doubles.length) / PAGE));
    } catch {
      return false;
    }
    this.doubles = new Float64Array(this.memory.buffer);
    this.words = new Int32Array(this.memory.buffer);
    return true;
  }

  run<Name extends keyof Jobs>(name: Name, job: Jobs[Name], from: number, to: number, threads: number): void {
    WRITERS[name](this, job);
    if (threads > 1 && to - from > 1) this.pool.run(name, this.exports[name], from, to, threads);
    else this.exports[name](JOB, from, to, 0);
  }

  close(): void {
    this.pool.close();
  }
}
