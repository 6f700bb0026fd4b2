import { combinations, type OutputTable } from '../formats/table.js';
import { labelWidth, type AxisScale, share, upright, valueScale } from './axis.js';
import { sideOf, type CellSpan } from './cells.js';
import { columnsFor, type DrawnPanels, drawPanels } from './panels.js';
import { pngDataUrl } from './png.js';
import { type Rectangle, type Drawing, element, line, MUTED, text } from './svg.js';

/** Viridis, by Stéfan van der Walt and Nathaniel Smith (CC0), at nine even steps. */
const VIRIDIS = [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725];
/** Levels of colour. The two indices after the last are for a value that is not a number, and for a gap between cells. */
const LEVELS = 254;
const NO_VALUE = [217, 221, 227];
const NO_CELL = [255, 255, 255];

/** A panel for each choice of names, the first clock across and the second upwards, all on one scale of colour. */
export function drawHeatMaps(
  { clocks, categories, columns: [{ data }] }: OutputTable,
  unit: string,
  panelWidth?: number,
): DrawnPanels {
  const titles = combinations(categories).map((names) =>
    names
      .map((name, c) => (categories[c].heading === 'state' ? name : `${categories[c].heading} ${name}`))
      .join(' '),
  );
  const isMatrix = categories.length === 2 && categories.every(({ names }) => names.length > 1);
  const columns = isMatrix ? categories[1].names.length : columnsFor(titles.length);
  const width = panelWidth ?? Math.max(140, Math.min(500, Math.round(660 / columns)));
  const height = Math.round(0.8 * width);
  const [across, up] = [sideOf(clocks[0], width, 80), sideOf(clocks[1], height, 50)];
  const [x, y] = [across, up].map(({ scale }, u) => ({ name: clocks[u].name, scale }));
  const values = valueScale([data], 5);
  const colours = Array.from({ length: LEVELS }, (_, level) => colourAt(level / (LEVELS - 1)));
  const palette = [...colours, NO_VALUE, NO_CELL];

  const draw = (panel: number, box: Rectangle): string => {
    const valueAt = (i: number, j: number): number => data[(i * clocks[1].count + j) * titles.length + panel];
    const levels = new Uint8Array(across.spans.length * up.spans.length);
    let at = 0;
    for (const row of [...up.spans].reverse()) {
      for (const column of across.spans) {
        const isGap = row[0] === row[1] || column[0] === column[1];
        levels[at++] = isGap ? LEVELS + 1 : levelOf(values, extreme(valueAt, column, row));
      }
    }
    return element('image', {
      ...box,
      preserveAspectRatio: 'none',
      'xlink:href': pngDataUrl(across.spans.length, levels, palette),
    });
  };
  const panels = drawPanels({ titles, columns, width, height, x, y, draw });
  const bar = {
    x: panels.width + 24,
    y: panels.inner.y,
    width: 14,
    height: Math.min(panels.inner.height, 400),
  };
  const legend = drawColourBar(bar, values, unit);
  return { ...panels, markup: panels.markup + legend.markup, width: legend.width };
}

/** The value farthest from 0 in a block, so that a thin ridge on a large grid stays in sight. */
function extreme(valueAt: (i: number, j: number) => number, across: CellSpan, up: CellSpan): number {
  let found = NaN;
  for (let i = across[0]; i < across[1]; i++) {
    for (let j = up[0]; j < up[1]; j++) {
      const value = valueAt(i, j);
      if (Number.isNaN(found) || Math.abs(value) > Math.abs(found)) found = value;
    }
  }
  return found;
}

function levelOf(scale: AxisScale, value: number): number {
  if (Number.isNaN(value)) return LEVELS;
  return Math.round((LEVELS - 1) * Math.min(Math.max(share(scale, value), 0), 1));
}

function colourAt(position: number): number[] {
  const along = position * (VIRIDIS.length - 1);
  const below = Math.min(Math.floor(along), VIRIDIS.length - 2);
  return [16, 8, 0].map((shift) => {
    const [from, to] = [below, below + 1].map((stop) => (VIRIDIS[stop] >> shift) & 255);
    return Math.round(from + (along - below) * (to - from));
  });
}

function drawColourBar(bar: Rectangle, scale: AxisScale, unit: string): Pick<Drawing, 'markup' | 'width'> {
  const stops = VIRIDIS.map((colour, n) =>
    element('stop', {
      offset: `${(100 * n) / (VIRIDIS.length - 1)}%`,
      'stop-color': `#${colour.toString(16)}`,
    }),
  );
  const right = bar.x + bar.width;
  const ticks = scale.ticks.map(({ value, label }) => {
    const at = bar.y + bar.height * (1 - share(scale, value));
    return (
      line(right, at, right + 4, at, MUTED) + text(right + 7, at + 4, label, { 'font-size': 11, fill: MUTED })
    );
  });
  const unitAt = right + labelWidth(scale) + 26;
  const markup = [
    element('linearGradient', { id: 'colours', x1: 0, y1: 1, x2: 0, y2: 0 }, stops.join('')),
    element('rect', { ...bar, fill: 'url(#colours)' }),
    ...ticks,
    upright(unitAt, bar.y + bar.height / 2, unit),
  ];
  return { markup: markup.join(''), width: unitAt };
}
