// The records under check. They need none of a fit's counting of like spells.
import { unknownName } from '../../base/checks.js';
import type { Groupings } from '../../records/groupings.js';
import { type Histories, historiesOf } from '../../records/histories.js';
import type { CheckedSpells } from '../check-spells.js';

export interface CheckedRecords extends CheckedSpells {
  /** For each clock, whether all durations are whole numbers. */
  readonly whole: readonly boolean[];
  /** Worked out when first asked for. */
  histories(): Histories;
}

/**
 * With the file's unread columns of a few values among the covariates, so that pooled groups are tested. One that only
 * says which spells ended is no such column.
 */
export function withGroupings(checked: CheckedSpells, groupings: Groupings): CheckedSpells {
  const columns = [...groupings].filter(([, values]) => {
    const ofEnded = new Set(values.filter((_, n) => checked.spells[n].to !== null));
    const ofRunning = values.filter((_, n) => checked.spells[n].to === null);
    return ofRunning.length === 0
      ? checked.states.length === 1
      : ofRunning.some((value) => ofEnded.has(value));
  });
  if (columns.length === 0) return checked;
  const spells = checked.spells.map((spell, n) => {
    const found = columns.map(
      ([name, values]) =>
        [name, String(Number(values[n])) === values[n] ? Number(values[n]) : values[n]] as const,
    );
    return { ...spell, covariates: { ...Object.fromEntries(found), ...spell.covariates } };
  });
  return { ...checked, spells };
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
