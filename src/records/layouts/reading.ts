import type { Spell } from '../spells.js';

/** What a layout makes of a table. */
export interface Reading {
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
  if (unit === undefined) return line === undefined ? { from, to, duration } : { from, to, duration, line };
  return line === undefined ? { from, to, duration, unit } : { from, to, duration, unit, line };
}
