// The scalar twin of assembly/direct.ts.
import { type DirectJob, type Heap, SEGMENT, TILE } from '../kernels.js';

export function convolveDirect(heap: Heap, job: DirectJob, task: number): void {
  addSegment(heap, job, segmentAt(job, Math.floor(task / job.cols), task % job.cols), 0);
}

/** The points from `start` up to `end` of a line, which lies at `place` in the planes of row 0. */
export interface Segment {
  readonly line: number;
  readonly place: number;
  readonly start: number;
  readonly end: number;
}

export function segmentAt(job: DirectJob, segment: number, col: number): Segment {
  const perLine = Math.ceil(job.lineLength / SEGMENT);
  const line = Math.floor(segment / perLine);
  const start = (segment % perLine) * SEGMENT;
  return {
    line,
    place: col * job.planeSize + line * job.lineSize,
    start,
    end: Math.min(start + SEGMENT, job.lineLength),
  };
}

/** Adds to a segment of Y every group but the first `skipped` of each row. */
export function addSegment(
  heap: Heap,
  job: DirectJob,
  { line, place, start, end }: Segment,
  skipped: number,
): void {
  const { words } = heap;
  for (let i = 0; i < job.rows; i++) {
    const y = job.y + i * job.cols * job.planeSize + place;
    for (let g = words[2 * job.rowStarts + i] + skipped; g < words[2 * job.rowStarts + i + 1]; g++) {
      const lagLine = words[2 * job.groups + 3 * g];
      if (lagLine > line) break;
      if (isWithin(words, job, lagLine, line)) addGroup(heap, job, g, y, job.x + place, start, end);
    }
  }
}

// prettier-ignore
export function addGroup({ doubles: h, words }: Heap, job: DirectJob, group: number, y: number, x: number, start: number, end: number): void {
  const first = job.terms + 2 * words[2 * job.groups + 3 * group + 1];
  const last = job.terms + 2 * words[2 * job.groups + 3 * group + 2];
  for (let k = start; k < end; k += TILE) {
    let s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0;
    for (let term = first; term < last && words[2 * term + 3] < k + TILE; term += 2) {
      const value = h[term], from = x + k + words[2 * term + 2];
      s0 += value * h[from];     s1 += value * h[from + 1]; s2 += value * h[from + 2]; s3 += value * h[from + 3];
      s4 += value * h[from + 4]; s5 += value * h[from + 5]; s6 += value * h[from + 6]; s7 += value * h[from + 7];
    }
    const to = y + k;
    h[to] += s0;     h[to + 1] += s1; h[to + 2] += s2; h[to + 3] += s3;
    h[to + 4] += s4; h[to + 5] += s5; h[to + 6] += s6; h[to + 7] += s7;
  }
}

function isWithin(words: Int32Array, job: DirectJob, lag: number, line: number): boolean {
  const { outerAxes } = job;
  const table = 2 * job.coordinates;
  for (let u = 1; u < outerAxes; u++) {
    if (words[table + lag * outerAxes + u] > words[table + line * outerAxes + u]) return false;
  }
  return true;
}
