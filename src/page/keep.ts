// The page as a file of its own: what it was opened with, and saving it again with the user's choices.
import { fileInPage, pageWith } from '../formats/page-file.js';
import type { Recipe } from '../report/guess-recipe.js';
import { NO_LIMIT } from '../report/typed.js';
import { byId } from './dom.js';
import type { Model, Question, Upload } from './protocol.js';
import { download } from './results/download.js';

/** What the user has settled about a file. */
export interface Choices {
  readonly wish?: Partial<Question>;
  readonly sheet?: string;
  readonly recipe?: Recipe;
  /** The questions about the records that have been answered. */
  readonly answered?: readonly string[];
  /** The model, where it was edited by hand. */
  readonly model?: Model;
}

export interface Source {
  readonly title: string;
  readonly upload: Upload;
  readonly choices: Choices;
}

/** Made before anything on the page is changed. */
export class PageFile {
  readonly #template = `<!doctype html>\n${document.documentElement.outerHTML}\n`;

  /** The file that the page was written with, if any. */
  opened(): Source | undefined {
    const file = fileInPage(byId('opened').textContent ?? 'null');
    if (file === undefined) return undefined;
    const { wish, ...choices } = JSON.parse(file.choices ?? '{}') as Choices;
    const maps = wish && { limits: new Map(wish.limits), costs: new Map(wish.costs) };
    return { title: file.name, upload: file, choices: { ...choices, wish: { ...wish, ...maps } } };
  }

  save({ name, bytes }: Upload, choices: Choices): void {
    const asJson = (_key: string, value: unknown): unknown =>
      value instanceof Map ? [...value] : value === Infinity ? NO_LIMIT : value;
    const page = pageWith(this.#template, { name, bytes, choices: JSON.stringify(choices, asJson) });
    download(`${name.replace(/\.\w+$/, '')}.html`, 'text/html', [page]);
  }
}
