// One quantity's card: its chart, a cursor that the pointer or the arrow keys move, and the value there.
import { html } from '../dom.js';
import type { Figure, Quantity } from '../protocol.js';
import { type Caption, TITLES } from './captions.js';
import { type Chart, drawChart, nearest } from './charts.js';
import { download, figureCsv } from './download.js';
import { readOut } from './read-out.js';

/** A time for each clock, shared by all the cards. A clock that has none is at its limit. */
export type Cursor = Map<string, number>;

const KEYS: Readonly<Record<string, readonly [side: number, move: number]>> = {
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  ArrowDown: [1, -1],
  ArrowUp: [1, 1],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

export class FigureCard {
  readonly element: HTMLElement;
  readonly #caption = html('p', { class: 'caption' });
  readonly #button: HTMLButtonElement;
  readonly #frame: HTMLElement;
  readonly #marker = html('div', { class: 'marker' });
  readonly #readOut = html('div', { class: 'read-out', 'aria-atomic': 'true' });
  #figure: Figure | undefined;
  #chart: Chart | undefined;
  #width = 0;

  constructor(
    private readonly quantity: Quantity,
    private readonly cursor: Cursor,
    private readonly onMove: () => void,
  ) {
    const { title, file } = TITLES[quantity];
    const symbol = quantity === 'cost' ? [] : [html('var', {}, quantity)];
    this.#button = html('button', { type: 'button', 'aria-label': `${title} as CSV` }, 'CSV');
    this.#button.onclick = () => this.#figure && download(`${file}.csv`, 'text/csv', figureCsv(this.#figure));
    this.#frame = html('div', {
      class: 'frame',
      tabindex: 0,
      role: 'application',
      'aria-label': `${title}: the arrow keys move the cursor`,
    });
    this.element = html(
      'section',
      { class: 'card solved', id: `figure-${quantity}` },
      html('header', {}, html('h3', {}, title, ...symbol), this.#button),
      this.#caption,
      this.#frame,
      this.#readOut,
    );
    this.#frame.onpointermove = this.#frame.onpointerdown = (event) => this.#point(event);
    this.#frame.onkeydown = (event) => this.#press(event);
    // All the read-outs change together, but a screen reader should speak only this one.
    this.#frame.onfocus = () => this.#readOut.setAttribute('aria-live', 'polite');
    this.#frame.onblur = () => this.#readOut.removeAttribute('aria-live');
    new ResizeObserver(() =>
      requestAnimationFrame(() => this.#frame.clientWidth !== this.#width && this.#draw()),
    ).observe(this.#frame);
  }

  /** Shows a figure, or the reason that there is none. */
  show(figure: Figure | string, caption: Caption): void {
    this.element.classList.remove('outdated');
    this.#button.disabled = typeof figure === 'string';
    if (typeof figure === 'string') {
      this.#figure = this.#chart = undefined;
      for (const part of [this.#caption, this.#readOut]) part.replaceChildren();
      this.#frame.replaceChildren(html('p', { class: 'warning' }, figure));
      return;
    }
    const sentence = caption(figure.layers.length === 1 ? figure.layers[0].to : undefined);
    this.#caption.replaceChildren(sentence, ...(figure.note ? [' ', html('mark', {}, figure.note)] : []));
    this.#figure = figure;
    this.#draw();
  }

  showCursor(): void {
    if (!this.#figure || !this.#chart) return;
    const { drawn } = this.#figure;
    const at = this.#indices(this.#figure);
    const [x, y] = this.#chart.scales.map(
      (scale, side) => scale.apply(drawn[side].times[at[side]]) as number,
    );
    this.#marker.className = y === undefined ? 'marker rule' : 'marker ring';
    this.#marker.style.left = `${x}px`;
    this.#marker.style.top = y === undefined ? '' : `${y}px`;
    this.#readOut.replaceChildren(...readOut(this.#figure, at));
  }

  #draw(): void {
    if (!this.#figure) return;
    this.#width = this.#frame.clientWidth;
    this.#chart = drawChart(this.quantity, this.#figure, Math.max(this.#width, 200));
    const { plot, legend } = this.#chart;
    this.#frame.replaceChildren(plot, ...(legend ? [legend] : []), this.#marker);
    this.showCursor();
  }

  #indices({ drawn }: Figure): number[] {
    return drawn.map(({ name, times }) => nearest(times, this.cursor.get(name) ?? Infinity));
  }

  #point({ clientX, clientY }: PointerEvent): void {
    if (!this.#figure || !this.#chart) return;
    const { left, top, bottom } = this.#chart.plot.getBoundingClientRect();
    if (clientY > bottom) return;
    const pixels = [clientX - left, clientY - top];
    const { drawn } = this.#figure;
    this.#chart.scales.forEach((scale, side) =>
      this.cursor.set(drawn[side].name, scale.invert?.(pixels[side])),
    );
    this.onMove();
  }

  #press(event: KeyboardEvent): void {
    const [side, move] = KEYS[event.key] ?? [];
    const clock = this.#figure?.drawn[side];
    if (!this.#figure || !clock || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const index = this.#indices(this.#figure)[side] + move * (event.shiftKey ? 10 : 1);
    this.cursor.set(clock.name, clock.times[Math.min(Math.max(index, 0), clock.times.length - 1)]);
    this.onMove();
  }
}
