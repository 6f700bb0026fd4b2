// The states round an ellipse, with a curved arrow for each transition.
import { html, svg } from '../dom.js';
import { formatNumber, shorten } from '../format.js';
import type { Model, Question, Typed } from '../protocol.js';

type Point = readonly [x: number, y: number];

interface Box {
  readonly centre: Point;
  /** Half the width and half the height. */
  readonly half: Point;
}

const [WIDTH, HEIGHT] = [340, 270];
const MAX_STATES = 60;
const MAX_ARROWS = 400;
/** Past these, names and probabilities would overlap, and are left to the tooltips. */
const MAX_NAMED_STATES = 10;
const MAX_LABELLED_ARROWS = 14;

export function stateDiagram({ states, transitions }: Model, { from: start, up }: Question<number>): Node[] {
  const jumps = transitions.filter(({ probability }) => probability !== 0);
  const summary = `${states.length} states and ${jumps.length} transitions`;
  if (states.length > MAX_STATES || jumps.length > MAX_ARROWS) {
    return [html('p', { class: 'hint' }, `${summary} are too many to draw.`)];
  }
  const labels = states.map((state) =>
    states.length > MAX_NAMED_STATES ? '' : shorten(state, states.length > 6 ? 8 : 12),
  );
  const boxes = labels.map((label, n) => place(label, n, states.length));
  const arrows = jumps.map(({ from, to, probability }) => {
    const [tail, head] = [from, to].map((state) => boxes[states.indexOf(state)]);
    const { path, middle } = from === to ? loop(tail) : arc(tail, head);
    // An entrant of a race has a time, and no probability of its own.
    const text = probability === undefined ? 'race' : chance(probability);
    return svg(
      'g',
      { class: 'arrow' },
      svg('title', {}, `${from} → ${to}: ${text}`),
      svg('path', { d: path, 'marker-end': 'url(#head)' }),
      jumps.length > MAX_LABELLED_ARROWS ? '' : svg('text', { x: middle[0], y: middle[1] }, text),
    );
  });
  const nodes = boxes.map(({ centre: [x, y], half: [a, b] }, n) =>
    svg(
      'g',
      { class: `state ${up.includes(states[n]) ? 'up' : 'down'} ${states[n] === start ? 'start' : ''}` },
      svg('title', {}, states[n]),
      svg('rect', { x: x - a, y: y - b, width: 2 * a, height: 2 * b, rx: b }),
      svg('text', { x, y }, labels[n]),
    ),
  );
  const head = svg(
    'marker',
    { id: 'head', viewBox: '0 0 10 10', refX: 8, refY: 5, markerWidth: 6, markerHeight: 6, orient: 'auto' },
    svg('path', { d: 'M0 0L10 5L0 10z' }),
  );
  const frame = { viewBox: viewBox(boxes), role: 'img', 'aria-label': `A diagram of ${summary}` };
  return [svg('svg', frame, head, ...arrows, ...nodes)];
}

/** One or two states leave most of the drawing empty, so the view closes in on them. */
function viewBox(boxes: readonly Box[]): string {
  const reach = Math.max(...boxes.map(({ centre, half }) => Math.abs(centre[0] - WIDTH / 2) + half[0] + 8));
  const share = boxes.length > 2 ? 1 : Math.max((2 * reach) / WIDTH, 0.6);
  return [(1 - share) / 2, share].flatMap((part) => [part * WIDTH, part * HEIGHT]).join(' ');
}

function place(label: string, n: number, count: number): Box {
  const half: Point = label === '' ? [5, 5] : [Math.max(17, 3.9 * [...label].length + 11), 17];
  if (count === 1) return { centre: [WIDTH / 2, HEIGHT / 2 + 15], half };
  const angle = (2 * Math.PI * n) / count - (count === 2 ? Math.PI : Math.PI / 2);
  // A triangle reaches further above its centre than below it.
  const [middle, height] = count === 3 ? [0.6, 0.37] : [0.5, 0.3];
  const width = count === 2 ? 0.24 : 0.34;
  return {
    centre: [WIDTH * (0.5 + width * Math.cos(angle)), HEIGHT * (middle + height * Math.sin(angle))],
    half,
  };
}

/** It bends to its left, which keeps it apart from the arrow that comes back. */
function arc(tail: Box, head: Box): { path: string; middle: Point } {
  const [[x1, y1], [x2, y2]] = [tail.centre, head.centre];
  const bend: Point = [(x1 + x2) / 2 + 0.2 * (y2 - y1), (y1 + y2) / 2 - 0.2 * (x2 - x1)];
  const [start, end] = [rim(tail, bend), rim(head, bend)];
  const along = (u: number): number => (start[u] + 2 * bend[u] + end[u]) / 4;
  return { path: `M${start}Q${bend} ${end}`, middle: [along(0), along(1)] };
}

/** Above a state in the upper half of the drawing, and below one in the lower. */
function loop({ centre: [x, y], half }: Box): { path: string; middle: Point } {
  const side = y > 0.6 * HEIGHT ? 1 : -1;
  const out = (distance: number): number => y + side * (half[1] + distance);
  return {
    path: `M${x - 6},${out(2)}C${x - 30},${out(38)} ${x + 30},${out(38)} ${x + 6},${out(2)}`,
    middle: [x, out(29)],
  };
}

/** Where the line from a box's centre towards a point is just clear of its rounded outline. */
function rim({ centre: [x, y], half: [a, b] }: Box, towards: Point): Point {
  const angle = Math.atan2(towards[1] - y, towards[0] - x);
  const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
  let length = 0;
  while (Math.hypot(Math.max(Math.abs(length * dx) - (a - b), 0), length * dy) < b + 3) length++;
  return [x + length * dx, y + length * dy];
}

function chance(probability: Typed): string {
  return typeof probability === 'string' ? probability : formatNumber(probability, 3);
}
