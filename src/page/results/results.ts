// Hands each part of a model's answer to what shows it.
import { byId } from '../dom.js';
import { EXPLORED, type Model, type Part, type Question } from '../protocol.js';
import type { Answer } from './answer.js';
import { caption } from './captions.js';
import { stateDiagram } from './diagram.js';
import { type Cursor, FigureCard } from './figure-card.js';
import { momentsTable } from './moments-table.js';
import { claimsReport, priceReport } from './money.js';
import { timingBars } from './timing-bars.js';

export class Results {
  readonly #cursor: Cursor = new Map();
  readonly #cards = new Map(
    [...EXPLORED, 'cost' as const].map((quantity) => [
      quantity,
      new FigureCard(quantity, this.#cursor, () => this.#showCursor()),
    ]),
  );
  #question: Question<number> | undefined;

  constructor(private readonly answer: Answer) {
    for (const [quantity, { element }] of this.#cards)
      byId(quantity === 'cost' ? 'cost-cards' : 'figures').append(element);
  }

  /** Greys out all that was found for the last model and question, each piece until its part comes again. */
  outdate(): void {
    for (const piece of document.querySelectorAll('.solved')) {
      piece.classList.add('outdated');
      piece.querySelector('button')?.setAttribute('disabled', '');
    }
  }

  show(model: Model, part: Part): void {
    if (part.kind === 'question') this.#ask(model, part.question);
    if (!this.#question) return;
    if (part.kind === 'price') {
      fill('price', priceReport(part.price));
      this.answer.showPrice(part.price);
    }
    if (part.kind === 'claims') {
      fill('claims', claimsReport(part.claims));
      this.answer.showClaims(part.claims);
    }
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
    this.answer.expect();
    fill('diagram', stateDiagram(model, question));
  }

  #showCursor(): void {
    for (const card of this.#cards.values()) card.showCursor();
  }
}

function fill(id: string, children: Node[]): void {
  byId(id).replaceChildren(...children);
  byId(id).closest('.solved')?.classList.remove('outdated');
}
