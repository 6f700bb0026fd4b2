// The page's entry: ties the app to the browser's elements, files and storage.
import { checkPageFile, fileInPage, pageFileJson, pageWith } from '../formats/page-file.js';
import { App, type PageHost } from './app.js';
import { pageFileOf, workOf } from './document/saved.js';
import { engine } from './engine.js';
import { EXAMPLES } from './examples.js';
import { patchChildren } from './patch.js';
import { pageView } from './view/page.js';
import { stateOf } from './view/status.js';

/** No browser's storage takes a file of more bytes, and to try would hold up the closing of the tab. */
const MOST_STORED = 2 ** 23;

const slot = document.getElementById('opened')?.textContent ?? 'null';
const root = document.getElementById('page') as HTMLElement;
// A browser's own "Save as" keeps what was drawn.
root.replaceChildren();
const template = `<!doctype html>\n${document.documentElement.outerHTML}\n`;
const picker = document.getElementById('file') as HTMLInputElement;
/** A page that was written again since its tab was last loaded holds other work, and must not get the old back. */
const storageKey = `${location.pathname} ${hashOf(slot)}`;

const host: PageHost = {
  compute: engine(),
  inspect: engine(),
  typingMs: 250,
  draw(app) {
    patchChildren(root, pageView(app));
    document.body.dataset.state = stateOf(app);
    document.title = `${app.work.file.name} · markov-renewal`;
  },
  download(name, type, parts) {
    const href = URL.createObjectURL(new Blob([...parts], { type }));
    Object.assign(document.createElement('a'), { href, download: name }).click();
    // The browser reads the address some time after the click.
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  },
  savePage(work) {
    const name = `${work.file.name.replace(/\.\w+$/, '')}.html`;
    host.download(name, 'text/html', [pageWith(template, pageFileOf(work))]);
  },
  chooseFile: () => picker.click(),
  reveal(place) {
    const controls = [...root.querySelectorAll<HTMLElement>('[data-place]')];
    const control = controls.find(({ dataset }) => dataset.place === place);
    for (const fold of root.querySelectorAll('details')) fold.open ||= fold.contains(control ?? null);
    control?.scrollIntoView({ block: 'center' });
    control?.focus({ preventScroll: true });
  },
};

const given = fileInPage(slot);
const first = [...EXAMPLES, ...(given ? [workOf(given)] : [])];
const app = restored() ?? new App(host, first, given ? EXAMPLES.length : 0);

/** The documents as they were before the tab was reloaded. */
function restored(): App | undefined {
  try {
    const { works, index }: { works: [string, string][]; index: number } = JSON.parse(
      sessionStorage[storageKey],
    );
    const all = works.map(([title, json]) => ({ ...workOf(fileInPage(json) ?? first[0].file), title }));
    return new App(host, all, index);
  } catch {
    return undefined;
  }
}

/** Whether the documents will outlast a reload. The browser may refuse its storage. */
function store(): boolean {
  try {
    sessionStorage.removeItem(storageKey);
    if (app.works.some(({ file }) => file.bytes.length > MOST_STORED)) return false;
    const works = app.works.map((work) => [work.title, pageFileJson(pageFileOf(work))]);
    sessionStorage.setItem(storageKey, JSON.stringify({ works, index: app.index }));
    return true;
  } catch {
    return false;
  }
}

function hashOf(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
  return hash;
}

async function offer([file, ...others]: readonly File[]): Promise<void> {
  try {
    if (others.length > 0) throw new Error(`There are ${others.length + 1} files: open one at a time.`);
    checkPageFile(file.name, file.size);
    app.offer({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
  } catch (error) {
    app.refuse((error as Error).message);
  }
}

picker.onchange = () => {
  if (picker.files?.length) void offer([...picker.files]);
  // Otherwise the same file could not be chosen again after a correction.
  picker.value = '';
};
addEventListener('dragover', (event) => {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  document.body.classList.add('dropping');
});
addEventListener('dragleave', () => document.body.classList.remove('dropping'));
addEventListener('drop', (event) => {
  document.body.classList.remove('dropping');
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  void offer([...event.dataTransfer.files]);
});
// Phones leave a page with the first event alone. The second makes the browser ask before work is lost.
addEventListener('pagehide', store);
addEventListener('beforeunload', (event) => {
  if (app.works !== first && !store()) event.preventDefault();
});
