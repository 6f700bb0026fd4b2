// Worker threads on the shared memory. The caller posts a job and works on it too, so it never waits for a worker to
// start: workers take batches of tasks from when they are ready. A task's arithmetic does not depend on its thread.
import { JOB } from './jobs.js';

export type KernelExport = (job: number, from: number, to: number, thread: number) => void;

// The control words at the start of the memory.
/**
 * One word, so that one exchange checks all three: the threads allowed in 7 bits, above them the batches not yet taken
 * in 7 more, and above those the number of the pool. A memory can outlive a pool, whose workers take time to stop.
 */
const OPEN = 0;
const KERNEL = 1;
const FROM = 2;
const TO = 3;
const BATCH = 4;
const BATCHES = 5;
const DONE = 16;
const FAILED = 17;
/** The workers that have started. */
const READY = 18;

const MOST_BATCHES = 64;
/** A dead worker shows only as a batch that never ends. This is the least wait, in ms, before it is given up. */
const PATIENCE = 3000;
/** The longest wait, in ms, for workers that neither start nor fail. */
const LONGEST_START = 10_000;

// Plain text, so that no bundler has to find or can rewrite a second entry point.
const WORKER = `function serve({ module, memory, names, pool, thread }) {
  const kernels = new WebAssembly.Instance(module, { env: { memory } }).exports;
  const control = new Int32Array(memory.buffer, 0, ${JOB / 4});
  Atomics.add(control, ${READY}, 1);
  for (;;) {
    const open = Atomics.load(control, ${OPEN});
    if (open >> 14 !== pool) return;
    const left = ((open >> 7) & 127) - 1;
    if (left < 0 || thread >= open % 128) Atomics.wait(control, ${OPEN}, open);
    else if (Atomics.compareExchange(control, ${OPEN}, open, open - 128) === open) {
      const to = control[${TO}] - (left & 1 ? control[${BATCHES}] - 1 - (left >> 1) : left >> 1) * control[${BATCH}];
      try {
        kernels[names[control[${KERNEL}]]](${JOB}, Math.max(control[${FROM}], to - control[${BATCH}]), to, thread);
      } catch {
        Atomics.store(control, ${FAILED}, 1);
      }
      Atomics.add(control, ${DONE}, 1);
      Atomics.notify(control, ${DONE});
    }
  }
}`;

/** A worker failed or went silent. It may yet write to the memory, which therefore must not be used again. */
export class WorkerLost extends Error {}

interface Thread {
  terminate(): unknown;
}

export class ThreadPool {
  readonly workers: Thread[] = [];
  readonly #control: Int32Array;
  /** What every worker is told. `pool` is this one's number. */
  readonly #brief: {
    module: WebAssembly.Module;
    memory: WebAssembly.Memory;
    names: readonly string[];
    pool: number;
  };
  #canStart = true;
  #failures = 0;

  constructor(module: WebAssembly.Module, memory: WebAssembly.Memory, names: readonly string[]) {
    this.#control = new Int32Array(memory.buffer, 0, JOB / 4);
    const pool = ((this.#control[OPEN] >> 14) + 1) & 0xffff;
    this.#brief = { module, memory, names, pool };
    Atomics.store(this.#control, OPEN, pool << 14);
    Atomics.store(this.#control, READY, 0);
  }

  /** Runs the job that lies in memory. */
  run(name: string, kernel: KernelExport, from: number, to: number, threads: number): void {
    this.#start(threads - 1);
    if (this.workers.length === 0) return kernel(JOB, from, to, 0);
    const control = this.#control;
    const batch = Math.ceil((to - from) / MOST_BATCHES);
    const batches = Math.ceil((to - from) / batch);
    control[KERNEL] = this.#brief.names.indexOf(name);
    control[FROM] = from;
    control[TO] = to;
    control[BATCH] = batch;
    control[BATCHES] = batches;
    control[DONE] = 0;
    const began = performance.now();
    Atomics.store(control, OPEN, (this.#brief.pool << 14) + (batches << 7) + threads);
    Atomics.notify(control, OPEN);
    for (;;) {
      const open = Atomics.load(control, OPEN);
      const left = ((open >> 7) & 127) - 1;
      if (left < 0) break;
      if (Atomics.compareExchange(control, OPEN, open, open - 128) !== open) continue;
      // Batches come from the two ends in turn. Threads on neighbouring ones would prefetch each other's lines.
      const end = to - (left & 1 ? batches - 1 - (left >> 1) : left >> 1) * batch;
      kernel(JOB, Math.max(from, end - batch), end, 0);
      Atomics.add(control, DONE, 1);
    }
    this.#finish(batches, PATIENCE + 4 * (performance.now() - began));
  }

  /** Starts workers for `threads` threads, the caller's among them. Resolves to how many of those there are to use. */
  async ready(threads: number): Promise<number> {
    this.#start(threads - 1);
    const started = (): number => Atomics.load(this.#control, READY);
    const began = performance.now();
    while (started() + this.#failures < this.workers.length && performance.now() - began < LONGEST_START) {
      await new Promise((later) => setTimeout(later, 1));
    }
    return Math.min(threads, 1 + Math.min(started(), this.workers.length));
  }

  close(): void {
    this.#canStart = false;
    for (const worker of this.workers.splice(0)) worker.terminate();
  }

  #finish(batches: number, patience: number): void {
    const control = this.#control;
    const began = performance.now();
    for (let done = Atomics.load(control, DONE); done < batches; done = Atomics.load(control, DONE)) {
      // The last batch usually ends sooner than a sleeping thread could be woken.
      if (performance.now() - began < 0.5) continue;
      if (Atomics.wait(control, DONE, done, patience) === 'timed-out') throw new WorkerLost();
    }
    if (Atomics.load(control, FAILED) !== 0) throw new WorkerLost();
  }

  #start(count: number): void {
    const { workers } = this;
    try {
      while (this.#canStart && workers.length < count) {
        const workerData = { ...this.#brief, thread: workers.length + 1 };
        workers.push(startWorker(workerData, () => this.#failures++));
      }
    } catch {
      // Forbidden by a policy, or out of resources: the threads that there are will do.
      this.#canStart = false;
    }
  }
}

/** Found at run time, as a browser has no such module to import. */
function nodeThreads(): typeof import('node:worker_threads') | undefined {
  return globalThis.process?.getBuiltinModule?.('node:worker_threads');
}

export function mayStartWorkers(): boolean {
  // A page's main thread may not wait, and only an isolated page may share memory.
  return nodeThreads() !== undefined || ('WorkerGlobalScope' in globalThis && globalThis.crossOriginIsolated);
}

/** A worker's death during a job is noticed in `finish`; `onError` serves one that never starts. */
function startWorker(workerData: object, onError: () => void): Thread {
  const node = nodeThreads();
  if (node) {
    const source = `(${WORKER})(process.getBuiltinModule('node:worker_threads').workerData)`;
    // With no flags and no NODE_OPTIONS, the program's preloads do not run again in the worker.
    const worker = new node.Worker(source, { eval: true, workerData, execArgv: [], env: {} });
    worker.on('error', onError);
    worker.unref();
    return worker;
  }
  const source = new Blob([`onmessage = (event) => (${WORKER})(event.data)`], { type: 'text/javascript' });
  const worker = new Worker(URL.createObjectURL(source));
  worker.onerror = (event): void => {
    event.preventDefault();
    onError();
  };
  worker.postMessage(workerData);
  return worker;
}
