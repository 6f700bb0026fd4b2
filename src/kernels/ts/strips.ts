// The scalar twin of assembly/strips.ts. Scalar code is not held back by the cache, so it takes an axis whole,
// and merges no passes.
import type { Heap, StripsJob } from '../kernels.js';
import { backward, forward } from './fft.js';
import { backwardCropped, forwardPadded } from './padding.js';
import { multiplyPointwise } from './pointwise.js';

export function multiplyStrips(heap: Heap, job: StripsJob, strip: number): void {
  const a = job.a + strip * job.aStripSize;
  convolveAxis(heap, job, 0, a, a, job.b + strip * job.bStripSize);
}

function convolveAxis(heap: Heap, job: StripsJob, level: number, c: number, a: number, b: number): void {
  const axis = job.axes[level];
  const { length, table, aWidth, bWidth, cWidth } = axis;
  const quarter = length >> 2;
  const isAReady = level === 0 && job.isAReady;
  const aHat = isAReady ? a : job.scratch + axis.aScratch;
  const bHat = level === 0 && job.keepsB ? b : job.scratch + axis.bScratch;
  const cHat = job.scratch + axis.cScratch;
  if (!isAReady) {
    forwardPadded(heap.doubles, aHat, quarter * aWidth, a, axis.aCount * aWidth);
    forward(heap, aHat, quarter * aWidth, 4, table, 1, 4, 0);
  }
  if (a !== b) {
    forwardPadded(heap.doubles, bHat, quarter * bWidth, b, axis.bCount * bWidth);
    forward(heap, bHat, quarter * bWidth, 4, table, 1, 4, 0);
  }
  if (level + 1 === job.axes.length) {
    multiplyPointwise(heap, job.product, cHat, aHat, bHat, length);
  } else {
    for (let f = 0; f < length; f++) {
      convolveAxis(heap, job, level + 1, cHat + f * cWidth, aHat + f * aWidth, bHat + f * bWidth);
    }
  }
  backward(heap, cHat, quarter * cWidth, 4, table, 1, 4, 0);
  backwardCropped(heap.doubles, c, axis.cStart * cWidth, axis.cCount * cWidth, cHat, quarter * cWidth);
}
