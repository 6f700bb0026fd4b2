// What the measures are asked, and its checks.
import type { TimeVector } from '../base/box.js';
import { MarkovRenewalError, unexpected } from '../base/errors.js';
import { parseCall } from '../chain/call.js';
import { checkRenews, untilLeaving } from '../chain/model/assumptions.js';
import { type ChainParts, gridOf, stateIndex } from '../chain/model/parts.js';
import { parseStart, type StartOptions } from '../chain/model/start.js';
import type { Grid } from '../sojourn/law.js';
import type { When } from './at/index.js';
import { parseLimitLists, parseLimits } from './limits.js';
import { parsePrecision, PRECISION_KEYS, type PrecisionOptions } from './precision.js';
import { swappedClocks } from './swapped.js';

export interface UpOptions extends StartOptions {
  /** The states in which the unit works, by name or index, in any order. All others are down. */
  readonly up: string | number | readonly (string | number)[];
}

export interface ForecastOptions extends StartOptions {
  /** The last time of the result, in steps on a continuous axis. */
  readonly horizon: TimeVector;
}

export interface MeasureOptions extends UpOptions, ForecastOptions {}

/** As `UpOptions`, but a model of one state needs no `up`: its first jump is then the failure. */
export type LifeOptions = Partial<UpOptions>;

export interface AtOptions extends StartOptions, PrecisionOptions {
  /** A time for each clock, in the model's own units; `null` ignores a clock. On one clock a bare number will do. */
  readonly at: number | null | readonly (number | null)[];
}

export interface TimesOptions extends StartOptions, PrecisionOptions {
  /** For each clock a list of times, of which every combination is found. On one clock a bare list will do. */
  readonly times: readonly (readonly (number | null)[])[] | readonly number[];
}

export type Given = Readonly<Record<string, unknown>>;

export interface MeasureQuestion {
  /** As `parseStart` gives them. */
  readonly parts: ChainParts;
  /** For each state of `parts`, whether it is up. */
  readonly up: readonly boolean[];
  /** The caller's options, of which the keys in `others` are still unchecked. */
  readonly given: Given;
}

export const WHEN_KEYS = ['horizon', 'at', 'times', ...PRECISION_KEYS];

/** Checks a chain and its `UpOptions`, which may also have the keys in `others`. */
export function parseQuestion(
  chain: unknown,
  options: unknown,
  others: readonly string[] = [],
): MeasureQuestion {
  const { whole, given } = parseCall(chain, options, ['up', ...others]);
  return startWith(whole, given, parseUp(whole.states, given.up));
}

function startWith(whole: ChainParts, given: Given, up: ReadonlySet<number>): MeasureQuestion {
  const { parts, original } = parseStart(whole, given);
  return { parts, up: original.map((state) => up.has(state)), given };
}

/** The same for `LifeOptions`. Without `up`, every jump of a model of one state leads to a new state, which is down. */
export function parseLife(chain: unknown, options: unknown, others: readonly string[] = []): MeasureQuestion {
  const { whole, given } = parseCall(chain, options, ['up', ...others]);
  if (given.up !== undefined || whole.states.length > 1) {
    const question = startWith(whole, given, parseUp(whole.states, given.up));
    return { ...question, parts: untilLeaving(question.parts, question.up) };
  }
  const { parts, up } = startWith(untilLeaving(whole, [false]), given, new Set([0]));
  const { states, initial, transitions } = parts;
  return {
    parts: {
      ...parts,
      states: [...states, 'failed'],
      initial: [...initial, 0],
      transitions: transitions.map((jump) => ({ ...jump, to: states.length })),
    },
    up: [...up, false],
    given,
  };
}

/** The grid of a call that has `horizon`, for a result of `width` numbers a point. */
export function parseGrid(parts: ChainParts, given: Given, width: number): Grid {
  return gridOf(checkRenews(parts, 'A sequence up to a horizon'), given.horizon, width);
}

/** Checks `at` or `times`. Undefined where the call has `horizon` instead, which is still unchecked. */
export function parseWhen(parts: ChainParts, given: Given): When | undefined {
  const { axes } = parts;
  const { at, times } = given;
  const [key, other] = ['horizon', 'at', 'times'].filter((name) => given[name] !== undefined);
  if (!key) throw refusal('horizon is missing, and so are at and times, but options must have one of them.');
  if (other) throw refusal(`options has both ${key} and ${other}, but must have only one of them.`);
  if (key === 'horizon') {
    const unused = PRECISION_KEYS.find((name) => given[name] !== undefined);
    if (unused) throw refusal(`options has ${unused} and horizon, but ${unused} goes with at or times.`);
    return undefined;
  }
  if (axes.length === 1 && Array.isArray(at) && at.length > 1) {
    throw unexpected('at', at, 'one time, as the model has one axis; a list goes in times', 'SHAPE_MISMATCH');
  }
  const isBare = axes.length === 1 && Array.isArray(times) && !Array.isArray(times[0]);
  const lists =
    key === 'at'
      ? parseLimits(at === null ? [at] : at, 'at', axes, 'time').map((time) => [time])
      : parseLimitLists(isBare ? [times] : times, 'times', axes, 'time');
  const latest = lists.map((list) => list.reduce((most, time) => Math.max(most, time)));
  return {
    times: lists,
    single: key === 'at',
    warnings: swappedClocks(parts, key, given[key], latest),
    ...parsePrecision(given),
  };
}

function refusal(message: string): MarkovRenewalError {
  return new MarkovRenewalError('INVALID_ARGUMENT', message);
}

function parseUp(states: readonly string[], up: unknown): Set<number> {
  if (typeof up === 'string' || typeof up === 'number') return new Set([stateIndex(states, up, 'up')]);
  if (!Array.isArray(up)) throw unexpected('up', up, 'an array of the states in which the unit works');
  return new Set(Array.from(up, (state, n) => stateIndex(states, state, `up[${n}]`)));
}

export function opposite(marked: readonly boolean[]): boolean[] {
  return marked.map((mark) => !mark);
}
