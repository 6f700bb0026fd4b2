// What an answer rests on that the user has not said: guessed up states and costs, and terms that no longer apply.
import { type NamedJump, jumpsOf } from '../../report/jumps.js';
import type { PageModel } from '../protocol.js';
import { clocksOf } from './model-text.js';
import { costKey, hasModes } from './terms.js';
import { type Entries, key, partsOf } from './work.js';

/** The terms that are in the units of a clock, and so cannot be carried to another. */
const IN_UNITS = ['limit', 'period', 'discount', 'excluding', 'seen', 'rounding'] as const;

export interface Guesses {
  readonly states: readonly string[];
  readonly costs: readonly NamedJump[];
  /** Each was given for another clock than the model has, and has not been given for its first. */
  readonly stranded: readonly { readonly kind: (typeof IN_UNITS)[number]; readonly clock: string }[];
}

export function guessesOf(entries: Entries, model: PageModel, isFitted: boolean): Guesses {
  // A life, or the failure modes of records, leave no doubt of what is down. To count each failure is no guess either.
  const isLife = model.states.length === 1 || (isFitted && hasModes(model));
  const jumps = jumpsOf(model);
  const costs = jumps.filter((jump) => !(costKey(jump) in entries));
  const given = Object.keys(entries)
    .filter((place) => entries[place].trim() !== '')
    .map(partsOf);
  const stranded = IN_UNITS.flatMap((kind) => {
    const clocks = clocksOf(model).slice(0, kind === 'discount' || kind === 'period' ? 1 : undefined);
    const [, clock] = given.find(([other, about]) => other === kind && !clocks.includes(about)) ?? [];
    return clock === undefined || key(kind, clocks[0]) in entries ? [] : { kind, clock };
  });
  return {
    states: isLife ? [] : model.states.filter((state) => !(key('up', state) in entries)),
    costs: isLife && costs.length === jumps.length ? [] : costs,
    stranded,
  };
}
