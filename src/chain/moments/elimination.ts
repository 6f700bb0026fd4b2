// Linear systems of a Markov chain, by the sparse elimination of Grassmann, Taksar and Heyman. A pivot 1 − p_kk is formed
// as the sum of all other ways out of k, so nothing is subtracted and the smallest results keep their digits.
import { MarkovRenewalError } from '../../base/errors.js';
import { sum } from '../../math/lists.js';
import type { PackedRecords } from '../../kernels/workspace.js';
import { MatrixSequence } from '../../algebra/sequence.js';
import { instantSteps, reversed } from '../../algebra/sparse/instant.js';

/** (I − p)⁻¹, as steps that each add a multiple of one state's value to another's. */
export type Elimination = PackedRecords;

export interface Move {
  readonly from: number;
  readonly to: number;
  readonly probability: number;
}

/** Eliminates p, where state i is left for good with probability `leak[i]` = 1 − Σ_j p_ij. */
export function eliminate(
  moves: readonly Move[],
  leak: ArrayLike<number>,
  trapped: (state: number) => Error = tooManyVisits,
): Elimination {
  // An embedded chain is a kernel whose jumps all take zero time.
  return instantSteps({
    rows: leak.length,
    cols: leak.length,
    tables: [MatrixSequence.create([0], 1, 1, {}, Float64Array.of(1))],
    terms: moves.map(({ from, to, probability }) => ({ from, to, weight: probability, table: 0 })),
    instant: { moving: leak, trapped },
  });
}

/** Eliminates the chain on `members`. A move to any other state is a leak, and so is one into a state that `stops` it. */
export function eliminateAmong(
  moves: readonly Move[],
  members: readonly number[],
  stops: (state: number) => boolean = () => false,
): Elimination {
  const place = new Map(members.map((state, index) => [state, index]));
  const within: Move[] = [];
  const leak = new Float64Array(members.length);
  for (const { from, to, probability } of moves) {
    const [i, j] = [place.get(from), place.get(to)];
    if (i === undefined) continue;
    if (j === undefined || stops(to)) leak[i] += probability;
    else within.push({ from: i, to: j, probability });
  }
  return eliminate(within, leak);
}

/** The x with x = b + p x: the expected total of b over the states visited before the leak. */
export function expectedTotals({ values, pairs }: Elimination, b: ArrayLike<number>): Float64Array {
  const x = Float64Array.from(b);
  for (let n = 0; n < values.length; n++) x[pairs[2 * n]] += values[n] * x[pairs[2 * n + 1]];
  return x;
}

/** The x with x = start + x p: the expected visits to each state before the leak. */
export function expectedVisits(elimination: Elimination, start: ArrayLike<number>): Float64Array {
  return expectedTotals(reversed(elimination), start);
}

/** The ν with ν = ν p and sum 1 on a class that is never left: the visits between two entries into its last state. */
export function stationaryVector(moves: readonly Move[], members: readonly number[]): Float64Array {
  const last = members.length - 1;
  const { values, pairs } = reversed(eliminateAmong(moves, members, (state) => state === members[last]));
  const nu = new Float64Array(members.length);
  nu[last] = 1;
  for (let n = 0; n < values.length; n++) {
    const visits = (nu[pairs[2 * n]] += values[n] * nu[pairs[2 * n + 1]]);
    // Scaling down on the way keeps a long chain with a drift from overflowing.
    if (visits > MOST_UNSCALED) for (let i = 0; i <= last; i++) nu[i] /= visits;
  }
  const total = sum(nu);
  return nu.map((visits) => visits / total);
}

/** A step multiplies by at most 1e300, which this leaves room for. */
const MOST_UNSCALED = 1e6;

function tooManyVisits(): MarkovRenewalError {
  return new MarkovRenewalError(
    'OVERFLOW',
    'Some states are left with a probability below 1e-300, so their expected visits are too many for a double.',
  );
}
