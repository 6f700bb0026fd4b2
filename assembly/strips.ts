// A strip holds two frequencies of the real axis, and is a complex convolution over all the other axes. It is
// transformed, multiplied and transformed back while it is in cache, one axis inside another.
import { MOST_CACHED, prefetch } from './cache';
import { word } from './complex';
import { backward, backwardPass, CACHE, forward, forwardPass } from './fft';
import { backwardCropped, forwardEighths, forwardPadded } from './padding';
import { MatrixProduct, multiplyPointwise } from './pointwise';

/** In memory a MatrixProduct follows the job, and then its axes. */
@unmanaged
class StripsJob {
  count: usize;
  a: usize;
  aStripSize: usize;
  b: usize;
  bStripSize: usize;
  isAReady: usize;
  keepsB: usize;
  axisCount: usize;
  scratch: usize;
  scratchSize: usize;
}

@unmanaged
class StripAxis {
  length: usize;
  table: usize;
  aCount: usize;
  bCount: usize;
  cStart: usize;
  cCount: usize;
  aWidth: usize;
  bWidth: usize;
  cWidth: usize;
  aScratch: usize;
  bScratch: usize;
  cScratch: usize;
}

export function multiplyStrips(job: StripsJob, from: usize, to: usize, thread: usize): void {
  const scratch = job.scratch + thread * job.scratchSize;
  const first = axisOf(job, 0);
  const aSize = (isAReady(job, 0) ? first.length : first.aCount) * first.aWidth;
  const bSize = job.keepsB != 0 ? job.bStripSize : first.bCount * first.bWidth;
  // It pays where one strip fits in the cache, and all of them do not.
  const isFetched = job.aStripSize <= MOST_CACHED && job.count * job.aStripSize > MOST_CACHED;
  for (let strip = from; strip < to; strip++) {
    const a = job.a + strip * job.aStripSize;
    const b = job.b + strip * job.bStripSize;
    if (isFetched) prefetch(a, aSize);
    if (isFetched && a != b) prefetch(b, bSize);
    convolveAxis(job, 0, scratch, a, a, b);
  }
}

function productOf(job: StripsJob): MatrixProduct {
  return changetype<MatrixProduct>(changetype<usize>(job) + offsetof<StripsJob>());
}

function axisOf(job: StripsJob, level: usize): StripAxis {
  return changetype<StripAxis>(
    changetype<usize>(productOf(job)) + offsetof<MatrixProduct>() + level * offsetof<StripAxis>(),
  );
}

function isAReady(job: StripsJob, level: usize): bool {
  return level == 0 && job.isAReady != 0;
}

/** Whether the second pass has radix 2, and both operands fill about half of the axis. */
function startsByEighths(axis: StripAxis): bool {
  const eighth = axis.length >> 3;
  const least = min(axis.aCount, axis.bCount);
  const most = max(axis.aCount, axis.bCount);
  return word(axis.table, 1) == 2 && least >= eighth * 3 && most <= eighth * 5;
}

/** c = a * b over the axes from `level` on. Both operands are read before c is written, so c may be a. */
function convolveAxis(job: StripsJob, level: usize, scratch: usize, c: usize, a: usize, b: usize): void {
  const axis = axisOf(job, level);
  const quarter = axis.length >> 2;
  const aHat = isAReady(job, level) ? a : scratch + axis.aScratch;
  const bHat = level == 0 && job.keepsB != 0 ? b : scratch + axis.bScratch;
  const cHat = scratch + axis.cScratch;
  if (bHat != b && aHat != a && startsByEighths(axis)) {
    const eighth = quarter >> 1;
    forwardEighths(aHat, eighth * axis.aWidth, a, axis.aCount * axis.aWidth);
    if (a != b) forwardEighths(bHat, eighth * axis.bWidth, b, axis.bCount * axis.bWidth);
    convolveBlocks(job, level, scratch, aHat, bHat, eighth, 8, 2, 8, 0);
    backwardPass(cHat, quarter * axis.cWidth, 4, axis.table, 1, 4, 0);
  } else {
    if (!isAReady(job, level)) forwardPadded(aHat, quarter * axis.aWidth, a, axis.aCount * axis.aWidth);
    if (a != b) forwardPadded(bHat, quarter * axis.bWidth, b, axis.bCount * axis.bWidth);
    convolveBlocks(job, level, scratch, aHat, bHat, quarter, 4, 1, 4, 0);
  }
  backwardCropped(c, axis.cStart * axis.cWidth, axis.cCount * axis.cWidth, cHat, quarter * axis.cWidth);
}

/** Takes `count` blocks of `length` positions through their remaining passes, the product, and back. */
// prettier-ignore
function convolveBlocks(
  job: StripsJob, level: usize, scratch: usize, aHat: usize, bHat: usize,
  length: usize, count: usize, pass: usize, blocks: usize, block: usize,
): void {
  const axis = axisOf(job, level);
  const table = axis.table;
  const aSize = length * axis.aWidth, bSize = length * axis.bWidth, cSize = length * axis.cWidth;
  const a = aHat + block * aSize;
  const b = bHat + block * bSize;
  const c = scratch + axis.cScratch + block * cSize;
  const fits = count * (aSize + bSize + cSize) <= CACHE;
  if (fits || length == 1) {
    if (!isAReady(job, level)) forward(a, aSize, count, table, pass, blocks, block);
    if (a != b) forward(b, bSize, count, table, pass, blocks, block);
    if (level + 1 < job.axisCount) {
      for (let f: usize = 0; f < count * length; f++) {
        convolveAxis(job, level + 1, scratch, c + f * axis.cWidth, a + f * axis.aWidth, b + f * axis.bWidth);
      }
    } else if (fits) {
      multiplyPointwise(productOf(job), c, a, b, count * length);
    } else {
      for (let f: usize = 0; f < count; f++) multiplyPointwise(productOf(job), c + f * cSize, a + f * aSize, b + f * bSize, 1);
    }
    backward(c, cSize, count, table, pass, blocks, block);
  } else if (count > 1) {
    for (let n: usize = 0; n < count; n++) convolveBlocks(job, level, scratch, aHat, bHat, length, 1, pass, blocks, block + n);
  } else {
    const radix = word(table, pass);
    if (!isAReady(job, level)) forwardPass(a, aSize, 1, table, pass, blocks, block);
    if (a != b) forwardPass(b, bSize, 1, table, pass, blocks, block);
    convolveBlocks(job, level, scratch, aHat, bHat, length / radix, radix, pass + 1, blocks * radix, block * radix);
    backwardPass(c, cSize, 1, table, pass, blocks, block);
  }
}
