import type { BackendChoice } from '../../kernels/laws/kernels.js';
import { logTimeColumn } from '../../kernels/laws/likelihood.js';
import { log1mExp, logAdd } from '../../math/elementary.js';
import type { Percentile } from '../copulas/copula.js';
import type { Scalar, Univariate } from '../law.js';
import { orImpossible, type PointLaw, type Reach } from './point-law.js';

/** A one-clock family, or a mixture of those. */
export interface Margin extends PointLaw {
  readonly parts: readonly (Scalar & { readonly weight: number })[];
  readonly continuous: boolean;
  /** Whether it is one continuous family with no shift, and so smooth in log x. */
  readonly isSmooth: boolean;
  /** log P(low < X ≤ high), or the logarithm of the density or mass where the two are equal. */
  logBetween(low: number, high: number): number;
  /** Only where it `isSmooth`. */
  inLogs(kind: Reach, logs: readonly Float64Array[], values: Float64Array): void;
  /** P(X ≤ x) and P(X > x). */
  level(x: number): Percentile;
  /** Ascending. */
  landmarks(): readonly number[];
}

export function isMargin(law: PointLaw): law is Margin {
  return 'parts' in law;
}

const LANDMARK_TAILS = [1e-13, 1e-2];

export function marginOf(parts: Margin['parts'], backend: BackendChoice): Margin {
  const [{ family: first }] = parts;
  const logWeights = parts.map(({ weight }) => Math.log(weight));
  const between = (low: number, high: number): number => {
    let sum = -Infinity;
    for (let i = 0; i < parts.length; i++) {
      const { family, shift } = parts[i];
      const term = logWeights[i] + logBetween(family, low - shift, high - shift);
      sum = sum === -Infinity ? term : logAdd(sum, term);
    }
    return sum;
  };
  let landmarks: number[] | undefined;
  return {
    parts,
    continuous: first.continuous,
    isSmooth: parts.length === 1 && first.continuous && parts[0].shift === 0,
    logBetween: between,
    logBox: (low, high) => between(low[0], high[0]),
    inLogs(kind, [logs], values) {
      const { logTime } = first;
      if (logTime && logTime.standard !== 'gamma') return logTimeColumn(backend, logTime, kind, logs, values);
      for (let n = 0; n < logs.length; n++) {
        const x = Math.exp(logs[n]);
        values[n] = kind === 'at' ? first.logDensity(x) + logs[n] : first.logSurvival(x);
      }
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
