// The scalar twin of assembly/rows.ts, gather.ts and exchange.ts. It keeps the copies apart from the passes.
import { ELEMENT, type Heap, type RowsJob } from '../kernels.js';
import { BACKWARD, FORWARD } from './butterflies.js';
import { IM, put } from './complex.js';
import { backward, forward, twiddlesOf } from './fft.js';

export function forwardRows(heap: Heap, job: RowsJob, task: number): void {
  const { firstRow, rows, width } = tileOf(job, task);
  heap.doubles.fill(0, job.scratch, job.scratch + job.length * width);
  for (let n = 0; n < rows; n++) moveRow(heap, job, firstRow + n, laneOf(job, n), width, true);
  forward(heap, job.scratch, job.length * width, 1, job.table, 0, 1, 0);
  lastPass(FORWARD, heap, job, width);
  for (let n = 0; n < rows; n++) {
    if (job.twist !== 0) twist(heap.doubles, job, firstRow + n, laneOf(job, n), width, 1);
    moveSpectrum(heap.doubles, job, firstRow + n, laneOf(job, n), width, true);
  }
}

export function backwardRows(heap: Heap, job: RowsJob, task: number): void {
  const { firstRow, rows, width } = tileOf(job, task);
  for (let n = 0; n < rows; n++) {
    moveSpectrum(heap.doubles, job, firstRow + n, laneOf(job, n), width, false);
    if (job.twist !== 0) twist(heap.doubles, job, firstRow + n, laneOf(job, n), width, -1);
  }
  lastPass(BACKWARD, heap, job, width);
  backward(heap, job.scratch, job.length * width, 1, job.table, 0, 1, 0);
  for (let n = 0; n < rows; n++) moveRow(heap, job, firstRow + n, laneOf(job, n), width, false);
}

function lastPass(passes: typeof FORWARD, { doubles }: Heap, job: RowsJob, width: number): void {
  const { length, lastRadix, scratch, table } = job;
  if (lastRadix === 1) return;
  passes[lastRadix](
    doubles,
    scratch,
    scratch + length * width,
    width,
    twiddlesOf(table, lastRadix, length / lastRadix, 0),
  );
}

function tileOf(job: RowsJob, task: number): { firstRow: number; rows: number; width: number } {
  const firstRow = 2 * task * job.pairsPerTask;
  const rows = Math.min(2 * job.pairsPerTask, job.rowCount - firstRow);
  return { firstRow, rows, width: ((rows + 1) >> 1) * job.entryCount * ELEMENT };
}

/** Where the tile's n-th row starts. */
function laneOf(job: RowsJob, n: number): number {
  return job.scratch + (n >> 1) * job.entryCount * ELEMENT + (n & 1);
}

/** Copies a row from the sequence into its lane, or back. */
function moveRow(
  heap: Heap,
  job: RowsJob,
  row: number,
  lane: number,
  width: number,
  isForward: boolean,
): void {
  const { doubles: h, words } = heap;
  const { length, step, entryCount, factor } = job;
  const entries = 2 * job.entries;
  const record = 2 * job.rows + 3 * row;
  for (
    let j = words[record + 1], end = words[record + 2], value = words[record];
    j < end;
    j++, value += step
  ) {
    const part = lane + (j < length ? j * width : (j - length) * width + IM);
    if (isForward) for (let e = 0; e < entryCount; e++) h[part + e * ELEMENT] = h[value + words[entries + e]];
    else for (let e = 0; e < entryCount; e++) h[value + words[entries + e]] = factor * h[part + e * ELEMENT];
  }
}

/** Copies a row's frequencies from its lane into the strips, or back. */
function moveSpectrum(
  h: Float64Array,
  job: RowsJob,
  row: number,
  lane: number,
  width: number,
  isForward: boolean,
): void {
  const size = job.entryCount * ELEMENT;
  for (let f = 0; f < job.length; f++) {
    const inTile = lane + f * width;
    const inStrip = job.strips + (f >> 1) * job.stripSize + row * size + (f & 1);
    const from = isForward ? inTile : inStrip;
    const to = isForward ? inStrip : inTile;
    for (let e = 0; e < size; e += ELEMENT) put(h, to + e, h[from + e], h[from + e + IM]);
  }
}

function twist(h: Float64Array, job: RowsJob, row: number, lane: number, width: number, sign: number): void {
  const { length, twistPeriod } = job;
  const size = job.entryCount * ELEMENT;
  let fine = job.twist + ((row % twistPeriod) >> 1) * length * ELEMENT + (row & 1);
  let coarse = job.twist + 2 * (twistPeriod + Math.floor(row / twistPeriod)) * length;
  for (let f = 0, at = lane; f < length; f++, fine += ELEMENT, coarse += 2, at += width) {
    const wr = h[fine] * h[coarse] - h[fine + IM] * h[coarse + 1];
    const wi = sign * (h[fine + IM] * h[coarse] + h[fine] * h[coarse + 1]);
    for (let p = at; p < at + size; p += ELEMENT)
      put(h, p, h[p] * wr - h[p + IM] * wi, h[p + IM] * wr + h[p] * wi);
  }
}
