// The page's entry: takes a file or an example to a model, through a fit if it holds records.
import { ErrorNote } from './controls/error-note.js';
import { fitReport } from './controls/fit-report.js';
import { recordsForm } from './controls/records-form.js';
import { showSource, watchSources } from './controls/source.js';
import { byId, html } from './dom.js';
import { Engine } from './engine.js';
import type { Example } from './examples.js';
import type { Question, Sheet } from './protocol.js';
import { Session, TYPING_MS } from './session.js';

// Each has a worker of its own, so that a bad file does not cut short the work on what is open.
const reader = new Engine();
const fitter = new Engine();
const session = new Session();
const fileError = new ErrorNote('file-error');
const fitError = new ErrorNote('fit-error');
const recipeForm = byId('recipe');
let fitTimer: number | undefined;

function refuseFile(error: unknown): void {
  fileError.show(error, byId('choose'));
}

function open(source: Example): void {
  reader.run('open', source.upload).then((opened) => {
    stopFitting();
    fileError.clear();
    fitError.clear();
    showSource(source.title);
    byId('records').hidden = 'model' in opened;
    if ('headings' in opened) return openRecords(source, opened);
    showModelForms(true);
    session.open(opened.model, source.wish);
  }, refuseFile);
}

function stopFitting(): void {
  clearTimeout(fitTimer);
  fitter.cancel();
}

function showModelForms(isShown: boolean): void {
  byId('forms').hidden = byId('description').hidden = !isShown;
}

function openRecords({ upload, wish }: Example, sheet: Sheet): void {
  let firstWish: Partial<Question> | undefined = wish;
  const fit = (suspect: HTMLElement, delay: number): void => {
    stopFitting();
    session.suspend('busy');
    // An edit of the last model would be lost to the fit that is coming.
    showModelForms(false);
    byId('fit').replaceChildren(html('p', { class: 'hint' }, 'Fitting…'));
    fitTimer = window.setTimeout(async () => {
      try {
        const fitted = await fitter.run('fit', { upload, recipe: sheet.recipe });
        fitError.clear();
        byId('fit').replaceChildren(...fitReport(fitted));
        showModelForms(true);
        session.open(fitted.model, firstWish);
        firstWish = undefined;
      } catch (error) {
        byId('fit').replaceChildren();
        fitError.show(error, suspect, recipeForm);
        session.suspend('stale');
      }
    }, delay);
  };
  const [columns, ...others] = recordsForm(sheet);
  recipeForm.replaceChildren(columns, ...others);
  recipeForm.oninput = ({ target }) => fit(target as HTMLElement, TYPING_MS);
  fit(columns, 0);
}

// On a phone the results come after the forms, so the longest form starts folded.
byId<HTMLDetailsElement>('model').open = matchMedia('(min-width: 56rem)').matches;
watchSources(open, refuseFile);
