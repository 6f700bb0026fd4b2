import type { Part, Reply, Tasks } from './protocol.js';
import PageWorker from './worker/worker.ts?worker&inline';

/** Runs one task at a time in a worker. A new task drops the one under way, whose promise then never settles. */
export class Engine {
  #worker: Worker | undefined;
  #isBusy = false;

  run<Name extends keyof Tasks>(
    task: Name,
    input: Parameters<Tasks[Name]>[0],
    onPart?: (part: Part) => void,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    this.cancel();
    const worker = (this.#worker ??= new PageWorker());
    this.#isBusy = true;
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ('part' in data) return onPart?.(data.part);
        this.#isBusy = false;
        if ('refusal' in data) reject(new Error(data.refusal));
        else resolve(data.result as Awaited<ReturnType<Tasks[Name]>>);
      };
      worker.onerror = () => {
        this.cancel();
        reject(
          new Error(
            'The worker stopped or did not start; the browser may be out of memory, or forbid workers here.',
          ),
        );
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
