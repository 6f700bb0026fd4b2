// What follows a failure, and where each choice is defined.
import { MarkovRenewalError, show, unexpected } from '../../base/errors.js';
import type { ChainParts } from '../../chain/model/parts.js';
import type { Question } from '../../lattice/index.js';
import type { Part } from '../../sojourn/law.js';
import { usagesOf } from '../../sojourn/usage.js';

const REPAIRS = ['replace', 'minimal', 'none'] as const;

export type Repair = 'replace' | 'minimal' | 'none';

/** By default the model's own. */
export function parseRepair(parts: ChainParts, value: unknown = parts.repair ?? 'replace'): Repair {
  const repair = REPAIRS.find((known) => known === value);
  if (!repair) throw unexpected('repair', value, '"replace", "minimal" or "none"');
  if (repair !== 'replace' && parts.states.length > 1) {
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `repair is ${show(repair)}, but the model has the states ${show(parts.states)}, whose transitions already say what follows a failure; it needs a model of one state.`,
    );
  }
  if (repair === 'minimal' && parts.axes.length > 1) checkPath(parts);
  return repair;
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

/** The question about the first jump alone, which leads to a state that is never left. */
export function firstOnly(question: Question): Question {
  const { states, initial, settings } = question.parts;
  return {
    ...question,
    parts: { states: [...states, states[0]], initial: [...initial, 0], settings },
    jumps: question.jumps
      .filter(({ from }) => initial[from] > 0)
      .map((jump) => ({ ...jump, to: states.length })),
  };
}
