// One figure's card: its picture, a cursor that the pointer or the arrow keys move, and the values there.
import { stroke } from '../../plot/marks.js';
import type { App } from '../app.js';
import { formatLimit } from '../format.js';
import type { PageFigure, PageGrid, PageQuantity } from '../protocol.js';
import { figureCsv } from './figure-csv.js';
import type { PageForm } from './form.js';
import { addressesOf, button, type Content, h, type Tag } from './nodes.js';
import { shownAs, withBound } from './outcome.js';

const TITLES: Record<PageQuantity | 'surface', readonly [title: string, file: string]> = {
  R: ['Reliability', 'reliability'],
  A: ['Availability', 'availability'],
  P: ['State probability', 'transition-function'],
  U: ['Expected visits', 'renewal-function'],
  G: ['First passage', 'first-passage-cdf'],
  surface: ['Shorter warranties', 'warranty-cost'],
};

const KEYS: Readonly<Record<string, readonly [side: number, move: number]>> = {
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  ArrowDown: [1, -1],
  ArrowUp: [1, 1],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

export function figureCard(
  { app, results }: PageForm,
  name: keyof typeof TITLES,
  caption: (grid: PageGrid) => string,
): Tag {
  const [title, file] = TITLES[name];
  const outcome = results.outcomes[name];
  const figure = outcome?.value;
  const save = (): void => figure && app.host.download(`${file}.csv`, 'text/csv', figureCsv(figure));
  return h(
    'section',
    { class: 'card', id: `figure-${name}` },
    h(
      'header',
      {},
      h('h3', {}, title, name !== 'surface' && h('var', {}, name)),
      button('CSV', save, { 'aria-label': `${title} as CSV`, disabled: !figure }),
    ),
    shownAs({ key: 'figure' }, outcome, (latest) => {
      // A clock on which the cursor has no time, or one beyond the figure, has it at its end.
      const at = latest.drawn.map(({ name: clock, times }) =>
        nearest(times, app.cursor.get(clock) ?? times[times.length - 1]),
      );
      return [
        h(
          'p',
          { class: 'caption' },
          caption(latest),
          !latest.converged && [' ', h('mark', {}, 'Less accurate where the read-out has a ± bound.')],
        ),
        frame(app, title, latest, at),
      ];
    }),
  );
}

function frame(app: App, title: string, figure: PageFigure, at: readonly number[]): Tag {
  const { drawn, places } = figure;
  const moveTo = (indices: readonly number[]): void =>
    app.point(
      title,
      drawn.map(({ name, times }, side) => [name, times[indices[side]]]),
    );
  const point = ({ clientX, clientY, currentTarget }: PointerEvent): void => {
    const { left, top, width, height } = (currentTarget as Element).getBoundingClientRect();
    const shares = [(clientX - left) / width, (clientY - top) / height];
    const indices = places.map((list, side) => nearest(list, shares[side]));
    if (String(indices) !== String(at)) moveTo(indices);
  };
  const onkeydown = (event: KeyboardEvent): void => {
    const [side, move] = KEYS[event.key] ?? [];
    if (!drawn[side] || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const index = Math.min(
      Math.max(at[side] + move * (event.shiftKey ? 10 : 1), 0),
      drawn[side].times.length - 1,
    );
    moveTo(at.map((other, n) => (n === side ? index : other)));
  };
  const [left, top] = places.map((list, side) => `${100 * list[at[side]]}%`);
  const marker = h('div', {
    class: top ? 'marker ring' : 'marker rule',
    style: top ? `left: ${left}; top: ${top}` : `left: ${left}`,
  });
  const image = h('img', { src: addressesOf(figure, figure.svg)[0], alt: title, draggable: 'false' });
  return h(
    'div',
    {
      class: 'figure',
      tabindex: 0,
      role: 'application',
      'aria-label': `${title}: the arrow keys move the cursor`,
      onkeydown,
    },
    h('div', { class: 'frame', onpointermove: point, onpointerdown: point }, image, marker),
    h(
      'div',
      { class: 'read-out', 'aria-live': app.pointedAt === title && 'polite', 'aria-atomic': 'true' },
      readOut(figure, at),
    ),
  );
}

/** With several curves it is their legend too. */
function readOut({ drawn, held, layers }: PageGrid, at: readonly number[]): Content {
  const point = drawn.reduce((index, { times }, side) => index * times.length + at[side], 0);
  const place = [...drawn, ...held].map(
    ({ name, times }, side) => `${name} = ${formatLimit(times[at[side] ?? 0])}`,
  );
  const values = layers.map(({ to, values: all, errors }, n) =>
    h(
      'span',
      { class: 'value' },
      layers.length > 1 && [h('i', { style: `background: ${stroke(n).stroke}` }), `${to} `],
      withBound({ value: all[point], error: errors[point] }),
    ),
  );
  return [h('span', { class: 'place' }, place.join(', ')), values];
}

/** The index of the item that is closest to `value`. */
function nearest(items: readonly number[], value: number): number {
  return items.reduce(
    (best, item, n) => (Math.abs(item - value) < Math.abs(items[best] - value) ? n : best),
    0,
  );
}
