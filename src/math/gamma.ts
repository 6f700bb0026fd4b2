import { exp, expm1, log, log1mExp, log1p } from './elementary.js';
import { factorialPower } from './sums.js';

export const LOG_ROOT_TWO_PI = 0.9189385332046728;

/** From here on, six terms of Stirling's series are exact to rounding. */
const STIRLING_FROM = 13;

/** log Γ(x), for x > 0. */
export function logGamma(x: number): number {
  return (x - 0.5) * log(x) - x + LOG_ROOT_TWO_PI + stirlingError(x);
}

/** Γ(x + by) / Γ(x), or Infinity where x + by ≤ 0. Two values of `logGamma` would cancel for a large x. */
export function gammaRatio(x: number, by: number): number {
  if (by >= 0 && Number.isInteger(by)) return factorialPower(x, by);
  if (x + by <= 0) return Infinity;
  return exp((x - 0.5) * log1p(by / x) + by * (log(x + by) - 1) + stirlingError(x + by) - stirlingError(x));
}

/** log x! less Stirling's approximation of it. A small x steps upwards, each step a series that does not cancel. */
export function stirlingError(x: number): number {
  let steps = x < 1 ? (x + 0.5) * log(1 + 1 / x) - 1 : 0;
  for (x += x < 1 ? 1 : 0; x < STIRLING_FROM; x++) {
    const square = 1 / ((2 * x + 1) * (2 * x + 1));
    for (let n = 3, power = square; power > 1e-17; n += 2, power *= square) steps += power / n;
  }
  const s = 1 / (x * x);
  const late = 1 / 1680 - s * (1 / 1188 - s * (691 / 360360));
  return steps + (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s * late))) / x;
}

/** k log(k / mean) + mean − k, by a series where those terms cancel. */
function deviance(k: number, mean: number): number {
  const t = (k - mean) / (k + mean);
  if (!(Math.abs(t) < 0.3)) return k * (k < 1e300 * mean ? log(k / mean) : log(k) - log(mean)) + mean - k;
  let sum = 0;
  for (let n = 33; n > 1; n -= 2) sum = (sum + 1 / n) * t * t;
  return t * (k - mean + 2 * k * sum);
}

/** Tables ask for one k at many means, so the part that depends on k alone is kept. */
let lastCount = 1;
let lastLogPeak = -1;

/** log(meanᵏ e^−mean / k!) for real k ≥ 0, in Loader's saddle-point form, which loses nothing at large k. */
export function logPoissonMass(k: number, mean: number): number {
  if (k === 0 || mean === Infinity) return -mean;
  if (k !== lastCount) {
    lastCount = k;
    lastLogPeak = -stirlingError(k) - LOG_ROOT_TWO_PI - 0.5 * log(k);
  }
  return lastLogPeak - deviance(k, mean);
}

/** log(xᵃ yᵇ / B(a, b)) with y = 1 − x, in the same form. */
export function logBetaTerm(a: number, b: number, x: number, y: number): number {
  const n = a + b;
  const stirling = stirlingError(n) - stirlingError(a) - stirlingError(b);
  return stirling - deviance(a, n * x) - deviance(b, n * y) + 0.5 * log(a * (b / n)) - LOG_ROOT_TWO_PI;
}

/** From the logarithm of one tail: that tail or the `other`, as it is or as a logarithm. */
export function fromLogTail(logTail: number, other: boolean, asLog: boolean): number {
  const bounded = Math.min(logTail, 0);
  if (asLog) return other ? log1mExp(bounded) : bounded;
  return other ? 0 - expm1(bounded) : exp(bounded);
}

/** The regularised incomplete gamma function P(a, x), or Q(a, x) = 1 − P(a, x) if `upper`. */
export function incompleteGamma(a: number, x: number, upper = false, asLog = false): number {
  if (x <= 0 || x === Infinity) return fromLogTail(-Infinity, upper === x <= 0, asLog);
  const front = logPoissonMass(a, x);
  if (x < a + 1) {
    let sum = 1;
    for (let n = a + 1, term = 1; term > 1e-17 * sum; n++) sum += term *= x / n;
    return fromLogTail(front + log(sum), upper, asLog);
  }
  const fraction = continuedFraction(
    x + 1 - a,
    (m) => m * (a - m),
    (m) => x + 1 - a + 2 * m,
  );
  return fromLogTail(front + log(a / fraction), !upper, asLog);
}

/** The regularised incomplete beta function Iₓ(a, b), or 1 less it if `upper`; y is 1 − x. */
export function incompleteBeta(
  a: number,
  b: number,
  x: number,
  y: number,
  upper = false,
  asLog = false,
): number {
  if (x * (b + 1) > y * (a + 1)) return incompleteBeta(b, a, y, x, !upper, asLog);
  // DiDonato and Morris's fraction: written with x and y, it stays accurate when either is tiny.
  const gap = a * y - b * x + 1;
  const fraction = continuedFraction(
    (a * gap) / (a + 1),
    (m) => ((a + (m - 1)) * (a + b + (m - 1)) * m * (b - m) * x * x) / (a + (2 * m - 1)) / (a + (2 * m - 1)),
    (m) => m + (m * (b - m) * x) / (a + (2 * m - 1)) + ((a + m) * (gap + m * (1 + y))) / (a + 2 * m + 1),
  );
  return fromLogTail(logBetaTerm(a, b, x, y) - log(fraction), upper, asLog);
}

/** first + above(1) / (below(1) + above(2) / (below(2) + …)), by Lentz's method. */
function continuedFraction(
  first: number,
  above: (m: number) => number,
  below: (m: number) => number,
): number {
  let value = first || 1e-150;
  let c = value;
  let d = 0;
  for (let m = 1; ; m++) {
    const a = above(m);
    const b = below(m);
    c = b + a / c;
    d = 1 / (b + a * d);
    value *= c * d;
    if (!(Math.abs(c * d - 1) > 3e-16)) return value;
  }
}
