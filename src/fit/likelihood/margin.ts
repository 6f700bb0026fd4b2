import type { Level } from '../../sojourn/copulas/copula.js';
import { partsOf } from '../../sojourn/families/mixture.js';
import type { Law, Univariate } from '../../sojourn/law.js';
import type { SojournModel } from '../../sojourn/model.js';
import { parseSojourn } from '../../sojourn/parse.js';
import { log1mExp, logAdd } from '../../math/elementary.js';
import { orImpossible } from './point-law.js';

/** A one-clock family, or a mixture of those. */
export interface Margin {
  readonly continuous: boolean;
  /** Whether it is one continuous family with no shift, and so smooth in log x. */
  readonly isSmooth: boolean;
  /** log P(low < X ≤ high), or the logarithm of the density or mass where the two are equal. */
  logBetween(low: number, high: number): number;
  /** P(X ≤ x) and P(X > x). */
  level(x: number): Level;
  /** Ascending. */
  landmarks(): readonly number[];
}

const LANDMARK_TAILS = [1e-13, 1e-2];

export function marginOf(model: SojournModel): Margin {
  const { law } = parseSojourn(model, 'sojourn', 1);
  const parts = partsOf(law).map((part) => ({
    weight: part.weight,
    logWeight: Math.log(part.weight),
    ...(part.law.scalar as Required<Law>['scalar']),
  }));
  let landmarks: number[] | undefined;
  return {
    continuous: parts[0].family.continuous,
    isSmooth: parts.length === 1 && parts[0].family.continuous && parts[0].shift === 0,
    logBetween(low, high) {
      let sum = -Infinity;
      for (const { logWeight, family, shift } of parts) {
        const term = logWeight + logBetween(family, low - shift, high - shift);
        sum = sum === -Infinity ? term : logAdd(sum, term);
      }
      return sum;
    },
    level(x) {
      let lower = 0;
      for (const { weight, family, shift } of parts) lower += weight * family.cdf(x - shift);
      if (lower < 0.9) return { lower, upper: 1 - lower };
      let upper = 0;
      for (const { weight, family, shift } of parts) upper += weight * family.survival(x - shift);
      return { lower: 1 - upper, upper };
    },
    landmarks: () =>
      (landmarks ??= parts
        .flatMap(({ family, shift }) => quantiles(family).map((x) => x + shift))
        .sort((a, b) => a - b)),
  };
}

function quantiles(family: Univariate): number[] {
  const tails = LANDMARK_TAILS.flatMap((tail) => [family.quantile(tail), family.quantile(1 - tail, tail)]);
  return [family.quantile(0.5), ...tails];
}

function logBetween(family: Univariate, low: number, high: number): number {
  if (low === high) return orImpossible(family.logDensity(low));
  if (high === Infinity) return family.logSurvival(low);
  const beyond = family.logSurvival(low);
  return beyond < -Math.LN2
    ? logSubtract(beyond, family.logSurvival(high))
    : logSubtract(family.logCdf(high), family.logCdf(low));
}

/** log(eˣ − eʸ), for x ≥ y. */
export function logSubtract(x: number, y: number): number {
  return x > y ? x + log1mExp(y - x) : -Infinity;
}
