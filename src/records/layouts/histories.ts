// Options that make a spell depend on those of its unit that came before.
import { MarkovRenewalError, show } from '../../base/errors.js';
import { resumes } from '../histories.js';
import type { Spell } from '../spells.js';
import { tidyName } from '../table.js';
import { sum } from './clocks.js';
import { type LayoutReading, withEntry, withUnknown } from './reading.js';

/** Each unit's first spell is in the state `start`. */
export function withFirstState(reading: LayoutReading, start: string): LayoutReading {
  const { states, spells } = reading;
  const from = tidyName(start);
  /** Each unit's latest spell, while that is of its first life. */
  const firstLives = new Map<string | undefined, Spell | undefined>();
  const changed = spells.map((spell) => {
    const before = firstLives.get(spell.unit);
    const isFirst = !firstLives.has(spell.unit) || (before !== undefined && resumes(spell, before));
    firstLives.set(spell.unit, isFirst ? spell : undefined);
    return isFirst ? { ...spell, from } : spell;
  });
  const isUsed = (state: string): boolean =>
    changed.some((spell) => spell.from === state || spell.to === state);
  return { ...reading, states: [...new Set([from, ...states])].filter(isUsed), spells: changed };
}

/** A unit has one life, through all its failures: each spell enters at the age at which the one before ended. */
export function withMinimalRepair(reading: LayoutReading): LayoutReading {
  const { spells } = reading;
  const other = spells.find(({ from }) => from !== spells[0].from);
  if (other !== undefined) {
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `The records have stays in ${show(spells[0].from)} and in ${show(other.from)}, but options.repair "minimal" ` +
        'is for units that stay in one state.',
    );
  }
  /** Each unit's latest spell as it was read, and the unit's age at the start and the end of that. */
  const fleet = new Map<
    string | undefined,
    { spell: Spell; began?: readonly number[]; age: readonly number[] }
  >();
  const aged = spells.map((spell) => {
    const before = fleet.get(spell.unit);
    const began = before && resumes(spell, before.spell) ? before.began : before?.age;
    const age = began?.map((x, u) => sum(x, spell.duration[u])) ?? spell.duration;
    fleet.set(spell.unit, { spell, began, age });
    if (began === undefined) return spell;
    const entry = began.map((x, u) => sum(x, spell.entry?.[u] ?? 0));
    return withEntry(withUnknown({ ...spell, duration: age }), entry);
  });
  return { ...reading, spells: aged };
}
