import { stroke } from './marks.js';
import { type Rectangle, type Drawing, element, fitted, MUTED, pixels, text, textWidth } from './svg.js';

/** The same as `withLegend`, under the panels. */
export function withLegendBelow(panels: Drawing, heading: string, names: readonly string[]): Drawing {
  const inner = { x: 0, y: panels.height, width: 0, height: 0 };
  return { ...withLegend({ ...panels, width: 0, inner }, heading, names), width: panels.width };
}

/** The panels, and to their right the name of each curve: the first name for style 0, and so on. */
export function withLegend(
  panels: Drawing & { readonly inner: Rectangle },
  heading: string,
  names: readonly string[],
): Drawing {
  const left = panels.width + 24;
  const levelOf = (n: number): number => panels.inner.y + 28 + 19 * n;
  const shown = names.map((name) => fitted(name, 260));
  const keys = shown.map(
    (name, n) =>
      element('path', { d: `M${pixels(left)} ${levelOf(n)}h20`, ...stroke(n) }) +
      text(left + 27, levelOf(n) + 4, name),
  );
  return {
    markup: panels.markup + text(left, panels.inner.y + 10, heading, { fill: MUTED }) + keys.join(''),
    width: left + Math.max(textWidth(heading), ...shown.map((name) => 27 + textWidth(name))),
    height: Math.max(panels.height, levelOf(names.length)),
  };
}
