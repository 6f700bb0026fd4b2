import { checkNumber } from '../../base/checks.js';
import { type Clocks, type ClockTimes, perAxis } from '../../base/clocks.js';
import { MarkovRenewalError, show } from '../../base/errors.js';
import { pick } from '../../math/lists.js';
import { bisect } from '../../math/roots.js';
import { axisIndices, type ChainParts, stateIndex } from '../model/parts.js';

/** One simulated history. Times are in the model's own units: they are not rounded to a step. */
export class SamplePath {
  /** J: the states entered, the start first. */
  readonly states: readonly string[];
  /** S: the time vector of each entry, 0 first. */
  readonly times: readonly (readonly number[])[];
  /** X: the time between each entry and the one before it, 0 first. */
  readonly sojourns: readonly (readonly number[])[];
  /** Whether the last state is never left, so that the path is known for all time. */
  readonly absorbed: boolean;
  /** The chain's states and axes. A `#private` field could not be read through a Proxy, such as Vue's `ref`. */
  declare private readonly names: PathNames;

  private constructor(names: PathNames, record: PathRecord) {
    this.states = record.states;
    this.times = record.times;
    this.sojourns = record.sojourns;
    this.absorbed = record.absorbed;
    // Not enumerable, so that a path is logged, compared and written as its record alone.
    Object.defineProperty(this, 'names', { value: names, configurable: true });
  }

  /** @internal */
  static create(names: PathNames, record: PathRecord): SamplePath {
    return new SamplePath(names, record);
  }

  /** N(k): the number of jumps up to time k on every clock. */
  jumpCount(time: ClockTimes): number {
    const k = checkTimes(time, 'time', this.names.axes);
    const reached = (n: number): boolean => this.times[n].every((value, u) => value <= k[u]);
    const last = this.times.length - 1;
    if (!this.absorbed && reached(last)) {
      throw new MarkovRenewalError(
        'UNDEFINED_QUANTITY',
        `time is ${show(time)}, but must come before the last simulated transition, at ${show(this.times[last])}, on some axis.`,
      );
    }
    return bisect((n) => !reached(n), 0, last + 1, { whole: true }) - 1;
  }

  /** Ñ_i(k): the number of visits to a state up to time k, counting the start. */
  visitCount(state: string | number, time: ClockTimes): number {
    const name = this.nameOf(state);
    let visits = 0;
    for (let n = this.jumpCount(time); n >= 0; n--) if (this.states[n] === name) visits++;
    return visits;
  }

  /** S⁽ʲ⁾: the times at which a state is entered, counting the start. */
  visitTimes(state: string | number): number[][] {
    const name = this.nameOf(state);
    return this.times.flatMap((time, n) => (this.states[n] === name ? [[...time]] : []));
  }

  /** Z_k: the state at time k. */
  stateAt(time: ClockTimes): string {
    return this.states[this.jumpCount(time)];
  }

  /** The same history as some of the clocks see it, by name or index. Its counts are the marginal ones. */
  marginal(axes: string | number | readonly (string | number)[]): SamplePath {
    const kept = axisIndices(this.names.axes, axes);
    return new SamplePath(
      { states: this.names.states, axes: pick(this.names.axes, kept) },
      {
        states: [...this.states],
        times: this.times.map((time) => pick(time, kept)),
        sojourns: this.sojourns.map((sojourn) => pick(sojourn, kept)),
        absorbed: this.absorbed,
      },
    );
  }

  private nameOf(state: unknown): string {
    return this.names.states[stateIndex(this.names.states, state, 'state')];
  }
}

type PathNames = Pick<ChainParts, 'states' | 'axes'>;
type PathRecord = Pick<SamplePath, 'states' | 'times' | 'sojourns' | 'absorbed'>;

/** A time in the model's own units: a number, 0 or more, for each axis. */
export function checkTimes(value: unknown, place: string, axes: Clocks): number[] {
  return perAxis(value, place, axes, 'a number').map((time, u) =>
    checkNumber(time, `${place}[${u}]`, 'a finite number, 0 or more', (t) => t >= 0),
  );
}
