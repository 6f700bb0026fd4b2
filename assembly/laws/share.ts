// Shares the slices of one axis of a table among the nodes of a lattice.
import { add, both, get, mul, pair, set } from './lanes';

@unmanaged
class ShareJob {
  blocks: f64;
  cells: f64;
  slices: f64;
  nodes: f64;
  run: f64;
  firsts: usize;
  shares: usize;
  source: usize;
  target: usize;
}

const SHARES: usize = 4;

export function shareAxis(job: ShareJob): void {
  const run = usize(job.run);
  const blocks = usize(job.blocks);
  const sourceBlock = usize(job.cells) * run * 8;
  const targetBlock = usize(job.nodes) * run * 8;
  for (let slice: usize = 0; slice < usize(job.slices); slice++) {
    const first = usize(get(job.firsts, slice));
    for (let i: usize = 0; i < SHARES && first + i < usize(job.nodes); i++) {
      const share = get(job.shares, slice * SHARES + i);
      if (share == 0) continue;
      let source = job.source + slice * run * 8;
      let target = job.target + (first + i) * run * 8;
      for (let block: usize = 0; block < blocks; block++, source += sourceBlock, target += targetBlock) {
        let n: usize = 0;
        for (; n + 1 < run; n += 2)
          v128.store(target + n * 8, add(pair(target, n), mul(both(share), pair(source, n))));
        if (n < run) set(target, n, get(target, n) + share * get(source, n));
      }
    }
  }
}
