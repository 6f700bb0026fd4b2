// Where a model comes from: an example, a chosen file, or one dropped anywhere on the page.
import { byId, html } from '../dom.js';
import { type Example, EXAMPLES } from '../examples.js';

const MAX_BYTES = 64 * 2 ** 20;

/** `open` gets each source in turn, the first example at once. A file that cannot be had goes to `refuse`. */
export function watchSources(open: (source: Example) => void, refuse: (error: unknown) => void): void {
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
    if (file.size > MAX_BYTES) {
      throw new Error(`${file.name} has ${file.size} bytes, but this page takes ${MAX_BYTES / 2 ** 20} MiB.`);
    }
    const bytes = new Uint8Array(await file.arrayBuffer());
    if (turn === latest) open({ title: file.name, upload: { name: file.name, bytes }, wish: {} });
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
  openExample();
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
