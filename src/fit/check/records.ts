// The records under check. They need none of a fit's counting of like spells.
import { unknownName } from '../../base/checks.js';
import { type Histories, historiesOf } from '../../records/histories.js';
import type { CheckedSpells } from '../check-spells.js';

export interface CheckedRecords extends CheckedSpells {
  /** For each clock, whether all durations are whole numbers. */
  readonly whole: readonly boolean[];
  /** Worked out when first asked for. */
  histories(): Histories;
}

export function recordsOf(checked: CheckedSpells): CheckedRecords {
  const { states, axes, spells } = checked;
  const names = new Set(states);
  spells.forEach(({ from, to }, n) => {
    if (!names.has(from)) throw unknownName(`spells[${n}].from`, 'state', from, states);
    if (to !== null && !names.has(to)) throw unknownName(`spells[${n}].to`, 'state', to, states);
  });
  let known: Histories | undefined;
  return {
    ...checked,
    whole: axes.map((_, u) => spells.every(({ duration }) => !(duration[u] % 1 > 0))),
    histories: () => (known ??= historiesOf(spells, axes.length, checked)),
  };
}
