// The states round an ellipse, with a curved arrow for each transition.
import { formatNumber, shorten } from '../format.js';
import type { PageModel } from '../protocol.js';
import { h, hint, scroller, type Tag } from './nodes.js';

type DiagramPoint = readonly [x: number, y: number];

interface StateBox {
  readonly centre: DiagramPoint;
  /** Half the width and half the height. */
  readonly half: DiagramPoint;
}

const MAX_STATES = 60;
const MAX_ARROWS = 400;
/** Past these, names and probabilities would overlap, and are left to the tooltips. */
const MAX_NAMED_STATES = 24;
const MAX_LABELLED_ARROWS = 14;
const MAX_NAME = 20;
/** How far a loop reaches from its state, and the least room for an arrow between two states. */
const [LOOP, GAP] = [42, 26];
/** On a narrow screen the drawing shrinks no further than this, at which its names are still read; then it scrolls. */
const LEAST_SCALE = 0.8;

export function stateDiagram({ states, transitions }: PageModel, start: string, up: readonly string[]): Tag {
  const jumps = transitions.filter(({ probability }) => probability !== 0);
  const summary = `${states.length} states and ${jumps.length} transitions`;
  if (states.length > MAX_STATES || jumps.length > MAX_ARROWS)
    return hint(`${summary} are too many to draw.`);
  const labels = states.map((state) => (states.length > MAX_NAMED_STATES ? '' : shorten(state, MAX_NAME)));
  const boxes = placed(labels);
  const arrows = jumps.map(({ from, to, probability }) => {
    const [tail, head] = [from, to].map((state) => boxes[states.indexOf(state)]);
    const apart = Math.abs(states.indexOf(from) - states.indexOf(to));
    const { path, middle } =
      from === to ? loop(tail) : arc(tail, head, states.length > 6 && apart > 1 && apart < states.length - 1);
    // A competing risk has a time, and no probability of its own.
    const text = typeof probability === 'number' ? formatNumber(probability, 3) : (probability ?? 'if first');
    return h(
      'g',
      { class: 'arrow' },
      h('title', {}, `${from} → ${to}: ${text}`),
      h('path', { d: path, 'marker-end': 'url(#head)' }),
      jumps.length <= MAX_LABELLED_ARROWS && h('text', { x: middle[0], y: middle[1] }, text),
    );
  });
  const nodes = boxes.map(({ centre: [x, y], half: [a, b] }, n) =>
    h(
      'g',
      { class: `state ${up.includes(states[n]) ? 'up' : 'down'} ${states[n] === start ? 'start' : ''}` },
      h('title', {}, states[n]),
      h('rect', { x: x - a, y: y - b, width: 2 * a, height: 2 * b, rx: b }),
      h('text', { x, y }, labels[n]),
    ),
  );
  const head = h(
    'marker',
    { id: 'head', viewBox: '0 0 10 10', refX: 8, refY: 5, markerWidth: 6, markerHeight: 6, orient: 'auto' },
    h('path', { d: 'M0 0L10 5L0 10z' }),
  );
  const [[left, width], [top, height]] = [4, LOOP].map((margin, u) => {
    const low = Math.min(...boxes.map(({ centre, half }) => centre[u] - Math.max(half[u], 24))) - margin;
    return [
      low,
      Math.max(...boxes.map(({ centre, half }) => centre[u] + Math.max(half[u], 24))) + margin - low,
    ];
  });
  const style = `min-width: ${LEAST_SCALE * width}px; max-width: ${1.2 * width}px`;
  const frame = {
    viewBox: [left, top, width, height].join(' '),
    style,
    role: 'img',
    'aria-label': `A diagram of ${summary}`,
  };
  return scroller('The diagram', h('svg', frame, head, arrows, nodes));
}

/** Round the origin, on the least ellipse that keeps every state clear of the others. */
function placed(labels: readonly string[]): StateBox[] {
  const count = labels.length;
  const gap = count > MAX_NAMED_STATES ? GAP / 2 : GAP;
  const areApart = (one: StateBox, other: StateBox): boolean =>
    [0, 1].some((u) => Math.abs(one.centre[u] - other.centre[u]) >= one.half[u] + other.half[u] + gap);
  for (let radius = count > 1 ? 100 : 0; ; radius *= 1.04) {
    const boxes = labels.map((label, n): StateBox => {
      const angle = (2 * Math.PI * n) / count - (count === 2 ? Math.PI : Math.PI / 2);
      // Names are wide, so many states are spread evenly in height, as two columns that bow outwards.
      const height = count > 6 ? Math.asin(Math.sin(angle)) / (Math.PI / 2) : Math.sin(angle);
      const across = count > 6 ? Math.sign(Math.cos(angle)) * Math.sqrt(1 - height ** 2) : Math.cos(angle);
      const half: DiagramPoint = label === '' ? [5, 5] : [Math.max(17, 3.9 * [...label].length + 11), 13];
      return { centre: [radius * across, radius * height], half };
    });
    if (boxes.every((one, n) => boxes.slice(n + 1).every((other) => areApart(one, other)))) return boxes;
  }
}

/** It bends to its left, which keeps it apart from the arrow that comes back, and inwards to keep clear of other states. */
function arc(tail: StateBox, head: StateBox, passesOthers: boolean): { path: string; middle: DiagramPoint } {
  const [[x1, y1], [x2, y2]] = [tail.centre, head.centre];
  const [inwards, aside] = passesOthers ? [0.45, 0.05] : [1, 0.2];
  const bend: DiagramPoint = [
    (inwards * (x1 + x2)) / 2 + aside * (y2 - y1),
    (inwards * (y1 + y2)) / 2 - aside * (x2 - x1),
  ];
  const [start, end] = [rim(tail, bend), rim(head, bend)];
  const along = (u: number): number => (start[u] + 2 * bend[u] + end[u]) / 4;
  return { path: `M${start}Q${bend} ${end}`, middle: [along(0), along(1)] };
}

/** Above a state in the upper half of the drawing, and below one in the lower. */
function loop({ centre: [x, y], half }: StateBox): { path: string; middle: DiagramPoint } {
  const side = y > 1 ? 1 : -1;
  const out = (distance: number): number => y + side * (half[1] + distance);
  return {
    path: `M${x - 6},${out(2)}C${x - 30},${out(38)} ${x + 30},${out(38)} ${x + 6},${out(2)}`,
    middle: [x, out(29)],
  };
}

/** Where the line from a box's centre towards a point is just clear of its rounded outline. */
function rim({ centre: [x, y], half: [a, b] }: StateBox, towards: DiagramPoint): DiagramPoint {
  const angle = Math.atan2(towards[1] - y, towards[0] - x);
  const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
  let length = 0;
  while (Math.hypot(Math.max(Math.abs(length * dx) - (a - b), 0), length * dy) < b + 3) length++;
  return [x + length * dx, y + length * dy];
}
