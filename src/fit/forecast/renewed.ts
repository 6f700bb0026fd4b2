// A unit that is renewed at each jump. Its total is the reward c of the next jump plus the total C from the state
// entered, within what is then left of the limits; so its moments are averages of c + E C and c² + 2 c E C + E C².
import { type ChainParts, outgoing } from '../../chain/model/parts.js';
import type { Later } from './later.js';
import { nextJumps, type Row, rowsOf } from './next-jump.js';
import { SLACK, Stencil } from './nodes.js';
import { coveredTimes, limitsLeft, type Terms, type UnitMoments } from './unit.js';

/** The work of setting a unit up, and that of one reading of a table, in cells of a law. */
const [UNIT_WORK, READING_WORK] = [100, 0.1];

/** Of the times at which a later total steps, so many of the first are met exactly. */
const MOST_STEPS = 6;

/** The cells of the next jump's law are `splits` times finer than the coarsest. */
export function renewedMoments(parts: ChainParts, terms: Terms, later: Later, splits: number): UnitMoments {
  const jumpsFrom = outgoing(parts);
  const width = 2 * terms.rewards.length;
  const reader = new Reader(later, width);
  const steps = terms.limits.map(
    (_, u) => later.nodes[later.clocks.indexOf(u)]?.steps.slice(0, MOST_STEPS) ?? [],
  );
  return (unit, moments) => {
    const covered = coveredTimes(unit, terms);
    const reach = covered[covered.length - 1];
    const left = [reach, ...limitsLeft(unit, terms.limits).slice(1)];
    const slack = SLACK * (reach + unit.elapsed[0]);
    // Once the warranty has run out the total stays as it is.
    const last = covered.indexOf(reach);
    const stops = left.map((limit, u) =>
      (u === 0 ? covered.slice(0, last + 1) : [limit]).flatMap((end) => steps[u].map((step) => end - step)),
    );
    let work = UNIT_WORK;
    for (const jump of nextJumps(parts, jumpsFrom, unit, terms)) {
      const table = later.from(jump.to);
      const rewards = terms.rewards.map((reward) => reward(jump.from, jump.to));
      // Where nothing follows the jump, only its period matters.
      for (const row of rowsOf(jump, stops, left, table ? splits : 0)) {
        const mass = reader.takeRow(row, left);
        work += row.masses.length + READING_WORK * last;
        for (let p = last; p >= 0 && mass > 0 && covered[p] >= Math.max(row.time - slack, 0); p--) {
          const after = reader.read(table, covered[p] - row.time);
          for (let r = 0; r < rewards.length; r++) {
            const c = rewards[r];
            moments[p * width + 2 * r] += jump.probability * (mass * c + after[2 * r]);
            moments[p * width + 2 * r + 1] +=
              jump.probability * (c * (mass * c + 2 * after[2 * r]) + after[2 * r + 1]);
          }
        }
      }
    }
    for (let p = last + 1; p < covered.length; p++)
      moments.copyWithin(p * width, last * width, (last + 1) * width);
    return work;
  };
}

/** Reads the tables of `Later` for one row of outcomes, whose masses it first shares among the other clocks' nodes. */
class Reader {
  /** One for each clock. */
  private readonly stencils: Stencil[];
  /** For each combination of nodes on the other clocks. Only those from `first` to before `end` have any. */
  private readonly shares: Float64Array;
  private first = 0;
  private end = 0;
  private readonly sums: Float64Array;

  constructor(
    private readonly later: Later,
    width: number,
  ) {
    this.stencils = later.nodes.map(() => new Stencil());
    this.shares = new Float64Array(
      later.nodes.slice(1).reduce((count, { times }) => count * times.length, 1),
    );
    this.sums = new Float64Array(width);
  }

  /** Returns the row's whole probability. */
  takeRow({ others, masses }: Row, left: readonly number[]): number {
    const { later, shares } = this;
    shares.fill(0, this.first, this.end);
    [this.first, this.end] = [shares.length, 0];
    /** Shares the outcome `index` of the clocks from `c` on, which has got to `node` on those before. */
    const share = (c: number, index: number, size: number, node: number, mass: number): void => {
      if (c === others.length) {
        shares[node] += mass;
        this.first = Math.min(this.first, node);
        this.end = Math.max(this.end, node + 1);
        return;
      }
      const [nodes, inner] = [later.nodes[c + 1], size / others[c].length];
      const time = left[later.clocks[c + 1]] - others[c][Math.floor(index / inner)];
      const { first, count, weights } = this.stencils[c + 1].moveTo(nodes, time);
      for (let i = 0; i < count; i++) {
        share(c + 1, index % inner, inner, node * nodes.times.length + first + i, mass * weights[i]);
      }
    };
    let total = 0;
    for (let index = 0; index < masses.length; index++) {
      if (masses[index] > 0) share(0, index, masses.length, 0, masses[index]);
      total += masses[index];
    }
    return total;
  }

  /** The sum over the row of mass × each entry of the table, with `time` left on the first clock. */
  read(table: Float64Array | undefined, time: number): Float64Array {
    const { shares, sums, end } = this;
    const width = sums.length;
    if (!table) return sums.fill(0);
    const { first, count, weights } = this.stencils[0].moveTo(this.later.nodes[0], time);
    for (let entry = 0; entry < width; entry++) {
      let sum = 0;
      for (let i = 0; i < count; i++) {
        const start = (first + i) * shares.length * width + entry;
        let along = 0;
        for (let node = this.first; node < end; node++) along += shares[node] * table[start + node * width];
        sum += weights[i] * along;
      }
      sums[entry] = sum;
    }
    return sums;
  }
}
