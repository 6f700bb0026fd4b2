// Where a unit starts: new in a state drawn from `initial`, or part of the way through a sojourn.
import { MarkovRenewalError, show, unexpected } from '../../base/errors.js';
import type { TimeVector } from '../../base/box.js';
import { type Initial, parseInitial } from './model.js';
import { type ChainParts, type Jump, pointMass } from './parts.js';
import { atRevealedRate, keepsRate } from './unit-rate.js';
import { checkTimes } from '../simulation/path.js';
import type { CovariateValues } from '../../sojourn/covariates.js';
import { whatRemains } from '../../sojourn/in-service.js';

export interface StartOptions {
  /** A state's name, or `{ state: probability }`. It overrides the model's. */
  readonly initial?: Initial;
  /**
   * For a unit already in service: how long it has been in the one state of `initial` without leaving, on each clock,
   * in the model's own units. Times and counts then run from now.
   */
  readonly elapsed?: TimeVector;
  /** A value for each covariate of the model. They take the place of any that the chain was made with. */
  readonly covariates?: CovariateValues;
}

export const START_KEYS = ['initial', 'elapsed'] as const;

export interface Start {
  /**
   * The chain to solve, with `initial` in place. For a unit in service it has one more state, the last: it is never
   * entered, and its jumps have what is left of the current sojourn.
   */
  readonly parts: ChainParts;
  /** For each state of `parts`, the state of the caller's chain that it stands for. */
  readonly original: readonly number[];
}

/** Checks the `StartOptions` among `options`; the caller answers for any other keys. */
export function parseStart(
  whole: ChainParts,
  options: Readonly<Partial<Record<keyof StartOptions, unknown>>>,
): Start {
  const parts = { ...whole, initial: parseInitial(whole, options.initial) };
  const original = [...parts.states.keys()];
  if (options.elapsed === undefined) return { parts, original };

  const elapsed = checkElapsed(parts, options.elapsed);
  const current = currentState(parts);
  const states = [...parts.states, parts.states[current]];
  const added = parts.states.length;
  const remaining = remainingJumps(parts, current, elapsed).map((jump) => ({ ...jump, from: added }));
  const later = keepsRate(parts) ? atRevealedRate(parts, elapsed) : parts;
  return {
    parts: {
      ...later,
      states,
      initial: pointMass({ states }, added),
      transitions: [...later.transitions, ...remaining],
    },
    original: [...original, current],
  };
}

export function checkElapsed({ axes, continuous }: ChainParts, value: unknown): number[] {
  const elapsed = checkTimes(value, 'elapsed', axes);
  const u = elapsed.findIndex((time, axis) => !continuous[axis] && !Number.isInteger(time));
  if (u < 0) return elapsed;
  const expected = `a whole number, as the axis ${show(axes[u].name)} is discrete`;
  throw unexpected(`elapsed[${u}]`, elapsed[u], expected);
}

/** Of several states, it would be unclear whether their probabilities already count the time survived. */
function currentState({ states, initial }: ChainParts): number {
  const possible = states.filter((_, i) => initial[i] > 0);
  if (possible.length === 1) return states.indexOf(possible[0]);
  throw new MarkovRenewalError(
    'INVALID_ARGUMENT',
    `initial gives a probability to the states ${show(possible)}, but with \`elapsed\` it must name the one state that the unit is in.`,
  );
}

/** Bayes's rule: having lasted so long makes the transitions with long sojourns likelier, and those that fit its usage. */
function remainingJumps(parts: ChainParts, state: number, elapsed: readonly number[]): Jump[] {
  const jumps = parts.transitions.filter(({ from }) => from === state);
  const choices = jumps.map(({ probability, law }) => ({ weight: probability, law }));
  return whatRemains(choices, elapsed, parts.states[state])
    .map(({ weight, law }, n) => ({ ...jumps[n], probability: weight, law }))
    .filter(({ probability }) => probability > 0);
}
