import { SingleBar } from 'cli-progress';
import type { OutputStream } from './streams.js';

/** Work that ends sooner than this, in milliseconds, shows no bar. */
const QUIET_TIME = 1000;

/** One line on a terminal, which is wiped before anything else is written there. Elsewhere it does nothing. */
export class ProgressBar {
  readonly #stream: OutputStream;
  readonly #began = Date.now();
  #bar: SingleBar | undefined;
  #label = '';

  constructor(stream: OutputStream) {
    this.#stream = stream;
  }

  /** An `onProgress` for the library, or none where nobody would see it. */
  listener(label: string): ((fraction: number) => void) | undefined {
    if (!this.#stream.isTTY) return undefined;
    return (fraction) => {
      if (this.#label === label) this.#bar?.update(fraction);
      else if (Date.now() - this.#began >= QUIET_TIME) this.#show(label, ' {bar} {percentage}%', fraction);
    };
  }

  /** Names a step that does not report. It shows at once, as nothing can be drawn while the step runs. */
  announce(label: string): void {
    if (this.#stream.isTTY) this.#show(label, '…', 0);
  }

  clear(): void {
    this.#bar?.stop();
    this.#bar = undefined;
    this.#label = '';
  }

  #show(label: string, rest: string, fraction: number): void {
    this.clear();
    this.#label = label;
    // The terminal's modes are left alone, since Ctrl-C in the middle of a computation could not restore them.
    this.#bar = new SingleBar({
      stream: this.#stream,
      format: label + rest,
      barsize: 30,
      barCompleteChar: '█',
      barIncompleteChar: '░',
      clearOnComplete: true,
      linewrap: true,
      gracefulExit: false,
    });
    this.#bar.start(1, fraction);
  }
}
