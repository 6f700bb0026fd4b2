import { checkRecord } from '../base/checks.js';
import type { ByName } from '../base/clocks.js';
import { MarkovRenewalError, show } from '../base/errors.js';
import { asWarnings, noticesOf } from '../base/notice.js';
import { MarkovRenewalChain } from '../chain/chain.js';
import { sum } from '../math/lists.js';
import type { CovariateValues } from '../sojourn/covariates.js';
import { comparableWith } from './comparable.js';
import { axesOf, estimateEmpirical } from './empirical.js';
import { checkSettings, FIT_KEYS, type FitOptions, type FitSettings } from './options.js';
import { estimateOf } from './parametric/estimate.js';
import { type Maxima, solve } from './parametric/solution.js';
import { checkFirstSpells } from './parametric/refusals.js';
import type { ChainEstimate, Fit, FittedTransition } from './result.js';
import type { Spell, Spells } from '../records/spells.js';
import { type StateCases, stateCases } from './parametric/blocks.js';
import type { Cases } from './table.js';
import { groupBy, type SpellTally, tallySpells } from './tally.js';
import { fingerprintOf, type Uncertainty } from './uncertainty/saved.js';

/** The chain of greatest likelihood within a family. A fit that finds no maximum is a `NOT_CONVERGED` error. */
export function fit(spells: Spells, options: ByName<FitOptions>): Fit {
  const given = checkRecord(options, 'options', FIT_KEYS);
  const tally = tallySpells(spells, given);
  return fitTally(tally, checkSettings(given, tally));
}

export function fitTally(tally: SpellTally, settings: FitSettings): Fit {
  return report(estimateChain(tally, settings), tally, settings);
}

/** The estimate from the spells themselves, or with `counts` from a resample of them. */
export function estimateChain(
  tally: SpellTally,
  settings: FitSettings,
  maxima: Maxima = new Map(),
  counts?: ArrayLike<number>,
): ChainEstimate {
  const cases = tally.cases(counts);
  const left = statesLeft(cases, tally, settings);
  return settings.rules
    ? estimateOf(solve(left, settings, tally, maxima), settings, tally)
    : estimateEmpirical(cases.toArray(), settings, tally);
}

/** A state that is never left makes its censored spells certain, so they add nothing to the log-likelihood. */
export function statesLeft(cases: Cases, tally: SpellTally, settings: FitSettings): StateCases[] {
  if (settings.rules && tally.repair) checkFirstSpells(firstSpells(tally), tally);
  const left = Array.from(cases.partedBy('from'), ([from, all]) => stateCases(from, all)).filter(
    ({ exits }) => exits.length > 0,
  );
  if (left.length > 0) return left;
  throw new MarkovRenewalError(
    'INVALID_DATA',
    `Every one of the spells (${cases.total}) is censored, but a fit needs at least one that finished.`,
  );
}

export function report(estimate: ChainEstimate, tally: SpellTally, settings: FitSettings): Fit {
  const { transitions, logLikelihood, parameterCount } = estimate;
  const { parameters, covariateTests, warnings, continuous, spread } = estimate.describe();
  const absorbing = tally.states
    .filter((name, i) => !tally.absorbing.includes(name) && !transitions.some(({ from }) => from === i))
    .map((name) => `The state ${show(name)} was never seen to be left, so the model makes it absorbing.`);
  const limits = tally.limits && { limits: tally.limits.map((limit) => (limit < Infinity ? limit : null)) };
  const model = chainOf(transitions, startsOf(tally), tally, settings).toJSON();
  const { rounding, roundingMode, censoring } = settings;
  const { cumulative, dateUnit } = tally;
  const observed = {
    ...(spread && { rounding: [...rounding], roundingMode }),
    ...((spread || settings.isCensoringGiven) && { censoring }),
    ...limits,
    ...(cumulative && { cumulative }),
    ...(dateUnit && { dateUnit }),
  };
  const uncertainty: Uncertainty | undefined = spread && {
    fingerprint: fingerprintOf(model.transitions),
    blocks: spread.blocks,
    ...limits,
    ...(tally.repair && { repair: tally.repair }),
    ...(settings.roundingMode === 'down' && {
      roundedDown: settings.rounding.map((unit, u) => (continuous[u] ? unit : 0)),
    }),
    warnings: spread.warnings,
  };
  const size = tally.cases().total;
  settings.onProgress?.(1);
  return {
    model: {
      ...model,
      ...(Object.keys(observed).length > 0 && { observed }),
      ...(uncertainty && { uncertainty }),
    },
    logLikelihood,
    parameterCount,
    aic: 2 * parameterCount - 2 * logLikelihood,
    bic: Math.log(size) * parameterCount - 2 * logLikelihood,
    comparableWith: comparableWith(continuous, settings, tally),
    parameters,
    ...(covariateTests && { covariateTests }),
    rounding: [...rounding],
    roundingMode,
    censoring,
    ...limits,
    warnings: asWarnings([...noticesOf(tally.warnings), ...absorbing, ...warnings]),
  };
}

/** The first spell of each named unit, or else the first of all. */
function firstSpells({ spells, histories }: SpellTally): number[] {
  const isNamed = ({ unit }: Spell): boolean => unit !== undefined;
  return spells.some(isNamed) ? Array.from(histories().first).filter((n) => isNamed(spells[n])) : [0];
}

/** The share of the units that start in each state. With `counts`, those of a resample's spells, it is the resample's. */
export function startsOf(tally: SpellTally, counts?: ArrayLike<number>): Record<string, number> {
  const { spells, states } = tally;
  if (states.length === 1) return { [states[0]]: 1 };
  const timesDrawn = (n: number): number => (counts ? counts[n] / (spells[n].count ?? 1) : 1);
  const firsts = firstSpells(tally).filter((n) => timesDrawn(n) > 0);
  const total = sum(firsts.map(timesDrawn));
  const groups = [...groupBy(firsts, (n) => spells[n].from)];
  return Object.fromEntries(groups.map(([state, group]) => [state, sum(group.map(timesDrawn)) / total]));
}

export function chainOf(
  transitions: readonly FittedTransition[],
  initial: Readonly<Record<string, number>>,
  tally: SpellTally,
  settings: FitSettings,
  covariates?: CovariateValues,
): MarkovRenewalChain {
  const { states, repair } = tally;
  return new MarkovRenewalChain(
    {
      states,
      axes: axesOf(tally, settings),
      initial,
      repair,
      usageRate: settings.usageRate,
      transitions: transitions.map((transition) => ({
        ...transition,
        from: states[transition.from],
        to: states[transition.to],
      })),
    },
    { backend: settings.backend, covariates },
  );
}
