// Rough summaries of durations, from which the searches start.
import { exp } from '../../math/elementary.js';
import type { Rough } from '../../sojourn/family.js';
import { type Cases, CENSORED } from '../table.js';

export interface Item {
  /** NaN on a clock that is unknown. */
  readonly duration: readonly number[];
  readonly weight: number;
  readonly finished: boolean;
}

export type Sample = readonly Item[];

/** A start from more cases than this would save the search less than it cost. */
const MOST_ITEMS = 1000;

/**
 * Each case with a `share` of its count. An interval stands at its middle, and a late entry is passed over. Of many
 * cases, one stands for each run of them, and the shortest and the longest stand for themselves.
 */
export function sampleOf(cases: Cases, share: number): Sample {
  if (share === 0) return [];
  const { length, spells, counts } = cases;
  const itemAt = (k: number, count = counts[spells[k]]): Item => {
    const { to, duration, upper } = cases.at(k);
    return {
      duration: upper ? duration.map((x, u) => (upper[u] < Infinity ? (x + upper[u]) / 2 : x)) : duration,
      weight: count * share,
      finished: to !== CENSORED,
    };
  };
  const sample: Item[] = [];
  const run = Math.ceil(length / MOST_ITEMS);
  for (let start = 0; start < length; start += run) {
    const end = Math.min(start + run, length);
    let count = 0;
    for (let k = start; k < end; k++) count += counts[spells[k]];
    // The place moves from run to run, in case the rows come in a cycle.
    sample.push(itemAt(start + (sample.length % (end - start)), count));
  }
  const extremes = run > 1 ? cases.table.duration.flatMap((_, u) => cases.extremes(u)) : [];
  return sample.concat(extremes.map((k) => itemAt(k)));
}

/** The median rate of use on two clocks, to one significant digit. */
export function referenceRate({ table, spells, counts }: Cases): number {
  const rateOf = (n: number): number => table.duration[1][n] / table.duration[0][n];
  const known = spells
    .filter((n) => rateOf(n) > 0 && rateOf(n) < Infinity)
    .sort((a, b) => rateOf(a) - rateOf(b));
  let left = known.reduce((total, n) => total + counts[n], 0) / 2;
  const median = known.find((n) => {
    left -= counts[n];
    return left <= 0;
  });
  return median === undefined ? 1 : Number(rateOf(median).toPrecision(1));
}

export function mapSample(sample: Sample, map: (duration: readonly number[]) => number[]): Sample {
  return sample.map(({ duration, weight, finished }) => ({ duration: map(duration), weight, finished }));
}

function weightedSum(sample: Sample, term: (item: Item) => number): number {
  return sample.reduce((sum, item) => sum + item.weight * term(item), 0);
}

/** Each parameter of a law asks for the same one. */
const summaries = /* @__PURE__ */ new WeakMap<Sample, Rough[]>();

/** Of one clock. */
export function summarise(sample: Sample, axis = 0): Rough {
  const known = summaries.get(sample) ?? [];
  summaries.set(sample, known);
  return (known[axis] ??= roughWeibull(readOn(sample, axis, axis), axis));
}

/** The items that have readings on both clocks. */
function readOn(sample: Sample, u: number, v: number): Sample {
  return sample.filter(({ duration }) => !Number.isNaN(duration[u] + duration[v]));
}

/** The Weibull law serves because its censored likelihood comes down to one equation in the shape. */
function roughWeibull(sample: Sample, axis: number): Rough {
  let [least, most, longest] = [Infinity, 0, 1];
  let events = 0;
  for (const { duration, weight, finished } of sample) {
    const x = duration[axis];
    if (x > 0 && x < least) least = x;
    if (x > most) most = x;
    longest = Math.max(longest, finished ? Math.ceil(x) : Math.floor(x) + 1);
    if (finished) events += weight;
  }
  if (most === 0 || events === 0) return { shape: 1, scale: most || 0.5, longest };

  const [logs, weights] = [new Float64Array(sample.length), new Float64Array(sample.length)];
  let meanLog = 0;
  sample.forEach(({ duration, weight, finished }, i) => {
    logs[i] = Math.log(Math.max(duration[axis], least / 4) / most);
    weights[i] = weight;
    if (finished) meanLog += (weight * logs[i]) / events;
  });
  let shape = 2;
  for (let factor = 6; ; factor = Math.sqrt(factor)) {
    const { exposure, moment } = powerSums(logs, weights, shape);
    if (factor < 1.02) return { shape, scale: most * (exposure / events) ** (1 / shape), longest };
    shape *= moment / exposure - meanLog < 1 / shape ? factor : 1 / factor;
  }
}

/** Σ w xᵏ and Σ w xᵏ log x, for k = `shape`. */
function powerSums(
  logs: Float64Array,
  weights: Float64Array,
  shape: number,
): { exposure: number; moment: number } {
  let exposure = 0;
  let moment = 0;
  for (let i = 0; i < logs.length; i++) {
    const power = weights[i] * exp(shape * logs[i]);
    exposure += power;
    moment += power * logs[i];
  }
  return { exposure, moment };
}

/** The weighted covariance of two clocks over the finished spells. */
export function covariance(sample: Sample, u: number, v: number): number {
  const finished = readOn(sample, u, v).filter((item) => item.finished);
  const count = weightedSum(finished, () => 1);
  const [a, b] = [u, v].map((axis) => weightedSum(finished, ({ duration }) => duration[axis]) / count);
  return weightedSum(finished, ({ duration }) => (duration[u] - a) * (duration[v] - b)) / count;
}

/** Of the first two clocks, kept within ±0.8 so that no spell is too improbable at the start. */
export function correlation(sample: Sample): number {
  const found = covariance(sample, 0, 1) / Math.sqrt(covariance(sample, 0, 0) * covariance(sample, 1, 1));
  return Math.min(Math.max(found || 0, -0.8), 0.8);
}

/** How much a spell counts in the groups other than its own, so that none is empty or all tied. */
const LEAK = 0.003;

/** Groups from short to long on one clock, which hold the given shares of the finished spells. */
export function split(sample: Sample, axis: number, shares: readonly number[]): Sample[] {
  const placeOf = ({ duration }: Item): number =>
    Number.isNaN(duration[axis]) ? Number.MAX_VALUE : duration[axis];
  const sorted = [...sample].sort((a, b) => placeOf(a) - placeOf(b));
  const events = weightedSum(sample, ({ finished }) => Number(finished));
  let [group, left] = [0, shares[0] * events];
  const groups = sorted.map(({ weight, finished }) => {
    if (left <= 0 && group < shares.length - 1) left += shares[++group] * events;
    if (finished) left -= weight;
    return group;
  });
  // A censored spell may end in its own group or in any later one, and most likely in the last.
  return shares.map((_, g) =>
    sorted.map((item, i) => {
      const isMember = item.finished ? groups[i] === g : g === shares.length - 1;
      return { ...item, weight: item.weight * (isMember ? 1 : LEAK) };
    }),
  );
}
