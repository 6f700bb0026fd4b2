// One pass over an operand that tells which entries are zero throughout, whether all is finite, and how large it is.
import { add } from './complex';

@unmanaged
class MagnitudesJob {
  values: usize;
  size: usize;
  sums: usize;
  period: usize;
}

/** Periods whose magnitudes are summed in a register, before the sums in memory are touched. */
const TOGETHER: usize = 4;

/** A task is one period of the values, whose magnitudes it adds to the sums. */
export function addMagnitudes(job: MagnitudesJob, from: usize, to: usize, _thread: usize): void {
  const period = job.period;
  const whole = min(to, job.size / period);
  for (; from + TOGETHER <= whole; from += TOGETHER) {
    let p0 = job.values + from * period;
    let sum = job.sums;
    const end = sum + period;
    do {
      const p2 = p0 + period * 2;
      const first = add(magnitude(p0), magnitude(p0 + period));
      v128.store(sum, add(v128.load(sum), add(first, add(magnitude(p2), magnitude(p2 + period)))));
      p0 += 16;
    } while ((sum += 16) != end);
  }
  for (; from < to; from++) {
    const values = job.values + from * period;
    const size = min(period, job.size - from * period);
    const sums = job.sums;
    let at: usize = 0;
    for (; at + 16 <= size; at += 16)
      v128.store(sums + at, add(v128.load(sums + at), magnitude(values + at)));
    if (at < size) store<f64>(sums + at, load<f64>(sums + at) + abs(load<f64>(values + at)));
  }
}

function magnitude(at: usize): v128 {
  // V8 would make the mask of `f64x2.abs` anew for every value.
  return v128.and(v128.load(at), i64x2.splat(i64.MAX_VALUE));
}
