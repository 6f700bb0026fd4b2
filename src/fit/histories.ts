// What a unit's earlier spells say about its later ones.
import { MarkovRenewalError, show } from '../base/errors.js';
import type { Spell } from '../records/spells.js';

/** Where spell `n` stands, as a message names it. */
export function placeOf({ line }: Spell, n: number): string {
  return line === undefined ? `spells[${n}]` : `The spell on line ${line}`;
}

/** Under minimal repair a unit keeps its rate of use, so the readings of its last failure fill in a clock not read. */
export function withRatesKept(spells: readonly Spell[]): Spell[] {
  const latest = new Map<string | undefined, readonly number[]>();
  return spells.map((spell) => {
    const before = latest.get(spell.unit);
    const fill = (readings: readonly number[]): number[] =>
      readings.map((x, u) => (before && Number.isNaN(x) ? (before[u] * readings[0]) / before[0] : x));
    const { unit, unknown, duration, entry } = spell;
    const filled = unknown && entry ? { ...spell, duration: fill(duration), entry: fill(entry) } : spell;
    if (unit !== undefined && duration[0] > 0) latest.set(unit, filled.duration);
    return filled;
  });
}

/**
 * For each spell its *cover*: what is left of the warranty's `limits` when it starts, as they run from the unit's own
 * start. Under minimal repair readings run from there too, and the cover is the limits.
 */
export function findCovers(
  spells: readonly Spell[],
  limits: readonly number[],
  axes: readonly string[],
  isMinimal: boolean,
): (readonly number[])[] {
  const units = new Map<string | undefined, { cover: readonly number[]; claims: number }>();
  return spells.map((spell, n) => {
    const { unit, to, duration, count = 1 } = spell;
    const { cover, claims } = units.get(unit) ?? { cover: limits, claims: 0 };
    cover.forEach((left, u) => {
      if (Number.isNaN(left)) {
        throw new MarkovRenewalError(
          'UNSUPPORTED',
          `${placeOf(spell, n)} follows one of its unit whose ${show(axes[u])} is not known exactly, so what is left of options.limits is not known either; fill in that reading, or fit first claims only.`,
        );
      }
      // Each earlier whole number may have been rounded up.
      const slack = 1e-12 * limits[u] + (Number.isInteger(duration[u]) ? claims : 0);
      if (to !== null && duration[u] > left + slack) {
        throw new MarkovRenewalError(
          'INVALID_DATA',
          `${placeOf(spell, n)} ended past the limit of ${limits[u]} on ${show(axes[u])}, but options.limits says that no such failure is seen; mark it as censored, or correct the limits.`,
        );
      }
    });
    if (unit !== undefined && !isMinimal) {
      const used = duration.map((x, u) => ((spell.upper?.[u] ?? x) > x ? NaN : count * x));
      const left = cover.map((limit, u) => (limit === Infinity ? limit : Math.max(limit - used[u], 0)));
      units.set(unit, { cover: left, claims: claims + count });
    }
    return cover;
  });
}
