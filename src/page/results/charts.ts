// A figure as Observable Plot draws it: curves on one clock, a heat map on two.
import * as Plot from '@observablehq/plot';
import { withoutNoise } from '../../formats/table.js';
import { html } from '../dom.js';
import { formatTick, formatValue, shorten } from '../format.js';
import type { Clock, Figure, Quantity } from '../protocol.js';
import { roundUp } from '../rounding.js';

export interface Chart {
  readonly plot: Element;
  readonly legend?: Element;
  /** For each drawn clock, between its times and pixels. */
  readonly scales: readonly Plot.Scale[];
}

export const CURVE_COLOURS = [
  '#4269d0',
  '#d98a00',
  '#e5533d',
  '#2a9d8f',
  '#a463f2',
  '#3ca951',
  '#e8679f',
  '#9c6b4e',
];

const FRAME = {
  marginLeft: 44,
  marginRight: 14,
  marginTop: 22,
  marginBottom: 34,
  style: { fontSize: '11px' },
};
/** A heat map is sampled to this many cells a side. The read-out and the download have every point. */
const MAX_CELLS = 256;

export function drawChart(quantity: Quantity, figure: Figure, width: number): Chart {
  return figure.drawn.length === 1 ? curves(figure, width) : heatMap(quantity, figure, width);
}

/** The index of the time that is closest to `time`. */
export function nearest(times: readonly number[], time: number): number {
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (time > (times[middle] + times[middle + 1]) / 2) low = middle + 1;
    else high = middle;
  }
  return low;
}

function curves({ drawn: [clock], layers }: Figure, width: number): Chart {
  const ranges = layers.map(({ values }) => rangeOf(values));
  const plot = Plot.plot({
    ...FRAME,
    width,
    height: Math.round(Math.min(0.72 * width, 300)),
    x: axis(clock, [0, clock.times[clock.times.length - 1] || 1], width / 70),
    y: {
      domain: rangeOf([0, ...ranges.flat()], true),
      nice: true,
      grid: true,
      ticks: 5,
      tickFormat: formatTick,
    },
    marks: layers.map(({ values }, n) =>
      Plot.line(clock.times, {
        x: clock.times,
        y: values,
        stroke: layers.length > 1 ? CURVE_COLOURS[n] : 'var(--ink)',
        strokeWidth: 2,
        curve: clock.isDiscrete && clock.times.length < width / 4 ? 'step-after' : 'linear',
      }),
    ),
  });
  return { plot, scales: scalesOf(plot, ['x']) };
}

function heatMap(quantity: Quantity, { drawn, layers: [{ values }] }: Figure, width: number): Chart {
  const [across, upwards] = drawn;
  const [[x1, x2], [y1, y2]] = drawn.map(extent);
  const range = rangeOf(values);
  // A spread that is only rounding must not be painted as a pattern.
  const isFlat = range[1] - range[0] <= 1e-11 * Math.max(...range.map(Math.abs));
  const levels = levelsOver(isFlat ? rangeOf([0, ...range], true) : range);
  const color: Plot.ScaleOptions = {
    type: 'linear',
    scheme: quantity === 'U' || quantity === 'cost' ? 'magma' : 'viridis',
    domain: rangeOf(levels),
  };
  const height = Math.round(Math.min(0.72 * width, 300));
  const cells = {
    ...{ x1, x2, y1, y2 },
    width: Math.min(across.times.length, MAX_CELLS),
    height: Math.min(upwards.times.length, MAX_CELLS),
  };
  const valueAt = (x: number, y: number): number =>
    values[nearest(across.times, x) * upwards.times.length + nearest(upwards.times, y)];
  // Level lines pass between the points, where a discrete clock has no values.
  const isSmooth = !across.isDiscrete && !upwards.isDiscrete;
  const plot = Plot.plot({
    ...FRAME,
    width,
    height,
    color,
    x: axis(across, [x1, x2], width / 70),
    y: axis(upwards, [y1, y2], height / 50),
    marks: [
      Plot.raster({
        ...cells,
        fill: valueAt,
        opacity: isFlat ? 0.2 : 1,
        imageRendering: isSmooth ? undefined : 'pixelated',
      }),
      isSmooth && !isFlat
        ? Plot.contour({
            ...cells,
            value: valueAt,
            thresholds: levels.slice(1, -1),
            stroke: '#fff',
            strokeOpacity: 0.55,
            strokeWidth: 0.8,
          })
        : null,
    ],
  });
  const { marginLeft, marginRight, style } = FRAME;
  const legend = isFlat
    ? html('p', { class: 'hint flat' }, `It is ${formatValue(range[1])} throughout.`)
    : Plot.legend({
        color,
        width,
        height: 30,
        marginTop: 2,
        marginLeft,
        marginRight,
        style,
        ticks: levels,
        tickFormat: formatTick,
      });
  return { plot, legend, scales: scalesOf(plot, ['x', 'y']) };
}

/** Round values that span a range: the legend's ticks, and the levels of the lines on the map. */
function levelsOver([least, most]: readonly number[]): number[] {
  const step = roundUp((most - least) / 6);
  // A probability of 1 + 1e-16 must not add a level.
  const [first, last] = [Math.floor(least / step + 1e-6), Math.ceil(most / step - 1e-6)];
  return Array.from({ length: last - first + 1 }, (_, n) => withoutNoise((first + n) * step));
}

function axis({ name, isDiscrete }: Clock, domain: number[], ticks: number): Plot.ScaleOptions {
  return {
    label: shorten(name, 24),
    domain,
    ticks: isDiscrete ? Math.min(ticks, domain[1]) : ticks,
    tickFormat: formatTick,
  };
}

/** From the outer edge of the first cell to that of the last. */
function extent({ times }: Clock): [number, number] {
  const [first, last] = [times[0], times[times.length - 1]];
  const half = times.length > 1 ? (last - first) / (times.length - 1) / 2 : first || 0.5;
  // Rounding must not push the ticks at 0 and at the limit off the axis.
  return [first - 1.000001 * half, last + 1.000001 * half];
}

/** The least and the greatest value; with `widen`, never the same. */
function rangeOf(values: Iterable<number>, widen = false): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) [least, most] = [Math.min(least, value), Math.max(most, value)];
  return [least, widen && least === most ? least + 1 : most];
}

function scalesOf(plot: Plot.Plot, names: readonly Plot.ScaleName[]): Plot.Scale[] {
  return names.flatMap((name) => plot.scale(name) ?? []);
}
