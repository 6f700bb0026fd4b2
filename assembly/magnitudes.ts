// One pass over an operand that tells which entries are zero throughout, whether all is finite, and how large it is.

@unmanaged
class MagnitudesJob {
  values: usize;
  size: usize;
  sums: usize;
  period: usize;
}

/** A task is one period of the values, whose magnitudes it adds to the sums. */
export function addMagnitudes(job: MagnitudesJob, from: usize, to: usize, _thread: usize): void {
  const sums = job.sums;
  for (let task = from; task < to; task++) {
    const values = job.values + task * job.period;
    const size = min(job.period, job.size - task * job.period);
    let at: usize = 0;
    for (; at + 16 <= size; at += 16) {
      v128.store(sums + at, f64x2.add(v128.load(sums + at), f64x2.abs(v128.load(values + at))));
    }
    if (at < size) store<f64>(sums + at, load<f64>(sums + at) + abs(load<f64>(values + at)));
  }
}
