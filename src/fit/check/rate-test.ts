// Whether a unit keeps its rate of use from one life to the next, as the model's `usageRate` says or does not.
import { dot, sum } from '../../math/lists.js';
import { NO_SPELL } from '../../records/histories.js';
import type { Spell } from '../../records/spells.js';
import { usagesOf } from '../../sojourn/usage.js';
import { type CountComparison, normalTest } from './comparison.js';
import type { Observation } from './observation.js';

const FEWEST_PAIRS = 10;
/** A reading of fewer units of rounding than this shows too little of a rate. */
const LEAST_READING = 4;
/** A correlation above the first contradicts a rate for each life; one below the second, a rate for each unit. */
const [MOST_PER_LIFE, LEAST_PER_UNIT] = [0.2, 0.7];

/** By the correlation of the logarithms of the rates in a unit's successive spells, on Fisher's scale. */
export function rateTest({ parts, records, clocks, censoring }: Observation): CountComparison[] {
  const usages = usagesOf(
    parts.transitions.filter(({ law }) => !law.isInstant()).map(({ law }) => ({ weight: 1, law })),
  );
  if (!usages?.length || records.repair || records.spells.every(({ unit }) => unit === undefined)) return [];
  const { ageAxis } = usages[0].usage;
  const logRate = ({ to, duration, upper }: Spell): number => {
    const isRead = !upper && (to !== null || censoring === 'proportional');
    const isLong = duration.every((x, u) => x > LEAST_READING * clocks[u].rounding);
    return isRead && isLong ? Math.log(duration[1 - ageAxis] / duration[ageAxis]) : NaN;
  };
  const { previous, began } = records.histories();
  const pairs = records.spells.flatMap((spell, n) => {
    const isNewLife = previous[n] !== NO_SPELL && began[0][n] > began[0][previous[n]];
    const pair = isNewLife ? [logRate(records.spells[previous[n]]), logRate(spell)] : [NaN];
    return pair.every(Number.isFinite) ? [pair] : [];
  });
  if (pairs.length < FEWEST_PAIRS) return [];
  const [xs, ys] = [0, 1].map((k) => {
    const mean = sum(pairs.map((pair) => pair[k])) / pairs.length;
    return pairs.map((pair) => pair[k] - mean);
  });
  const correlation = Math.min(dot(xs, ys) / Math.sqrt(dot(xs, xs) * dot(ys, ys)), 1);
  const isKept = parts.usageRate === 'per-unit';
  if (!(isKept ? correlation < LEAST_PER_UNIT : correlation > MOST_PER_LIFE)) return [];
  const z =
    (Math.atanh(correlation) - (isKept ? Math.atanh(LEAST_PER_UNIT) : 0)) * Math.sqrt(pairs.length - 3);
  const found = `The rates of use in a unit's successive lives have a correlation of ${correlation.toFixed(2)}, over ${pairs.length} pairs`;
  const sentence = isKept
    ? `${found}, but the model has each unit keep one rate; fit with options.usageRate "per-life" too, and compare the costs.`
    : `${found}, but the model draws a new rate for each life; fit with options.usageRate "per-unit", which keeps it.`;
  return [{ subject: 'rates', p: normalTest(z), gap: Infinity, sentence }];
}
