// The page's figures, drawn by the library's own code.
import type { OutputTable } from '../../formats/table.js';
import { share, valueScale } from '../../plot/axis.js';
import { drawCurves } from '../../plot/curves.js';
import { frame } from '../../plot/frame.js';
import { drawHeatMaps } from '../../plot/heat-maps.js';
import type { PlotKind } from '../../plot/kind.js';
import { type Area, pointOf } from '../../plot/marks.js';
import { element, INK } from '../../plot/svg.js';
import { type PageFigure, type PageGrid, hasLevelLines, type Picture } from '../protocol.js';

/** Of the panel of curves, and of a heat map, which has its scale of colours beside it. */
const WIDTHS = [290, 220];
const MARGIN = 10;

/** Without its heading and notes, which the page gives as text. */
export function pictureOf(kind: PlotKind, result: object, label?: string): Picture {
  const [wide, narrow] = [false, true].map((isNarrow) =>
    frame({ body: kind.draw(result, { label }, isNarrow).body }),
  );
  return { wide, narrow };
}

/** Curves on one clock, or a heat map on two. The read-out under it is the legend of its curves. */
export function figureOf(grid: PageGrid, unit: string): PageFigure {
  const { drawn, layers, converged } = grid;
  const interleaved = (name: 'values' | 'errors'): Float64Array =>
    new Float64Array(layers.length * layers[0][name].length).map(
      (_, at) => layers[at % layers.length][name][Math.floor(at / layers.length)],
    );
  const table: OutputTable = {
    clocks: drawn.map(({ name, times, isDiscrete }) => ({
      name,
      count: times.length,
      isDiscrete,
      time: (k) => times[k],
    })),
    categories: layers.length > 1 ? [{ heading: '', names: layers.map(() => '') }] : [],
    columns: [
      { name: 'value', data: interleaved('values') },
      { name: 'error', data: interleaved('errors') },
    ],
    converged,
  };
  const isMap = drawn.length === 2;
  const drawing = (isMap ? drawHeatMaps : drawCurves)(table, unit, WIDTHS[drawn.length - 1]);
  const { box, x, y } = drawing.area;
  const width = (isMap ? drawing.width : box.x + box.width + MARGIN) + 2 * MARGIN;
  const height = drawing.height + MARGIN;
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    'xmlns:xlink': 'http://www.w3.org/1999/xlink',
    viewBox: [-MARGIN, -MARGIN, width, height].join(' '),
    width,
    height,
    'font-family': 'Helvetica, Arial, sans-serif',
    'font-size': 12,
    fill: INK,
  };
  const across = (time: number): number => (MARGIN + box.x + box.width * share(x, time)) / width;
  const upwards = (time: number): number => (MARGIN + box.y + box.height * (1 - share(y, time))) / height;
  return {
    ...grid,
    svg: element(
      'svg',
      attributes,
      drawing.markup + (hasLevelLines(grid) ? levelLines(grid, drawing.area) : ''),
    ),
    places: drawn.map(({ times }, side) => times.map(side === 0 ? across : upwards)),
  };
}

/** Lines through the points of a map that are at each tick of its scale: in each cell, from edge to edge (marching squares). */
function levelLines(
  { drawn: [{ times: xs }, { times: ys }], layers: [{ values }] }: PageGrid,
  area: Area,
): string {
  const levels = valueScale([values], 5).ticks.slice(1, -1);
  const strokes: string[] = [];
  for (let i = 1; i < xs.length; i++) {
    for (let j = 1; j < ys.length; j++) {
      const corners = [
        [i - 1, j - 1],
        [i, j - 1],
        [i, j],
        [i - 1, j],
      ].map(([a, b]) => ({ x: xs[a], y: ys[b], value: values[a * ys.length + b] }));
      for (const { value: level } of levels) {
        const crossings = corners.flatMap((from, n) => {
          const to = corners[(n + 1) % 4];
          if (from.value < level === to.value < level) return [];
          const along = (level - from.value) / (to.value - from.value);
          return pointOf(area, from.x + along * (to.x - from.x), from.y + along * (to.y - from.y));
        });
        strokes.push(...crossings.map((point, n) => (n % 2 === 0 ? 'M' : 'L') + point));
      }
    }
  }
  return element('path', { d: strokes.join(''), fill: 'none', stroke: '#fff', opacity: 0.7 });
}
