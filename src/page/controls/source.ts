// Where a model comes from: an example, a chosen file, or one dropped anywhere on the page.
import { checkPageFile } from '../../formats/page-file.js';
import { byId, html } from '../dom.js';
import { EXAMPLES } from '../examples.js';
import type { Source } from '../keep.js';

/** `open` gets each source in turn, `first` or else an example at once. A file that cannot be had goes to `refuse`. */
export function watchSources(
  open: (source: Source) => void,
  refuse: (error: unknown) => void,
  first?: Source,
): void {
  const select = byId<HTMLSelectElement>('example');
  const input = byId<HTMLInputElement>('file');
  let latest = 0;

  const openExample = (): void => {
    latest++;
    open(structuredClone(EXAMPLES[Number(select.value)]));
  };
  const openFile = async (files: FileList): Promise<void> => {
    const turn = ++latest;
    const [file] = files;
    if (files.length > 1) throw new Error(`There are ${files.length} files, but one can be open at a time.`);
    checkPageFile(file.name, file.size);
    const bytes = new Uint8Array(await file.arrayBuffer());
    if (turn === latest) open({ title: file.name, upload: { name: file.name, bytes }, choices: {} });
  };

  select.append(...EXAMPLES.map(({ title }, n) => html('option', { value: n }, title)));
  select.onchange = openExample;
  byId('choose').onclick = () => input.click();
  input.onchange = () => {
    if (input.files?.length) openFile(input.files).catch(refuse);
    // Otherwise the same file could not be chosen again after a correction.
    input.value = '';
  };
  watchDrops((files) => openFile(files).catch(refuse));
  if (first === undefined) openExample();
  else open(first);
}

/** Makes the list of examples name what is open, which may be a file. */
export function showSource(title: string): void {
  const select = byId<HTMLSelectElement>('example');
  select.querySelector('[disabled]')?.remove();
  const index = EXAMPLES.findIndex((example) => example.title === title);
  if (index < 0) select.append(html('option', { disabled: '' }, title));
  select.selectedIndex = index < 0 ? EXAMPLES.length : index;
}

function watchDrops(take: (files: FileList) => void): void {
  const highlight = (isOn: boolean): void => void document.body.classList.toggle('dropping', isOn);
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    highlight(true);
  });
  addEventListener('dragleave', () => highlight(false));
  addEventListener('drop', (event) => {
    highlight(false);
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    take(event.dataTransfer.files);
  });
}
