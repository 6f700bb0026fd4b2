// The maximum over coordinates of every kind, from several starts.
import { pick } from '../../math/lists.js';
import type { Metric } from './climb.js';
import { type Derivatives, moved, type ObjectiveSurface } from './derivatives.js';
import { along, largest, type Matrix, type Vector } from './matrices.js';
import { maximise, maximiseNear, type SearchOutcome } from './maximise.js';

/**
 * An `open` coordinate ranges over the line. A `folded` one gives the same parameter at x and −x, and at 0 the end
 * of its range, which so becomes an ordinary maximum where it is the best value. A `whole` one is an integer.
 */
export type CoordinateKind = 'open' | 'folded' | 'whole';

export interface Search extends ObjectiveSurface {
  readonly kinds: readonly CoordinateKind[];
}

/** A strict maximum. */
export type Peak = SearchOutcome & { readonly metric: Metric };

export function isPeak(outcome: SearchOutcome): outcome is Peak {
  return outcome.metric !== undefined;
}

/**
 * Where the searches from the `starts` end, each place once. First comes the highest peak, or failing any the end of the
 * first search; then the rest from the highest down.
 */
export function findPeaks(
  search: Search,
  starts: readonly Vector[],
  onProgress?: (share: number) => void,
): SearchOutcome[] {
  const outcomes = starts.map((start, n) =>
    overWholeNumbers(
      onProgress ? reporting(search, (share) => onProgress((n + share) / starts.length)) : search,
      start,
    ),
  );
  const best = highest(outcomes);
  const distinct = [isPeak(best) ? settleOnEnds(search, best) : best];
  for (const outcome of outcomes.sort((a, b) => b.value - a.value)) {
    if (Number.isFinite(outcome.value) && distinct.every((other) => areApart(outcome, other)))
      distinct.push(outcome);
  }
  return distinct;
}

/** The maximum for resampled data, from the `known` peaks where the first is a smooth one inside the range. */
export function findMaximumAgain(
  search: Search,
  known: readonly Peak[],
  starts: () => readonly Vector[],
): SearchOutcome {
  if (search.kinds.every((kind, i) => isRegular(kind, known[0].point[i]))) {
    const outcome = highest(known.map(({ point, metric }) => maximiseNear(search, point, metric)));
    if (isPeak(outcome)) return outcome;
  }
  return findPeaks(search, starts())[0];
}

/** Mirror images, such as a mixture's components in another order, have the same height; a stalled search stays near. */
function areApart(a: SearchOutcome, b: SearchOutcome): boolean {
  return Math.abs(a.value - b.value) > 1e-3 && largest(along(a.point, b.point, -1)) > 0.1;
}

/** The search, reporting a share done that nears 1 as it takes more evaluations than such a search usually does. */
function reporting({ objective, derivatives, kinds }: Search, onProgress: (share: number) => void): Search {
  const usual = derivatives ? 5 : 2 * kinds.length ** 2 + 15 * kinds.length + 1;
  let [evaluations, reported] = [0, 0];
  const counted =
    <Value>(evaluate: (point: Vector) => Value) =>
    (point: Vector): Value => {
      const share = ++evaluations / Math.hypot(evaluations, usual);
      if (share - reported >= 0.02 * (1 - reported)) {
        reported = share;
        onProgress(share);
      }
      return evaluate(point);
    };
  return { kinds, objective: counted(objective), derivatives: derivatives && counted(derivatives) };
}

/** Whether the usual standard error applies to a coordinate. */
export function isRegular(kind: CoordinateKind, value: number): boolean {
  return kind === 'open' || (kind === 'folded' && value !== 0);
}

function highest(outcomes: readonly SearchOutcome[]): SearchOutcome {
  // The margin keeps the first of several starts that reach one maximum, and with it the order of components.
  return outcomes.reduce((best, next) =>
    isPeak(next) && (!isPeak(best) || next.value > best.value + 1e-6) ? next : best,
  );
}

/** A pattern search over the whole coordinates, with the smooth ones maximised at each point of it. */
function overWholeNumbers(search: Search, start: Vector): SearchOutcome {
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

function overSmooth(search: Search, start: Vector): SearchOutcome {
  return maximiseHolding(search, start, (i) => search.kinds[i] === 'whole');
}

/** The maximum over the coordinates that are not held where they start. */
export function maximiseHolding(
  { objective, derivatives }: ObjectiveSurface,
  start: Vector,
  isHeld: (index: number) => boolean,
  tolerance?: number,
): SearchOutcome {
  const free = [...start.keys()].filter((i) => !isHeld(i));
  const places = start.map((_, i) => free.indexOf(i));
  const widen = (part: Vector, rest: (i: number) => number): number[] =>
    places.map((place, i) => (place < 0 ? rest(i) : part[place]));
  const pointOf = (part: Vector): number[] => widen(part, (i) => start[i]);
  const narrowed = (all: Derivatives | undefined): Derivatives | undefined =>
    all && {
      value: all.value,
      slope: pick(all.slope, free),
      information: free.map((i) => pick(all.information[i], free)),
    };
  const surface: ObjectiveSurface = {
    objective: (part) => objective(pointOf(part)),
    derivatives: derivatives && ((part) => narrowed(derivatives(pointOf(part)))),
  };
  const { point, value, metric } = maximise(surface, pick(start, free), tolerance);
  if (!metric) return { point: pointOf(point), value };
  const covariance: Matrix = places.map((place) =>
    place < 0 ? start.map(() => 0) : widen(metric.covariance[place], () => 0),
  );
  return { point: pointOf(point), value, metric: { covariance, steps: widen(metric.steps, () => 0) } };
}

/** Puts a parameter exactly at the end of its range where that is as likely. */
function settleOnEnds({ objective, kinds }: Search, outcome: SearchOutcome): SearchOutcome {
  return kinds.reduce((best, kind, i) => {
    if (kind !== 'folded' || Math.abs(best.point[i]) > 0.01) return best;
    const point = moved(best.point, i, -best.point[i]);
    const value = objective(point);
    return value >= best.value - 1e-8 ? { ...best, point, value } : best;
  }, outcome);
}
