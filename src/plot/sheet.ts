// A sheet of panels that each have scales of their own.
import type { AxisScale } from './axis.js';
import { type Area, drawRules } from './marks.js';
import { drawPanels } from './panels.js';
import { type Rectangle, type Drawing, element } from './svg.js';

export const [WIDTH, HEIGHT] = [340, 230];
const GAP = 22;

export type NamedScale = readonly [name: string, scale: AxisScale];

export function panel(
  title: string,
  [across, x]: NamedScale,
  [up, y]: NamedScale,
  marks: (area: Area) => string,
): Drawing {
  return drawPanels({
    titles: [title],
    columns: 1,
    width: WIDTH,
    height: HEIGHT,
    x: { name: across, scale: x },
    y: { name: up, scale: y },
    draw: (_, box) => drawRules({ box, x, y }) + marks({ box, x, y }),
  });
}

/** The panels, each with scales of its own, flush right in the cells of a grid. */
export function inRows(
  panels: readonly Drawing[],
  isNarrow = false,
): Drawing & { readonly inner: Rectangle } {
  const columns = isNarrow ? 1 : Math.min(panels.length, panels.length > 4 ? 3 : 2);
  const across = Math.max(...panels.map(({ width }) => width)) + GAP;
  const down = panels[0].height + GAP;
  const placed = panels.map(({ markup, width }, n) => {
    const [x, y] = [across * ((n % columns) + 1) - GAP - width, down * Math.floor(n / columns)];
    return element('g', { transform: `translate(${Math.round(x)} ${y})` }, markup);
  });
  const size = { width: columns * across - GAP, height: Math.ceil(panels.length / columns) * down - GAP };
  return { markup: placed.join(''), ...size, inner: { x: 0, y: 0, ...size } };
}
