// Linear systems of a Markov chain, by the elimination of Grassmann, Taksar and Heyman. A pivot 1 − p_kk is formed as
// the sum of all other ways out of k, so nothing is subtracted and the smallest results keep their digits.
import { MarkovRenewalError } from '../../base/errors.js';
import type { Jump } from '../model/parts.js';

/** The factors of I − p: multipliers below the diagonal, the reduced chain above it. */
export interface Elimination {
  readonly factors: Float64Array;
  /** Zero at the last state of a set that is never left. */
  readonly pivots: Float64Array;
}

/** Eliminates `p`, which it takes over, where state i is left for good with probability `leak[i]` = 1 − Σ_j p_ij. */
export function eliminate(p: Float64Array, leak: ArrayLike<number>): Elimination {
  const n = leak.length;
  const pivots = Float64Array.from(leak);
  for (let k = 0; k < n; k++) {
    const lost = pivots[k];
    for (let j = k + 1; j < n; j++) pivots[k] += p[k * n + j];
    for (let i = k + 1; i < n; i++) {
      if (p[i * n + k] === 0) continue;
      const visits = (p[i * n + k] /= pivots[k]);
      for (let j = k + 1; j < n; j++) p[i * n + j] += visits * p[k * n + j];
      pivots[i] += visits * lost;
    }
  }
  return { factors: p, pivots };
}

/** Eliminates the chain on `members`. A jump from one of them to any other state is a leak. */
export function eliminateAmong(jumps: readonly Jump[], members: readonly number[]): Elimination {
  const n = members.length;
  const place = new Map(members.map((state, index) => [state, index]));
  const p = new Float64Array(n * n);
  const leak = new Float64Array(n);
  for (const { from, to, probability } of jumps) {
    const [i, j] = [place.get(from), place.get(to)];
    if (i === undefined) continue;
    if (j === undefined) leak[i] += probability;
    else p[i * n + j] += probability;
  }
  return eliminate(p, leak);
}

/** The x with x = b + p x: the expected total of b over the states visited before the leak. */
export function expectedTotals({ factors, pivots }: Elimination, b: ArrayLike<number>): Float64Array {
  checkPivots(pivots);
  const n = pivots.length;
  const x = Float64Array.from(b);
  // Zero factors are skipped so that an infinite term reaches only the states that lead to it.
  const addRow = (i: number, start: number, end: number): void => {
    for (let j = start; j < end; j++) if (factors[i * n + j] > 0) x[i] += factors[i * n + j] * x[j];
  };
  for (let i = 0; i < n; i++) addRow(i, 0, i);
  for (let i = n - 1; i >= 0; i--) {
    addRow(i, i + 1, n);
    x[i] /= pivots[i];
  }
  return x;
}

/** The ν with ν = ν p and sum 1, for an irreducible chain without leaks. */
export function stationaryVector({ factors, pivots }: Elimination): Float64Array {
  const n = pivots.length;
  checkPivots(pivots.subarray(0, n - 1));
  const nu = new Float64Array(n);
  nu[n - 1] = 1;
  for (let k = n - 2; k >= 0; k--) {
    for (let i = k + 1; i < n; i++) nu[k] += nu[i] * factors[i * n + k];
    // Scaling to sum 1 at every step keeps a long chain with a drift from overflowing.
    const total = 1 + nu[k];
    for (let i = k; i < n; i++) nu[i] /= total;
  }
  return nu;
}

/** Below this a pivot has lost digits to underflow, and its reciprocal overflows. */
export const SMALLEST_PIVOT = 1e-300;

function checkPivots(pivots: Float64Array): void {
  if (pivots.every((pivot) => pivot >= SMALLEST_PIVOT)) return;
  throw new MarkovRenewalError(
    'OVERFLOW',
    `Some states are left with a probability below ${SMALLEST_PIVOT}, so their expected visits are too many for a double.`,
  );
}
