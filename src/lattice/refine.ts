// Solves on ever finer lattices, and extrapolates, until the error is within the tolerance.
import { MarkovRenewalError } from '../base/errors.js';
import type { Settings } from '../algebra/options.js';
import { type Level, solveLevel } from './level.js';
import type { Question } from './question.js';
import { FEWEST_LEVELS, planGroups, planLevels } from './plan.js';
import type { Region } from './region.js';

/** Each array has a number for each region. */
export interface Estimate {
  readonly values: Float64Array;
  readonly errors: Float64Array;
}

export interface Answer {
  /** The mean and, if it was asked for, the variance. */
  readonly estimates: readonly Estimate[];
  readonly converged: boolean;
}

/** The power of the step in the leading error, where the total is smooth. */
const ORDER = 4;
/**
 * The error is the largest of the last changes of the extrapolated value, times these. The first covers convergence
 * as slow as the step itself; the others cover a last change that is small by chance.
 */
const CHANGE_WEIGHTS = [5, 2, 1 / 3];

/** The expected total of the rewards of the jumps within each region. All regions are read from the same solves. */
export function totalRewards(question: Question, regions: readonly Region[]): Answer {
  const { settings } = question.parts;
  // Rewards in units of the largest keep their squares far from the ends of the range of doubles.
  const largest = question.jumps.reduce((most, { reward }) => Math.max(most, Math.abs(reward)), 0);
  const unit = largest > 0 ? 2 ** Math.floor(Math.log2(largest)) : 1;
  const jumps = question.jumps.map((jump) => ({ ...jump, reward: jump.reward / unit }));
  const { estimates, converged } = converge({ ...question, jumps }, regions);
  const answer = estimates.map(({ values, errors }, moment) => {
    const restore = (x: number): number => checkRange(moment === 0 ? x * unit : x * unit * unit, question);
    // A variance, or a sum of rewards that are not negative, is below 0 only by its error.
    const signed = moment === 0 && jumps.some(({ reward }) => reward < 0);
    return {
      values: values.map((value) => restore(signed ? value : Math.max(value, 0))),
      errors: errors.map(restore),
    };
  });
  settings.onProgress?.(1);
  return { estimates: answer, converged };
}

function converge(question: Question, regions: readonly Region[]): Answer {
  const groups = planGroups(question, regions);
  const ladder = planLevels(question, groups);
  const history: Pick<Level, 'cells' | 'readings'>[] = [];
  for (;;) {
    const cells = ladder[history.length];
    const settings = levelSettings(question.parts.settings, history.length, ladder.length);
    settings.onProgress?.(0);
    const { readings, unseen } = solveLevel(question, groups, regions.length, cells, settings);
    history.push({ cells, readings });
    const isLast = history.length === ladder.length;
    if (history.length < FEWEST_LEVELS && !isLast) continue;

    const estimates = readings.map((_, moment) => extrapolate(history, moment));
    const allowed = scalesOf(estimates).map((scale) => question.tolerance * scale);
    // Where rounding alone is near the tolerance, finer lattices help only until they get down to it.
    const attainable = readings.map(({ rounding }, moment) =>
      Math.max(allowed[moment], 10 * largestOf(rounding)),
    );
    const within = (bounds: readonly number[]): boolean =>
      estimates.every(({ errors }, moment) => largestOf(errors) <= bounds[moment]);
    if (!isLast && !within(attainable)) continue;
    unseen().forEach((bounds, moment) =>
      bounds.forEach((bound, r) => (estimates[moment].errors[r] += bound)),
    );
    if (isLast || within(attainable)) return { estimates, converged: within(allowed) };
  }
}

/** What the tolerance is relative to. A variance can be 0, so it counts as at least a millionth of the squared mean. */
function scalesOf(estimates: readonly Estimate[]): number[] {
  const sizes = estimates.map(({ values }) => largestOf(values));
  return sizes.map((size, moment) => (moment === 0 ? size : Math.max(size, 1e-6 * sizes[0] ** 2)));
}

/** Richardson's extrapolation from the last two levels. */
function extrapolate(history: readonly Pick<Level, 'cells' | 'readings'>[], moment: number): Estimate {
  const last = history.length - 1;
  const { values, local, rounding } = history[last].readings[moment];
  const limit = (level: number, r: number): number => {
    const [coarse, fine] = [history[level - 1], history[level]];
    const value = fine.readings[moment].values[r];
    if (!coarse) return value;
    return value + (value - coarse.readings[moment].values[r]) / ((fine.cells / coarse.cells) ** ORDER - 1);
  };
  const change = (r: number): number =>
    CHANGE_WEIGHTS.reduce(
      (most, weight, back) =>
        last - back < 2
          ? most
          : Math.max(most, weight * Math.abs(limit(last - back, r) - limit(last - back - 1, r))),
      0,
    );
  return {
    values: values.map((_, r) => limit(last, r)),
    errors: values.map((_, r) => change(r) + local[r] + rounding[r]),
  };
}

/** Each level has an equal share of the progress, since it is not known which will be the last. It only rises. */
function levelSettings(settings: Settings, level: number, levels: number): Settings {
  const { onProgress } = settings;
  if (!onProgress) return settings;
  let done = 0;
  return {
    ...settings,
    onProgress(fraction: number) {
      done = Math.max(done, Math.min(fraction, 0.99));
      onProgress((level + done) / levels);
    },
  };
}

function largestOf(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

function checkRange(value: number, { noun }: Question): number {
  if (Number.isFinite(value)) return value;
  throw new MarkovRenewalError(
    'OVERFLOW',
    `The total of the ${noun}s, or its variance, is too large for a double.`,
  );
}
