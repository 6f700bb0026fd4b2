// A model that does not say whether a unit keeps its rate of use draws a new one for each life. Where that choice
// matters, a result says so.
import { MarkovRenewalError } from '../../base/errors.js';
import type { Notice } from '../../base/notice.js';
import type { ChainParts } from '../../chain/model/parts.js';
import { findUnitRate } from '../../chain/model/unit-rate.js';
import { silent } from '../../chain/solving/progress.js';
import type { Estimate, Precision } from '../../lattice/index.js';

/** The share by which the other reading may move a figure in silence. */
const MOST_MOVED = 0.05;
/** Two coarse lattices, with no estimate of their error. They settle the usual case, in which nothing moves. */
const GLANCE: Precision = { tolerance: 0.03, maxPoints: 1, isRough: true };
/** Enough to say by how much a figure moves. */
const ROUGH: Precision = { tolerance: 1e-2, maxPoints: 4000, isRough: false };

/**
 * The warning, if any, for `found`, whose estimates are the figures that `names` calls them, or all its first. `solve`
 * finds the same for the same chain with a rate for each unit.
 */
export function otherReading(
  parts: ChainParts,
  found: readonly Estimate[],
  names: readonly string[],
  solve: (perUnit: ChainParts, precision: Precision) => readonly Estimate[],
): Notice[] {
  if (parts.usageRate !== undefined || parts.repair === 'minimal' || parts.transitions.length === 0)
    return [];
  if (typeof findUnitRate(parts) === 'string') return [];
  const perUnit: ChainParts = { ...parts, usageRate: 'per-unit', settings: silent(parts.settings) };
  let shares: number[];
  try {
    const glimpsed = solve(perUnit, GLANCE);
    if (found.every((own, n) => Math.abs(largestMove(own, glimpsed[n], 0)) < MOST_MOVED / 2)) return [];
    shares = solve(perUnit, ROUGH).map((other, n) => largestMove(found[n], other, 1));
  } catch (error) {
    // A question that has no answer under the other reading still has its own.
    if (!(error instanceof MarkovRenewalError)) throw error;
    const isUnbounded = error.code === 'INACCURATE' || error.code === 'OVERFLOW';
    return isUnbounded ? [unstated('the rarest rates make too many failures to count')] : [];
  }
  const moves = shares.flatMap((share, n) => {
    if (Math.abs(share) <= MOST_MOVED) return [];
    const size = `${found[n].values.length > 1 ? 'up to ' : ''}${Number((100 * Math.abs(share)).toPrecision(2))}%`;
    return [`${names[n] ?? names[0]} would be ${size} ${share > 0 ? 'higher' : 'lower'}`];
  });
  return moves.length > 0 ? [unstated(moves.slice(0, 2).join(' and '))] : [];
}

function unstated(consequence: string): Notice {
  return {
    code: 'usage-rate-unstated',
    text: `The model has no usageRate, so each life draws a new rate of use. If a unit keeps its rate, as a vehicle keeps its driver, ${consequence};`,
    advice: 'give the model usageRate "per-unit" for that, or "per-life" to keep this reading.',
  };
}

/** The largest relative change to `other`, with its sign, among those beyond so many times the errors. */
function largestMove({ values, errors }: Estimate, other: Estimate, margin: number): number {
  return values.reduce((most, value, r) => {
    const change = other.values[r] - value;
    const isSure = Math.abs(change) > (margin && margin * (errors[r] + other.errors[r]));
    return isSure && value !== 0 && Math.abs(change) > Math.abs(most * value)
      ? change / Math.abs(value)
      : most;
  }, 0);
}
