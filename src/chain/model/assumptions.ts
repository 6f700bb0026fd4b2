// Under minimal repair, or a rate of use that stays with the unit, a sojourn depends on those before it. The model is
// then no Markov renewal chain, and whatever rests on that must know.
import { MarkovRenewalError, show } from '../../base/errors.js';
import type { Part } from '../../sojourn/law.js';
import { usagesOf } from '../../sojourn/usage.js';
import type { ChainParts, ModelRepair } from './parts.js';
import { keepsRate } from './unit-rate.js';

/** The chain, if every jump starts it afresh. `what` is the result that needs that, as the subject of a sentence. */
export function checkRenews(parts: ChainParts, what: string): ChainParts {
  const refusal = (assumed: string, instead: string): MarkovRenewalError =>
    new MarkovRenewalError(
      'UNSUPPORTED',
      `${what} needs each sojourn to start afresh, but the model has ${assumed}; ${instead}.`,
    );
  if (parts.repair === 'minimal') {
    throw refusal(
      'repair "minimal"',
      'ask for a warranty, or for the expected transitions at a time, or set the repair of the model to "replace"',
    );
  }
  if (keepsRate(parts) && !parts.line) {
    throw refusal(
      'usageRate "per-unit"',
      'ask for a warranty, or for a measure at a time, or set the usageRate of the model to "per-life"',
    );
  }
  return parts;
}

/** For a question that ends on leaving `members`. Where the first jump decides it, what follows cannot matter. */
export function untilLeaving(parts: ChainParts, members: readonly boolean[]): ChainParts {
  const goesOn = parts.transitions.some(
    ({ from, to }) => parts.initial[from] > 0 && members[from] && members[to],
  );
  if (!goesOn) return { ...parts, repair: undefined, usageRate: undefined, line: undefined };
  // A unit that cannot leave them is within them whatever its repairs.
  return parts.transitions.every(({ to }) => members[to]) ? { ...parts, repair: undefined } : parts;
}

/** Refuses a kind of repair that has no meaning for this chain. */
export function checkRepair(parts: ChainParts, repair: ModelRepair | 'none'): void {
  if (repair !== 'replace' && parts.states.length > 1) {
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `repair is ${show(repair)}, but the model has the states ${show(parts.states)}, whose transitions already say what follows a failure; it needs a model of one state.`,
    );
  }
  if (repair === 'minimal' && parts.axes.length > 1) checkPath(parts);
}

/** The laws of a model's transitions, with their probabilities. */
export function livesOf({ transitions }: ChainParts): Part[] {
  return transitions.map(({ probability, law }) => ({ weight: probability, law }));
}

/** A hazard belongs to a path through time, and on several clocks only a usage rate says what that path is. */
function checkPath(parts: ChainParts): void {
  const usages = usagesOf(livesOf(parts));
  if (!usages) {
    throw new MarkovRenewalError(
      'UNDEFINED_QUANTITY',
      `repair is "minimal", but on ${parts.axes.length} clocks that needs a life of the family "usage-rate" or "accelerated-usage", as no other says how the clocks run between failures.`,
    );
  }
  if (new Set(usages.map(({ usage }) => [usage.ageAxis, ...usage.shift].join())).size <= 1) return;
  throw new MarkovRenewalError(
    'UNDEFINED_QUANTITY',
    'repair is "minimal", but the components of the life differ in their shift or their order of clocks, which must be the same for a unit to have one path.',
  );
}
