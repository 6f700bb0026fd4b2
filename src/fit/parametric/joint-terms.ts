// The terms that involve all the laws of a state.
import { logAdd } from '../../math/elementary.js';
import { orImpossible } from '../../sojourn/likelihood/point-law.js';
import { logChance } from '../likelihood/evidence.js';
import { raceLaw } from '../likelihood/race.js';
import type { LikelihoodTerms } from '../likelihood/terms.js';
import type { Vector } from '../optimise/matrices.js';
import type { FitSettings } from '../options.js';
import type { SpellTally } from '../tally.js';
import type { SourceState } from './blocks.js';
import type { Candidate } from './law-likelihood.js';
import { finishesOf, observingOf } from './observations.js';

export interface Joint extends Pick<LikelihoodTerms, 'spells' | 'weights'> {
  readonly source: SourceState;
  under(laws: readonly Candidate[], probabilities: Vector): Float64Array;
}

/** Below this a sum of chances has lost digits to underflow. */
const TINY = 1e-290;

/** log Σ p_j S_j for each open spell. */
export function tiedTerms(source: SourceState, { spells, weights }: LikelihoodTerms): Joint {
  const under: Joint['under'] = (laws, probabilities) => {
    const tails = laws.flatMap(({ open }) => open.get(source) ?? []);
    const terms = new Float64Array(spells.length);
    tails.forEach(({ chances }, j) => {
      for (let n = 0; n < terms.length; n++) terms[n] += probabilities[j] * chances[n];
    });
    const byLogs = (n: number): number =>
      tails.reduce((total, { logs }, j) => logAdd(total, Math.log(probabilities[j]) + logs[n]), -Infinity);
    for (let n = 0; n < terms.length; n++) terms[n] = terms[n] > TINY ? Math.log(terms[n]) : byLogs(n);
    return terms;
  };
  return { source, spells, weights, under };
}

export function raceTerms(source: SourceState, settings: FitSettings, tally: SpellTally): Joint {
  const how = observingOf(source, source.laws[0].form, settings);
  const finishes = finishesOf(source, how);
  return {
    source,
    spells: finishes.map(({ spell }) => spell),
    weights: finishes.map(({ weight }) => weight),
    under(candidates) {
      const { groupOf } = tally.groups();
      return Float64Array.from(finishes, ({ spell, evidence, winner }) => {
        const entrants = candidates.map(({ laws }) => laws.of(groupOf?.[spell] ?? 0));
        return orImpossible(
          logChance(evidence, raceLaw(entrants, winner, how.continuous[0], how.spreads[0])),
        );
      });
    },
  };
}
