// Y += T * X by the definition, over a list of the non-zero terms of T. X and Y have a plane for each entry, made of
// lines with a tile of zeros before each, so that a term may reach back past the start of a line.
import { add, addProduct, word } from './complex';

/** Points whose sums stay in registers together. */
export const TILE: usize = 8;
/** Points of a line that one task covers. */
export const SEGMENT: usize = 256;

@unmanaged
export class DirectJob {
  x: usize;
  y: usize;
  rows: usize;
  cols: usize;
  planeSize: usize;
  lineSize: usize;
  lineLength: usize;
  outerAxes: usize;
  coordinates: usize;
  rowStarts: usize;
  groups: usize;
  terms: usize;
  firstSegment: usize;
  endSegment: usize;
  steps: usize;
  stepCount: usize;
  point: usize;
}

/** Terms of one row of T that lie on one line and within one segment of it, by rising lag. */
@unmanaged
export class Group {
  line: usize;
  first: usize;
  end: usize;
}

@unmanaged
export class Term {
  value: f64;
  /** From the place of an output, in row 0 of X, to the value that this term multiplies; in doubles. */
  reach: usize;
  /** How far back that is along the line. */
  lag: usize;
}

export function convolveDirect(job: DirectJob, from: usize, to: usize, _thread: usize): void {
  for (let task = from; task < to; task++) addSegment(job, task / job.cols, task % job.cols, 0);
}

/** Adds to one segment of one column of Y every group but the first `skipped` of each row. */
export function addSegment(job: DirectJob, segment: usize, col: usize, skipped: usize): void {
  const line = segment / segmentsPerLine(job);
  const start = (segment % segmentsPerLine(job)) * SEGMENT;
  const end = min(start + SEGMENT, job.lineLength);
  const place = col * job.planeSize + line * job.lineSize;
  for (let i: usize = 0; i < job.rows; i++) {
    const y = job.y + i * job.cols * job.planeSize + place;
    for (let g = word(job.rowStarts, i) + skipped, last = word(job.rowStarts, i + 1); g < last; g++) {
      const group = groupAt(job, g);
      if (group.line > line) break;
      if (isWithin(job, group.line, line)) addGroup(job, group, y, job.x + place, start, end);
    }
  }
}

/** Adds one group's terms to the tiles from `start` up to `end` of the line at `y`. */
// prettier-ignore
export function addGroup(job: DirectJob, group: Group, y: usize, x: usize, start: usize, end: usize): void {
  const first = termAt(job, group.first), last = termAt(job, group.end);
  const zero = f64x2.splat(0);
  for (let k = start; k < end; k += TILE) {
    const source = x + 8 * k, target = y + 8 * k;
    let s0 = zero, s1 = zero, s2 = zero, s3 = zero;
    for (let at = first; at < last; at += offsetof<Term>()) {
      const term = changetype<Term>(at);
      if (term.lag >= k + TILE) break;
      const value = v128.load64_splat(at), from = source + (term.reach << 3);
      s0 = addProduct(s0, value, v128.load(from));
      s1 = addProduct(s1, value, v128.load(from, 16));
      s2 = addProduct(s2, value, v128.load(from, 32));
      s3 = addProduct(s3, value, v128.load(from, 48));
    }
    v128.store(target, add(s0, v128.load(target)));
    v128.store(target, add(s1, v128.load(target, 16)), 16);
    v128.store(target, add(s2, v128.load(target, 32)), 32);
    v128.store(target, add(s3, v128.load(target, 48)), 48);
  }
}

export function segmentsPerLine(job: DirectJob): usize {
  return (job.lineLength + SEGMENT - 1) / SEGMENT;
}

export function groupAt(job: DirectJob, index: usize): Group {
  return changetype<Group>(job.groups + index * offsetof<Group>());
}

export function termAt(job: DirectJob, index: usize): usize {
  return job.terms + index * offsetof<Term>();
}

/** Whether line `lag` is at or below `line` on every axis; on the first, their order has settled it. */
function isWithin(job: DirectJob, lag: usize, line: usize): bool {
  const axes = job.outerAxes;
  for (let u: usize = 1; u < axes; u++) {
    if (word(job.coordinates, lag * axes + u) > word(job.coordinates, line * axes + u)) return false;
  }
  return true;
}
