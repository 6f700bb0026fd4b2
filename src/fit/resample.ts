// Resamples of whole units. A spell with a count and no unit stands for so many units, which are never listed.
import { MarkovRenewalError } from '../base/errors.js';
import { sum } from '../math/lists.js';
import type { Random } from '../sojourn/law.js';
import { drawGamma } from '../sojourn/random.js';
import { groupBy, type SpellTally } from './tally.js';

export interface Resampler {
  /** For each spell, the count that it has in a new resample. */
  draw(random: Random): Float64Array;
  /** Whether each spell belongs to one of several named units. */
  readonly areNamed: boolean;
  readonly warnings: readonly string[];
}

const FEW_UNITS = 20;

export function resampler({ spells }: SpellTally): Resampler {
  const countOf = (n: number): number => spells[n].count ?? 1;
  let units = [...groupBy(spells.keys(), (n) => spells[n].unit ?? n).values()];
  // One unit alone has only its spells to resample.
  const isOne = units.length === 1 && spells[0].unit !== undefined;
  if (isOne) units = units[0].map((spell) => [spell]);
  const isCounted = ([first]: readonly number[]): boolean => isOne || spells[first].unit === undefined;
  const copies = units.map((unit) => (isCounted(unit) ? countOf(unit[0]) : 1));
  const size = sum(copies);
  if (size === 1)
    throw new MarkovRenewalError('INVALID_DATA', 'There is 1 spell, but a bootstrap needs several.');
  return {
    draw(random) {
      const counts = new Float64Array(spells.length);
      drawMultinomial(copies, size, random).forEach((times, k) => {
        for (const n of units[k]) counts[n] = isCounted(units[k]) ? times : times * countOf(n);
      });
      return counts;
    },
    areNamed: !isOne && spells.every(({ unit }) => unit !== undefined),
    warnings: [
      ...(isOne ? ['All spells belong to one unit, so they were resampled one by one.'] : []),
      ...(size < FEW_UNITS
        ? [`There are only ${size} units to resample, so the interval may be too narrow.`]
        : []),
    ],
  };
}

/** How often each kind comes up in `size` draws from a population of that size with so many `copies` of each. */
function drawMultinomial(copies: readonly number[], size: number, random: Random): number[] {
  if (size === copies.length) {
    const times = copies.map(() => 0);
    for (let n = 0; n < size; n++) times[Math.floor(random() * size)]++;
    return times;
  }
  let [draws, rest] = [size, size];
  return copies.map((count) => {
    const times = drawBinomial(draws, count / rest, random);
    [draws, rest] = [draws - times, rest - count];
    return times;
  });
}

/** The number of `trials` uniform numbers below p. Their median has a beta law, and halves the problem. */
function drawBinomial(trials: number, p: number, random: Random): number {
  let successes = 0;
  while (trials > 16) {
    const rank = Math.floor(trials / 2) + 1;
    const below = drawGamma(rank, random);
    const median = below / (below + drawGamma(trials + 1 - rank, random));
    if (median >= p) [trials, p] = [rank - 1, p / median];
    else [successes, trials, p] = [successes + rank, trials - rank, (p - median) / (1 - median)];
  }
  for (let n = 0; n < trials; n++) if (random() < p) successes++;
  return successes;
}
