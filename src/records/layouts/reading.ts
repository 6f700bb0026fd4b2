import { refusal } from '../../base/notice.js';
import type { Recording, Spell } from '../spells.js';
import type { Details } from './details.js';

/** What a layout makes of a table. */
export interface LayoutReading extends Pick<Recording, 'cumulative'> {
  readonly states: string[];
  readonly spells: Spell[];
}

/** A spell with only the keys that have a value. Whole literals take less memory than keys added later. */
export function makeSpell(
  from: string,
  to: string | null,
  duration: number[],
  unit?: string,
  line?: number,
): Spell {
  if (duration.some(Number.isNaN)) return withUnknown({ ...makeSpell(from, to, [], unit, line), duration });
  if (unit === undefined) return line === undefined ? { from, to, duration } : { from, to, duration, line };
  return line === undefined ? { from, to, duration, unit } : { from, to, duration, unit, line };
}

/** The spell, with the list of the clocks on which its duration is NaN. */
export function withUnknown(spell: Spell): Spell {
  const { duration, line } = spell;
  const unknown = [...duration.keys()].filter((u) => Number.isNaN(duration[u]));
  if (unknown.length < duration.length) return unknown.length === 0 ? spell : { ...spell, unknown };
  const text = `${line === undefined ? 'A life' : `The life that ends on line ${line}`} has no clock that was read at both its ends, but needs one.`;
  throw refusal('INVALID_DATA', { text, line });
}

/** Adds a weight and covariates, if the options ask for any, to a spell that has just been made. */
export function withDetails(spell: Spell, details: Details | undefined): Spell {
  return details === undefined ? spell : Object.assign(spell, details);
}

export function withCount(spell: Spell, count: number): Spell {
  return count === 1 ? spell : { ...spell, count };
}

/** An entry at 0 on every clock is no late entry. */
export function withEntry(spell: Spell, entry: readonly number[]): Spell {
  const known = entry.map((x, u) => (Number.isNaN(spell.duration[u]) ? NaN : x));
  return known.some((x) => x > 0) ? { ...spell, entry: known } : spell;
}

/** Of `count` jumps at once, all but the first end spells of no length. */
export function repeatedJumps(spell: Spell, from: string, to: string, count: number): Spell[] {
  if (count <= 1) return [];
  const { duration, unit, line, weight, covariates } = spell;
  const instant = makeSpell(
    from,
    to,
    duration.map(() => 0),
    unit,
    line,
  );
  return [
    withCount(
      { ...instant, ...(weight !== undefined && { weight }), ...(covariates && { covariates }) },
      count - 1,
    ),
  ];
}
