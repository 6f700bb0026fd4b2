// The time on one clock by which a unit has failed with a given probability. It is held between two times at which the
// failure probability is surely below and surely not below that, so the error of the one covers the error of the other.
import { stage } from '../../algebra/options.js';
import type { ChainParts } from '../../chain/model/parts.js';
import { atomsOf, type Precision } from '../../lattice/index.js';
import { runningTails } from '../../sojourn/tables.js';
import { passageAt } from './probabilities.js';
import type { MeasureValue } from './result.js';

/** A time, with how far the failure probability then is above the one sought. */
interface QuantileProbe {
  readonly time: number;
  readonly excess: number;
  readonly error: number;
}

/** The last time that is surely too short, and the first that surely is not. */
type Bracket = readonly [low: QuantileProbe, high: QuantileProbe];

type Prober = (times: readonly number[], tolerance: number) => QuantileProbe[];

/** Which times can be the answer: whole numbers, other single times, or any. */
type Spacing = 'whole' | 'single' | 'dense';

/** The tolerance while the answer is only being surrounded. */
const ROUGH = 1e-3;
const MOST_ROUNDS = 40;
/** A step that comes this close to the probability sought, relatively, has reached it: just a tenth may fail at once. */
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
  const spacing = spacingOf(parts);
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
      const isTie = (time === 0 || spacing !== 'dense') && Math.abs(excess) + errors[r] <= TIE * sought;
      return isTie ? { time, excess: 0, error: 0 } : { time, excess, error: errors[r] };
    });
  };

  const [start, end] = probe([0, Infinity], precision.tolerance);
  if (isReached(start)) return { value: 0, error: 0, converged: true };
  if (isShort(end)) return { value: Infinity, error: 0, converged: true };
  const isWhole = spacing === 'whole';
  const rough = surround(probe, start, isWhole ? 1 : shortestSojourn(parts), isWhole);
  const [low, high] = rough ? narrow(probe, rough, precision.tolerance, isWhole) : [];
  // The probability of ever failing is the one sought, as far as can be told, and may only be approached.
  if (!low || !high || (end.excess === 0 && -low.excess < 1000 * TIE * sought)) {
    return { value: Infinity, error: Infinity, converged: false };
  }
  const value = spacing === 'dense' ? chord(low, high) : isWhole ? high.time : roundest(low.time, high.time);
  const error = Math.max(value - low.time - Number(isWhole), high.time - value);
  return { value, error, converged: error <= precision.tolerance * value };
}

function spacingOf({ transitions }: ChainParts): Spacing {
  if (transitions.every(({ law }) => !law.continuous[0])) return 'whole';
  return transitions.every(({ law }) => atomsOf(law, 0).only) ? 'single' : 'dense';
}

function isReached({ excess, error }: QuantileProbe): boolean {
  return excess >= error;
}

function isShort({ excess, error }: QuantileProbe): boolean {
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

/** From `guess`, by factors of 4. Undefined if no time surely reaches the probability. */
function surround(probe: Prober, start: QuantileProbe, guess: number, isWhole: boolean): Bracket | undefined {
  let low = start;
  let high: QuantileProbe | undefined;
  for (let time = guess, unsure = 0; !high; time *= 4) {
    if (time === Infinity || unsure > 8) return undefined;
    const [found] = probe([time], ROUGH);
    if (isReached(found)) high = found;
    else if (isShort(found)) low = found;
    else unsure++;
  }
  for (let time = guess / 4; low.time === 0 && !isWhole && time > 1e-290; time /= 4) {
    const [found] = probe([time], ROUGH);
    if (isReached(found)) high = found;
    else if (isShort(found)) low = found;
  }
  return [low, high];
}

/** Each round reads many times from one solve: evenly spread, and ever nearer to where the chord meets the probability. */
function narrow(probe: Prober, [low, high]: Bracket, tolerance: number, isWhole: boolean): Bracket {
  const isNarrow = (): boolean => high.time - low.time <= (isWhole ? 1 : tolerance * low.time);
  let [aim, stalls] = [ROUGH, 0];
  for (let round = 0; round < MOST_ROUNDS && stalls < 3 && !isNarrow(); round++) {
    const [width, centre] = [high.time - low.time, chord(low, high)];
    const spread = Array.from({ length: 15 }, (_, k) => low.time + (width * (k + 1)) / 16);
    const near = Array.from({ length: 20 }, (_, k) => width * 2 ** (-k - 4)).flatMap((gap) => [
      centre - gap,
      centre + gap,
    ]);
    const times = [...spread, ...near].map((time) => (isWhole ? Math.round(time) : time));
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
  return [low, high];
}

function chord(low: QuantileProbe, high: QuantileProbe): number {
  return low.time + ((high.time - low.time) * low.excess) / (low.excess - high.excess);
}

/** The number between these that has the fewest digits, as a fixed time is likely to. */
function roundest(low: number, high: number): number {
  const rounded = Array.from({ length: 15 }, (_, n) => Number(((low + high) / 2).toPrecision(n + 1)));
  return rounded.find((time) => time > low && time <= high) ?? high;
}
