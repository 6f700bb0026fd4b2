// The scalar twin of assembly/combine.ts.
import type { CombineJob, Heap } from '../kernels.js';

export function combineRuns({ doubles: h }: Heap, job: CombineJob, run: number): void {
  const { factor, adds, size, targetStep, sourceStep } = job;
  let to = job.target + run * job.targetStride;
  let from = job.source + run * job.sourceStride;
  for (let n = 0; n < size; n++, to += targetStep, from += sourceStep) {
    h[to] = adds ? h[to] + factor * h[from] : factor * h[from];
  }
}
