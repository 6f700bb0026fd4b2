// The layout of panels that share their scales.
import { BOTTOM_AXIS_HEIGHT, bottomAxis, leftAxis, leftAxisWidth, type AxisScale } from './axis.js';
import type { Area } from './marks.js';
import { type Rectangle, type Drawing, fitted, text } from './svg.js';

const GAP = 22;
const TITLE_HEIGHT = 20;

export interface Panels {
  /** One for each panel, row by row; empty for no title. */
  readonly titles: readonly string[];
  readonly columns: number;
  readonly width: number;
  readonly height: number;
  readonly x: { readonly name: string; readonly scale: AxisScale };
  readonly y: { readonly name: string; readonly scale: AxisScale };
  draw(panel: number, box: Rectangle): string;
}

export interface DrawnPanels extends Drawing {
  /** The box that the panels alone fill. */
  readonly inner: Rectangle;
  /** That of the first panel. */
  readonly area: Area;
}

/** The panels with their axes, labelled along the left and the bottom. */
export function drawPanels(panels: Panels): DrawnPanels {
  const { titles, columns, width, height, x, y } = panels;
  const left = leftAxisWidth(y.scale);
  const top = titles[0] === '' ? 4 : TITLE_HEIGHT;
  const rows = Math.ceil(titles.length / columns);
  // Above an empty place in the last row, a panel needs room for labels of its own.
  const rowGap = top + (titles.length % columns === 0 ? 14 : BOTTOM_AXIS_HEIGHT);
  const markup = titles.map((title, n) => {
    const [row, column] = [Math.floor(n / columns), n % columns];
    const box = { x: left + column * (width + GAP), y: top + row * (height + rowGap), width, height };
    return [
      title && text(box.x, box.y - 7, fitted(title, width), { 'font-weight': 600 }),
      panels.draw(n, box),
      bottomAxis(box, x.scale, n + columns >= titles.length ? x.name : undefined),
      leftAxis(box, y.scale, column === 0 ? y.name : undefined),
    ].join('');
  });
  const inner = {
    x: left,
    y: top,
    width: columns * (width + GAP) - GAP,
    height: rows * (height + rowGap) - rowGap,
  };
  return {
    markup: markup.join(''),
    width: left + inner.width,
    height: top + inner.height + BOTTOM_AXIS_HEIGHT,
    inner,
    area: { box: { x: left, y: top, width, height }, x: x.scale, y: y.scale },
  };
}

/** So many panels to a row that the whole is a little wider than it is tall. */
export function columnsFor(count: number): number {
  return count <= 3 ? count : Math.ceil(Math.sqrt(count));
}
