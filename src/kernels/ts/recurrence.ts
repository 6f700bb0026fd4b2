// The scalar twin of assembly/recurrence.ts.
import { type DirectJob, type Heap, TILE } from '../kernels.js';
import { addGroup, addSegment, segmentAt } from './direct.js';

export function solveRecurrence(heap: Heap, job: DirectJob, col: number): void {
  const rowSize = job.cols * job.planeSize;
  for (let index = job.firstSegment; index < job.endSegment; index++) {
    const segment = segmentAt(job, index, col);
    const { place, start, end } = segment;
    addSegment(heap, job, segment, 1);
    for (let k = start; k < end; k += TILE) {
      for (let i = 0; i < job.rows; i++) {
        addGroup(
          heap,
          job,
          heap.words[2 * job.rowStarts + i],
          job.y + i * rowSize + place,
          job.x + place,
          k,
          k + 1,
        );
      }
      finishTile(heap, job, job.point + col * job.rows, place + k, Math.min(TILE, end - k));
    }
  }
}

function finishTile(
  { doubles: h, words }: Heap,
  job: DirectJob,
  point: number,
  place: number,
  points: number,
): void {
  const rowSize = job.cols * job.planeSize;
  for (let p = 0; p < points; p++) {
    const x = job.x + place + p;
    for (let i = 0; i < job.rows; i++) {
      const group = 2 * job.groups + 3 * words[2 * job.rowStarts + i];
      const last = job.terms + 2 * words[group + 2];
      let sum = h[job.y + place + p + i * rowSize];
      for (let term = job.terms + 2 * words[group + 1]; term < last && words[2 * term + 3] <= p; term += 2) {
        sum += h[term] * h[x + words[2 * term + 2]];
      }
      h[point + i] = sum;
    }
    for (let step = job.steps, end = step + 2 * job.stepCount; step < end; step += 2) {
      h[point + words[2 * step + 2]] += h[step] * h[point + words[2 * step + 3]];
    }
    for (let i = 0; i < job.rows; i++) h[x + i * rowSize] = h[point + i];
  }
}
