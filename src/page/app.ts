// The page, less the browser: the documents that are open, what can be done to them, and when to compute and to draw.
import { fileInHtml } from '../formats/page-file.js';
import { type Results, resultsOf } from './document/results.js';
import { workOf } from './document/saved.js';
import { changed, type Changes, type Upload, type Work } from './document/work.js';
import { TaskRunner, type StartWorker } from './runner.js';

/** What the page needs of its surroundings. */
export interface PageHost {
  /** Two workers, so that a bad file does not cut short the work on what is open. */
  readonly compute: StartWorker;
  readonly inspect: StartWorker;
  /** How long to wait after an edit, to pass over the half-typed "0." and "1e". */
  readonly typingMs: number;
  draw(app: App): void;
  download(name: string, type: string, parts: readonly string[]): void;
  savePage(work: Work): void;
  chooseFile(): void;
  /** Scrolls to the control with this key, and puts the cursor in it. */
  reveal(place: string): void;
}

export class App {
  results!: Results;
  /** Why the last file was not opened. */
  refusal: string | undefined;
  isStopped = false;
  /** Where the pointer or the arrow keys have put the cursor of the figures: a time on each clock. */
  cursor: ReadonlyMap<string, number> = new Map();
  /** The figure in which it was moved, whose values alone a screen reader should speak. */
  pointedAt: string | undefined;
  readonly runner: TaskRunner;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #dropInspection: (() => void) | undefined;

  /** Every document stays in `works` as it was left, so that to open another loses nothing. */
  constructor(
    readonly host: PageHost,
    public works: readonly Work[],
    public index: number,
  ) {
    this.runner = new TaskRunner(host.compute, () => this.#update());
    this.#update();
  }

  get work(): Work {
    return this.works[this.index];
  }

  get isOpening(): boolean {
    return this.#dropInspection !== undefined;
  }

  edit(changes: Changes): void {
    const work = { ...this.work, entries: changed(this.work.entries, changes) };
    this.works = this.works.map((other, n) => (n === this.index ? work : other));
    this.isStopped = false;
    this.cursor = new Map();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      this.#update();
    }, this.host.typingMs);
    this.#update();
  }

  show(index: number): void {
    this.#dropInspection?.();
    this.#dropInspection = this.refusal = undefined;
    this.index = index;
    this.isStopped = false;
    this.cursor = new Map();
    this.runner.forget();
    this.#update();
  }

  add(work: Work): void {
    const titles = new Set(this.works.map(({ title }) => title));
    let title = work.title;
    for (let n = 2; titles.has(title); n++) title = `${work.title} (${n})`;
    this.works = [...this.works, { ...work, title }];
    this.show(this.works.length - 1);
  }

  /** Opens records, a model or a saved page, once it is known to be one. */
  offer(file: Upload): void {
    let work: Work;
    try {
      work = workOf(fileInHtml(file) ?? file);
    } catch (error) {
      return this.refuse((error as Error).message);
    }
    this.#dropInspection?.();
    this.#dropInspection = this.host.inspect({ task: 'open', input: { file: work.file } }, (reply) => {
      this.#dropInspection = undefined;
      if ('fault' in reply) this.refuse(reply.fault.text);
      else this.add(work);
    });
    this.#update();
  }

  refuse(refusal: string | undefined): void {
    this.refusal = refusal;
    this.#update();
  }

  setStopped(isStopped: boolean): void {
    this.isStopped = isStopped;
    this.#dropInspection?.();
    this.#dropInspection = undefined;
    this.#update();
  }

  point(figure: string, times: readonly (readonly [clock: string, time: number])[]): void {
    this.cursor = new Map([...this.cursor, ...times]);
    this.pointedAt = figure;
    this.host.draw(this);
  }

  #update(): void {
    this.results = this.runner.gather((ask) => resultsOf(this.work, ask));
    if (this.isStopped) this.runner.stop();
    else if (this.#timer === undefined) this.runner.run();
    this.host.draw(this);
  }
}
