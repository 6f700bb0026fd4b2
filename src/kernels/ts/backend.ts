import type { Heap, Jobs, Kernels } from '../kernels.js';
import { combineRuns } from './combine.js';
import { convolveDirect } from './direct.js';
import { addMagnitudes } from './magnitudes.js';
import { solveRecurrence } from './recurrence.js';
import { backwardRows, forwardRows } from './rows.js';
import { multiplyStrips } from './strips.js';

const KERNELS: { readonly [Name in keyof Jobs]: (heap: Heap, job: Jobs[Name], task: number) => void } = {
  forwardRows,
  multiplyStrips,
  backwardRows,
  convolveDirect,
  solveRecurrence,
  addMagnitudes,
  combineRuns,
};

/** The fallback: the kernels in plain TypeScript, on one thread, over an ordinary array. */
export class TsKernels implements Kernels {
  readonly backend = 'ts';
  doubles = new Float64Array(0);
  words = new Int32Array(0);

  grow(size: number, used: number): boolean {
    // Growing copies the heap, so ask for room to spare first.
    for (const length of [Math.ceil(1.5 * size), size]) {
      try {
        const doubles = new Float64Array(length);
        // As words, since a table can look like NaNs, whose bits a copy of doubles need not keep.
        new Int32Array(doubles.buffer).set(this.words.subarray(0, 2 * used));
        this.doubles = doubles;
        this.words = new Int32Array(doubles.buffer);
        return true;
      } catch {
        continue;
      }
    }
    return false;
  }

  run<Name extends keyof Jobs>(name: Name, job: Jobs[Name], from: number, to: number): void {
    const kernel = KERNELS[name];
    for (let task = from; task < to; task++) kernel(this, job, task);
  }

  close(): void {
    // The garbage collector takes the array.
  }
}
