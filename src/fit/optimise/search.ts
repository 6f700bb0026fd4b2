// The maximum over coordinates of every kind, from several starts.
import { moved, type Objective } from './derivatives.js';
import type { Matrix, Vector } from './matrices.js';
import { maximise, maximiseNear, type Outcome } from './maximise.js';

/**
 * An `open` coordinate ranges over the line. A `folded` one gives the same parameter at x and −x, and at 0 the end
 * of its range, which so becomes an ordinary maximum where it is the best value. A `whole` one is an integer.
 */
export type Kind = 'open' | 'folded' | 'whole';

export interface Search {
  readonly objective: Objective;
  readonly kinds: readonly Kind[];
}

/** The highest strict maximum reached from the `starts`; failing any, the point at which the first search stopped. */
export function findMaximum(search: Search, starts: readonly Vector[]): Outcome {
  const outcomes = starts.map((start) => overWholeNumbers(search, start));
  const best = outcomes.reduce((a, b) => (isBetter(b, a) ? b : a));
  return best.metric ? settleOnEnds(search, best) : best;
}

/** The maximum for resampled data, from the `known` one where that is a smooth maximum inside the range. */
export function findMaximumAgain(search: Search, known: Outcome, starts: () => readonly Vector[]): Outcome {
  if (known.metric && search.kinds.every((kind, i) => isRegular(kind, known.point[i]))) {
    const outcome = maximiseNear(search.objective, known.point, known.metric);
    if (outcome.metric) return outcome;
  }
  return findMaximum(search, starts());
}

/** Whether the usual standard error applies to a coordinate. */
export function isRegular(kind: Kind, value: number): boolean {
  return kind === 'open' || (kind === 'folded' && value !== 0);
}

function isBetter(outcome: Outcome, than: Outcome): boolean {
  // The margin keeps the first of several starts that reach one maximum, and with it the order of components.
  return outcome.metric !== undefined && (!than.metric || outcome.value > than.value + 1e-6);
}

/** A pattern search over the whole coordinates, with the smooth ones maximised at each point of it. */
function overWholeNumbers(search: Search, start: Vector): Outcome {
  const whole = search.kinds.flatMap((kind, i) => (kind === 'whole' ? [i] : []));
  let best = overSmooth(search, start);
  for (let step = Math.ceil(Math.max(0, ...whole.map((i) => start[i])) / 2); step >= 1;) {
    const before = best;
    for (const i of whole) {
      for (const by of [step, -step]) {
        const outcome = overSmooth(search, moved(best.point, i, by));
        if (outcome.metric && (!best.metric || outcome.value > best.value + 1e-9)) best = outcome;
      }
    }
    step = best === before ? Math.floor(step / 2) : 2 * step;
  }
  return best;
}

function overSmooth({ objective, kinds }: Search, start: Vector): Outcome {
  const smooth = kinds.flatMap((kind, i) => (kind === 'whole' ? [] : [i]));
  const places = kinds.map((_, i) => smooth.indexOf(i));
  const widen = (part: Vector, rest: (i: number) => number): number[] =>
    places.map((place, i) => (place < 0 ? rest(i) : part[place]));
  const pointOf = (part: Vector): number[] => widen(part, (i) => start[i]);
  const { point, value, metric } = maximise(
    (part) => objective(pointOf(part)),
    smooth.map((i) => start[i]),
  );
  if (!metric) return { point: pointOf(point), value };
  const covariance: Matrix = places.map((place) =>
    place < 0 ? kinds.map(() => 0) : widen(metric.covariance[place], () => 0),
  );
  return { point: pointOf(point), value, metric: { covariance, steps: widen(metric.steps, () => 0) } };
}

/** Puts a parameter exactly at the end of its range where that is as likely. */
function settleOnEnds({ objective, kinds }: Search, outcome: Outcome): Outcome {
  return kinds.reduce((best, kind, i) => {
    if (kind !== 'folded' || Math.abs(best.point[i]) > 0.01) return best;
    const point = moved(best.point, i, -best.point[i]);
    const value = objective(point);
    return value >= best.value - 1e-8 ? { ...best, point, value } : best;
  }, outcome);
}
