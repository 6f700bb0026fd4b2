// The right-hand side of the page: hands each part of an answer to what shows it.
import { byId } from '../dom.js';
import { type Model, type Part, QUANTITIES, type Question } from '../protocol.js';
import { caption } from './captions.js';
import { stateDiagram } from './diagram.js';
import { type Cursor, FigureCard } from './figure-card.js';
import { momentsTable } from './moments-table.js';
import { timingBars } from './timing-bars.js';

const STATUS = {
  busy: 'Computing…',
  done: 'Up to date',
  stale: 'Out of date: correct the marked input',
};

export class Results {
  readonly #cursor: Cursor = new Map();
  readonly #cards = new Map(
    QUANTITIES.map((quantity) => [
      quantity,
      new FigureCard(quantity, this.#cursor, () => this.#showCursor()),
    ]),
  );
  #question: Question<number> | undefined;

  constructor() {
    byId('figures').append(...[...this.#cards.values()].map(({ element }) => element));
  }

  setState(state: keyof typeof STATUS): void {
    byId('status').textContent = STATUS[state];
    document.body.dataset.state = state;
    if (state === 'done') return;
    for (const card of byId('results').querySelectorAll('.card')) {
      card.classList.add('outdated');
      card.querySelector('button')?.setAttribute('disabled', '');
    }
  }

  show(model: Model, part: Part): void {
    if (part.kind === 'question') this.#ask(model, part.question);
    if (!this.#question) return;
    if (part.kind === 'figure') {
      this.#cards.get(part.quantity)?.show(part.figure, caption(part.quantity, model.states, this.#question));
    }
    if (part.kind === 'moments') fill('moments', momentsTable(part.rows, this.#question, part.note));
    if (part.kind === 'timing') fill('timing', timingBars(part.timing));
  }

  #ask(model: Model, question: Question<number>): void {
    // The cursor stays put while parameters change, so that one number can be watched.
    if (String([...question.limits]) !== String([...(this.#question?.limits ?? [])])) this.#cursor.clear();
    this.#question = question;
    fill('diagram', stateDiagram(model, question));
  }

  #showCursor(): void {
    for (const card of this.#cards.values()) card.showCursor();
  }
}

function fill(id: string, children: Node[]): void {
  byId(id).replaceChildren(...children);
  byId(id).closest('.card')?.classList.remove('outdated');
}
