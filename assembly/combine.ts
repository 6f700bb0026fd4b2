// Copies, scales and adds between layouts: target = factor × source, or target += factor × source.
import { addProduct } from './complex';

@unmanaged
class CombineJob {
  factor: f64;
  adds: usize;
  target: usize;
  source: usize;
  targetStride: usize;
  sourceStride: usize;
  size: usize;
  targetStep: usize;
  sourceStep: usize;
}

/** A task is one run of `size` values. */
export function combineRuns(job: CombineJob, from: usize, to: usize, _thread: usize): void {
  const factor = job.factor;
  const adds = job.adds != 0;
  const targetStep = job.targetStep;
  const sourceStep = job.sourceStep;
  const factors = f64x2.splat(factor);
  for (let run = from; run < to; run++) {
    let target = job.target + run * job.targetStride;
    let source = job.source + run * job.sourceStride;
    let left = job.size;
    if (targetStep == 8 && sourceStep == 8) {
      for (; left > 1; left -= 2, target += 16, source += 16) {
        const values = v128.load(source);
        v128.store(
          target,
          adds ? addProduct(v128.load(target), factors, values) : f64x2.mul(factors, values),
        );
      }
    }
    for (; left > 0; left--, target += targetStep, source += sourceStep) {
      const value = factor * load<f64>(source);
      store<f64>(target, adds ? load<f64>(target) + value : value);
    }
  }
}
