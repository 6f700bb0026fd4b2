// A model that does not say whether a unit keeps its rate of use draws a new one for each life. Where that choice
// matters, a result says so.
import { MarkovRenewalError } from '../../base/errors.js';
import type { Notice } from '../../base/notice.js';
import type { ChainParts } from '../../chain/model/parts.js';
import { findUnitRate } from '../../chain/model/unit-rate.js';
import { silent } from '../../chain/solving/progress.js';
import type { Estimate } from '../../lattice/index.js';

/** The share by which the other reading may move a figure in silence. */
const MOST_MOVED = 0.05;
/** Enough to tell that share. */
export const ROUGH_TOLERANCE = 1e-2;

/**
 * The warning, if any, for `found`, whose estimates are the figures that `names` calls them, or all its first. `solve` finds the same,
 * roughly, for the same chain with a rate for each unit.
 */
export function otherReading(
  parts: ChainParts,
  found: readonly Estimate[],
  names: readonly string[],
  solve: (perUnit: ChainParts) => readonly Estimate[],
): Notice[] {
  if (parts.usageRate !== undefined || parts.repair === 'minimal' || parts.transitions.length === 0)
    return [];
  if (typeof findUnitRate(parts) === 'string') return [];
  let other: readonly Estimate[];
  try {
    other = solve({ ...parts, usageRate: 'per-unit', settings: silent(parts.settings) });
  } catch (error) {
    // A question that has no answer under the other reading still has its own.
    if (error instanceof MarkovRenewalError) return [];
    throw error;
  }
  const moves = found.flatMap(({ values, errors }, n) => {
    const shares = values.map((value, r) => {
      const change = other[n].values[r] - value;
      return Math.abs(change) > errors[r] + other[n].errors[r] ? change / Math.abs(value) : 0;
    });
    const share = shares.reduce((most, each) => (Math.abs(each) > Math.abs(most) ? each : most), 0);
    if (Math.abs(share) <= MOST_MOVED) return [];
    const size = `${values.length > 1 ? 'up to ' : ''}${Number((100 * Math.abs(share)).toPrecision(2))}%`;
    return [`${names[n] ?? names[0]} would be ${size} ${share > 0 ? 'higher' : 'lower'}`];
  });
  if (moves.length === 0) return [];
  return [
    {
      code: 'usage-rate-unstated',
      text: `The model has no usageRate, so each life draws a new rate of use. If a unit keeps its rate, as a vehicle keeps its driver, ${moves.slice(0, 2).join(' and ')};`,
      advice: 'give the model usageRate "per-unit" for that, or "per-life" to keep this reading.',
    },
  ];
}
