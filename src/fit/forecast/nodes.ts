// The times on one clock at which a total is tabulated, and how it is read between them.
import { atomsOf, type Atoms, commonUnit } from '../../lattice/atoms.js';
import type { Law } from '../../sojourn/law.js';

/** Times within this share of a clock's reach differ by rounding alone. */
export const SLACK = 1e-10;

export interface Nodes {
  readonly times: Float64Array;
  /** For each node, the first and the last of its piece: a stretch of time within which the total has no step. */
  readonly pieces: readonly (readonly [number, number])[];
  /** Where each piece starts, 0 first. */
  readonly steps: readonly number[];
}

/** Weights on up to four nodes in a row. It is filled again for each reading, as there are millions. */
export class NodeWeights {
  first = 0;
  count = 0;
  readonly weights = new Float64Array(4);

  /** Lagrange's cubic, on the nodes nearest to `time` within its piece. */
  moveTo({ times, pieces }: Nodes, time: number): this {
    // A search of its own sees one kind of array, which the shared one does not.
    const reached = time + SLACK * times[times.length - 1];
    let below = 0;
    for (let high = times.length - 1; below < high;) {
      const middle = (below + high + 1) >> 1;
      if (times[middle] < reached) below = middle;
      else high = middle - 1;
    }
    const piece = pieces[below];
    const first = (this.first = Math.max(piece[0], Math.min(below - 1, piece[1] - 3)));
    const count = (this.count = Math.min(4, piece[1] - first + 1));
    if (count === 4) {
      // The common case written out, as it is most of a large fleet's work.
      const a = time - times[first];
      const b = time - times[first + 1];
      const c = time - times[first + 2];
      const d = time - times[first + 3];
      this.weights[0] = (b * c * d) / ((b - a) * (c - a) * (d - a));
      this.weights[1] = (a * c * d) / ((a - b) * (c - b) * (d - b));
      this.weights[2] = (a * b * d) / ((a - c) * (b - c) * (d - c));
      this.weights[3] = 1 - this.weights[0] - this.weights[1] - this.weights[2];
      return this;
    }
    for (let i = 0; i < count; i++) {
      let above = 1;
      let under = 1;
      for (let j = 0; j < count; j++) {
        if (j === i) continue;
        above *= time - times[first + j];
        under *= times[first + i] - times[first + j];
      }
      this.weights[i] = above / under;
    }
    return this;
  }
}

/** `cells` + 1 times from `low` to `high`. They crowd at the start, where a total may rise as a root of the time. */
export function graded(low: number, high: number, cells: number): number[] {
  return Array.from({ length: cells + 1 }, (_, k) => low + (high - low) * (k / cells) ** 2);
}

/** About `cells` cells up to `reach`, or a node for each time that can occur if those are at most `most`. */
export function planNodes(
  laws: readonly Law[],
  axis: number,
  reach: number,
  cells: number,
  most: number,
): Nodes {
  const atoms = laws.map((law) => atomsOf(law, axis));
  const unit = commonUnit(atoms, reach, 2 ** 30) ?? 0;
  const multiples = (): number[] =>
    Array.from({ length: Math.floor((reach * (1 + SLACK)) / unit) + 1 }, (_, k) => k * unit);
  if (reach === 0) return inPieces([[0]]);
  if (unit > 0 && atoms.every(({ only }) => only)) {
    if (reach / unit <= most) return inPieces(multiples().map((time) => [time]));
    return inPieces([[...new Set(graded(0, reach, cells).map((time) => unit * Math.round(time / unit)))]]);
  }
  // Fixed times among continuous ones make the total step at their sums, and most of all at themselves.
  const steps =
    reach / unit <= cells ? multiples() : (atomsWithin(atoms, reach, cells) ?? []).filter((time) => time > 0);
  const starts = steps[0] === 0 ? steps : [0, ...steps];
  return inPieces(
    starts.map((start, k) => {
      const end = k + 1 < starts.length ? starts[k + 1] - 2 * SLACK * reach : reach;
      if (end - start < 100 * SLACK * reach) return [start];
      return graded(start, end, Math.ceil(Math.max(cells * ((end - start) / reach), Math.sqrt(cells), 3)));
    }),
  );
}

/** The atoms up to `reach`, ascending, unless there are more than `most`. */
export function atomsWithin(all: readonly Atoms[], reach: number, most: number): number[] | undefined {
  const end = reach * (1 + SLACK);
  const times = new Set(all.flatMap(({ points }) => points.filter((time) => time <= end)));
  for (const { offset, span } of all.flatMap(({ lattices }) => lattices)) {
    if ((end - offset) / span > most) return undefined;
    for (let k = 0; offset + k * span <= end; k++) times.add(offset + k * span);
  }
  return times.size > most ? undefined : [...times].sort((a, b) => a - b);
}

function inPieces(lists: readonly (readonly number[])[]): Nodes {
  let count = 0;
  const pieces = lists.flatMap((list) => {
    const piece = [count, count + list.length - 1] as const;
    count += list.length;
    return list.map(() => piece);
  });
  return { times: new Float64Array(lists.flat()), pieces, steps: lists.map(([start]) => start) };
}
