// The cost of a warranty where each unit keeps its rate of use.
import type { ChainParts } from '../../chain/model/parts.js';
import {
  aboutMean,
  aboutZero,
  type Answer,
  type Estimate,
  isConverged,
  isPlain,
  type Question,
  rectangle,
  type Region,
  scalesOf,
  type totalRewards,
} from '../../lattice/index.js';
import { atEnds, averageOverUnits, type UnitQuestion } from '../per-unit/index.js';
import { underContract } from './terms.js';

/** `question` is that of `parts`, with a jump for each of its transitions. `solve` answers one on a single clock. */
export function costsPerUnit(
  parts: ChainParts,
  question: Question,
  regions: readonly Region[],
  solve: typeof totalRewards,
): Answer {
  // The errors of the mean and of the mean square each get half of what the variance is allowed.
  const allowed = (moments: readonly Estimate[]): Float64Array[] => {
    const [mean, variance] = scalesOf(aboutMean(moments));
    const bounds =
      variance === undefined ? [mean] : [Math.min(mean, variance / (4 * mean) || 0), variance / 2];
    return bounds.map((scale) => new Float64Array(regions.length).fill(question.tolerance * scale));
  };
  const moments = overUnits(
    parts,
    question,
    regions,
    (own, ages) => aboutZero(solve(own, ages).estimates),
    allowed,
  );
  const estimates = aboutMean(moments);
  parts.settings.onProgress?.(1);
  return { estimates, converged: isConverged(estimates, question.tolerance) };
}

/** The average of figures that `solve` gives for units of one rate, whose regions are ages under the same terms. */
export function overUnits(
  parts: ChainParts,
  question: Question,
  regions: readonly Region[],
  solve: (question: Question, regions: readonly Region[]) => readonly Estimate[],
  allowed: UnitQuestion['allowed'],
): Estimate[] {
  const { rates, tolerance } = question;
  const proRata = regions.some(([piece]) => piece.tapers);
  const places = regions.map((region) => {
    if (proRata || isPlain(region)) return [region];
    return [false, true].map((isRemoved) =>
      region.filter((piece) => (piece.isRemoved ?? false) === isRemoved),
    );
  });
  return averageOverUnits({ parts, places, rates, tolerance, allowed }, (group) => {
    const jumps = question.jumps.map((jump, n) => ({ ...jump, law: group.parts.transitions[n].law }));
    const own = {
      ...question,
      parts: group.parts,
      jumps,
      rates: [group.discount],
      tolerance: group.tolerance,
    };
    const regionOf = ([end, start]: readonly number[]): Region =>
      underContract([rectangle([end])], { proRata, excluding: start === undefined ? undefined : [start] });
    const solveAt = (ages: readonly (readonly number[])[]): readonly Estimate[] =>
      solve(own, ages.map(regionOf));
    if (places[0].length > 1) return solveAt(group.units.map(({ ends }) => ends));
    return atEnds(group.units, (ends) => solveAt(ends.map((end) => [end])));
  });
}
