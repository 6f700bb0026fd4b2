import { logDrop } from '../copulas/archimedean.js';
import { type Copula, flip, type Generator, type Percentile } from '../copulas/copula.js';
import { copulaProbability, type PercentileSpan } from '../copulas/pointwise.js';
import { logAdd } from '../../math/elementary.js';
import { interpolated } from '../../math/interpolate.js';
import { type NormalEnds, gaussianLogBox, separatedGaussian } from './gaussian.js';
import type { Margin } from './margin.js';
import type { PointLaw } from './point-law.js';
import { copulaRays, RAY_TOLERANCE, type Separated } from './ray.js';

/** Margins joined by a copula; `undefined` stands for independence. */
export function joinMargins(copula: Copula | undefined, margins: readonly Margin[]): PointLaw {
  if (margins.length === 1) return margins[0];
  const landmarks = margins[0].landmarks;
  const logRay = margins.every(({ isSmooth }) => isSmooth)
    ? copulaRays(separated(copula, margins.length), margins)
    : undefined;
  if (!copula) {
    return {
      landmarks,
      logRay,
      logBox: (low, high) => logMargins(margins, low, high),
    };
  }
  const plain = 'mirrored' in copula.form ? copula.form.mirrored : copula;
  return {
    landmarks,
    logRay,
    logBox(low, high) {
      const points: Percentile[] = [];
      const intervals: NormalEnds[] = [];
      let logDensity = 0;
      for (let u = 0; u < margins.length; u++) {
        // These copulas have the same form on any of their clocks, so one without bounds is left out.
        if (low[u] === -Infinity && high[u] === Infinity) continue;
        const margin = margins[u];
        const isFlipped = u === 1 && plain !== copula;
        const end = margin.level(high[u]);
        if (low[u] === high[u]) {
          const own = margin.logBetween(low[u], high[u]);
          if (own === -Infinity) return own;
          if (margin.continuous) {
            logDensity += own;
            points.push(isFlipped ? flip(end) : end);
            continue;
          }
        }
        const start = margin.level(low[u] === high[u] ? low[u] - 1 : low[u]);
        intervals.push(isFlipped ? [flip(end), flip(start)] : [start, end]);
      }
      if (points.length + intervals.length <= 1) return logMargins(margins, low, high);
      return logDensity + copulaLogBox(plain, points, intervals);
    },
  };
}

function logMargins(margins: readonly Margin[], low: readonly number[], high: readonly number[]): number {
  return margins.reduce((sum, margin, u) => sum + margin.logBetween(low[u], high[u]), 0);
}

function separated(copula: Copula | undefined, axes: number): Separated {
  if (!copula) return { coordinate: () => 0, logJoint: (_, values) => values.fill(0) };
  const { form } = copula;
  if ('correlation' in form) return separatedGaussian(form.correlation, axes);
  if ('generator' in form) return separatedArchimedean(form.generator, axes);
  const { coordinate, logFactor, logJoint } = separated(form.mirrored, axes);
  return {
    coordinate: (level, u) => coordinate(u === 1 ? flip(level) : level, u),
    logFactor: logFactor && ((level, u) => logFactor(u === 1 ? flip(level) : level, u)),
    logJoint,
  };
}

/** The density is |ψ⁽ᵈ⁾(Σ φ(uᵢ))| Π |φ′(uᵢ)|, and a margin's coordinate is log φ. */
function separatedArchimedean(generator: Generator, axes: number): Separated {
  const logPsi = interpolated((logS) => logDerivative(generator, logS, axes), RAY_TOLERANCE);
  return {
    coordinate: (level) => logPhi(generator, level),
    logFactor: (level) => logSlope(generator, level),
    logJoint(logs, values) {
      values.set(logs[0]);
      for (let u = 1; u < axes; u++) {
        for (let k = 0; k < values.length; k++) {
          values[k] =
            Math.max(values[k], logs[u][k]) + Math.log(1 + Math.exp(-Math.abs(values[k] - logs[u][k])));
        }
      }
      logPsi(values, values);
    },
  };
}

function logPhi(generator: Generator, { lower, upper }: Percentile): number {
  return logDrop(generator, lower, upper, 0);
}

/** log |φ′|. */
function logSlope(generator: Generator, level: Percentile): number {
  const sliver = sliverAt(level);
  return logDrop(generator, level.lower, sliver, level.upper) - Math.log(sliver);
}

/** log |ψ⁽ᵏ⁾(s)| for k = `order`. */
function logDerivative(generator: Generator, logS: number, order: number): number {
  const psi = generator.at(logS);
  return psi.logValue + (order > 0 ? Math.log(psi.derivative(order)) - order * psi.logScale : 0);
}

function copulaLogBox(
  copula: Copula,
  points: readonly Percentile[],
  intervals: readonly NormalEnds[],
): number {
  const { form } = copula;
  if ('correlation' in form) return gaussianLogBox(form.correlation, points, intervals);
  const quick = 'generator' in form ? overCorners(form.generator, points, intervals) : NaN;
  if (Number.isFinite(quick)) return quick;
  const slivers = points.map((point): PercentileSpan => [point.lower, sliverAt(point), point.upper]);
  const spans = intervals.map(([low, high]): PercentileSpan => {
    const mass = low.lower < 0.5 ? high.lower - low.lower : low.upper - high.upper;
    return [low.lower, mass, high.upper];
  });
  const logProbability = Math.log(copulaProbability(copula, [...slivers, ...spans]));
  return slivers.reduce((sum, [, mass]) => sum - Math.log(mass), logProbability);
}

/** A width over which a copula's density is constant to rounding error. */
function sliverAt({ lower, upper }: Percentile): number {
  return 1e-16 * Math.min(lower, upper);
}

/** The most that may cancel in a sum over corners. */
const CANCELLATION = 1e-4;

/** An Archimedean copula's derivative at the points, differenced over the corners; NaN if too much cancels. */
function overCorners(
  generator: Generator,
  points: readonly Percentile[],
  intervals: readonly NormalEnds[],
): number {
  let [logBase, logSlopes] = [-Infinity, 0];
  for (const point of points) {
    logBase = logAdd(logBase, logPhi(generator, point));
    logSlopes += logSlope(generator, point);
  }
  const ends = intervals.map(([low, high]) => [logPhi(generator, high), logPhi(generator, low)]);
  let [logLargest, sum] = [0, 0];
  for (let corner = 0; corner < 1 << ends.length; corner++) {
    let [logS, sign] = [logBase, 1];
    for (let u = 0; u < ends.length; u++) {
      const side = (corner >> u) & 1;
      logS = logAdd(logS, ends[u][side]);
      if (side === 1) sign = -sign;
    }
    if (logS === Infinity) continue;
    const logTerm = logDerivative(generator, logS, points.length);
    if (corner === 0) logLargest = logTerm;
    sum += sign * Math.exp(logTerm - logLargest);
  }
  return sum > CANCELLATION ? logSlopes + logLargest + Math.log(sum) : NaN;
}
