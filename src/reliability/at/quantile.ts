// The time on one clock by which a unit has failed with a given probability. It is held between two times at which the
// failure probability is surely below and surely not below that, so the error of the one covers the error of the other.
import { stage } from '../../algebra/options.js';
import type { ChainParts } from '../../chain/model/parts.js';
import type { Precision } from '../../lattice/index.js';
import { runningTails } from '../../sojourn/tables.js';
import { passageAt } from './probabilities.js';
import type { MeasureValue } from './result.js';

/** A time, with how far the failure probability then is above the one sought. */
interface Probe {
  readonly time: number;
  readonly excess: number;
  readonly error: number;
}

type Prober = (times: readonly number[], tolerance: number) => Probe[];

/** The tolerance while the answer is only being surrounded. */
const ROUGH = 1e-3;
const MOST_ROUNDS = 40;
/** A probability this close to the one sought, relatively, has reached it: a tenth of the units may fail at once. */
const TIE = 1e-10;

/** `parts` has one clock. */
export function quantileOf(
  parts: ChainParts,
  up: readonly boolean[],
  probability: number,
  precision: Precision,
): MeasureValue {
  const isLate = probability > 0.5;
  const sought = isLate ? 1 - probability : probability;
  let solves = 0;
  const probe: Prober = (times, tolerance) => {
    const settings = stage(parts.settings, solves / (solves + 8), ++solves / (solves + 8));
    const when = { ...precision, tolerance, times: [times], single: false };
    const [{ values, errors }] = passageAt(
      { ...parts, settings },
      up,
      when,
      isLate ? 'stayed' : 'left',
    ).estimates;
    return times.map((time, r) => {
      const excess = isLate ? sought - values[r] : values[r] - sought;
      const isTie = Math.abs(excess) + errors[r] <= TIE * sought;
      return isTie ? { time, excess: 0, error: 0 } : { time, excess, error: errors[r] };
    });
  };

  const [start, end] = probe([0, Infinity], precision.tolerance);
  if (isReached(start)) return { value: 0, error: 0, converged: true };
  if (isShort(end)) return { value: Infinity, error: 0, converged: true };
  const isDiscrete = parts.transitions.every(({ law }) => !law.continuous[0]);
  const [low, high] = surround(probe, start, isDiscrete ? 1 : shortestSojourn(parts), isDiscrete);
  if (!high) return { value: Infinity, error: Infinity, converged: false };
  return narrow(probe, low, high, precision.tolerance, isDiscrete);
}

function isReached({ excess, error }: Probe): boolean {
  return excess >= error;
}

function isShort({ excess, error }: Probe): boolean {
  return -excess > error;
}

/** About the least median of a sojourn that takes time. Short times are cheap to solve for, so the search starts there. */
function shortestSojourn({ transitions }: ChainParts): number {
  const cuts = Float64Array.from({ length: 500 }, (_, k) => (k === 0 ? 0 : 4 ** (k - 250)));
  let least = cuts.length - 1;
  for (const law of new Set(transitions.map((jump) => jump.law))) {
    const { above } = runningTails(law.cells([cuts]));
    const median = above.findIndex((tail) => tail < above[0] / 2);
    if (median > 0) least = Math.min(least, median);
  }
  return cuts[least];
}

/** Times on either side, from `guess` by factors of 4. There is no second if the probability is only approached. */
function surround(
  probe: Prober,
  start: Probe,
  guess: number,
  isDiscrete: boolean,
): [Probe, Probe | undefined] {
  let low = start;
  let high: Probe | undefined;
  for (let time = guess, unsure = 0; !high; time *= 4) {
    if (time === Infinity || unsure > 8) return [low, undefined];
    const [found] = probe([time], ROUGH);
    if (isReached(found)) high = found;
    else if (isShort(found)) low = found;
    else unsure++;
  }
  for (let time = guess / 4; low.time === 0 && !isDiscrete && time > 1e-290; time /= 4) {
    const [found] = probe([time], ROUGH);
    if (isReached(found)) high = found;
    else if (isShort(found)) low = found;
  }
  return [low, high];
}

/** Each round reads many times from one solve: evenly spread, and ever nearer to where the chord meets the probability. */
function narrow(
  probe: Prober,
  low: Probe,
  high: Probe,
  tolerance: number,
  isDiscrete: boolean,
): MeasureValue {
  const chord = (): number => low.time + ((high.time - low.time) * low.excess) / (low.excess - high.excess);
  const isNarrow = (): boolean => high.time - low.time <= Math.max(Number(isDiscrete), tolerance * low.time);
  let [aim, stalls] = [ROUGH, 0];
  for (let round = 0; round < MOST_ROUNDS && stalls < 3 && !isNarrow(); round++) {
    const [width, centre] = [high.time - low.time, chord()];
    const spread = Array.from({ length: 15 }, (_, k) => low.time + (width * (k + 1)) / 16);
    const near = Array.from({ length: 20 }, (_, k) => width * 2 ** (-k - 4)).flatMap((gap) => [
      centre - gap,
      centre + gap,
    ]);
    const times = [...spread, ...near].map((time) => (isDiscrete ? Math.round(time) : time));
    const inside = [...new Set(times)]
      .filter((time) => time > low.time && time < high.time)
      .sort((a, b) => a - b);
    if (inside.length === 0) break;
    const found = probe(inside, aim);
    high = found.find(isReached) ?? high;
    low = found.filter((each) => each.time < high.time && isShort(each)).at(-1) ?? low;
    // Where the probability hardly rises, it must be known to more digits than the time.
    if (aim <= tolerance / 4 && high.time - low.time > width / 4) stalls++;
    aim = Math.min(aim, tolerance / 4 / 30 ** stalls);
  }
  if (isDiscrete) {
    const error = high.time - low.time - 1;
    return { value: high.time, error, converged: error <= tolerance * high.time };
  }
  const value = chord();
  const error = Math.max(value - low.time, high.time - value);
  return { value, error, converged: error <= tolerance * value };
}
