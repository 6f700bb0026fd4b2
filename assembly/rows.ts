// The transform along the real axis, between a sequence and its strips. A task takes a few pairs of rows, one row to
// a lane, through a tile laid out as [position][pair][entry]. Butterflies leave the load and store units half idle, so
// the first pass reads the sequence itself, and the last writes the strips.
import { ELEMENT } from './complex';
import { fromStrips, toStrips } from './exchange';
import { backward, CACHE, forward } from './fft';
import { gather, scatter } from './gather';
import { RowsJob } from './rows-job';

export function forwardRows(job: RowsJob, from: usize, to: usize, thread: usize): void {
  const tile = job.scratch + thread * job.scratchSize;
  const pairSize = job.entryCount * ELEMENT;
  for (let task = from; task < to; task++) {
    const firstRow = task * job.pairsPerTask * 2;
    const pairs = min(job.pairsPerTask, (job.rowCount - firstRow + 1) >> 1);
    const width = pairs * pairSize;
    const leg = (job.length >> 2) * width;
    const together: usize = leg * 4 <= CACHE ? 4 : 1;
    for (let pair: usize = 0; pair < pairs; pair++)
      gather(job, tile + pair * pairSize, width, firstRow + 2 * pair);
    for (let n: usize = 0; n < 4; n += together) forward(tile + n * leg, leg, together, job.table, 1, 4, n);
    toStrips(job, tile, firstRow, pairs);
  }
}

export function backwardRows(job: RowsJob, from: usize, to: usize, thread: usize): void {
  const tile = job.scratch + thread * job.scratchSize;
  const pairSize = job.entryCount * ELEMENT;
  for (let task = from; task < to; task++) {
    const firstRow = task * job.pairsPerTask * 2;
    const pairs = min(job.pairsPerTask, (job.rowCount - firstRow + 1) >> 1);
    const width = pairs * pairSize;
    const leg = (job.length >> 2) * width;
    const together: usize = leg * 4 <= CACHE ? 4 : 1;
    fromStrips(job, tile, firstRow, pairs);
    for (let n: usize = 0; n < 4; n += together) backward(tile + n * leg, leg, together, job.table, 1, 4, n);
    for (let pair: usize = 0; pair < pairs; pair++)
      scatter(job, tile + pair * pairSize, width, firstRow + 2 * pair);
  }
}
