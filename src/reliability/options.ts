// What the measures are asked, and its checks.
import type { TimeVector } from '../base/box.js';
import { checkRecord } from '../base/checks.js';
import { unexpected } from '../base/errors.js';
import { chainParts } from '../chain/chain.js';
import { type ChainParts, gridOf, stateIndex } from '../chain/model/parts.js';
import type { Grid } from '../sojourn/law.js';
import { parseStart, START_KEYS, type StartOptions } from '../chain/model/start.js';

export interface UpOptions extends StartOptions {
  /** The states in which the unit works, by name or index, in any order. All others are down. */
  readonly up: string | number | readonly (string | number)[];
}

export interface ForecastOptions extends StartOptions {
  /** The last time of the result, in steps on a continuous axis. */
  readonly horizon: TimeVector;
}

export interface MeasureOptions extends UpOptions, ForecastOptions {}

export interface Question {
  /** As `parseStart` gives them. */
  readonly parts: ChainParts;
  /** For each state of `parts`, whether it is up. */
  readonly up: readonly boolean[];
  /** The caller's options, of which the keys in `others` are still unchecked. */
  readonly given: Readonly<Record<string, unknown>>;
}

/** Checks a chain and its `UpOptions`, which may also have the keys in `others`. */
export function parseQuestion(chain: unknown, options: unknown, others: readonly string[] = []): Question {
  const whole = chainParts(chain);
  const given = checkRecord(options, 'options', ['up', ...others, ...START_KEYS]);
  const up = parseUp(whole.states, given.up);
  const { parts, original } = parseStart(whole, given);
  return { parts, up: original.map((state) => up.has(state)), given };
}

/** The same for `MeasureOptions`. */
export function parseMeasure(
  chain: unknown,
  options: unknown,
  others: readonly string[] = [],
): Question & { readonly grid: Grid } {
  const question = parseQuestion(chain, options, ['horizon', ...others]);
  const { parts, given } = question;
  return { ...question, grid: gridOf(parts, given.horizon, parts.states.length) };
}

function parseUp(states: readonly string[], up: unknown): Set<number> {
  if (typeof up === 'string' || typeof up === 'number') return new Set([stateIndex(states, up, 'up')]);
  if (!Array.isArray(up)) throw unexpected('up', up, 'an array of the states in which the unit works');
  return new Set(Array.from(up, (state, n) => stateIndex(states, state, `up[${n}]`)));
}

export function opposite(marked: readonly boolean[]): boolean[] {
  return marked.map((mark) => !mark);
}
