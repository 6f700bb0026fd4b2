// Runs the tasks that the document calls for, one at a time, and remembers the last result of each with its input.
import type { Ask, TaskOutcome } from './document/results.js';
import type { Reply, TaskRequest, TaskName } from './protocol.js';

/** Starts a task, whose replies come later. The function that it returns drops the task. */
export type StartWorker = (request: TaskRequest, onReply: (reply: Reply) => void) => () => void;

export class TaskRunner {
  /** How much of the task under way is done, where it says so. */
  fraction: number | undefined;
  readonly #done = new Map<TaskName, TaskOutcome<unknown> & { readonly input: unknown }>();
  #running: (TaskRequest & { readonly drop: () => void }) | undefined;
  #next: TaskRequest | undefined;

  constructor(
    private readonly start: StartWorker,
    private readonly onChange: () => void,
  ) {}

  /** The first task that the last call of `gather` lacked. */
  get next(): TaskName | undefined {
    return this.#next?.task;
  }

  /** Lets `derive` ask for results, and notes what is missing. */
  gather<T>(derive: (ask: Ask) => T): T {
    this.#next = undefined;
    const ask = (task: TaskName, input: unknown): TaskOutcome<unknown> => {
      const done = this.#done.get(task);
      if (done && isSame(done.input, input))
        return done.fault ? { fault: done.fault, latest: done.latest } : done;
      if (input !== undefined) this.#next ??= { task, input };
      return { latest: done?.latest };
    };
    return derive(ask as Ask);
  }

  /** Sees that the next task is the one under way. */
  run(): void {
    const [next, running] = [this.#next, this.#running];
    if (next && running && next.task === running.task && isSame(next.input, running.input)) return;
    this.stop();
    if (next) this.#running = { ...next, drop: this.start(next, (reply) => this.#receive(next, reply)) };
  }

  stop(): void {
    this.#running?.drop();
    this.#running = this.fraction = undefined;
  }

  /** For another document, whose results must not be taken for an earlier state of this one's. */
  forget(): void {
    this.stop();
    this.#done.clear();
  }

  #receive({ task, input }: TaskRequest, reply: Reply): void {
    if ('fraction' in reply) this.fraction = reply.fraction;
    else {
      const latest = 'value' in reply ? reply.value : this.#done.get(task)?.latest;
      this.#done.set(task, { ...reply, input, latest });
      this.#running = this.fraction = undefined;
    }
    this.onChange();
  }
}

/** Equality of plain data. A file's bytes never change, so they are the same only as the same object. */
function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b || ArrayBuffer.isView(a)) return false;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((at) => isSame(Reflect.get(a, at), Reflect.get(b, at)))
  );
}
