import { checkRecord } from '../base/checks.js';
import { MarkovRenewalError, show } from '../base/errors.js';
import { MarkovRenewalChain } from '../chain/chain.js';
import { axesOf, estimateEmpirical } from './empirical.js';
import { checkSettings, FIT_KEYS, type FitOptions, type Settings } from './options.js';
import { estimateParametric, type Maxima } from './parametric.js';
import type { Estimate, Fit, FittedTransition } from './result.js';
import type { Spells } from '../records/spells.js';
import {
  countCases,
  type Counted,
  departures,
  groupBy,
  type Tally,
  tallySpells,
  totalCount,
} from './tally.js';

/** The chain of greatest likelihood within a family. A fit that finds no maximum is a `NOT_CONVERGED` error. */
export function fit(spells: Spells, options: FitOptions): Fit {
  const given = checkRecord(options, 'options', FIT_KEYS);
  const tally = tallySpells(spells);
  return fitTally(tally, checkSettings(given, tally));
}

export function fitTally(tally: Tally, settings: Settings): Fit {
  return report(estimateChain(countCases(tally), tally, settings), tally, settings);
}

export function estimateChain(
  cases: readonly Counted[],
  tally: Tally,
  settings: Settings,
  maxima: Maxima = new Map(),
): Estimate {
  const states = departures(cases);
  const left = states.filter(({ exits }) => exits.length > 0);
  if (left.length === 0) {
    throw new MarkovRenewalError(
      'INVALID_DATA',
      `Every one of the spells (${totalCount(cases)}) is censored, but a fit needs at least one that finished.`,
    );
  }
  const estimate = settings.rules
    ? estimateParametric(left, settings, tally, maxima)
    : estimateEmpirical(cases, settings, tally);
  // A state that is never left makes its censored spells certain, so they add nothing to the log-likelihood.
  const absorbing = tally.states
    .filter((_, i) => !left.some(({ from }) => from === i))
    .map((name) => `The state ${show(name)} was never seen to be left, so the model makes it absorbing.`);
  return { ...estimate, warnings: [...absorbing, ...estimate.warnings] };
}

export function report(estimate: Estimate, tally: Tally, settings: Settings): Fit {
  const { logLikelihood, parameterCount, parameters, warnings } = estimate;
  return {
    model: chainOf(estimate.transitions, firstSpells(tally), tally, settings).toJSON(),
    logLikelihood,
    parameterCount,
    aic: 2 * parameterCount - 2 * logLikelihood,
    bic: Math.log(tally.spells.length) * parameterCount - 2 * logLikelihood,
    parameters,
    rounding: [...settings.rounding],
    censoring: settings.censoring,
    warnings,
  };
}

/** The first spell of each named unit, or else the first of all. */
export function firstSpells({ spells }: Tally): number[] {
  const firsts = new Map<string, number>();
  spells.forEach(({ unit }, n) => unit === undefined || firsts.has(unit) || firsts.set(unit, n));
  return firsts.size > 0 ? [...firsts.values()] : [0];
}

/** The chain starts as the spells `firsts` do. */
export function chainOf(
  transitions: readonly FittedTransition[],
  firsts: readonly number[],
  tally: Tally,
  settings: Settings,
): MarkovRenewalChain {
  const { states, spells } = tally;
  const starts = [...groupBy(firsts, (n) => spells[n].from)];
  return new MarkovRenewalChain({
    states,
    axes: axesOf(tally, settings),
    initial: Object.fromEntries(starts.map(([state, group]) => [state, group.length / firsts.length])),
    transitions: transitions.map((transition) => ({
      ...transition,
      from: states[transition.from],
      to: states[transition.to],
    })),
  });
}
