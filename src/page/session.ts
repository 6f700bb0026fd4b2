// The open model and its question: their forms, and a new solve after each edit.
import { ErrorNote } from './controls/error-note.js';
import { modelForm } from './controls/model-form.js';
import { questionForm, showSteps } from './controls/question-form.js';
import { byId } from './dom.js';
import { Engine } from './engine.js';
import type { Model, Part, Question } from './protocol.js';
import { download } from './results/download.js';
import { Results } from './results/results.js';

/** Long enough to pass over the half-typed "0." and "1e". */
export const TYPING_MS = 250;

export class Session {
  readonly #engine = new Engine();
  readonly #results = new Results();
  readonly #error = new ErrorNote('model-error');
  readonly #forms = byId('forms');
  readonly #json = byId<HTMLTextAreaElement>('json');
  readonly #save = byId<HTMLButtonElement>('save');
  /** As the forms have them, which may be wrong. */
  #draft: { model: Model; wish: Partial<Question> } | undefined;
  /** The last question that passed its checks. */
  #accepted: Partial<Question> = {};
  #hasForms = false;
  #timer: number | undefined;

  constructor() {
    this.#forms.addEventListener('input', ({ target }) => {
      const control = target as HTMLElement;
      if (control === this.#json) return this.#afterTyping(() => this.#readJson());
      this.#showJson();
      this.#afterTyping(() => this.#solve(control));
    });
    this.#save.onclick = () => download('model.json', 'application/json', [`${this.#text()}\n`]);
  }

  /** Starts on a model. By default the question carries over, as far as its names still apply. */
  open(model: Model, wish = this.#accepted): void {
    // Transitions may share one sojourn object, and an edit of one must not change the others.
    this.#start(JSON.parse(JSON.stringify(model)) as Model, wish);
    this.#showJson();
  }

  /** Stops work and marks the results as out of date, until the next model or edit. */
  suspend(state: 'busy' | 'stale'): void {
    clearTimeout(this.#timer);
    this.#engine.cancel();
    this.#save.disabled = true;
    this.#results.setState(state);
  }

  #start(model: Model, wish: Partial<Question>): void {
    this.#draft = { model, wish };
    this.#hasForms = false;
    // Until they are built again, the forms belong to the model before.
    for (const id of ['question', 'transitions']) byId(id).inert = true;
    this.#solve(this.#json);
  }

  #afterTyping(work: () => void): void {
    this.suspend('busy');
    this.#timer = window.setTimeout(work, TYPING_MS);
  }

  #readJson(): void {
    this.#engine.run('parse', this.#json.value).then(
      (model) => this.#start(model, this.#accepted),
      (error) => this.#refuse(error, this.#json),
    );
  }

  #solve(suspect: HTMLElement): void {
    if (!this.#draft) return;
    const { model } = this.#draft;
    this.suspend('busy');
    this.#engine
      .run('solve', this.#draft, (part) => this.#receive(model, part))
      .then(
        () => this.#results.setState('done'),
        (error) => this.#refuse(error, suspect, this.#forms),
      );
  }

  #receive(model: Model, part: Part): void {
    if (part.kind === 'question') {
      this.#error.clear();
      this.#accepted = part.question;
      this.#save.disabled = false;
      if (!this.#hasForms) this.#buildForms(model, structuredClone(part.question));
      showSteps(this.#forms, part.steps);
    }
    this.#results.show(model, part);
  }

  #buildForms(model: Model, question: Question): void {
    this.#draft = { model, wish: question };
    this.#hasForms = true;
    byId('description').textContent = model.description ?? '';
    byId('question').replaceChildren(...questionForm(model.states, question));
    byId('transitions').replaceChildren(...modelForm(model, question));
    for (const id of ['question', 'transitions']) byId(id).inert = false;
  }

  #refuse(error: unknown, suspect: HTMLElement, scope?: HTMLElement): void {
    this.#error.show(error, suspect, scope);
    this.#results.setState('stale');
  }

  #showJson(): void {
    this.#json.value = this.#text();
  }

  #text(): string {
    return JSON.stringify(this.#draft?.model, undefined, 2);
  }
}
