import type { Kernel } from './kernels.js';

/** The nodes in a row among which a slice is shared. */
export const SHARES = 4;

/** The source is laid out as [block][cell][run], and the target as [block][node][run]. */
type ShareJob = {
  readonly blocks: number;
  readonly cells: number;
  /** The cells that are kept. */
  readonly slices: number;
  readonly nodes: number;
  readonly run: number;
  /** For each slice, its first node and its `SHARES` shares. */
  readonly firsts: Float64Array;
  readonly shares: Float64Array;
  readonly source: Float64Array;
  readonly target: Float64Array;
};

/** Adds each slice's shares of its probability to its nodes, along one axis of a table. */
export const shareAxis: Kernel<[job: ShareJob]> = {
  name: 'shareAxis',
  twin({ blocks, cells, slices, nodes, run, firsts, shares, source, target }) {
    for (let block = 0; block < blocks; block++) {
      for (let slice = 0; slice < slices; slice++) {
        const from = (block * cells + slice) * run;
        for (let i = 0, node = firsts[slice] | 0; i < SHARES && node < nodes; i++, node++) {
          const share = shares[SHARES * slice + i];
          if (share === 0) continue;
          const to = (block * nodes + node) * run;
          for (let n = 0; n < run; n++) target[to + n] += share * source[from + n];
        }
      }
    }
  },
};
