// Puts a question's limits on a grid, and cuts the drawn plane out of a result.
import { type Axis, MarkovRenewalChain, MarkovRenewalError, type MatrixSequence } from 'markov-renewal';
import type { Clock, Model, Question } from '../protocol.js';
import { roundUp, tidy } from '../rounding.js';
import { meanStays } from './question.js';

export interface Grid {
  /** The model, with a step on each clock that needs one. */
  readonly model: Model;
  readonly horizon: number[];
  readonly points: number;
  /** All of them, in the model's order, each with all its times. */
  readonly clocks: Clock[];
}

/** The most cells that a continuous clock gets by default, by the number of clocks. */
const CELLS = [1000, 150, 40];
const FEWEST_STEPS = 4;
/** The library goes much further. These keep a slip of the keyboard from filling a tab's memory. */
const MAX_POINTS_ON_A_CLOCK = 20_001;
const MAX_POINTS = 600_000;
const MAX_VALUES = 20_000_000;

/** A clock is discrete if the chain can do without a step on it. */
export function discreteClocks(model: Model, { axes }: MarkovRenewalChain): boolean[] {
  return axes.map(({ step }, u) => {
    if (step !== undefined) return false;
    const stepped = axes.map(({ name }, v) => (u === v ? name : { name, step: 1 }));
    try {
      new MarkovRenewalChain({ ...model, axes: stepped }).sojournMass(
        axes.map(() => 0),
        { from: 0 },
      );
      return true;
    } catch (error) {
      if (error instanceof MarkovRenewalError) return false;
      throw error;
    }
  });
}

/** Each clock with the user's step, or else the model's, or else one that suits its limit. */
export function steppedAxes(
  chain: MarkovRenewalChain,
  isDiscrete: readonly boolean[],
  question: Question<number>,
): Axis[] {
  const limits = [...question.limits.values()];
  return chain.axes.map(({ name, step }, u) => {
    const byDefault = isDiscrete[u] ? undefined : roundUp(limits[u] / (CELLS[limits.length - 1] ?? 10));
    return { name, step: question.steps.get(name) ?? step ?? byDefault };
  });
}

export function layGrid(model: Model, axes: readonly Axis[], question: Question<number>): Grid {
  const limits = [...question.limits.values()];
  // Index k of a continuous clock stands for (k + ½) steps: the middle of a cell, and the cells fill the limit.
  const horizon = axes.map(({ step }, u) =>
    step === undefined ? Math.floor(limits[u]) : Math.max(Math.round(limits[u] / step) - 1, 0),
  );
  const points = checkPoints(horizon, limits, model.states.length);
  const clocks = axes.map(({ name, step }, u) => ({
    name,
    times: Array.from({ length: horizon[u] + 1 }, (_, k) =>
      step === undefined ? k : tidy((k + 0.5) * step),
    ),
    isDiscrete: step === undefined,
  }));
  return { model: { ...model, axes }, horizon, points, clocks };
}

/** Stays are rounded to the grid, which distorts one that is only a few steps long. */
export function coarseGridNote(chain: MarkovRenewalChain): string | undefined {
  return chain.axes.flatMap(({ name, step }, u) => {
    if (step === undefined) return [];
    const short = meanStays(chain, u).findIndex((mean) => mean > 0 && mean < FEWEST_STEPS * step);
    return short < 0 ? [] : `Rough: the ${name} step is too long for stays in “${chain.states[short]}”.`;
  })[0];
}

function checkPoints(horizon: readonly number[], limits: readonly number[], states: number): number {
  const longest = horizon.indexOf(Math.max(...horizon));
  const points = horizon.reduce((product, last) => product * (last + 1), 1);
  const [found, most] =
    horizon[longest] >= MAX_POINTS_ON_A_CLOCK
      ? [horizon[longest] + 1, MAX_POINTS_ON_A_CLOCK]
      : [points, Math.min(MAX_POINTS, Math.floor(MAX_VALUES / states))];
  if (found <= most) return points;
  throw new Error(
    `limits[${longest}] is ${limits[longest]}, which makes ${found.toLocaleString('en')} points, but this page ` +
      `takes ${most.toLocaleString('en')}; lower a limit or raise a grid step.`,
  );
}

/** The clocks of a figure. Those that are not drawn keep their last time. */
export function splitClocks(
  clocks: readonly Clock[],
  drawn: readonly string[],
): { drawn: Clock[]; held: Clock[] } {
  return {
    drawn: drawn.flatMap((name) => clocks.filter((clock) => clock.name === name)),
    held: clocks
      .filter(({ name }) => !drawn.includes(name))
      .map((clock) => ({ ...clock, times: clock.times.slice(-1) })),
  };
}

/** One column of a sequence of one row, over the drawn clocks, with the others at their ends. */
export function plane(
  { horizon, cols, data }: MatrixSequence,
  clocks: readonly Clock[],
  drawn: readonly string[],
  column = 0,
): Float64Array {
  const strides = horizon.map((_, u) => horizon.slice(u + 1).reduce((size, last) => size * (last + 1), cols));
  const axes = drawn.map((name) => clocks.findIndex((clock) => clock.name === name));
  const origin = horizon.reduce((at, last, u) => (axes.includes(u) ? at : at + last * strides[u]), column);
  const [across, upwards] = axes;
  const [height, stride] = upwards === undefined ? [1, 0] : [horizon[upwards] + 1, strides[upwards]];
  return new Float64Array((horizon[across] + 1) * height).map(
    (_, at) => data[origin + Math.floor(at / height) * strides[across] + (at % height) * stride],
  );
}
