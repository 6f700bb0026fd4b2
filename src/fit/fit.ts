import { checkRecord } from '../base/checks.js';
import { MarkovRenewalError, show } from '../base/errors.js';
import { asWarnings, noticesOf } from '../base/notice.js';
import { MarkovRenewalChain } from '../chain/chain.js';
import { sum } from '../math/lists.js';
import { comparableWith } from './comparable.js';
import { axesOf, estimateEmpirical } from './empirical.js';
import { checkSettings, FIT_KEYS, type FitOptions, type Settings } from './options.js';
import { estimateParametric, type Maxima } from './parametric/estimate.js';
import { checkFirstSpells } from './parametric/refusals.js';
import type { Estimate, Fit, FittedTransition } from './result.js';
import type { Spell, Spells } from '../records/spells.js';
import {
  countCases,
  type Counted,
  departures,
  groupBy,
  type Tally,
  tallySpells,
  totalCount,
} from './tally.js';
import { fingerprintOf, type Uncertainty } from './uncertainty/saved.js';

/** The chain of greatest likelihood within a family. A fit that finds no maximum is a `NOT_CONVERGED` error. */
export function fit(spells: Spells, options: FitOptions): Fit {
  const given = checkRecord(options, 'options', FIT_KEYS);
  const tally = tallySpells(spells, given);
  return fitTally(tally, checkSettings(given, tally));
}

export function fitTally(tally: Tally, settings: Settings): Fit {
  return report(estimateOriginal(tally, settings), tally, settings);
}

/** The estimate from the spells themselves, as against a resample. */
export function estimateOriginal(tally: Tally, settings: Settings, maxima: Maxima = new Map()): Estimate {
  if (settings.rules && tally.repair) checkFirstSpells(firstSpells(tally), tally);
  return estimateChain(countCases(tally), tally, settings, maxima);
}

export function estimateChain(
  cases: readonly Counted[],
  tally: Tally,
  settings: Settings,
  maxima: Maxima,
): Estimate {
  // A state that is never left makes its censored spells certain, so they add nothing to the log-likelihood.
  const left = departures(cases).filter(({ exits }) => exits.length > 0);
  if (left.length === 0) {
    throw new MarkovRenewalError(
      'INVALID_DATA',
      `Every one of the spells (${totalCount(cases)}) is censored, but a fit needs at least one that finished.`,
    );
  }
  return settings.rules
    ? estimateParametric(left, settings, tally, maxima)
    : estimateEmpirical(cases, settings, tally);
}

export function report(estimate: Estimate, tally: Tally, settings: Settings): Fit {
  const { transitions, logLikelihood, parameterCount } = estimate;
  const { parameters, warnings, continuous, spread } = estimate.describe();
  const absorbing = tally.states
    .filter((name, i) => !tally.absorbing.includes(name) && !transitions.some(({ from }) => from === i))
    .map((name) => `The state ${show(name)} was never seen to be left, so the model makes it absorbing.`);
  const limits = tally.limits && { limits: tally.limits.map((limit) => (limit < Infinity ? limit : null)) };
  const model = chainOf(transitions, startsOf(tally), tally, settings).toJSON();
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
  const size = totalCount(tally.spells);
  settings.onProgress?.(1);
  return {
    model: uncertainty ? { ...model, uncertainty } : model,
    logLikelihood,
    parameterCount,
    aic: 2 * parameterCount - 2 * logLikelihood,
    bic: Math.log(size) * parameterCount - 2 * logLikelihood,
    comparableWith: comparableWith(continuous, settings, tally),
    parameters,
    rounding: [...settings.rounding],
    roundingMode: settings.roundingMode,
    censoring: settings.censoring,
    ...limits,
    warnings: asWarnings([...noticesOf(tally.warnings), ...absorbing, ...warnings]),
  };
}

/** The first spell of each named unit, or else the first of all. */
function firstSpells({ spells, histories }: Tally): number[] {
  const isNamed = ({ unit }: Spell): boolean => unit !== undefined;
  return spells.some(isNamed) ? Array.from(histories().first).filter((n) => isNamed(spells[n])) : [0];
}

/** The share of the units that start in each state. With `counts`, those of a resample's spells, it is the resample's. */
export function startsOf(tally: Tally, counts?: ArrayLike<number>): Record<string, number> {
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
  tally: Tally,
  settings: Settings,
): MarkovRenewalChain {
  const { states, repair } = tally;
  return new MarkovRenewalChain({
    states,
    axes: axesOf(tally, settings),
    initial,
    repair,
    transitions: transitions.map((transition) => ({
      ...transition,
      from: states[transition.from],
      to: states[transition.to],
    })),
  });
}
