// What a unit's other spells say about one of them.
import { MarkovRenewalError, show } from '../base/errors.js';
import { type Histories, NO_SPELL, placeOf, spellsOfUnit } from '../records/histories.js';
import type { Spell } from '../records/spells.js';
import type { CheckedSpells } from './check-spells.js';

/**
 * Under minimal repair each spell enters at the failure before it, even where that was read as 0. The unit keeps its
 * rate of use, so the readings of its last failure fill in a clock that was not read.
 */
export function afterMinimalRepair(spells: readonly Spell[], { previous, unitOf }: Histories): Spell[] {
  const latest: (readonly number[] | undefined)[] = [];
  return spells.map((spell, n) => {
    const { unknown, duration, entry } = spell;
    const before = latest[unitOf[n]];
    const fill = (readings: readonly number[]): number[] =>
      readings.map((x, u) => (before && Number.isNaN(x) ? (before[u] * readings[0]) / before[0] : x));
    let filled = unknown && entry ? { ...spell, duration: fill(duration), entry: fill(entry) } : spell;
    const last = previous[n] === NO_SPELL ? undefined : spells[previous[n]];
    if (!entry && last && last.to !== null && last.duration.every((x) => x === 0))
      filled = { ...spell, entry: last.duration };
    if (duration[0] > 0) latest[unitOf[n]] = filled.duration;
    return filled;
  });
}

/** The *cover* of spell n: what is left of a warranty's `limits` when its life begins, as they run from the unit's start. */
export function coverOf(
  n: number,
  limits: readonly number[],
  { spells, axes }: CheckedSpells,
  { began, beganSlack, jumpsBefore, previous }: Histories,
): readonly number[] {
  const { to, duration } = spells[n];
  const leftOn = (limit: number, u: number): number => {
    if (limit === Infinity) return limit;
    return beganSlack[u][n] > 0 ? NaN : Math.max(limit - began[u][n], 0);
  };
  const cover = previous[n] === NO_SPELL ? limits : limits.map(leftOn);
  cover.forEach((left, u) => {
    if (Number.isNaN(left)) {
      throw new MarkovRenewalError(
        'UNSUPPORTED',
        `${placeOf(spells[n], n)} follows one of its unit whose ${show(axes[u])} is not known exactly, so what is left of options.limits is not known either; fill in that reading, or fit first claims only.`,
      );
    }
    // Each earlier whole number may have been rounded up.
    const slack = 1e-12 * limits[u] + (Number.isInteger(duration[u]) && began[u][n] > 0 ? jumpsBefore[n] : 0);
    if (to !== null && duration[u] > left + slack) {
      throw new MarkovRenewalError(
        'INVALID_DATA',
        `${placeOf(spells[n], n)} ended past the limit of ${limits[u]} on ${show(axes[u])}, but options.limits says that no such failure is seen; mark it as censored, or correct the limits.`,
      );
    }
  });
  return cover;
}

/** The rate of use that a unit of several lives keeps, which is its total usage over its total age. */
export interface EarlierRate {
  readonly totals: readonly [age: number, usage: number];
  /** How many rounded readings each total is the sum of. */
  readonly readings: number;
  /** The rate counts once, at the unit's first spell: so many times for each life that this spell stands for. */
  readonly share: number;
}

/** For each spell; none where it is its unit's only one, or where no spell of the unit has both readings. */
export function unitRates(
  { spells, cumulative, repair }: CheckedSpells,
  histories: Histories,
): (EarlierRate | undefined)[] {
  const rates = new Array<EarlierRate | undefined>(spells.length).fill(undefined);
  const { first, next, began } = histories;
  for (let unit = 0; unit < first.length; unit++) {
    const { unit: name, count: repeats = 1 } = spells[first[unit]];
    if (name === undefined || (next[first[unit]] === NO_SPELL && repeats === 1)) continue;
    const own = spellsOfUnit(histories, unit);
    const read = own.filter((n) => !spells[n].unknown && !spells[n].upper);
    // The readings of a spell that takes up the same life include the earlier ones.
    const isTakenUp = (n: number, k: number): boolean =>
      k + 1 < read.length &&
      (repair !== undefined || spells[read[k + 1]].entry !== undefined) &&
      began[0][read[k + 1]] === began[0][n];
    let [age, usage, lives] = [0, 0, 0];
    for (const n of read.filter((n, k) => !isTakenUp(n, k))) {
      const { duration, count = 1 } = spells[n];
      age += count * duration[0];
      usage += count * duration[1];
      lives += count;
    }
    if (lives === 0) continue;
    const readings = cumulative ? Number(cumulative === 'from-zero') : lives;
    for (const n of own) rates[n] = { totals: [age, usage], readings, share: n === own[0] ? 1 / repeats : 0 };
  }
  return rates;
}
