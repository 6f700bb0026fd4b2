import type { Part, Reply, Tasks } from './protocol.js';

/** Runs one task at a time in a worker. A new task drops the one under way, whose promise then never settles. */
export class Engine {
  #worker: Worker | undefined;
  #isBusy = false;

  run<Name extends keyof Tasks>(
    task: Name,
    input: Parameters<Tasks[Name]>[0],
    onPart?: (part: Part) => void,
  ): Promise<ReturnType<Tasks[Name]>> {
    this.cancel();
    const worker = (this.#worker ??= new Worker(new URL('./worker/worker.ts', import.meta.url), {
      type: 'module',
    }));
    this.#isBusy = true;
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ('part' in data) return onPart?.(data.part);
        this.#isBusy = false;
        if ('refusal' in data) reject(new Error(data.refusal));
        else resolve(data.result as ReturnType<Tasks[Name]>);
      };
      worker.onerror = () => {
        this.cancel();
        reject(new Error('The worker stopped or did not load; check that the page is still being served.'));
      };
      worker.postMessage({ task, input });
    });
  }

  /** The library's calls are synchronous, so the only way to stop one is to end its worker. */
  cancel(): void {
    if (!this.#isBusy || !this.#worker) return;
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = undefined;
    this.#isBusy = false;
  }
}
