// The logarithm of a life's survival function, which is minus its cumulative hazard, precise at both ends.
import { exp, expm1, log, log1p, logAdd } from '../math/elementary.js';
import { partsOf } from './families/mixture.js';
import type { Law, Part } from './law.js';

/** log P(X > x). */
export type LogSurvival = (x: number) => number;

/** For a life on one clock that is one of `choices`, whose weights sum to 1. */
export function logSurvivalOf(choices: readonly Part[]): LogSurvival {
  const parts = choices.flatMap((outer) =>
    partsOf(outer.law).map(({ weight, law }) => ({ weight: outer.weight * weight, law })),
  );
  return mixLogSurvivals(
    parts.map(({ weight }) => log(weight)),
    parts.map(({ law }) => ofOneLaw(law)),
  );
}

function ofOneLaw(law: Law): LogSurvival {
  const { scalar } = law;
  if (scalar) return (x) => scalar.family.logSurvival(x - scalar.shift);
  return (x) => {
    const [below, above] = law.cells([Float64Array.of(x)]);
    return below < above ? log1p(-below) : log(above);
  };
}

export function mixLogSurvivals(logWeights: readonly number[], lives: readonly LogSurvival[]): LogSurvival {
  if (lives.length === 1) return lives[0];
  return (x) => {
    let [failed, logLasted] = [0, -Infinity];
    lives.forEach((life, k) => {
      const own = life(x);
      failed -= exp(logWeights[k]) * expm1(own);
      logLasted = logAdd(logLasted, logWeights[k] + own);
    });
    return failed < 0.5 ? log1p(-failed) : logLasted;
  };
}
