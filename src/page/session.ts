// The open model and its question: their forms, and a new solve after each edit.
import { ErrorNote } from './controls/error-note.js';
import { modelForm } from './controls/model-form.js';
import { exploreForm, fleetForm, termsForm } from './controls/question-form.js';
import { byId } from './dom.js';
import { Engine } from './engine.js';
import type { Choices } from './keep.js';
import type { Fitted, Model, Part, Question, RecordsInput } from './protocol.js';
import type { Answer } from './results/answer.js';
import { download } from './results/download.js';
import { Results } from './results/results.js';
import { Job } from './status.js';

/** Long enough to pass over the half-typed "0." and "1e". */
export const TYPING_MS = 250;
const FORMS = ['terms', 'fleet', 'question', 'transitions'];

export class Session {
  readonly #solver = new Engine();
  readonly #explorer = new Engine();
  readonly #job = new Job('Computing…', {
    stop: () => this.#cancel(),
    resume: () => this.#solve(this.#json),
  });
  readonly #exploring = new Job('Computing…', {
    stop: () => this.#explorer.cancel(),
    resume: () => this.#explore(),
  });
  readonly #results: Results;
  readonly #error = new ErrorNote('model-error');
  readonly #forms = byId('forms');
  readonly #json = byId<HTMLTextAreaElement>('json');
  readonly #save = byId<HTMLButtonElement>('save');
  readonly #explored = byId<HTMLDetailsElement>('explore');
  /** As the forms have them, which may be wrong. */
  #draft: { model: Model; wish: Partial<Question>; records?: RecordsInput } | undefined;
  /** The last question that passed its checks, and whether it still is the draft's. */
  #accepted: Question<number> | undefined;
  #isSound = false;
  /** The parts of the question that the user or the file has set, and that a new fit must leave as they are. */
  readonly #chosen = new Set<string>();
  #opened = '';
  #hasForms = false;
  #timer: number | undefined;

  constructor(private readonly answer: Answer) {
    this.#results = new Results(answer);
    this.#forms.addEventListener('input', ({ target }) => {
      const control = target as HTMLElement;
      if (control === this.#json) return this.#afterTyping(() => this.#readJson());
      this.#chosen.add(control.dataset.place?.replace(/\[.*/, '') ?? '');
      this.#showJson();
      this.#afterTyping(() => this.#solve(control));
    });
    this.#explored.ontoggle = () => this.#explore();
    this.#save.onclick = () => download('model.json', 'application/json', [`${this.#text()}\n`]);
  }

  open(model: Model, choices: Choices, records?: RecordsInput): void {
    this.#opened = JSON.stringify(model);
    this.#forms.hidden = false;
    // Transitions may share one sojourn object, and an edit of one must not change the others.
    this.#start(choices.model ?? (JSON.parse(this.#opened) as Model), choices.wish ?? {}, records);
    this.#showJson();
  }

  /** The question carries over from the last fit, as far as its names still apply and the user chose it. */
  openFit({ model, wish: suggested }: Fitted, records: RecordsInput, given: Choices): void {
    for (const key of Object.keys(given.wish ?? {})) this.#chosen.add(key);
    const own = Object.entries(this.#accepted ?? {}).filter(([key]) => this.#chosen.has(key));
    const wish = { ...suggested, ...Object.fromEntries(own), ...given.wish };
    wish.limits = new Map([...(suggested.limits ?? []), ...(wish.limits ?? [])]);
    this.open(model, { model: given.model, wish }, records);
  }

  /** Stops work and takes the forms and results away, until the next model. */
  hide(): void {
    this.#suspend();
    this.#error.clear();
    this.#forms.hidden = true;
    this.answer.clearSolved();
    this.#job.set('done');
  }

  close(): void {
    this.hide();
    this.#draft = this.#accepted = undefined;
    this.#chosen.clear();
  }

  choices(): Choices {
    const { model, wish } = this.#draft ?? {};
    if (model === undefined) return {};
    return { wish, model: JSON.stringify(model) === this.#opened ? undefined : model };
  }

  #start(model: Model, wish: Partial<Question>, records = this.#draft?.records): void {
    this.#draft = { model, wish, records };
    this.#hasForms = false;
    // Until they are built again, the forms belong to the model before.
    for (const id of FORMS) byId(id).inert = true;
    this.#solve(this.#json);
  }

  #cancel(): void {
    clearTimeout(this.#timer);
    this.#solver.cancel();
  }

  /** Stops work and marks the results as out of date. */
  #suspend(): void {
    this.#cancel();
    this.#isSound = false;
    this.#explore();
    this.#save.disabled = true;
    this.#results.outdate();
  }

  #afterTyping(work: () => void): void {
    this.#job.set('busy');
    this.#suspend();
    this.#timer = window.setTimeout(work, TYPING_MS);
  }

  #readJson(): void {
    this.#solver.run('parse', this.#json.value).then(
      (model) => this.#start(model, this.#accepted ?? {}),
      (error) => this.#refuse(error, this.#json),
    );
  }

  #solve(suspect: HTMLElement): void {
    if (!this.#draft) return;
    const { model } = this.#draft;
    this.#job.set('busy');
    this.#suspend();
    this.#solver
      .run('solve', this.#draft, (part) => this.#receive(model, part))
      .then(
        () => this.#job.set('done'),
        (error) => this.#refuse(error, suspect, this.#forms),
      );
  }

  /** These figures take longest, and are found only while they are on show. */
  #explore(): void {
    const [model, question] = [this.#draft?.model, this.#accepted];
    this.#explorer.cancel();
    if (!this.#explored.open || !this.#isSound || !model || !question) return this.#exploring.set('done');
    this.#exploring.set('busy');
    this.#explorer
      .run('explore', { model, question }, (part) => this.#results.show(model, part))
      .catch((error) => this.#refuse(error, this.#json))
      .finally(() => this.#exploring.set('done'));
  }

  #receive(model: Model, part: Part): void {
    this.#results.show(model, part);
    if (part.kind !== 'question') return;
    this.#error.clear();
    this.answer.notice();
    this.#accepted = part.question;
    this.#isSound = true;
    this.#save.disabled = false;
    if (!this.#hasForms) this.#buildForms(model, structuredClone(part.question));
    this.#explore();
  }

  #buildForms(model: Model, question: Question): void {
    const records = this.#draft?.records;
    this.#draft = { model, wish: question, records };
    this.#hasForms = true;
    byId('description').textContent = model.description ?? 'The chance of each next state.';
    const forms = [
      termsForm(model, question),
      fleetForm(question, records !== undefined),
      exploreForm(model.states, question),
      modelForm(model, question),
    ];
    FORMS.forEach((id, n) => {
      byId(id).replaceChildren(...forms[n]);
      byId(id).inert = false;
    });
  }

  #refuse(error: unknown, suspect: HTMLElement, scope?: HTMLElement): void {
    this.answer.notice(this.#error.show(error, suspect, scope), this.#error);
    this.#job.set('stale');
  }

  #showJson(): void {
    this.#json.value = this.#text();
  }

  #text(): string {
    return JSON.stringify(this.#draft?.model, undefined, 2);
  }
}
