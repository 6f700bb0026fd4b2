// A copula at single points, as a likelihood needs it. `undefined` stands for independence, as in `createCopula`.
import { log, logAdd } from '../special/elementary.js';
import { normalCdf, normalQuantile } from '../special/normal.js';
import { sumOver, total } from '../special/sums.js';
import { logDrop } from './archimedean.js';
import { type Copula, flip, type Level } from './copula.js';

/** A part of the unit interval: the length before it, its own, and the length after it. */
export type Span = readonly [before: number, mass: number, after: number];

/** The probability of a box, relatively accurate however small. */
export function copulaProbability(copula: Copula | undefined, spans: readonly Span[]): number {
  if (!copula) return spans.reduce((product, [, mass]) => product * mass, 1);
  const cells = copula.cells(
    spans.map(([before, mass, after]) => ({
      masses: Float64Array.of(before, mass, after),
      below: Float64Array.of(before, before + mass, 1),
      above: Float64Array.of(mass + after, after, 0),
    })),
  );
  return cells[(cells.length - 1) / 2];
}

/** P(Uᵢ ≤ uᵢ for every i). */
export function copulaCdf(copula: Copula | undefined, point: readonly Level[]): number {
  return copulaProbability(
    copula,
    point.map(({ lower, upper }) => [0, lower, upper]),
  );
}

/** P(Uᵢ > uᵢ for every i). */
export function copulaSurvival(copula: Copula | undefined, point: readonly Level[]): number {
  return copulaProbability(
    copula,
    point.map(({ lower, upper }) => [lower, upper, 0]),
  );
}

/** At a point inside the unit cube. */
export function copulaLogDensity(copula: Copula | undefined, point: readonly Level[]): number {
  if (!copula) return 0;
  const { form } = copula;
  const count = point.length;
  if ('mirrored' in form) return copulaLogDensity(form.mirrored, [point[0], flip(point[1])]);
  if ('correlation' in form) {
    const rho = form.correlation;
    const scores = point.map(score);
    const mean = total(scores) / count;
    const along = 1 + (count - 1) * rho;
    const across = sumOver(count, (i) => (scores[i] - mean) * (scores[i] - mean));
    const quadratic = (across * rho) / (1 - rho) + count * mean * mean * (1 / along - 1);
    return -(quadratic + (count - 1) * log(1 - rho) + log(along)) / 2;
  }
  const { generator } = form;
  const psi = generator.at(
    point.map(({ lower, upper }) => logDrop(generator, lower, upper, 0)).reduce(logAdd),
  );
  const logSlopes = sumOver(count, (i) => {
    // The drop has no cancellation, so over a sliver it is the derivative to rounding error.
    const { lower, upper } = point[i];
    const sliver = 1e-20 * Math.min(lower, upper);
    return logDrop(generator, lower, sliver, upper) - log(sliver);
  });
  return psi.logValue + log(psi.derivative(count)) - count * psi.logScale + logSlopes;
}

/** On two axes, P(V ≤ `other` given U = `given`) and its complement. The copulas are symmetric in U and V. */
export function copulaConditional(copula: Copula | undefined, given: Level, other: Level): Level {
  if (!copula) return other;
  const { form } = copula;
  if ('mirrored' in form) return flip(copulaConditional(form.mirrored, given, flip(other)));
  if ('correlation' in form) {
    const rho = form.correlation;
    const z = (score(other) - rho * score(given)) / Math.sqrt((1 - rho) * (1 + rho));
    return { lower: normalCdf(z), upper: normalCdf(-z) };
  }
  const sliver = 1e-20 * Math.min(given.lower, given.upper);
  const within = (span: Span): number =>
    copulaProbability(copula, [[given.lower, sliver, given.upper], span]) / sliver;
  return { lower: within([0, other.lower, other.upper]), upper: within([other.lower, other.upper, 0]) };
}

function score({ lower, upper }: Level): number {
  return normalQuantile(lower, upper);
}
