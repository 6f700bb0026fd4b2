// Rough summaries of durations, from which the searches start.
import { exp } from '../../math/elementary.js';
import type { Rough } from '../../sojourn/family.js';
import { CENSORED, type Counted, totalCount } from '../tally.js';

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
export function sampleOf(cases: readonly Counted[], share: number): Sample {
  if (share === 0) return [];
  const itemOf = ({ to, duration, upper }: Counted, count: number): Item => ({
    duration: upper ? duration.map((x, u) => (upper[u] < Infinity ? (x + upper[u]) / 2 : x)) : duration,
    weight: count * share,
    finished: to !== CENSORED,
  });
  if (cases.length <= MOST_ITEMS) return cases.map((item) => itemOf(item, item.count));
  const sample: Item[] = [];
  const [least, most] = [cases[0].duration.map(() => cases[0]), cases[0].duration.map(() => cases[0])];
  const run = Math.ceil(cases.length / MOST_ITEMS);
  for (let start = 0; start < cases.length; start += run) {
    const end = Math.min(start + run, cases.length);
    let count = 0;
    for (let n = start; n < end; n++) {
      const { duration } = cases[n];
      count += cases[n].count;
      for (let u = 0; u < duration.length; u++) {
        if (duration[u] < least[u].duration[u]) least[u] = cases[n];
        if (duration[u] > most[u].duration[u]) most[u] = cases[n];
      }
    }
    // The place moves from run to run, in case the rows come in a cycle.
    sample.push(itemOf(cases[start + (sample.length % (end - start))], count));
  }
  return sample.concat([...least, ...most].map((item) => itemOf(item, item.count)));
}

/** The median rate of use on two clocks, to one significant digit. */
export function referenceRate(cases: readonly Counted[]): number {
  const rateOf = ({ duration: [age, usage] }: Counted): number => usage / age;
  const known = cases
    .filter((item) => rateOf(item) > 0 && rateOf(item) < Infinity)
    .sort((a, b) => rateOf(a) - rateOf(b));
  let left = totalCount(known) / 2;
  const median = known.find(({ count }) => (left -= count) <= 0);
  return median ? Number(rateOf(median).toPrecision(1)) : 1;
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
