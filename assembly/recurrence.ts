// X = Y + T * X, by the classical recurrence; the job's steps stand for T's origin. X starts as zeros, and Y is used up.
// Nearly all the work is direct convolution with the part of X that is known; only lags within a tile are scalar.
import { word } from './complex';
import {
  addGroup,
  addSegment,
  DirectJob,
  groupAt,
  SEGMENT,
  segmentsPerLine,
  Term,
  termAt,
  TILE,
} from './direct';

@unmanaged
class Step {
  factor: f64;
  target: usize;
  source: usize;
}

/** A task is one column, through the job's range of segments. */
export function solveRecurrence(job: DirectJob, from: usize, to: usize, _thread: usize): void {
  const rowSize = job.cols * job.planeSize;
  for (let col = from; col < to; col++) {
    for (let segment = job.firstSegment; segment < job.endSegment; segment++) {
      // Only the first group of a row can reach into the segment itself.
      addSegment(job, segment, col, 1);
      const place = col * job.planeSize + (segment / segmentsPerLine(job)) * job.lineSize;
      const start = (segment % segmentsPerLine(job)) * SEGMENT;
      const end = min(start + SEGMENT, job.lineLength);
      for (let k = start; k < end; k += TILE) {
        // The tile is still zero in X, so this adds just what lies before it.
        for (let i: usize = 0; i < job.rows; i++) {
          addGroup(
            job,
            groupAt(job, word(job.rowStarts, i)),
            job.y + i * rowSize + place,
            job.x + place,
            k,
            k + 1,
          );
        }
        finishTile(job, job.point + 8 * col * job.rows, place + 8 * k, min(TILE, end - k));
      }
    }
  }
}

function finishTile(job: DirectJob, point: usize, place: usize, points: usize): void {
  const rowSize = job.cols * job.planeSize;
  for (let p: usize = 0; p < points; p++, place += 8) {
    const x = job.x + place;
    const y = job.y + place;
    for (let i: usize = 0; i < job.rows; i++) {
      const group = groupAt(job, word(job.rowStarts, i));
      let sum = load<f64>(y + i * rowSize);
      for (
        let at = termAt(job, group.first), last = termAt(job, group.end);
        at < last;
        at += offsetof<Term>()
      ) {
        const term = changetype<Term>(at);
        if (term.lag > p) break;
        sum += term.value * load<f64>(x + (term.reach << 3));
      }
      store<f64>(job.stepCount == 0 ? x + i * rowSize : point + 8 * i, sum);
    }
    if (job.stepCount == 0) continue;
    takeSteps(job, point);
    for (let i: usize = 0; i < job.rows; i++) store<f64>(x + i * rowSize, load<f64>(point + 8 * i));
  }
}

function takeSteps(job: DirectJob, point: usize): void {
  for (let at = job.steps, end = at + job.stepCount * offsetof<Step>(); at < end; at += offsetof<Step>()) {
    const step = changetype<Step>(at);
    const target = point + (step.target << 3);
    store<f64>(target, load<f64>(target) + step.factor * load<f64>(point + (step.source << 3)));
  }
}
