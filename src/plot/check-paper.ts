// Weibull probability paper: log time against log(−log S), on which a Weibull law is a straight line.
import { withoutNoise } from '../formats/table.js';
import { grouped, type AxisScale } from './axis.js';

const PERCENTS = [1e-4, 0.001, 0.01, 0.1, 1, 10, 50, 90, 99, 99.9, 5, 20, 0.5, 2, 30, 70, 0.05, 0.2];

/** The height of a chance of lasting: infinite at 0 and 1. */
export function weibullHeight(survival: number): number {
  return Math.log(-Math.log(survival));
}

/** Percentages failed between two heights: one at the foot, then the roundest, as many as leave room for their labels. */
export function percentScale(least: number, most: number): AxisScale {
  const candidates = PERCENTS.map((percent) => ({
    value: weibullHeight(1 - percent / 100),
    label: `${percent}%`,
  }));
  const [lowest, high] = padded(least, most);
  const foot = candidates
    .filter(({ value }) => value <= lowest)
    .sort((a, b) => b.value - a.value)
    .slice(0, 1);
  const low = foot.at(0)?.value ?? lowest;
  return { low, high, ticks: spaced([...foot, ...candidates], low, high, 14) };
}

/** Logarithms of times, with ticks at powers of ten and then at their round multiples. */
export function logTimeScale(first: number, last: number): AxisScale {
  const [low, high] = padded(Math.log(first), Math.log(last));
  const [from, to] = [Math.floor(low / Math.LN10), Math.ceil(high / Math.LN10)];
  const candidates = [1, 5, 2, 3, 7, 1.5, 4].flatMap((digit) =>
    Array.from({ length: to - from + 1 }, (_, n) => {
      const time = withoutNoise(digit * 10 ** (from + n));
      return {
        value: Math.log(time),
        label: time < 1e-3 || time >= 1e7 ? time.toExponential() : grouped(String(time)),
      };
    }),
  );
  return { low, high, ticks: spaced(candidates, low, high, 6.5) };
}

/** Over ascending places, with a label at as many of them as there is room for. */
export function scaleAt(places: readonly number[], labels: readonly string[]): AxisScale {
  const margin = 0.08 * (places[places.length - 1] - places[0]);
  const [low, high] = [places[0] - margin, places[places.length - 1] + margin];
  return {
    low,
    high,
    ticks: spaced(
      places.map((value, n) => ({ value, label: labels[n] })),
      low,
      high,
      9,
    ),
  };
}

/** With a margin, and no narrower than 1, so that there are ticks to read by. */
function padded(least: number, most: number): [number, number] {
  const margin = Math.max(0.04 * (most - least), (1 - (most - least)) / 2);
  return [least - margin, most + margin];
}

/** Each candidate in turn that is on the scale and a `count`th of it from those before. */
function spaced(
  candidates: AxisScale['ticks'],
  low: number,
  high: number,
  count: number,
): AxisScale['ticks'] {
  const ticks: AxisScale['ticks'][number][] = [];
  for (const tick of candidates) {
    const isClear = ticks.every(({ value }) => Math.abs(value - tick.value) >= (high - low) / count);
    if (isClear && tick.value >= low && tick.value <= high) ticks.push(tick);
  }
  return ticks.sort((a, b) => a.value - b.value);
}
