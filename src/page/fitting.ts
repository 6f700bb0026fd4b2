// The open records: the questions that they raise, their forms, and a new fit after each edit.
import { type Doubt, patchRecipe, type Recipe } from '../report/guess-recipe.js';
import { ErrorNote } from './controls/error-note.js';
import { familyForm, recordsForm } from './controls/records-form.js';
import { byId } from './dom.js';
import { Engine } from './engine.js';
import type { Choices } from './keep.js';
import type { Part, Sheet } from './protocol.js';
import type { Answer } from './results/answer.js';
import { checkReport, fitReport, rankingTable } from './results/fit-report.js';
import { previewTable } from './results/preview.js';
import { type Session, TYPING_MS } from './session.js';
import { Job } from './status.js';

export class Fitting {
  readonly #fitter = new Engine();
  readonly #comparer = new Engine();
  readonly #job = new Job('Fitting…', { stop: () => this.#cancel(), resume: () => this.#fit() });
  readonly #comparing = new Job('Comparing families…', {
    stop: () => this.#comparer.cancel(),
    resume: () => this.#compare(),
  });
  readonly #error = new ErrorNote('fit-error');
  #sheet: Sheet | undefined;
  #recipe: Recipe = {};
  #answered: string[] = [];
  /** What came with the file, until the first fit has taken it. */
  #given: Choices = {};
  #timer: number | undefined;

  constructor(
    private readonly session: Session,
    private readonly answer: Answer,
    private readonly openSheet: (name: string) => void,
  ) {
    byId('compare').onclick = () => this.#compare();
  }

  open(sheet: Sheet, choices: Choices): void {
    this.#sheet = sheet;
    this.#recipe = { ...(choices.recipe ?? sheet.recipe) };
    this.#answered = [...(choices.answered ?? [])];
    this.#given = choices;
    byId('records').hidden = byId('fitting').hidden = false;
    this.answer.warn('file', choices.sheet === undefined ? (sheet.workbook?.warnings ?? []) : []);
    this.#buildForms(sheet);
    this.#fit();
  }

  close(): void {
    this.#clear();
    this.#clearComparison();
    this.#sheet = undefined;
    byId('records').hidden = byId('fitting').hidden = true;
    this.answer.warn('file', []);
    this.#job.set('done');
  }

  choices(): Choices {
    return this.#sheet ? { recipe: this.#recipe, answered: this.#answered } : {};
  }

  #buildForms(sheet: Sheet): void {
    const edit = (patch: Recipe, control: HTMLElement): void => {
      // To set by hand what a question is about is to answer it.
      const isAbout = ({ answers }: Doubt): boolean =>
        answers.some((answer) => Object.keys(patch).some((key) => key !== 'family' && key in answer.patch));
      this.#answered.push(...sheet.doubts.filter(isAbout).map(({ id }) => id));
      patchRecipe(this.#recipe, patch);
      if (!('family' in patch)) this.#clearComparison();
      this.#fit(control, TYPING_MS);
    };
    byId('recipe').replaceChildren(...recordsForm(sheet, this.#recipe, edit, this.openSheet));
    byId('family').replaceChildren(...familyForm(this.#recipe, edit));
  }

  /** Takes an answer that was given outside the forms, which must then show it. */
  #apply(patch: Recipe): void {
    patchRecipe(this.#recipe, patch);
    if (this.#sheet) this.#buildForms(this.#sheet);
    this.#fit();
  }

  #fit(suspect?: HTMLElement, delay = 0): void {
    const sheet = this.#sheet;
    if (sheet === undefined) return;
    this.#clear();
    // An edit of the last model would be lost to the fit that is coming.
    this.session.hide();
    const doubt = sheet.doubts.find(({ id }) => !this.#answered.includes(id));
    if (doubt !== undefined) return this.#ask(doubt, sheet);
    this.#job.set('busy');
    const input = { text: sheet.text, recipe: this.#recipe, answered: this.#answered };
    this.#timer = window.setTimeout(async () => {
      let isRead = false;
      try {
        const raised = await this.#fitter.run('fit', input, (part) => {
          isRead = true;
          this.#receive(part, sheet);
        });
        if (raised === undefined) this.#job.set('done');
        else this.#ask(raised, sheet);
      } catch (error) {
        const form = byId(isRead ? 'family' : 'recipe').querySelector<HTMLElement>('.row');
        this.answer.notice(
          this.#error.show(error, suspect ?? form ?? byId('recipe'), byId('work')),
          this.#error,
        );
        this.#job.set('stale');
      }
    }, delay);
  }

  #receive(part: Part, { text }: Sheet): void {
    if (part.kind === 'progress') this.#job.set('busy', part.fraction);
    if (part.kind === 'preview') {
      byId('preview').replaceChildren(...previewTable(part.preview));
      this.answer.warn('fit', part.preview.warnings);
      this.answer.showRecords(part.preview);
    }
    if (part.kind === 'fit') {
      const { fitted } = part;
      byId('fit').replaceChildren(...fitReport(fitted));
      byId<HTMLButtonElement>('compare').disabled = false;
      this.answer.warn('fit', fitted.warnings);
      this.answer.showFit(fitted.laws);
      this.#job.set('busy');
      this.session.openFit(fitted, { text, recipe: { ...this.#recipe } }, this.#given);
      this.#given = {};
    }
    if (part.kind === 'check') {
      byId('check').replaceChildren(...checkReport(part.check));
      this.answer.warn('check', part.check.warnings);
      this.answer.showCheck(part.check);
    }
  }

  #ask(doubt: Doubt, sheet: Sheet): void {
    if (!byId('preview').hasChildNodes()) byId('preview').replaceChildren(...previewTable(sheet.lines));
    this.answer.ask(doubt, (patch) => {
      this.#answered.push(doubt.id);
      this.#apply(patch);
    });
    this.#job.set('asking');
  }

  #compare(): void {
    if (this.#sheet === undefined) return;
    const output = byId('comparison');
    this.#comparing.set('busy');
    this.#comparer
      .run('compare', { text: this.#sheet.text, recipe: this.#recipe }, (part) => {
        if (part.kind === 'progress') this.#comparing.set('busy', part.fraction);
      })
      .then(
        (ranking) => output.replaceChildren(...rankingTable(ranking, (patch) => this.#apply(patch))),
        (error: Error) => output.replaceChildren(...rankingTable(error.message)),
      )
      .finally(() => this.#comparing.set('done'));
  }

  #cancel(): void {
    clearTimeout(this.#timer);
    this.#fitter.cancel();
  }

  /** Takes away all that came from the last fit. */
  #clear(): void {
    this.#cancel();
    this.#error.clear();
    for (const id of ['preview', 'fit', 'check']) byId(id).replaceChildren();
    byId<HTMLButtonElement>('compare').disabled = true;
    this.answer.clearFit();
  }

  #clearComparison(): void {
    this.#comparer.cancel();
    byId('comparison').replaceChildren();
    this.#comparing.set('done');
  }
}
