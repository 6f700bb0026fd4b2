// One side of a heat map. Each time has a cell, which reaches half way to its neighbours.
import { type TableClock, timesOf } from '../formats/table.js';
import { rounded } from '../formats/text.js';
import { ENDLESS, grouped, type AxisScale, scaleOver, share, withInfinity } from './axis.js';
import { textWidth } from './svg.js';

/** The first cell that a pixel shows, and the one after its last. In the gap before Infinity there is none. */
export type CellSpan = readonly [first: number, end: number];

export interface CellSide {
  readonly scale: AxisScale;
  readonly spans: readonly CellSpan[];
}

/** Up to this many times, ticks mark the times themselves. */
const FEW_TIMES = 8;

/** A side of so many units of `length`, with about one tick in `spacing` of them. */
export function sideOf(clock: TableClock, length: number, spacing: number): CellSide {
  const times = timesOf(clock).filter(Number.isFinite);
  const edges = edgesOf(times);
  const round = scaleOver(edges[0], edges[times.length], Math.max(length / spacing, 2.5), clock.isDiscrete);
  const isEndless = times.length < clock.count;
  const whole = isEndless ? withInfinity(round, length) : round;
  const hasRoundTicks = times.length > FEW_TIMES && isEven(times);
  const ticks = hasRoundTicks ? whole.ticks.filter(({ value }) => value >= 0) : ticksAt(clock, whole, length);
  const scale = { ...whole, ticks };

  const count = pixelCount(clock.count, length);
  const pixelAt = (time: number): number => Math.round(count * share(scale, time));
  const spans: CellSpan[] = Array.from({ length: count }, () => [0, 0]);
  for (let cell = 0; cell < times.length; cell++) {
    // A cell that is thinner than a pixel shares one.
    const first = Math.min(pixelAt(edges[cell]), pixelAt(round.high) - 1);
    const end = Math.max(pixelAt(edges[cell + 1]), first + 1);
    for (let pixel = first; pixel < end; pixel++)
      spans[pixel] = [spans[pixel][1] > 0 ? spans[pixel][0] : cell, cell + 1];
  }
  if (isEndless) spans.fill([times.length, clock.count], -Math.round((count * ENDLESS) / length));
  return { scale, spans };
}

/** The outer cells are centred on their times, but only that of time 0 reaches below 0. */
function edgesOf(times: Float64Array): Float64Array {
  const last = times.length - 1;
  const [before, after] = [0, last - 1].map(
    (at) => (last > 0 ? times[at + 1] - times[at] : times[0] || 1) / 2,
  );
  const edges = new Float64Array(times.length + 1);
  edges[0] = times[0] > 0 ? Math.max(times[0] - before, 0) : -before;
  for (let at = 1; at <= last; at++) edges[at] = (times[at - 1] + times[at]) / 2;
  edges[last + 1] = times[last] + after;
  return edges;
}

function isEven(times: Float64Array): boolean {
  const step = times[1] - times[0];
  return times.every((time, at) => Math.abs(time - times[0] - at * step) < 1e-3 * step);
}

/** Ticks that show where the values were computed, from the last time down, wherever a label has room. */
function ticksAt(clock: TableClock, scale: AxisScale, length: number): AxisScale['ticks'] {
  const ticks = scale.ticks.filter(({ value }) => value === Infinity);
  for (const value of timesOf(clock).filter(Number.isFinite).reverse()) {
    const label = grouped(rounded(value));
    const [next] = ticks;
    const room = next ? length * (share(scale, next.value) - share(scale, value)) : Infinity;
    if (room > textWidth(label + (next?.label ?? ''), 11) / 2 + 8) ticks.unshift({ value, label });
  }
  return ticks;
}

/** About two to a unit of length. A small grid is enlarged here, since many viewers would blur its cells. */
function pixelCount(cells: number, length: number): number {
  return cells > 2 * length ? 2 * length : cells * Math.round((2 * length) / cells);
}
