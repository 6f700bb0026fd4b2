// The page's entry: takes a file or an example to a model, through a fit if it holds records.
import { ErrorNote } from './controls/error-note.js';
import { showSource, watchSources } from './controls/source.js';
import { byId } from './dom.js';
import { Engine } from './engine.js';
import { Fitting } from './fitting.js';
import { PageFile, type Source } from './keep.js';
import { Answer } from './results/answer.js';
import { Session } from './session.js';
import { Job } from './status.js';

const page = new PageFile();
// It has a worker of its own, so that a bad file does not cut short the work on what is open.
const reader = new Engine();
const reading = new Job('Opening…', { stop: () => reader.cancel(), resume: () => wanted && open(wanted) });
const answer = new Answer();
const session = new Session(answer);
const fitting = new Fitting(session, answer, (sheet) => current && open({ ...current, choices: { sheet } }));
const fileError = new ErrorNote('file-error');
let [wanted, current]: (Source | undefined)[] = [];

function refuseFile(error: unknown): void {
  fileError.show(error, byId('choose'));
  reading.set(current === undefined ? 'stale' : 'done');
}

function open(source: Source): void {
  const { upload, choices } = (wanted = source);
  reading.set('busy');
  reader.run('open', { upload, sheet: choices.sheet }).then((opened) => {
    current = source;
    fileError.clear();
    showSource(source.title);
    document.title = `${upload.name} · markov-renewal`;
    fitting.close();
    session.close();
    if ('model' in opened) session.open(opened.model, choices);
    else fitting.open(opened, choices);
    reading.set('done');
  }, refuseFile);
}

byId('keep').onclick = () =>
  current && page.save(current.upload, { ...current.choices, ...fitting.choices(), ...session.choices() });
watchSources(open, refuseFile, page.opened());
