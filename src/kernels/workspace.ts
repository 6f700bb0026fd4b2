import { checkBesideHeld, outOfMemory } from '../base/limits.js';
import type { Jobs, Kernels } from './kernels.js';
import type { Progress } from './progress.js';

/** Doubles in a cache line, to which every allocation is aligned. */
const LINE = 8;
/** Work below this many nanoseconds is over before another thread has woken. */
const LEAST_SHARED_COST = 100_000;
/** Progress is reported about this often, in nanoseconds. */
const REPORT_EVERY = 20_000_000;

export interface PackedRecords {
  readonly values: readonly number[];
  readonly pairs: readonly number[];
}

/**
 * One call's use of the heap, laid out as a stack. Memory comes back uncleared. Any allocation, and any report of
 * progress, may replace the views: read `doubles` and `words` afterwards.
 */
export class Workspace {
  readonly kernels: Kernels;
  readonly threads: number;
  readonly progress: Progress;
  /** The first free address. To free all that was allocated since, set it back to an earlier value. */
  top: number;

  constructor(kernels: Kernels, threads: number, progress: Progress, top: number) {
    this.kernels = kernels;
    this.threads = kernels.backend === 'wasm' ? threads : 1;
    this.progress = progress;
    this.top = top;
  }

  get doubles(): Float64Array {
    return this.kernels.doubles;
  }

  get words(): Int32Array {
    return this.kernels.words;
  }

  /** Makes sure of `size` more doubles, so that a job too large is refused before its work rather than during it. */
  reserve(size: number): void {
    const needed = this.top + size;
    checkBesideHeld(needed, 'This computation');
    if (needed <= this.doubles.length) return;
    if (!this.kernels.grow(needed, this.top)) throw outOfMemory(needed, 'This computation');
  }

  allocate(size: number): number {
    const rounded = Math.ceil(size / LINE) * LINE;
    this.reserve(rounded);
    const at = this.top;
    // As a small integer, which keeps the fallback's address arithmetic off the floating-point unit.
    this.top = (at + rounded) | 0;
    return at;
  }

  /** Copies a table of words into the heap. */
  store(table: readonly number[]): number {
    const at = this.allocate(table.length / 2);
    const { words } = this;
    for (let n = 0; n < table.length; n++) words[2 * at + n] = table[n];
    return at;
  }

  /** Copies a table into the heap that has, for each of `values`, that double and then two of `pairs` as words. */
  storeRecords({ values, pairs }: PackedRecords): number {
    const at = this.allocate(2 * values.length);
    const { doubles, words } = this;
    for (let n = 0, record = at; n < values.length; n++, record += 2) {
      doubles[record] = values[n];
      words[2 * record + 2] = pairs[2 * n];
      words[2 * record + 3] = pairs[2 * n + 1];
    }
    return at;
  }

  /** Runs all the tasks of a job that is thought to take `cost` nanoseconds. */
  run<Name extends keyof Jobs>(name: Name, job: Jobs[Name], tasks: number, cost: number): void {
    const threads = this.threadsFor(cost);
    const slice = Math.max(4 * threads, Math.ceil(tasks / this.slices(cost)));
    for (let from = 0; from < tasks; from += slice) {
      const to = Math.min(tasks, from + slice);
      this.kernels.run(name, job, from, to, threads);
      this.progress.advance((cost * (to - from)) / tasks);
    }
  }

  threadsFor(cost: number): number {
    return cost < LEAST_SHARED_COST ? 1 : this.threads;
  }

  /** Into how many parts to cut work of this cost, for progress to be reported between them. */
  slices(cost: number): number {
    return this.progress.isWatched ? Math.max(1, Math.ceil(cost / REPORT_EVERY)) : 1;
  }
}
