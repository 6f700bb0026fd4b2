// Distributions on the whole numbers, kept only where they have probability, and the sums of independent ones.
import { productOf } from '../../algebra/convolve.js';
import type { Settings } from '../../algebra/options.js';
import { MatrixSequence } from '../../algebra/sequence.js';
import { silent } from '../../chain/solving/progress.js';
import { total } from '../../math/sums.js';

/** `mass[k]` is the chance of `first` + k. */
export interface Masses {
  readonly first: number;
  readonly mass: Float64Array;
}

/** So many independent units with one distribution. */
export interface AlikeUnits {
  readonly count: number;
  readonly masses: Masses;
}

/** The error of a transform, relative to the norms of its factors. What is smaller is dropped. */
export const NOISE = 1e-15;
/** What is dropped at the ends of an exact product. */
const NEGLIGIBLE = 1e-24;
/** Up to this many products, a plain loop is done before a call to the kernels has been planned. */
const MOST_PLAIN = 20_000;
/** A place this near a whole number, relatively, is off it by rounding alone. */
const SAME_PLACE = 1e-13;
/** A grid is made coarser only while a standard deviation keeps this many of its steps. */
const STEPS_TO_DEVIATION = 400;

/**
 * The distribution of the total of independent units, by squaring: one chain of squares serves all the counts. With
 * `halvings`, the result is on a grid 2^halvings times coarser, to which the sum moves as it grows wide enough.
 */
export function sumOf(parts: readonly AlikeUnits[], settings: Settings, halvings = 0): Masses {
  const most = parts.reduce((largest, { count }) => Math.max(largest, count), 0);
  let [sum, units]: [Masses, readonly AlikeUnits[]] = [{ first: 0, mass: Float64Array.of(1) }, parts];
  for (let bit = 2 ** Math.floor(Math.log2(most)); bit >= 1; bit /= 2) {
    const added = units.filter(({ count }) => Math.floor(count / bit) % 2 === 1).map(({ masses }) => masses);
    sum = normalised(productOfAll([convolved(sum, sum, settings), ...added], settings));
    for (; halvings > 0 && momentsOf(sum).variance > (2 * STEPS_TO_DEVIATION) ** 2; halvings--) {
      sum = regridded(sum, 2);
      units = units.map(({ count, masses }) => ({ count, masses: regridded(masses, 2) }));
    }
  }
  return regridded(sum, 2 ** halvings);
}

/** By halves, so that most products are of short factors. */
function productOfAll(factors: readonly Masses[], settings: Settings): Masses {
  if (factors.length === 1) return factors[0];
  const half = factors.length >> 1;
  const [a, b] = [factors.slice(0, half), factors.slice(half)].map((some) => productOfAll(some, settings));
  return convolved(a, b, settings);
}

export function convolved(a: Masses, b: Masses, settings: Settings): Masses {
  const [x, y] = a.mass.length <= b.mass.length ? [a.mass, b.mass] : [b.mass, a.mass];
  const [first, last] = [a.first + b.first, x.length + y.length - 2];
  if (x.length * y.length <= MOST_PLAIN) {
    const mass = new Float64Array(last + 1);
    for (let i = 0; i < x.length; i++) for (let j = 0; j < y.length; j++) mass[i + j] += x[i] * y[j];
    return trimmed({ first, mass }, NEGLIGIBLE);
  }
  const sequenceOf = (data: Float64Array): MatrixSequence =>
    MatrixSequence.create([data.length - 1], 1, 1, {}, data);
  const left = sequenceOf(x);
  const { data } = productOf(left, x === y ? left : sequenceOf(y), [last], {
    ...silent(settings),
    accuracy: 'absolute',
  });
  return trimmed({ first, mass: data }, Math.max(NOISE * norm(x) * norm(y), NEGLIGIBLE));
}

/** Takes over the masses, and drops those up to `floor`. */
export function trimmed({ first, mass }: Masses, floor: number): Masses {
  let [start, end] = [-1, 0];
  for (let k = 0; k < mass.length; k++) {
    if (mass[k] <= floor) {
      mass[k] = 0;
      continue;
    }
    if (start < 0) start = k;
    end = k;
  }
  start = Math.max(start, 0);
  return { first: first + start, mass: mass.subarray(start, end + 1) };
}

/** A power would raise any error in the total to that power. */
function normalised(masses: Masses): Masses {
  const { mass } = masses;
  const whole = total(mass);
  for (let k = 0; k < mass.length; k++) mass[k] /= whole;
  return masses;
}

/** The sum of two lists of masses, as in a mixture. */
export function merged(a: Masses, b: Masses): Masses {
  const first = Math.min(a.first, b.first);
  const mass = new Float64Array(Math.max(a.first + a.mass.length, b.first + b.mass.length) - first);
  mass.set(a.mass, a.first - first);
  for (let k = 0; k < b.mass.length; k++) mass[b.first - first + k] += b.mass[k];
  return { first, mass };
}

/** Chances at any places, each shared between the whole numbers beside it so as to keep the mean. Takes over `places`. */
export function shared(chances: ArrayLike<number>, places: Float64Array): Masses {
  let least = Infinity;
  let most = 0;
  for (let n = 0; n < places.length; n++) {
    const whole = Math.floor(places[n] + 0.5);
    if (Math.abs(places[n] - whole) <= SAME_PLACE * whole) places[n] = whole;
    if (places[n] < least) least = places[n];
    if (places[n] > most) most = places[n];
  }
  const first = Math.floor(Math.min(least, most));
  const mass = new Float64Array(Math.ceil(most) - first + 1);
  for (let n = 0; n < places.length; n++) {
    const k = Math.floor(places[n] - first);
    const beyond = places[n] - first - k;
    mass[k] += chances[n] * (1 - beyond);
    if (beyond > 0) mass[k + 1] += chances[n] * beyond;
  }
  return { first, mass };
}

/** On a grid whose step is `ratio` times as long. */
export function regridded(masses: Masses, ratio: number): Masses {
  if (ratio === 1) return masses;
  const places = new Float64Array(masses.mass.length);
  for (let k = 0; k < places.length; k++) places[k] = (masses.first + k) / ratio;
  return shared(masses.mass, places);
}

/** The chance of each number from 0 on. */
export function fromZero({ first, mass }: Masses): number[] {
  // An array that starts with a fraction holds doubles, and so is not copied when the first one is stored in it.
  const all = [0.5];
  all.length = first + mass.length;
  all.fill(0, 0, first);
  for (let k = 0; k < mass.length; k++) all[first + k] = mass[k];
  return all;
}

export function momentsOf({ first, mass }: Masses): { mean: number; variance: number } {
  let [offset, variance] = [0, 0];
  for (let k = 0; k < mass.length; k++) offset += k * mass[k];
  for (let k = 0; k < mass.length; k++) variance += (k - offset) * (k - offset) * mass[k];
  return { mean: first + offset, variance };
}

/** The least number that is not passed with this probability. A tie that rounding may have broken counts as reached. */
export function quantileOf({ first, mass }: Masses, probability: number): number {
  let k = 0;
  for (let below = mass[0]; k + 1 < mass.length && below < probability * (1 - 1e-13); below += mass[k]) k++;
  return first + k;
}

function norm(values: Float64Array): number {
  let squares = 0;
  for (let k = 0; k < values.length; k++) squares += values[k] * values[k];
  return Math.sqrt(squares);
}
