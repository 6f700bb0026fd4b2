// Moments of sojourns and of passage times. They come from the laws, so no horizon cuts them off.
import { MarkovRenewalError, show } from '../../base/errors.js';
import { asWarnings, noticeOf, noticesOf } from '../../base/notice.js';
import type { Law } from '../../sojourn/law.js';
import { powersOf } from '../../sojourn/tables.js';
import { cureOf } from '../../sojourn/cure.js';
import { withCuredStates } from '../model/cured.js';
import { eliminateAmong, expectedTotals } from './elimination.js';
import { leadingTo, reachedFrom } from '../model/graph.js';
import { sum } from '../../math/lists.js';
import { type ChainParts, type Jump, oncePerLaw, outgoing, pointMass } from '../model/parts.js';

/** The first two moments of a random time vector, in the model's own units, indexed by axis. */
export interface Moments {
  mean: number[];
  /** E[X_u X_v]. */
  secondMoment: number[][];
  covariance: number[][];
  /** `NaN` for an axis whose variance is 0 or infinite. */
  correlation: number[][];
}

/** The moments of the time to reach a target. They are infinite unless `probability` is 1. */
export interface PassageMoments extends Moments {
  /** That the target is ever reached. */
  probability: number;
  /** Only where there is something to know before relying on them. */
  warnings?: readonly string[];
}

/** A random vector, as far as its first two moments go. */
interface MomentSpread {
  readonly mean: readonly number[];
  readonly covariance: readonly (readonly number[])[];
}

type Weighted = readonly [weight: number, spread: MomentSpread];

/** The sojourn in `from`, given the next state where `to` is given. It is endless in an absorbing state. */
export function sojournMoments(parts: ChainParts, from: number, to?: number): Moments {
  const jumps = sojournMixture(parts, from, to);
  if (jumps.length === 0) return endless(parts.axes.length);
  return describe(mix(jumps.map(({ probability, law }) => [probability, lawSpread(law)])));
}

/** E[Π X_u^powers[u]] for that sojourn. */
export function sojournRawMoment(
  parts: ChainParts,
  powers: readonly number[],
  from: number,
  to?: number,
): number {
  const jumps = sojournMixture(parts, from, to);
  if (powers.every((power) => power === 0)) return 1;
  if (jumps.length === 0) return Infinity;
  return sum(jumps.map(({ probability, law }) => probability * momentOf(law, powers)));
}

function sojournMixture(parts: ChainParts, from: number, to: number | undefined): Jump[] {
  const jumps = outgoing(parts)[from];
  if (to === undefined) return jumps;
  const jump = jumps.find((candidate) => candidate.to === to);
  if (jump) return [{ ...jump, probability: 1 }];
  throw new MarkovRenewalError(
    'UNDEFINED_QUANTITY',
    `The transition from ${show(parts.states[from])} to ${show(parts.states[to])} has probability 0, but a sojourn given the next state needs one that can happen.`,
  );
}

export function meanOn(law: Law, axis: number): number {
  return momentOf(law, powersOf(law.continuous.length, axis));
}

function momentOf(law: Law, powers: readonly number[]): number {
  return unlessInfinite(() => law.moment(powers)) ?? Infinity;
}

/** An entry is Infinity where its moment is. */
export function covarianceOf(law: Law): number[][] {
  const axes = law.continuous.length;
  const entry = (u: number, v: number): number => {
    const [product, means] = [momentOf(law, powersOf(axes, u, v)), meanOn(law, u) * meanOn(law, v)];
    return product + means === Infinity ? Infinity : product - means;
  };
  return unlessInfinite(() => law.covariance()) ?? square(axes, entry);
}

function unlessInfinite<T>(find: () => T): T | undefined {
  try {
    return find();
  } catch (error) {
    if (error instanceof MarkovRenewalError && noticeOf(error).code === 'infinite-moment') return undefined;
    throw error;
  }
}

/** The time from `from` to the next entry into `to`: the first return, if they are the same. */
export function passageMoments(parts: ChainParts, from: number, to: number): PassageMoments {
  const target = parts.states.map((_, j) => j === to);
  return explained(parts, entryMoments(parts, target, pointMass(parts, from), 0));
}

/** The time until a whole chain is first in a state marked in `target`; 0 if it starts there. */
export function hittingMoments(
  parts: ChainParts,
  target: readonly boolean[],
  initial = parts.initial,
): PassageMoments {
  const outside = initial.map((probability, i) => (target[i] ? 0 : probability));
  return explained(parts, entryMoments(parts, target, outside, sum(initial.filter((_, i) => target[i]))));
}

/** With the chain's warnings, and one where a cure share is why the moments are infinite. */
function explained(parts: ChainParts, moments: PassageMoments): PassageMoments {
  const notices = noticesOf(parts.warnings);
  if (moments.probability < 1 && parts.transitions.some(({ law }) => cureOf(law) > 0)) {
    const share = Number(moments.probability.toPrecision(6));
    notices.push({
      code: 'infinite-moment',
      text: `The moments are infinite: the model has a cure share, and the passage ends only with probability ${share}; ask for a quantile or a probability.`,
    });
  }
  return notices.length > 0 ? { ...moments, warnings: asWarnings(notices) } : moments;
}

const JUST_BELOW_ONE = 1 - 2 ** -53;

/** For each state, the probability that a later jump enters the target. It is 1 only where that is sure. */
function entryProbabilities(parts: ChainParts, target: readonly boolean[]): number[] {
  const onward = onwardJumps(parts, target);
  const direct = parts.states.map(() => 0);
  for (const { from, to, probability } of parts.transitions) if (target[to]) direct[from] += probability;

  const possible = leadingTo(
    onward,
    direct.map((probability) => probability > 0),
  );
  const unsure = leadingTo(
    onward,
    possible.map((can) => !can),
  );
  const result = possible.map((can, i): number => (can && !unsure[i] ? 1 : 0));
  const open = [...result.keys()].filter((i) => possible[i] && unsure[i]);
  for (const { from, to, probability } of onward) direct[from] += probability * result[to];
  const chances = solverAmong(parts, target, open)((i) => direct[i]);
  open.forEach((i, n) => (result[i] = Math.min(chances[n], JUST_BELOW_ONE)));
  return result;
}

/** The time to the next entry from `start`, mixed with a time of 0 that has probability `arrived`. */
function entryMoments(
  parts: ChainParts,
  target: readonly boolean[],
  start: readonly number[],
  arrived: number,
): PassageMoments {
  const axes = parts.axes.length;
  const chances = entryProbabilities(withCuredStates(parts).parts, target);
  if (start.some((weight, i) => weight > 0 && chances[i] < 1)) {
    const probability = arrived + sum(start.map((weight, i) => weight * chances[i]));
    return { probability: Math.min(probability, JUST_BELOW_ONE), ...endless(axes) };
  }
  const starts = start.map((weight) => weight > 0);
  const spreads = entrySpreads(parts, target, starts);
  const cases = start.flatMap((weight, i): Weighted[] => (weight > 0 ? [[weight, spreads[i]]] : []));
  const moments = describe(mix([...cases, [arrived, instant(axes)]]));
  checkRepresentable(parts, moments, reachedFrom(onwardJumps(parts, target), starts));
  return { probability: 1, ...moments };
}

/** A sure passage has infinite moments only if a sojourn on its way has. Any other infinity is an overflow. */
function checkRepresentable(parts: ChainParts, { secondMoment }: Moments, visited: readonly boolean[]): void {
  secondMoment.forEach((row, u) => {
    if (Number.isFinite(row[u])) return;
    const heavy = oncePerLaw((law) => covarianceOf(law)[u][u] === Infinity);
    if (parts.transitions.some(({ from, law }) => visited[from] && heavy(law))) return;
    throw new MarkovRenewalError(
      'OVERFLOW',
      `The second moment of the passage time on axis ${show(parts.axes[u].name)} is too large for a double.`,
    );
  });
}

/** The transitions that do not enter the target. */
function onwardJumps(parts: ChainParts, target: readonly boolean[]): Jump[] {
  return parts.transitions.filter(({ to }) => !target[to]);
}

/**
 * Conditions on the first jump, for the states on the way from `starts` to a target that they surely reach:
 * μ_i = Σ_r p_ir (m_ir + μ_r), and then the law of total covariance, which spares us E[T²] − E[T]².
 */
function entrySpreads(
  parts: ChainParts,
  target: readonly boolean[],
  starts: readonly boolean[],
): MomentSpread[] {
  const axes = [...parts.axes.keys()];
  const onward = onwardJumps(parts, target);
  const members = reachedFrom(onward, starts).flatMap((reached, i) => (reached ? [i] : []));
  const totals = solverAmong(parts, target, members);
  const jumps = outgoing(parts);
  const sojourn = oncePerLaw(lawSpread);

  const meanTotals = axes.map((u) =>
    totals((i) => sum(jumps[i].map(({ probability, law }) => probability * sojourn(law).mean[u]))),
  );
  const means: number[][] = [];
  members.forEach((i, n) => (means[i] = axes.map((u) => meanTotals[u][n])));

  const firstStep: MomentSpread[] = [];
  for (const i of members) {
    const cases = jumps[i].map(({ to, probability, law }): Weighted => {
      const { mean, covariance } = sojourn(law);
      return [probability, { mean: target[to] ? mean : mean.map((m, u) => m + means[to][u]), covariance }];
    });
    firstStep[i] = mix(cases);
  }
  const covarianceTotals = square(axes.length, (u, v) => totals((i) => firstStep[i].covariance[u][v]));

  const spreads: MomentSpread[] = [];
  members.forEach((i, n) => {
    spreads[i] = { mean: means[i], covariance: square(axes.length, (u, v) => covarianceTotals[u][v][n]) };
  });
  return spreads;
}

/** Totals a reward of each state visited, until the chain enters the target or leaves `members`. */
function solverAmong(
  parts: ChainParts,
  target: readonly boolean[],
  members: readonly number[],
): (reward: (state: number) => number) => Float64Array {
  const elimination = eliminateAmong(parts.transitions, members, (state) => target[state]);
  return (reward) => expectedTotals(elimination, members.map(reward));
}

/**
 * Means that agree this closely differ by rounding alone. Counting that difference would give a fixed time a variance,
 * and would be multiplied by the number of jumps before a rare failure.
 */
const SAME_MEAN = 1e-13;

/** The mixture of random vectors with weights that sum to 1. */
function mix(all: readonly Weighted[]): MomentSpread {
  const cases = all.filter(([weight]) => weight > 0);
  const mean = cases[0][1].mean.map((_, u) => sum(cases.map(([weight, spread]) => weight * spread.mean[u])));
  const offsets = cases.map(([, spread]) =>
    spread.mean.map((own, u) => (Math.abs(own - mean[u]) <= SAME_MEAN * mean[u] ? 0 : own - mean[u])),
  );
  const covariance = square(mean.length, (u, v) => {
    if (mean[u] === Infinity || mean[v] === Infinity) return Infinity;
    return sum(
      cases.map(([weight, { covariance }], n) => weight * (covariance[u][v] + offsets[n][u] * offsets[n][v])),
    );
  });
  return { mean, covariance };
}

function lawSpread(law: Law): MomentSpread {
  return { mean: law.continuous.map((_, u) => meanOn(law, u)), covariance: covarianceOf(law) };
}

function describe({ mean, covariance }: MomentSpread): Moments {
  const axes = mean.length;
  const deviations = mean.map((_, u) => Math.sqrt(covariance[u][u]));
  const correlation = square(axes, (u, v) => {
    const scale = deviations[u] * deviations[v];
    if (!(scale > 0 && scale < Infinity)) return NaN;
    return u === v ? 1 : Math.max(-1, Math.min(1, covariance[u][v] / scale));
  });
  return {
    mean: [...mean],
    secondMoment: square(axes, (u, v) =>
      covariance[u][v] === Infinity ? Infinity : Math.max(0, covariance[u][v] + mean[u] * mean[v]),
    ),
    covariance: square(axes, (u, v) => covariance[u][v]),
    correlation,
  };
}

function instant(axes: number): MomentSpread {
  return { mean: new Array<number>(axes).fill(0), covariance: square(axes, () => 0) };
}

function endless(axes: number): Moments {
  return describe({ mean: new Array<number>(axes).fill(Infinity), covariance: square(axes, () => Infinity) });
}

function square<T>(size: number, entry: (u: number, v: number) => T): T[][] {
  return Array.from({ length: size }, (_, u) => Array.from({ length: size }, (_, v) => entry(u, v)));
}
