// A cure share: some lives never end. They are a component of a mixture, which lies beyond every cut.
import { sum } from '../math/lists.js';
import { mixtureLaw, partsOf } from './families/mixture.js';
import type { Law, Scalar, Univariate } from './law.js';
import { defineLaw, emptyCells, infiniteMoment, powersOf } from './tables.js';
import { defineUnivariate } from './univariate.js';
import { fromLogTail } from '../math/gamma.js';

/** The survival function is `cure` + (1 − `cure`) × that of `law`. */
export function curedLaw(law: Law, cure: number): Law {
  if (cure === 0) return law;
  const endless = partsOf(law).map((part) => ({ weight: cure * part.weight, law: endlessLaw(part.law) }));
  return mixtureLaw([{ weight: 1 - cure, law }, ...endless]);
}

/** The share of a law's lives that never end. */
export function cureOf(law: Law): number {
  return sum(partsOf(law).map((part) => (part.law.isEndless ? part.weight : 0)));
}

/** A life that never ends, on the clocks of `like`. Under a usage family the unit still has a rate. */
export function endlessLaw(like: Law): Law {
  const { continuous, scalar, usage } = like;
  const never = (powers: readonly number[]): never => {
    throw infiniteMoment(powers, 'a life with a cure share', 'some lives never end');
  };
  return defineLaw({
    continuous,
    isEndless: true,
    // A race takes its entrants apart into families, so the cured part of a table needs one too.
    scalar:
      continuous.length === 1
        ? endlessScalar(scalar ?? { family: { continuous: true, least: 0 }, shift: 0 })
        : undefined,
    usage: usage && { ...usage, age: endlessScalar(usage.age) },
    cells: (cuts) => emptyCells(cuts).fill(1, -1),
    marginal: (axes) => endlessLaw(like.marginal(axes)),
    moment: never,
    covariance: () => never(powersOf(continuous.length, 0, 0)),
    isInstant: () => false,
    lattice: like.lattice,
    knots: (axis) => like.knots(axis).slice(0, 1),
    quantile: like.quantile && (() => Infinity),
    sample: () => continuous.map(() => Infinity),
  });
}

function endlessScalar({
  family: { continuous, least },
  shift,
}: {
  family: Pick<Univariate, 'continuous' | 'least'>;
  shift: number;
}): Scalar {
  const family = defineUnivariate({
    continuous,
    least,
    heavyFrom: 0,
    logDensity: () => -Infinity,
    tail: (_, upper, asLog) => fromLogTail(-Infinity, upper, asLog),
    quantile: () => Infinity,
    moment: (power) => Infinity ** power,
    variance: () => Infinity,
  });
  // It outlasts even an infinite time, which stands for a clock with no limit.
  const tails = { cdf: () => 0, survival: () => 1, logCdf: () => -Infinity, logSurvival: () => 0 };
  return { family: { ...family, ...tails }, shift };
}
