// Records that were not kept as those of a model's fit were.
import { MILLISECONDS } from '../records/dates.js';
import type { DateUnit, Spell } from '../records/spells.js';
import type { CheckedSpells } from './check-spells.js';

/** The records with their first clock in the `wanted` unit, and a sentence for `notes` if that is a change. */
export function inDateUnit(
  records: CheckedSpells,
  wanted: DateUnit | undefined,
  notes: { push(sentence: string): void },
): CheckedSpells {
  const { dateUnit } = records;
  if (!dateUnit || !wanted || dateUnit === wanted) return records;
  notes.push(`The records' dates were read in ${dateUnit}, and are converted to the model's ${wanted}.`);
  const converted = (readings?: readonly number[]): number[] | undefined =>
    readings?.map((x, u) => (u === 0 ? (x * MILLISECONDS[dateUnit]) / MILLISECONDS[wanted] : x));
  const spells = records.spells.map((spell): Spell => {
    const [duration = [], entry, upper, truncation] = [
      spell.duration,
      spell.entry,
      spell.upper,
      spell.truncation,
    ].map(converted);
    return { ...spell, duration, entry, upper, truncation };
  });
  // The clock of dates is named after its unit.
  const axes = records.axes.map((name, u) => (u === 0 && name === dateUnit ? wanted : name));
  return { ...records, axes, spells, dateUnit: wanted };
}

/** Whether every reading on clock `u` is a multiple of `unit`. Records that are finer than a fit's were not rounded so. */
export function areMultiples(spells: readonly Spell[], u: number, unit: number): boolean {
  const isMultiple = (x: number): boolean => !(Math.abs(x / unit - Math.round(x / unit)) > 1e-9);
  return spells.every(({ duration, upper }) => upper !== undefined || isMultiple(duration[u]));
}
