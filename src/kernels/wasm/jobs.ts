// Writes a job into memory as the class of the same name in assembly/ lays it out. There, addresses count bytes.
import type { CombineJob, DirectJob, Heap, Jobs, MagnitudesJob, RowsJob, StripsJob } from '../kernels.js';

/** The byte at which the job lies, after the threads' control words. */
export const JOB = 256;

const FIRST_WORD = JOB / 4;

export const WRITERS: { readonly [Name in keyof Jobs]: (heap: Heap, job: Jobs[Name]) => void } = {
  forwardRows: writeRows,
  multiplyStrips: writeStrips,
  backwardRows: writeRows,
  convolveDirect: writeDirect,
  solveRecurrence: writeDirect,
  addMagnitudes: writeMagnitudes,
  combineRuns: writeCombine,
};

// prettier-ignore
function writeRows({ doubles, words }: Heap, job: RowsJob): void {
  doubles[JOB / 8] = job.factor;
  write(words, FIRST_WORD + 2, [
    job.length, 8 * job.table, job.lastRadix, job.rowCount, 8 * job.rows, 8 * job.step, job.entryCount, 8 * job.entries,
    job.pairsPerTask, 8 * job.strips, 8 * job.stripSize, 8 * job.twist, job.twistPeriod, 8 * job.scratch, 8 * job.scratchSize,
  ]);
}

// prettier-ignore
function writeStrips({ words }: Heap, job: StripsJob): void {
  const { product } = job;
  let at = write(words, FIRST_WORD, [
    job.count, 8 * job.a, 8 * job.aStripSize, 8 * job.b, 8 * job.bStripSize, Number(job.isAReady), Number(job.keepsB),
    job.axes.length, 8 * job.scratch, 8 * job.scratchSize,
    product.rows, product.inner, product.cols, product.bands, product.aSlots, product.bSlots, product.cSlots,
    8 * product.rowStarts, 8 * product.termColumns, 8 * product.bandWidths, 8 * product.bandSlots, 8 * product.resultSlots,
    8 * product.transitions,
  ]);
  for (const axis of job.axes) {
    at = write(words, at, [
      axis.length, 8 * axis.table, axis.aCount, axis.bCount, axis.cStart, axis.cCount,
      8 * axis.aWidth, 8 * axis.bWidth, 8 * axis.cWidth, 8 * axis.aScratch, 8 * axis.bScratch, 8 * axis.cScratch,
    ]);
  }
}

// prettier-ignore
function writeDirect({ words }: Heap, job: DirectJob): void {
  write(words, FIRST_WORD, [
    8 * job.x, 8 * job.y, job.rows, job.cols, 8 * job.planeSize, 8 * job.lineSize, job.lineLength, job.outerAxes,
    8 * job.coordinates, 8 * job.rowStarts, 8 * job.groups, 8 * job.terms, job.firstSegment, job.endSegment,
    8 * job.steps, job.stepCount, 8 * job.point,
  ]);
}

function writeMagnitudes({ words }: Heap, job: MagnitudesJob): void {
  write(words, FIRST_WORD, [8 * job.values, 8 * job.size, 8 * job.sums, 8 * job.period]);
}

// prettier-ignore
function writeCombine({ doubles, words }: Heap, job: CombineJob): void {
  doubles[JOB / 8] = job.factor;
  write(words, FIRST_WORD + 2, [
    Number(job.adds), 8 * job.target, 8 * job.source, 8 * job.targetStride, 8 * job.sourceStride,
    job.size, 8 * job.targetStep, 8 * job.sourceStep,
  ]);
}

/** An address above 2 GiB turns negative here, and is read back as unsigned. */
function write(words: Int32Array, at: number, fields: readonly number[]): number {
  for (let n = 0; n < fields.length; n++) words[at + n] = fields[n];
  return at + fields.length;
}
