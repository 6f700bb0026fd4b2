// Reads the tables of what follows a jump, for the outcomes at one time on the first clock. Their masses are first
// shared among the nodes of the other clocks, which then serves every period.
import type { Later, LaterTable } from './later.js';
import type { NextJumps } from './next-jump.js';
import { type Nodes, NodeWeights } from './nodes.js';

export class TotalsReader {
  private nodes: readonly Nodes[] = [];
  /** One for each clock. */
  private readonly stencils: NodeWeights[] = [];
  /** For each of `count` combinations of nodes on the other clocks. Only those from `first` to before `end` have any. */
  private shares = new Float64Array(0);
  private count = 0;
  private first = 0;
  private end = 0;

  /** Takes a row of outcomes, times `weight`, and returns their whole probability. */
  take(later: Later, outcomes: NextJumps, row: number, left: readonly number[], weight: number): number {
    if (this.nodes !== later.nodes) this.turnTo(later.nodes);
    for (let node = this.first; node < this.end; node++) this.shares[node] = 0;
    this.first = this.count;
    this.end = 0;
    const { times, others, drifts, cells, offsets, stride } = outcomes;
    let total = 0;
    for (let index = 0; index < offsets.length; index++) {
      const mass = outcomes.weight * cells[offsets[index] + row * stride];
      if (!(mass > 0)) continue;
      total += mass;
      for (let c = others.length, rest = index; c > 0; c--) {
        const own = others[c - 1];
        const used = own[rest % own.length] + drifts[c - 1] * times[row];
        this.stencils[c].moveTo(later.nodes[c], left[later.clocks[c]] - used);
        rest = Math.floor(rest / own.length);
      }
      this.share(1, 0, weight * mass);
    }
    return weight * total;
  }

  /** Adds to `sums` each figure summed over the outcomes, with `time` left on the first clock. */
  add({ width, figures }: LaterTable, time: number, sums: number[]): void {
    const { shares, first: from, end } = this;
    const { first, count, weights } = this.stencils[0].moveTo(this.nodes[0], time);
    for (let k = 0; k < width; k++) {
      let sum = 0;
      for (let i = 0; i < count; i++) {
        const start = (first + i) * this.count * width + k;
        let along = 0;
        for (let node = from; node < end; node++) along += shares[node] * figures[start + node * width];
        sum += weights[i] * along;
      }
      sums[k] += sum;
    }
  }

  /** Shares a mass by the stencils of the clocks from `c` on. It has got to `node` on those before. */
  private share(c: number, node: number, mass: number): void {
    if (c === this.nodes.length) {
      this.shares[node] += mass;
      this.first = Math.min(this.first, node);
      this.end = Math.max(this.end, node + 1);
      return;
    }
    const { first, count, weights } = this.stencils[c];
    for (let i = 0; i < count; i++)
      this.share(c + 1, node * this.nodes[c].times.length + first + i, mass * weights[i]);
  }

  private turnTo(nodes: readonly Nodes[]): void {
    this.nodes = nodes;
    this.count = nodes.slice(1).reduce((count, { times }) => count * times.length, 1);
    if (this.shares.length < this.count) this.shares = new Float64Array(this.count);
    while (this.stencils.length < nodes.length) this.stencils.push(new NodeWeights());
  }
}
