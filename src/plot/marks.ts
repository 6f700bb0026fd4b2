// What is drawn inside a panel: rules, curves and bands.
import { BREAK, ENDLESS, type AxisScale, share } from './axis.js';
import { type Attributes, type Rectangle, element, line, MUTED, pixels, RULE } from './svg.js';

/** Okabe and Ito's colours, which readers with any common colour blindness can tell apart. Later curves are dashed. */
const COLOURS = ['#0072b2', '#e69f00', '#d55e00', '#009e73', '#cc79a7', '#56b4e9'];
export const MAX_CURVES = 2 * COLOURS.length;
/** Up to this many points are each marked with a dot. */
const MAX_DOTS = 41;

/** A panel's box, and the scales that place a point in it. */
export interface Area {
  readonly box: Rectangle;
  readonly x: AxisScale;
  readonly y: AxisScale;
}

/** The value at an index of a curve's `xs`, which rise. One that is not finite leaves a gap. */
export type CurveValues = (index: number) => number;

/** A level line at each tick of the upright scale, broken before Infinity. */
export function drawRules({ box, x, y }: Area): string {
  const right = box.x + box.width;
  const stretches =
    x.infinity === undefined
      ? [[box.x, right]]
      : [
          [box.x, right - ENDLESS - BREAK],
          [right - ENDLESS, right],
        ];
  const rules = y.ticks.flatMap(({ value }) => {
    const level = box.y + box.height * (1 - share(y, value));
    return stretches.map(([from, to]) => line(from, level, to, level, share(y, value) < 1e-6 ? MUTED : RULE));
  });
  return rules.join('');
}

/** A line through the points, in the `n`th style. A point that is joined to no other is always a dot. */
export function drawCurve(
  area: Area,
  xs: ArrayLike<number>,
  values: CurveValues,
  n: number,
  hasDots = xs.length <= MAX_DOTS,
): string {
  const runs = visibleRuns(area, xs, values).map((run) => run.map((at) => pointOf(area, xs[at], values(at))));
  if (runs.length === 0) return '';
  const dots = runs.filter((run) => hasDots || run.length === 1).flat();
  const marks = {
    d: dots.map((point) => `M${point}h0`).join(''),
    ...stroke(n % COLOURS.length),
    'stroke-width': 5,
  };
  const d = runs.map((run) => `M${run.join('L')}`).join('');
  return element('path', { d, ...stroke(n) }) + (marks.d && element('path', marks));
}

/** The space between two curves, in a tint of the `n`th colour. At a point that is joined to no other, it is a bar. */
export function drawBand(
  area: Area,
  xs: ArrayLike<number>,
  lower: CurveValues,
  upper: CurveValues,
  n: number,
  opacity = 0.2,
): string {
  const [below, above] = [lower, upper].map((edge) => {
    const whereBoth: CurveValues = (at) => (Number.isFinite(upper(at) - lower(at)) ? edge(at) : NaN);
    return visibleRuns(area, xs, whereBoth).map((run) => run.map((at) => pointOf(area, xs[at], edge(at))));
  });
  const d = below.map((run, r) => `M${[...run, ...above[r].reverse()].join('L')}Z`).join('');
  const colour = COLOURS[n % COLOURS.length];
  return d && element('path', { d, fill: colour, stroke: colour, opacity });
}

/** The look of the `n`th curve. */
export function stroke(n: number): Attributes {
  return {
    fill: 'none',
    stroke: COLOURS[n % COLOURS.length],
    'stroke-width': 2,
    'stroke-linecap': 'round',
    'stroke-linejoin': 'round',
    'stroke-dasharray': n < COLOURS.length ? undefined : '4 5',
  };
}

/** A point as a path has it. */
export function pointOf({ box, x, y }: Area, across: number, up: number): string {
  return `${pixels(box.x + box.width * share(x, across))} ${pixels(box.y + box.height * (1 - share(y, up)))}`;
}

/** The indices to draw, in runs that are each joined by a line. Infinity is joined to nothing. */
function visibleRuns(area: Area, xs: ArrayLike<number>, values: CurveValues): number[][] {
  const runs: number[][] = [[]];
  for (const index of visibleIndices(area, xs, values)) {
    const exists = Number.isFinite(values(index));
    if (!exists || xs[index] === Infinity) runs.push([]);
    if (exists) runs[runs.length - 1].push(index);
  }
  return runs.filter((run) => run.length > 0);
}

/** The ends, and in each column of pixels the least and the greatest value and a gap if any: no peak is lost. */
function visibleIndices({ box, x }: Area, xs: ArrayLike<number>, values: CurveValues): number[] {
  const kept = new Set(xs.length > 0 ? [0, xs.length - 1] : []);
  const columnOf = (index: number): number => Math.floor(box.width * share(x, xs[index]));
  for (let index = 0; index < xs.length;) {
    const column = columnOf(index);
    let [least, most, gap] = [-1, -1, -1];
    do {
      const value = values(index);
      if (!Number.isFinite(value)) {
        gap = index;
        continue;
      }
      if (least < 0 || value < values(least)) least = index;
      if (most < 0 || value > values(most)) most = index;
    } while (++index < xs.length && columnOf(index) === column);
    for (const found of [least, most, gap]) if (found >= 0) kept.add(found);
  }
  return [...kept].sort((a, b) => a - b);
}
