// Options that make a spell depend on those of its unit that came before.
import { MarkovRenewalError, show } from '../../base/errors.js';
import { tidyName } from '../table.js';
import { sum } from './clocks.js';
import { type Reading, withEntry, withUnknown } from './reading.js';

/** Each unit's first spell is in the state `start`. */
export function withFirstState({ states, spells }: Reading, start: string): Reading {
  const from = tidyName(start);
  const seen = new Set<string | undefined>();
  const changed = spells.map((spell) => {
    if (seen.has(spell.unit)) return spell;
    seen.add(spell.unit);
    return { ...spell, from };
  });
  const isUsed = (state: string): boolean =>
    changed.some((spell) => spell.from === state || spell.to === state);
  return { states: [...new Set([from, ...states])].filter(isUsed), spells: changed };
}

/** A unit has one life, through all its failures: each spell enters at the age at which the one before ended. */
export function withMinimalRepair({ states, spells }: Reading): Reading {
  const other = spells.find(({ from }) => from !== spells[0].from);
  if (other !== undefined) {
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `The records have spells in ${show(spells[0].from)} and in ${show(other.from)}, but options.repair "minimal" ` +
        'is for units that stay in one state.',
    );
  }
  const ages = new Map<string | undefined, readonly number[]>();
  const aged = spells.map((spell) => {
    const age = ages.get(spell.unit);
    if (age === undefined) {
      ages.set(spell.unit, spell.duration);
      return spell;
    }
    const duration = age.map((x, u) => sum(x, spell.duration[u]));
    ages.set(spell.unit, duration);
    const entry = age.map((x, u) => sum(x, spell.entry?.[u] ?? 0));
    return withEntry(withUnknown({ ...spell, duration }), entry);
  });
  return { states, spells: aged };
}
