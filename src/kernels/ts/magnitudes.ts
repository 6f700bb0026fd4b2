// The scalar twin of assembly/magnitudes.ts.
import type { Heap, MagnitudesJob } from '../kernels.js';

export function addMagnitudes({ doubles: h }: Heap, job: MagnitudesJob, task: number): void {
  const { sums, period } = job;
  const values = job.values + task * period;
  const size = Math.min(period, job.size - task * period);
  for (let n = 0; n < size; n++) h[sums + n] += Math.abs(h[values + n]);
}
