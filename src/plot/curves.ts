import { type Category, type Clock, combinations } from '../formats/table.js';
import { type Scale, scaleOver, share, valueScale } from './axis.js';
import { columnsFor, drawPanels } from './panels.js';
import {
  type Box,
  type Drawing,
  element,
  fitted,
  line,
  MUTED,
  pixels,
  RULE,
  text,
  textWidth,
} from './svg.js';

/** Okabe and Ito's colours, which readers with any common colour blindness can tell apart. Later curves are dashed. */
const COLOURS = ['#0072b2', '#e69f00', '#d55e00', '#009e73', '#cc79a7', '#56b4e9'];
export const MAX_CURVES = 2 * COLOURS.length;
/** Up to this many points are each marked with a dot. */
const MAX_DOTS = 41;

/** A curve for each name of the last category, and a panel for each name of the one before it. */
export function drawCurves(
  clock: Clock,
  categories: readonly Category[],
  data: Float64Array,
  unit: string,
): Drawing {
  const legend = categories.at(-1);
  const curves = legend?.names.length ?? 1;
  const titles = combinations(categories.slice(0, -1)).map((names) =>
    names.map((name) => `${categories[0].heading} ${name}`).join(),
  );
  const columns = columnsFor(titles.length);
  const [width, height] = titles.length === 1 ? [620, 320] : [Math.max(180, 720 / columns), 210];
  const x = scaleOver(0, clock.time(clock.count - 1) || 1, width / 90, clock.isDiscrete);
  const y = valueScale(data, 5);

  const draw = (panel: number, box: Box): string => {
    const rules = y.ticks.map(({ value }) => {
      const level = box.y + height * (1 - share(y, value));
      return line(box.x, level, box.x + width, level, value === y.ticks[0].value ? MUTED : RULE);
    });
    const paths = Array.from({ length: curves }, (_, n) => {
      const valueAt = (index: number): number => data[(index * titles.length + panel) * curves + n];
      return drawCurve(clock, valueAt, { box, x, y }, n);
    });
    return rules.join('') + paths.join('');
  };
  const panels = drawPanels({
    titles,
    columns,
    width,
    height,
    x: { name: clock.name, scale: x },
    y: { name: unit, scale: y },
    draw,
  });
  if (!legend) return panels;

  const left = panels.width + 24;
  const names = legend.names.map((name) => fitted(name, 160));
  const keys = names.map((name, n) => {
    const level = panels.inner.y + 28 + 19 * n;
    return (
      element('path', { d: `M${pixels(left)} ${level}h20`, ...stroke(n) }) + text(left + 27, level + 4, name)
    );
  });
  return {
    markup: panels.markup + text(left, panels.inner.y + 10, legend.heading, { fill: MUTED }) + keys.join(''),
    width: left + 27 + Math.max(...names.map((name) => textWidth(name))),
    height: Math.max(panels.height, panels.inner.y + 28 + 19 * curves),
  };
}

function drawCurve(
  clock: Clock,
  valueAt: (index: number) => number,
  { box, x, y }: { box: Box; x: Scale; y: Scale },
  n: number,
): string {
  const pointOf = (index: number): string =>
    `${pixels(box.x + box.width * share(x, clock.time(index)))} ${pixels(box.y + box.height * (1 - share(y, valueAt(index))))}`;
  let d = '';
  let dots = '';
  const shown = visibleIndices(clock.count, valueAt, Math.ceil(box.width));
  const exists = (at: number): boolean => at in shown && Number.isFinite(valueAt(shown[at]));
  shown.forEach((index, at) => {
    if (!exists(at)) return;
    d += (exists(at - 1) ? 'L' : 'M') + pointOf(index);
    if (clock.count <= MAX_DOTS || !(exists(at - 1) || exists(at + 1))) dots += `M${pointOf(index)}h0`;
  });
  if (d === '') return '';
  const marks = { d: dots, ...stroke(n % COLOURS.length), 'stroke-width': 5 };
  return element('path', { d, ...stroke(n) }) + (dots && element('path', marks));
}

/** The ends, and in each column of pixels the least and the greatest value and a gap if any: no peak is lost. */
function visibleIndices(count: number, valueAt: (index: number) => number, columns: number): number[] {
  const kept = new Set([0, count - 1]);
  const span = Math.ceil(count / columns);
  for (let first = 0; first < count; first += span) {
    let [least, most, gap] = [-1, -1, -1];
    for (let index = first; index < Math.min(first + span, count); index++) {
      const value = valueAt(index);
      if (!Number.isFinite(value)) {
        gap = index;
        continue;
      }
      if (least < 0 || value < valueAt(least)) least = index;
      if (most < 0 || value > valueAt(most)) most = index;
    }
    for (const index of [least, most, gap]) if (index >= 0) kept.add(index);
  }
  return [...kept].sort((a, b) => a - b);
}

function stroke(n: number): Record<string, string | number | undefined> {
  return {
    fill: 'none',
    stroke: COLOURS[n % COLOURS.length],
    'stroke-width': 2,
    'stroke-linecap': 'round',
    'stroke-linejoin': 'round',
    'stroke-dasharray': n < COLOURS.length ? undefined : '4 5',
  };
}
