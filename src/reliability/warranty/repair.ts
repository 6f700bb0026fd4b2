// What follows a failure, and where each choice is defined.
import { unexpected } from '../../base/errors.js';
import { checkRepair } from '../../chain/model/assumptions.js';
import type { ChainParts } from '../../chain/model/parts.js';
import type { Question } from '../../lattice/index.js';

const REPAIRS = ['replace', 'minimal', 'none'] as const;

export type Repair = 'replace' | 'minimal' | 'none';

/** By default the model's own. */
export function parseRepair(parts: ChainParts, value: unknown = parts.repair ?? 'replace'): Repair {
  const repair = REPAIRS.find((known) => known === value);
  if (!repair) throw unexpected('repair', value, '"replace", "minimal" or "none"');
  checkRepair(parts, repair);
  return repair;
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
