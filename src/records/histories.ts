// Each unit's history: its spells laid end to end. It is held in columns, as a fleet may have millions of units.
import type { Recording, Spell } from './spells.js';

/** Stands for the spell before a unit's first, or after its last. */
export const NO_SPELL = -1;

/**
 * Units are numbered in order of first appearance, and a spell that names none is a unit by itself. Readings are in a
 * column for each clock, as in `began[clock][spell]`, and are NaN where a reading that they depend on is not known.
 */
export interface Histories {
  /** For each spell, its unit, and that unit's spells before and after it. */
  readonly unitOf: Int32Array;
  readonly previous: Int32Array;
  readonly next: Int32Array;
  /** For each spell, the unit's readings when its life began. A spell's own readings are counted from there. */
  readonly began: readonly Float64Array[];
  /** How much later than `began` that may have been, as earlier spells ended within intervals. */
  readonly beganSlack: readonly Float64Array[];
  /** For each spell, how many jumps its unit had made before it. */
  readonly jumpsBefore: Float64Array;

  /** For each unit, its first and last spell. */
  readonly first: Int32Array;
  readonly last: Int32Array;
  /** How many like units it stands for: the count of a spell that names no unit, and otherwise 1. */
  readonly copies: Float64Array;
  /** Its jumps, which are its failures or claims. */
  readonly jumps: Float64Array;
  /** Its readings at the end of its last spell: its age on the first clock, and its total usage on the others. */
  readonly total: readonly Float64Array[];
}

/** The spells must have been checked, and each unit's must be in the order of time. */
export function historiesOf(spells: readonly Spell[], clocks: number, { repair }: Recording): Histories {
  const { unitOf, previous, next, first, last } = linkUnits(spells);
  const columns = (length: number): Float64Array[] =>
    Array.from({ length: clocks }, () => new Float64Array(length));
  const [began, beganSlack] = [columns(spells.length), columns(spells.length)];
  const [total, totalSlack] = [columns(first.length), columns(first.length)];
  const jumpsBefore = new Float64Array(spells.length);
  const [copies, jumps] = [new Float64Array(first.length), new Float64Array(first.length)];

  for (let n = 0; n < spells.length; n++) {
    const { unit: name, to, duration, upper, count = 1 } = spells[n];
    const unit = unitOf[n];
    const before = previous[n];
    const isSameLife = before !== NO_SPELL && (repair === 'minimal' || resumes(spells[n], spells[before]));
    // Within a unit, a count is so many lives in a row, or under minimal repair so many failures at one age.
    const repeats = name === undefined ? 1 : count;
    const lives = repair === 'minimal' ? 1 : repeats;
    for (let u = 0; u < clocks; u++) {
      began[u][n] = isSameLife ? began[u][before] : total[u][unit];
      beganSlack[u][n] = isSameLife ? beganSlack[u][before] : totalSlack[u][unit];
      total[u][unit] = began[u][n] + lives * duration[u];
      totalSlack[u][unit] = beganSlack[u][n] + (upper ? lives * (upper[u] - duration[u]) : 0);
    }
    jumpsBefore[n] = jumps[unit];
    if (to !== null) jumps[unit] += repeats;
    copies[unit] = name === undefined ? count : 1;
  }
  return { unitOf, previous, next, began, beganSlack, jumpsBefore, first, last, copies, jumps, total };
}

/** The indices of one unit's spells. */
export function spellsOfUnit({ first, next }: Histories, unit: number): number[] {
  const indices: number[] = [];
  for (let n = first[unit]; n !== NO_SPELL; n = next[n]) indices.push(n);
  return indices;
}

/** Where spell `n` stands, as a message names it. */
export function placeOf({ line }: Spell, n: number): string {
  return line === undefined ? `spells[${n}]` : `The record on line ${line}`;
}

/** Whether a spell takes up a life that was still running: after a gap in observation, or with other covariates. */
export function resumes({ from, entry }: Spell, before: Spell): boolean {
  if (entry === undefined || before.to !== null || before.from !== from) return false;
  return !entry.some((x, u) => x < before.duration[u]);
}

function linkUnits(
  spells: readonly Spell[],
): Pick<Histories, 'unitOf' | 'previous' | 'next' | 'first' | 'last'> {
  const indices = (): Int32Array => new Int32Array(spells.length).fill(NO_SPELL);
  const [unitOf, previous, next, first, last] = [indices(), indices(), indices(), indices(), indices()];
  const numbers = new Map<string, number>();
  let units = 0;
  for (let n = 0; n < spells.length; n++) {
    const name = spells[n].unit;
    let unit: number | undefined;
    // A unit's spells mostly stand together, which saves looking it up.
    if (name !== undefined) unit = n > 0 && name === spells[n - 1].unit ? unitOf[n - 1] : numbers.get(name);
    if (unit === undefined) {
      unit = units++;
      first[unit] = n;
      if (name !== undefined) numbers.set(name, unit);
    } else {
      previous[n] = last[unit];
      next[last[unit]] = n;
    }
    unitOf[n] = unit;
    last[unit] = n;
  }
  return { unitOf, previous, next, first: first.subarray(0, units), last: last.subarray(0, units) };
}
