// The bar at the top: what the jobs of the page are doing, how far they are, and the button that stops them.
import { byId } from './dom.js';

/** From the most pressing, which is the one shown. */
const STATES = {
  busy: 'Computing…',
  stale: 'Out of date: correct the marked input',
  asking: 'Waiting for your answer',
  stopped: 'Stopped',
  done: 'Up to date',
};

export type State = keyof typeof STATES;

/** One line of work. */
export class Job {
  static readonly #all: Job[] = [];
  #state: State = 'done';
  #fraction: number | undefined;

  /** `doing` is shown while it is busy. `stop` and `resume` are what the buttons do to it. */
  constructor(
    private readonly doing: string,
    private readonly actions: { stop(): void; resume(): void },
  ) {
    Job.#all.push(this);
    byId('stop').onclick = () => Job.#in('busy').forEach((job) => job.#stop());
    byId('resume').onclick = () =>
      Job.#in('stopped').forEach((job) => job.#state === 'stopped' && job.actions.resume());
  }

  /** `fraction` is how much of a busy job is done, where that is known. */
  set(state: State, fraction?: number): void {
    [this.#state, this.#fraction] = [state, fraction];
    const [first] = (Object.keys(STATES) as State[]).flatMap(Job.#in);
    const shown = first.#state;
    const words = shown === 'busy' ? first.doing : STATES[shown];
    // Set only on a change, so that a screen reader does not repeat it at each step of progress.
    if (byId('status').textContent !== words) byId('status').textContent = words;
    document.body.dataset.state = shown;
    byId('stop').hidden = byId('progress').hidden = shown !== 'busy';
    byId('resume').hidden = shown !== 'stopped';
    if (first.#fraction === undefined) byId('progress').removeAttribute('value');
    else byId<HTMLProgressElement>('progress').value = first.#fraction;
  }

  #stop(): void {
    this.actions.stop();
    this.set('stopped');
  }

  static #in(state: State): Job[] {
    return Job.#all.filter((job) => job.#state === state);
  }
}
