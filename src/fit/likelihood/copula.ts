import { logDrop } from '../../sojourn/copulas/archimedean.js';
import { type Copula, flip, type Generator, type Level } from '../../sojourn/copulas/copula.js';
import { copulaProbability, type Span } from '../../sojourn/copulas/pointwise.js';
import { logAdd } from '../../math/elementary.js';
import { type Ends, gaussianLogBox } from './gaussian.js';
import type { Margin } from './margin.js';
import type { PointLaw } from './point-law.js';

/** Margins joined by a copula; `undefined` stands for independence. */
export function joinMargins(copula: Copula | undefined, margins: readonly Margin[]): PointLaw {
  const landmarks = margins[0].landmarks;
  if (!copula) {
    return {
      landmarks,
      logBox: (low, high) => margins.reduce((sum, margin, u) => sum + margin.logBetween(low[u], high[u]), 0),
    };
  }
  const plain = 'mirrored' in copula.form ? copula.form.mirrored : copula;
  return {
    landmarks,
    logBox(low, high) {
      const points: Level[] = [];
      const intervals: Ends[] = [];
      let logDensity = 0;
      for (let u = 0; u < margins.length; u++) {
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
      return logDensity + copulaLogBox(plain, points, intervals);
    },
  };
}

function copulaLogBox(copula: Copula, points: readonly Level[], intervals: readonly Ends[]): number {
  const { form } = copula;
  if ('correlation' in form) return gaussianLogBox(form.correlation, points, intervals);
  const quick = 'generator' in form ? overCorners(form.generator, points, intervals) : NaN;
  if (Number.isFinite(quick)) return quick;
  const slivers = points.map((point): Span => [point.lower, sliverAt(point), point.upper]);
  const spans = intervals.map(([low, high]): Span => {
    const mass = low.lower < 0.5 ? high.lower - low.lower : low.upper - high.upper;
    return [low.lower, mass, high.upper];
  });
  const logProbability = Math.log(copulaProbability(copula, [...slivers, ...spans]));
  return slivers.reduce((sum, [, mass]) => sum - Math.log(mass), logProbability);
}

/** A width over which a copula's density is constant to rounding error. */
function sliverAt({ lower, upper }: Level): number {
  return 1e-16 * Math.min(lower, upper);
}

/** The most that may cancel in a sum over corners. */
const CANCELLATION = 1e-4;

/** An Archimedean copula's derivative at the points, differenced over the corners; NaN if too much cancels. */
function overCorners(generator: Generator, points: readonly Level[], intervals: readonly Ends[]): number {
  const logPhi = ({ lower, upper }: Level): number => logDrop(generator, lower, upper, 0);
  let [logBase, logSlopes] = [-Infinity, 0];
  for (const point of points) {
    const sliver = sliverAt(point);
    logBase = logAdd(logBase, logPhi(point));
    logSlopes += logDrop(generator, point.lower, sliver, point.upper) - Math.log(sliver);
  }
  const ends = intervals.map(([low, high]) => [logPhi(high), logPhi(low)]);
  const order = points.length;
  let [logLargest, sum] = [0, 0];
  for (let corner = 0; corner < 1 << ends.length; corner++) {
    let [logS, sign] = [logBase, 1];
    for (let u = 0; u < ends.length; u++) {
      const side = (corner >> u) & 1;
      logS = logAdd(logS, ends[u][side]);
      if (side === 1) sign = -sign;
    }
    if (logS === Infinity) continue;
    const psi = generator.at(logS);
    const logTerm = psi.logValue + (order > 0 ? Math.log(psi.derivative(order)) - order * psi.logScale : 0);
    if (corner === 0) logLargest = logTerm;
    sum += sign * Math.exp(logTerm - logLargest);
  }
  return sum > CANCELLATION ? logSlopes + logLargest + Math.log(sum) : NaN;
}
