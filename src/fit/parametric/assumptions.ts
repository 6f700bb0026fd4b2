// The warnings that go with covariates, a threshold, weights and a rate that units keep.
import { show } from '../../base/errors.js';
import { NO_SPELL } from '../../records/histories.js';
import { NEVER_FAILS } from '../../sojourn/covariates.js';
import type { SojournModel } from '../../sojourn/model.js';
import { nameOf } from '../family/design.js';
import { type FitSettings, showScope } from '../options.js';
import { CENSORED, type Counted } from '../table.js';
import type { SpellTally } from '../tally.js';
import { showLaw, type Unknown } from './blocks.js';

export function levelsWithoutFailures(laws: readonly Unknown[], tally: SpellTally): string[] {
  return laws.flatMap(({ form, scope }) =>
    (form.regression?.effects ?? []).flatMap(({ column: { covariate, level, held } }) => {
      if (held === undefined) return [];
      const taken =
        held === NEVER_FAILS
          ? 'the model takes such a life never to end, which is too hopeful'
          : 'the model gives it the life of the first level that has one';
      return `There is no failure at ${show(nameOf(covariate, level))} among ${showScope(scope, tally)}, so its effect has no estimate, and ${taken}; merge that level with another, or choose a continuous effect.`;
    }),
  );
}

/** Up to this shape a threshold's estimate is not asymptotically normal (Smith, Biometrika, 1985). */
const REGULAR_SHAPE = 2;

export function doubtsOnThreshold(sojourns: ReadonlyMap<Unknown, SojournModel>, tally: SpellTally): string[] {
  return [...sojourns].flatMap(([law, model]) => {
    const shape = 'shape' in model ? model.shape : model.family === 'exponential' ? 1 : Infinity;
    if (!hasFreeThreshold(law) || shape > REGULAR_SHAPE) return [];
    return `The fit of ${showLaw(law, tally)} has a threshold and a shape of ${REGULAR_SHAPE} or less, where standard errors do not hold; use bootstrap for an interval.`;
  });
}

export function hasFreeThreshold({ form }: Unknown): boolean {
  return form.free.some(({ path }) => path[0] === 'shift');
}

export function doubtsOnWeights({ table }: SpellTally): string[] {
  if (!table.isWeighted) return [];
  return [
    'Standard errors and tests take a weight for so many like spells; where it says how many units a sampled one stands for, they are too hopeful, and bootstrap gives the interval.',
  ];
}

export function doubtsOnUnitRates(
  { keepsRate, isMinimal, rounding }: FitSettings,
  tally: SpellTally,
): string[] {
  const isEarly = ({ to, duration }: Counted): boolean => to !== CENSORED && duration[0] <= rounding[0];
  if (!keepsRate && isMinimal && tally.axes.length > 1 && tally.cases().find(isEarly)) {
    return [
      `Failures within the first ${rounding[0]} on ${show(tally.axes[0])} show their unit's rate of use badly, as the age is rounded, which may weaken the dependence between the clocks; a usage family takes the rate from all the unit's readings.`,
    ];
  }
  if (!keepsRate || isMinimal) return [];
  const { previous, unitOf } = tally.histories();
  const unread = tally.spells.flatMap((_, n) =>
    previous[n] === NO_SPELL || tally.table.rates?.[n] ? [] : unitOf[n],
  );
  if (unread.length === 0) return [];
  return [
    `No spell has both readings for ${new Set(unread).size} of the units with several spells, so each of their spells was taken to have a rate of its own.`,
  ];
}
