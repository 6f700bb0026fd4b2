// The cost of a warranty where each unit keeps its rate of use.
import { largestOf } from '../../algebra/operands.js';
import type { ChainParts } from '../../chain/model/parts.js';
import {
  type Answer,
  type Estimate,
  type Question,
  rectangle,
  type Region,
  totalRewards,
} from '../../lattice/index.js';
import { isWithin } from '../../lattice/refine.js';
import { atEnds, averageOverUnits } from '../per-unit/index.js';

/** `question` is that of `parts`, with a jump for each of its transitions. */
export function costsPerUnit(parts: ChainParts, question: Question, regions: readonly Region[]): Answer {
  const { rates, tolerance } = question;
  // The errors of the mean and of the mean square each get half of what the variance is allowed.
  const allowed = (moments: readonly Estimate[]): Float64Array[] => {
    const [mean, variance] = scalesOf(centred(moments));
    const bounds =
      variance === undefined ? [mean] : [Math.min(mean, variance / (4 * mean) || 0), variance / 2];
    return bounds.map((scale) => new Float64Array(regions.length).fill(tolerance * scale));
  };
  const moments = averageOverUnits(
    { parts, places: regions.map((region) => [region]), rates, tolerance, allowed },
    (group) => {
      const jumps = question.jumps.map((jump, n) => ({ ...jump, law: group.parts.transitions[n].law }));
      const own = {
        ...question,
        parts: group.parts,
        jumps,
        rates: [group.discount],
        tolerance: group.tolerance,
      };
      return atEnds(group.units, (ends) =>
        aboutZero(
          totalRewards(
            own,
            ends.map((end) => [rectangle([end])]),
          ).estimates,
        ),
      );
    },
  );
  const estimates = centred(moments);
  const bounds = scalesOf(estimates).map((scale) => new Float64Array(regions.length).fill(tolerance * scale));
  parts.settings.onProgress?.(1);
  return { estimates, converged: isWithin(estimates, bounds) };
}

function scalesOf(estimates: readonly Estimate[]): number[] {
  const sizes = estimates.map(({ values }) => largestOf(values));
  return sizes.map((size, moment) => (moment === 0 ? size : Math.max(size, 1e-6 * sizes[0] ** 2)));
}

/** From the mean and the variance to the mean and the mean square, which can be averaged. */
function aboutZero(estimates: readonly Estimate[]): Estimate[] {
  return withSquaredMean(estimates, 1);
}

function centred(moments: readonly Estimate[]): Estimate[] {
  return withSquaredMean(moments, -1);
}

function withSquaredMean([mean, second]: readonly Estimate[], sign: number): Estimate[] {
  if (!second) return [mean];
  const values = second.values.map((value, r) => Math.max(value + sign * mean.values[r] ** 2, 0));
  const errors = second.errors.map((error, r) => error + 2 * Math.abs(mean.values[r]) * mean.errors[r]);
  return [mean, { values, errors }];
}
